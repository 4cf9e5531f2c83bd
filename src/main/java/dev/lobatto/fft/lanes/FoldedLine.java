package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.function.IntUnaryOperator;

/**
 * Plans the complex transform of one contiguous line so that it fills the lanes by itself. The line is folded into a
 * matrix of n = h w elements. Its columns are transformed, element (k, j) is multiplied by {@code exp(sign 2 pi i k
 * j/n)}, and the columns of the transpose are transformed, which leaves the natural order. With h = 8 the first three
 * steps are one pass. A length that does not fold becomes a {@link Chirp} convolution of one that does.
 */
final class FoldedLine {
    /** The shortest side of a matrix. It is not the vector width, since it affects bits. */
    static final int SIDE = 8;

    private FoldedLine() {}

    /** Returns whether a length folds into eight rows, which is the fast case. */
    static boolean isNative(int length) {
        return length % SIDE == 0 && length >= SIDE * SIDE;
    }

    static boolean suits(int length) {
        return height(length) > 0 || (length >= SIDE * SIDE && Radices.roughPart(length) > 1);
    }

    /** Returns the stages between the ports of a block. They use the slot {@link Bindings#WORK} of the frame given. */
    static List<Stage> stages(int length, int sign, LineBlock block, Bindings frame) {
        if (isNative(length)) {
            return eightRows(length, sign, block, frame);
        }
        int height = height(length);
        return height > 0 ? matrix(height, length / height, sign, block) : convolution(new Chirp(length, sign), block);
    }

    /** Returns the ladder whose lanes and sequences are the eight rows of a native length. */
    static RadixLadder ladder(int length, Backend backend, List<Integer> radices) {
        int lanes = PassDraft.lanesFor(backend, SIDE);
        return new RadixLadder(length / SIDE, SIDE / lanes, lanes, backend, radices);
    }

    /** Returns the pass from a line to the top of its {@link #ladder} if {@code down}, or else back. */
    static GeneratedPass fold(RadixLadder ladder, Port line, int sign, boolean down) {
        int width = ladder.length;
        int lanes = ladder.lanes;
        PassDraft draft = PassDraft.along(0, width, lanes);
        Butterflies butterflies = new Butterflies(draft);
        ButterflyRows natural = line.along(draft, width);
        // The ladder leaves gaps only between runs of whole vectors, so the lanes of a row are evenly spaced.
        int stream = draft.stream(Bindings.WORK, 2 * lanes, ladder::position);
        ButterflyRows folded = new ButterflyRows(stream, stream, lanes, 1);
        IntUnaryOperator place = k -> k / lanes * ladder.sequenceStride + k % lanes;
        ComplexValue[] column = new ComplexValue[SIDE];
        for (int k = 0; k < SIDE; k++) {
            column[k] = down ? natural.load(draft, k) : folded.load(draft, place.applyAsInt(k));
        }
        column = down ? butterflies.transform(column, sign) : column;
        for (int k = 1; k < SIDE; k++) {
            long turns = (long) sign * k;
            column[k] = butterflies.twiddle(column[k], j -> turns * j, (long) SIDE * width);
        }
        column = down ? column : butterflies.transform(column, sign);
        for (int k = 0; k < SIDE; k++) {
            (down ? folded : natural).store(draft, butterflies, down ? place.applyAsInt(k) : k, column[k]);
        }
        return draft.build(ladder.backend);
    }

    private static List<Stage> eightRows(int length, int sign, LineBlock block, Bindings frame) {
        RadixLadder ladder =
                ladder(length, block.backend(), new Radices().of(length / SIDE).radices());
        int lanes = ladder.lanes;
        frame.bind(Bindings.WORK, ladder.newWork());
        Port out = block.out();
        int step = out.step();
        Port rows =
                new Port(out.realSlot(), out.imaginarySlot(), out.imaginaryShift(), step, SIDE * step, lanes * step);
        List<Stage> stages = new ArrayList<>(List.of(fold(ladder, block.in(), sign, true)));
        stages.addAll(ladder.inPlace(0, ladder.bottom(), sign, true));
        stages.add(ladder.pass(ladder.bottom(), sign, true, null, rows, 0, ladder.sequences));
        return stages;
    }

