package dev.lobatto.fft.lanes;

import static dev.lobatto.fft.lanes.UnitRoots.cos;
import static dev.lobatto.fft.lanes.UnitRoots.sin;

import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.fft.lines.TrigonometricKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * Plans a cosine or sine transform for a block of lines, as a {@link RowMap} into a buffer, a Fourier transform, and a
 * map out of a second buffer. Type I is a real series of twice the length. Types II and III are one of the same length,
 * with the even points rising and the odd ones falling (Makhoul's order). Type IV is a complex transform of half the
 * length, or of the whole length if that is odd. A sine transform of type II to IV is the cosine transform with one side
 * reversed and the other alternating in sign.
 */
final class TrigonometricProgram {
    private final int n;
    private final boolean sine;
    private final LineBlock block;
    private final int lanes;
    private final RowMap enter;
    private final RowMap leave;

    private TrigonometricProgram(int length, boolean sine, int inputs, int outputs, LineBlock block) {
        this.n = length;
        this.sine = sine;
        this.block = block;
        this.lanes = block.lanes();
        enter = new RowMap(
                new RowMap.Side(Bindings.IN, block.in().step(), inputs, Bindings.WEIGHTS),
                new RowMap.Side(Bindings.WORK, lanes));
        leave = new RowMap(
                new RowMap.Side(Bindings.SPARE, lanes),
                new RowMap.Side(Bindings.OUT, block.out().step(), outputs, Bindings.WEIGHTS_SECOND));
    }

    static Program of(TrigonometricKind kind, int length, int inputs, int outputs, LineBlock block) {
        boolean sine = switch (kind) {
            case DCT1, DCT2, DCT3, DCT4 -> false;
            case DST1, DST2, DST3, DST4 -> true;
        };
        TrigonometricProgram plan = new TrigonometricProgram(length, sine, inputs, outputs, block);
        return switch (kind) {
            case DCT1, DST1 -> plan.typeOne(inputs);
            case DCT2, DST2 -> plan.typeTwo();
            case DCT3, DST3 -> plan.typeThree();
            case DCT4, DST4 -> length % 2 == 0 ? plan.evenTypeFour() : plan.oddTypeFour();
        };
    }

    private Program typeOne(int inputs) {
        int shift = sine ? 1 : 0;
        RealSeries series = new RealSeries(inputs + shift, Math.multiplyExact(2, sine ? n + 1 : n - 1), 1);
        for (int j = 0; j < n; j++) {
            enter.copy(j, 2 * (j + shift) + shift, series.isReal(j + shift) ? 1 : 2);
            leave.copy(j + shift, j, 1);
        }
        return around(unweighted(series).synthesis(buffered(2, 1)), series.points() + 2);
    }

    private Program typeTwo() {
        RealSeries series = new RealSeries(n / 2 + 1, n, 1);
        shuffle(enter, j -> j, this::makhoul);
        for (int k = 0; k <= n / 2; k++) {
            double c = cos(k, 4L * n);
            double s = sin(k, 4L * n);
            if (series.isReal(k)) {
                leave.copy(2 * k, reverse(k), 2 * c);
            } else {
                leave.mix(2 * k, 2 * k + 1, reverse(k), reverse(n - k), c, -s, s, c);
            }
        }
        return around(unweighted(series).analysis(buffered(1, 2)), n + 2);
    }

    private Program typeThree() {
        RealSeries series = new RealSeries(n / 2 + 1, n, 1);
        for (int k = 0; k <= n / 2; k++) {
            double c = 2 * cos(k, 4L * n);
            double s = 2 * sin(k, 4L * n);
            if (series.isReal(k)) {
                enter.copy(reverse(k), 2 * k, k == 0 ? 1 : c);
            } else {
                enter.mix(reverse(k), reverse(n - k), 2 * k, 2 * k + 1, c, s, -s, c);
            }
        }
        shuffle(leave, this::makhoul, j -> j);
        return around(unweighted(series).synthesis(buffered(2, 1)), n + 2);
    }

    private Program evenTypeFour() {
        for (int j = 0; j < n / 2; j++) {
            long angle = -(4L * j + 1);
            enter.multiply(
                    reverse(2 * j), reverse(n - 1 - 2 * j), 2 * j, 2 * j + 1, cos(angle, 8L * n), sin(angle, 8L * n));
            double c = 2 * cos(j, 2L * n);
            double s = 2 * sin(j, 2L * n);
            leave.mix(2 * j, 2 * j + 1, 2 * j, n - 1 - 2 * j, c, s, s * alternate(1), -c * alternate(1));
        }
        return around(ComplexProgram.of(n / 2, -1, buffered(2, 2)), n);
    }

    private Program oddTypeFour() {
        for (int j = 0; j < n; j++) {
            int place = makhoul(j);
            double sign = j % 2 == 0 ? 1 : -1;
            double c = sign * cos(place, 2L * n);
            double s = sign * sin(place, 2L * n);
            enter.mix(reverse(j), reverse(j), 2 * place, 2 * place + 1, c, 0, -s, 0);
            double outC = 2 * alternate(j) * cos(2L * j + 1, 8L * n);
            double outS = 2 * alternate(j) * sin(2L * j + 1, 8L * n);
            leave.mix(2 * j, 2 * j + 1, j, j, outC, outS, outC, outS);
        }
        return around(ComplexProgram.of(n, -1, buffered(2, 2)), 2L * n);
    }

    /** Maps between the natural order and Makhoul's. A line on its own takes its points in pairs, which can fill the lanes. */
    private void shuffle(RowMap map, IntUnaryOperator from, IntUnaryOperator to) {
        int paired = block.alone() ? n - n % 2 : 0;
        for (int j = 0; j < paired; j += 2) {
            map.mix(
                    from.applyAsInt(j),
                    from.applyAsInt(j + 1),
                    to.applyAsInt(j),
                    to.applyAsInt(j + 1),
                    1,
                    0,
                    0,
                    alternate(1));
        }
        for (int j = paired; j < n; j++) {
            map.copy(from.applyAsInt(j), to.applyAsInt(j), alternate(j));
        }
    }

    private List<Stage> passes(RowMap map) {
        return block.alone() ? map.buildAlone(block.backend()) : List.of(map.build(lanes, block.backend()));
    }

    private static RealSeries unweighted(RealSeries series) {
        return series.weighted(ModeWeights.ones(series.modes()));
    }

    private int makhoul(int j) {
        return j % 2 == 0 ? j / 2 : n - 1 - j / 2;
    }

    private int reverse(int j) {
        return sine ? n - 1 - j : j;
    }

    private double alternate(int j) {
        return sine && j % 2 == 1 ? -1 : 1;
    }

    /** Returns the block between the two buffers, whose numbers have one part or two. */
    private LineBlock buffered(int inParts, int outParts) {
        return block.between(
                new Port(Bindings.IN, Bindings.IN, lanes, 1, inParts * lanes, 0),
                new Port(Bindings.OUT, Bindings.OUT, lanes, 1, outParts * lanes, 0));
    }

    /** Puts the maps around a transform. Rows of the first buffer that no input reaches stay zero. */
    private Program around(Program transform, long rows) {
        Object before = Bindings.buffer(block.backend(), rows * lanes);
        Object after = Bindings.buffer(block.backend(), rows * lanes);
        transform.frame.bind(Bindings.IN, before);
        transform.frame.bind(Bindings.OUT, after);
        List<Stage> stages = new ArrayList<>(passes(enter));
        stages.add(transform);
        stages.addAll(passes(leave));
        Program program = new Program(stages);
        program.frame.bind(Bindings.WORK, before);
        program.frame.bind(Bindings.SPARE, after);
        return program;
    }
}
