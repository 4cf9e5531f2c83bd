package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/**
 * A {@link GeneratedPass} in the making: the code of one iteration, and the functions of an index that will fill its tables. The
 * index is the iteration, unless the draft runs {@link #along} a line.
 */
final class PassDraft {

    final PassBuilder code;
    private final int count;
    private final int period;
    private final IntUnaryOperator index;
    private final boolean along;
    private final List<IntUnaryOperator> positions = new ArrayList<>();
    private final List<IntToDoubleFunction> columns = new ArrayList<>();
    private final int constantStream;

    private PassDraft(int lanes, int count, int period, IntUnaryOperator index, boolean along) {
        this.code = new PassBuilder(lanes);
        this.count = count;
        this.period = period;
        this.index = index;
        this.along = along;
        constantStream = code.stream(PassBuilder.CONSTANTS, 1);
        positions.add(i -> Lanes.ALIGNED_START + i % period * constantsPerIteration());
    }

    /** Starts a pass of {@code count} iterations whose constants repeat after {@code period} of them. */
    PassDraft(int lanes, int count, int period) {
        this(lanes, count, period, IntUnaryOperator.identity(), false);
    }

    PassDraft(int lanes, int count) {
        this(lanes, count, count);
    }

    /**
     * Starts a pass whose lanes hold successive indices in [first, end). The last vector overlaps its neighbour, so the
     * outputs must not be inputs. Streams are placed by the index of the first lane.
     */
    static PassDraft along(int first, int end, int lanes) {
        int count = Math.ceilDiv(end - first, lanes);
        return new PassDraft(lanes, count, count, i -> Math.min(first + i * lanes, end - lanes), true);
    }

    /** Returns the lanes with which a back end covers a run of {@code length} numbers. Floats may fill half a vector. */
    static int lanesFor(Backend backend, int length) {
        if (!backend.isVector() || !Lanes.available() || length < Lanes.width()) {
            return 1;
        }
        return length >= backend.precision().width() ? backend.precision().width() : Lanes.width();
    }

    int stream(int slot, IntUnaryOperator position) {
        return stream(slot, 1, position);
    }

    /** Opens a stream whose position in its slot is a function of the index. */
    int stream(int slot, int laneStep, IntUnaryOperator position) {
        positions.add(i -> position.applyAsInt(index.applyAsInt(i)));
        return code.stream(slot, laneStep);
    }

    /** Returns a factor that is a function of the index. */
    int factor(IntToDoubleFunction value) {
        int displacement = constantsPerIteration();
        columns.add(value);
        return along ? code.load(constantStream, displacement) : code.broadcast(constantStream, displacement);
    }

    /** Returns whether a function has one value at every index. */
    boolean isAlways(IntToDoubleFunction function, double value) {
        boolean always = true;
        for (int i = 0; i < period && always; i++) {
            for (int lane = 0; lane < (along ? code.lanes() : 1); lane++) {
                always &= function.applyAsDouble(index.applyAsInt(i) + lane) == value;
            }
        }
        return always;
    }

    private int constantsPerIteration() {
        return columns.size() * (along ? code.lanes() : 1);
    }

    GeneratedPass build(Backend backend) {
        int[] table = table();
        return new GeneratedPass(
                code.build(backend, table, count), backend.precision().of(constants()), table, count);
    }

    private double[] constants() {
        double[] constants = new double[Math.toIntExact(Lanes.ALIGNED_START + (long) period * constantsPerIteration())];
        int next = Lanes.ALIGNED_START;
        for (int i = 0; i < period; i++) {
            for (IntToDoubleFunction column : columns) {
                for (int lane = 0; lane < (along ? code.lanes() : 1); lane++) {
                    constants[next++] = column.applyAsDouble(index.applyAsInt(i) + lane);
                }
            }
        }
        return constants;
    }

    /** Tells the code which streams move evenly, and returns the table that places all of them. */
    private int[] table() {
        int streams = positions.size();
        int[] starts = new int[streams];
        List<int[]> uneven = new ArrayList<>();
        for (int stream = 0; stream < streams; stream++) {
            int[] path = new int[count];
            Arrays.setAll(path, positions.get(stream));
            boolean even = count > 1;
            for (int i = 2; even && i < count; i++) {
                even = path[i] - path[i - 1] == path[1] - path[0];
            }
            if (even) {
                starts[stream] = path[0];
                code.advance(stream, path[1] - path[0]);
            } else {
                uneven.add(path);
            }
        }
        int[] table = Arrays.copyOf(starts, Math.toIntExact(streams + (long) count * uneven.size()));
        int next = streams;
        for (int i = 0; i < count; i++) {
            for (int[] path : uneven) {
                table[next++] = path[i];
            }
        }
        return table;
    }
}