    /** Returns the height of the cheapest matrix, or 0 if there is none. */
    private static int height(int length) {
        Radices radices = new Radices();
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int height = SIDE; (long) height * height <= length; height++) {
            if (length % height == 0) {
                int width = length / height;
                // Among equals the squarest is best, since its columns stay in cache.
                double cost = radices.of(height).cost() * waste(width)
                        + radices.of(width).cost() * waste(height)
                        + 0.1 * StrictMath.log((double) width / height);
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

    private static List<Stage> matrix(int height, int width, int sign, LineBlock block) {
        int length = height * width;
        Backend backend = block.backend();
        Bindings own = new Bindings();
        Object[] planes = planes(backend, length);
        Object[] twiddled = planes(backend, length);
        IntToLongFunction angle = i -> (long) sign * (i / width) * (i % width);
        GeneratedPass twiddle = product(
                length,
                block.between(Port.split(Bindings.IN), Port.split(Bindings.OUT)),
                i -> UnitRoots.cos(angle.applyAsLong(i), length),
                i -> UnitRoots.sin(angle.applyAsLong(i), length));
        Transposition transposition = new Transposition(height, width, PassDraft.lanesFor(backend, height));
        Program transpose = new Program(List.of(
                transposition.pass(Bindings.IN, 0, Bindings.OUT, 0, backend),
                transposition.pass(Bindings.IN_SECOND, 0, Bindings.OUT_SECOND, 0, backend)));
        LineSweep first = columns(height, width, sign, block.in().step(), 1, backend);
        LineSweep second = columns(width, height, sign, 1, block.out().step(), backend);
        return List.of(
                frame -> {
                    own.bind(Bindings.IN, frame, block.in().realSlot(), 0);
                    own.bind(Bindings.IN_SECOND, frame, block.in().imaginarySlot(), 0);
                    own.bind(Bindings.OUT, planes[0]);
                    own.bind(Bindings.OUT_SECOND, planes[1]);
                    first.run(own);
                },
                between(planes, new Program(List.of(twiddle)), twiddled),
                between(twiddled, transpose, planes),
                frame -> {
                    own.bind(Bindings.IN, planes[0]);
                    own.bind(Bindings.IN_SECOND, planes[1]);
                    own.bind(Bindings.OUT, frame, block.out().realSlot(), 0);
                    own.bind(Bindings.OUT_SECOND, frame, block.out().imaginarySlot(), 0);
                    second.run(own);
                });
    }

    private static LineSweep columns(int height, int width, int sign, int inStep, int outStep, Backend backend) {
        Operand in = new Operand(height, inStep == 2 ? Operand.Packing.PAIRED : Operand.Packing.SPLIT);
        Operand out = new Operand(height, outStep == 2 ? Operand.Packing.PAIRED : Operand.Packing.SPLIT);
        return new LineSweep(1, width, in, out, backend, false, block -> ComplexProgram.of(height, sign, block));
    }

    private static List<Stage> convolution(Chirp chirp, LineBlock block) {
        int length = chirp.length();
        int padded = SIDE * new Radices().smoothAtLeast(Math.ceilDiv(length, SIDE / 2));
        LineBlock split = block.between(Port.split(Bindings.IN), Port.split(Bindings.OUT));
        Program forward = ComplexProgram.of(padded, -1, split);
        Object[] spectrum = planes(block.backend(), padded);
        Object[] filtered = planes(block.backend(), padded);
        for (int j = 1 - length; j < length; j++) {
            Precision.set(filtered[0], Lanes.ALIGNED_START + Math.floorMod(j, padded), chirp.re(j));
            Precision.set(filtered[1], Lanes.ALIGNED_START + Math.floorMod(j, padded), -chirp.im(j));
        }
        between(filtered, forward, spectrum).run(forward.frame);
        Program filter = new Program(List.of(product(
                padded,
                split,
                k -> Precision.get(spectrum[0], Lanes.ALIGNED_START + k) / padded,
                k -> Precision.get(spectrum[1], Lanes.ALIGNED_START + k) / padded)));
        Object signal = Bindings.buffer(block.backend(), 2L * padded);
        Port planes = new Port(Bindings.WORK, Bindings.WORK, padded, 1, 1, 0);
        GeneratedPass enter = product(length, block.between(block.in(), planes), chirp::re, chirp::im);
        GeneratedPass leave = product(length, block.between(planes, block.out()), chirp::re, chirp::im);
        Object result = Bindings.buffer(block.backend(), 2L * padded);
        Stage filtering = between(spectrum, filter, filtered);
        return List.of(outer -> {
            outer.bind(Bindings.WORK, signal);
            enter.run(outer);
            for (int part = 0; part < 2; part++) {
                forward.frame.bind(Bindings.IN + part, signal, Lanes.ALIGNED_START + part * padded);
                forward.frame.bind(Bindings.OUT + part, spectrum[part]);
            }
            forward.run();
            filtering.run(outer);
            // Exchanging the parts on both sides makes the forward transform a backward one.
            for (int part = 0; part < 2; part++) {
                forward.frame.bind(Bindings.IN_SECOND - part, filtered[part]);
                forward.frame.bind(Bindings.OUT_SECOND - part, result, Lanes.ALIGNED_START + part * padded);
            }
            forward.run();
            outer.bind(Bindings.WORK, result);
            leave.run(outer);
        });
    }

    private static Object[] planes(Backend backend, int length) {
        return new Object[] {Bindings.buffer(backend, length), Bindings.buffer(backend, length)};
    }

    /** Returns the stage that runs a program from one pair of buffers to another. */
    private static Stage between(Object[] from, Program program, Object[] to) {
        return frame -> {
            for (int part = 0; part < 2; part++) {
                program.frame.bind(Bindings.IN + part, from[part]);
                program.frame.bind(Bindings.OUT + part, to[part]);
            }
            program.run();
        };
    }

    /** Returns the pass that multiplies a line by a fixed one. */
    private static GeneratedPass product(int length, LineBlock block, IntToDoubleFunction re, IntToDoubleFunction im) {
        PassDraft draft = PassDraft.along(0, length, PassDraft.lanesFor(block.backend(), length));
        Butterflies butterflies = new Butterflies(draft);
        ComplexValue x = block.in().along(draft, 0).load(draft, 0);
        block.out().along(draft, 0).store(draft, butterflies, 0, butterflies.multiply(x, re, im));
        return draft.build(block.backend());
    }
}
