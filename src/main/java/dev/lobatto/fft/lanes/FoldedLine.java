package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.simd.Lanes;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * Plans the complex transform of one contiguous line so that it fills the lanes by itself. The line is folded into a
 * matrix of n = h w elements. Its columns are transformed, element (k, j) is multiplied by {@code exp(sign 2 pi i k
 * j/n)}, and the columns of the transpose are transformed, which leaves the natural order. A length that does not fold
 * becomes a {@link Chirp} convolution of one that does.
 */
final class FoldedLine {
    /** The shortest side of a matrix. It is not the vector width, since it affects bits. */
    private static final int SIDE = 8;

    private FoldedLine() {}

    static boolean suits(int length) {
        return height(length) > 0 || (length >= SIDE * SIDE && Radices.roughPart(length) > 1);
    }

    /** Returns the height of the cheapest matrix, or 0 if there is none. */
    private static int height(int length) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int height = SIDE; (long) height * height <= length; height++) {
            if (length % height == 0) {
                int width = length / height;
                // Among equals the squarest is best, since its columns stay in cache.
                double cost = Radices.costOf(height) * waste(width)
                        + Radices.costOf(width) * waste(height)
                        + 0.1 * Math.log((double) width / height);
                if (cost < least) {
                    least = cost;
                    best = height;
                }
            }
        }
        return best;
    }

    private static double waste(int side) {
        return Math.ceilDiv(side, SIDE) * (double) SIDE / side;
    }

    static Program of(int length, int sign, Block block) {
        int height = height(length);
        return height > 0 ? matrix(height, length / height, sign, block) : convolution(new Chirp(length, sign), block);
    }

    private static Program matrix(int height, int width, int sign, Block block) {
        int length = height * width;
        Backend backend = block.backend();
        Program first = columns(height, width, sign, block.inStep(), 1, backend);
        Program second = columns(width, height, sign, 1, block.outStep(), backend);
        int lanes = Shuffles.lanesFor(backend, height);
        IntToLongFunction angle = i -> (long) sign * (i / width) * (i % width);
        Program middle = new Program(List.of(
                product(
                        length,
                        Frame.IN,
                        1,
                        Frame.WORK,
                        1,
                        i -> UnitRoots.cos(angle.applyAsLong(i), length),
                        i -> UnitRoots.sin(angle.applyAsLong(i), length),
                        backend),
                Shuffles.transposition(Frame.WORK, Frame.IN, height, width, lanes, backend),
                Shuffles.transposition(Frame.SPARE, Frame.IN_SECOND, height, width, lanes, backend)));
        for (int part = 0; part < 2; part++) {
            double[] plane = Frame.buffer(length);
            first.frame.bind(Frame.OUT + part, plane);
            middle.frame.bind(Frame.IN + part, plane);
            middle.frame.bind(Frame.WORK + part, Frame.buffer(length));
            second.frame.bind(Frame.IN + part, plane);
        }
        Stage connect = frame -> {
            for (int part = 0; part < 2; part++) {
                first.frame.bind(Frame.IN + part, frame, Frame.IN + part, 0);
                second.frame.bind(Frame.OUT + part, frame, Frame.OUT + part, 0);
            }
        };
        return new Program(List.of(connect, first, middle, second));
    }

    private static Program columns(int height, int width, int sign, int inStep, int outStep, Backend backend) {
        Operand in = new Operand(height, inStep == 2 ? Operand.Packing.PAIRED : Operand.Packing.SPLIT);
        Operand out = new Operand(height, outStep == 2 ? Operand.Packing.PAIRED : Operand.Packing.SPLIT);
        return new Program(List.of(new Sweep(1, width, in, out, backend, b -> ComplexProgram.of(height, sign, b))));
    }

    private static Program convolution(Chirp chirp, Block block) {
        int length = chirp.length();
        int padded = chirp.paddedLength();
        Backend backend = block.backend();
        Block split = block.withSteps(1, 1);
        Program forward = ComplexProgram.of(padded, -1, split);
        double[][] signal = {Frame.buffer(padded), Frame.buffer(padded)};
        double[][] spectrum = {Frame.buffer(padded), Frame.buffer(padded)};
        double[][] filtered = {Frame.buffer(padded), Frame.buffer(padded)};
        for (int j = 1 - length; j < length; j++) {
            filtered[0][Lanes.ALIGNED_START + Math.floorMod(j, padded)] = chirp.re(j);
            filtered[1][Lanes.ALIGNED_START + Math.floorMod(j, padded)] = -chirp.im(j);
        }
        between(filtered, forward, spectrum).run(forward.frame);
        Program filter = new Program(List.of(product(
                padded,
                Frame.IN,
                1,
                Frame.OUT,
                1,
                k -> spectrum[0][Lanes.ALIGNED_START + k] / padded,
                k -> spectrum[1][Lanes.ALIGNED_START + k] / padded,
                backend)));
        Program enter = new Program(
                List.of(product(length, Frame.IN, block.inStep(), Frame.OUT, 1, chirp::re, chirp::im, backend)));
        Pass leave = product(length, Frame.WORK, 1, Frame.OUT, block.outStep(), chirp::re, chirp::im, backend);
        Stage connect = frame -> {
            for (int part = 0; part < 2; part++) {
                enter.frame.bind(Frame.IN + part, frame, Frame.IN + part, 0);
                enter.frame.bind(Frame.OUT + part, signal[part]);
            }
        };
        // Exchanging the parts on both sides makes the forward transform a backward one.
        Program program = new Program(List.of(
                connect,
                enter,
                between(signal, forward, spectrum),
                between(spectrum, filter, filtered),
                between(new double[][] {filtered[1], filtered[0]}, forward, new double[][] {spectrum[1], spectrum[0]}),
                leave));
        program.frame.bind(Frame.WORK, spectrum[0]);
        program.frame.bind(Frame.SPARE, spectrum[1]);
        return program;
    }

    /** Returns the stage that runs a program from one pair of buffers to another. */
    private static Stage between(double[][] from, Program program, double[][] to) {
        return frame -> {
            for (int part = 0; part < 2; part++) {
                program.frame.bind(Frame.IN + part, from[part]);
                program.frame.bind(Frame.OUT + part, to[part]);
            }
            program.run();
        };
    }

    /** Returns the pass that multiplies a line by a fixed one, out of place. */
    private static Pass product(
            int length,
            int from,
            int fromStep,
            int to,
            int toStep,
            IntToDoubleFunction re,
            IntToDoubleFunction im,
            Backend backend) {
        LinePass pass = new LinePass(length, backend);
        PassBuilder code = pass.code;
        int[] x = pass.load(from, fromStep);
        int c = pass.factor(re);
        int s = pass.factor(im);
        int real = code.subtract(code.multiply(c, x[0]), code.multiply(s, x[1]));
        pass.store(to, toStep, real, code.fma(s, x[0], code.multiply(c, x[1])));
        return pass.build();
    }
}
