package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** A {@link Pass} in the making: the code of one iteration, and the functions that will fill its tables. */
final class PassDraft {
    final PassBuilder code;
    private final int count;
    private final int period;
    private final List<IntUnaryOperator> positions = new ArrayList<>();
    private final List<IntToDoubleFunction> columns = new ArrayList<>();
    private final int constantStream;

    /** Starts a pass of {@code count} iterations whose constants repeat after {@code period} of them. */
    PassDraft(int lanes, int count, int period) {
        this.code = new PassBuilder(lanes);
        this.count = count;
        this.period = period;
        constantStream = stream(PassBuilder.CONSTANTS, i -> Lanes.ALIGNED_START + i % period * columns.size());
    }

    PassDraft(int lanes, int count) {
        this(lanes, count, count);
    }

    /** Opens a stream whose position in its slot is a function of the iteration. */
    int stream(int slot, IntUnaryOperator position) {
        positions.add(position);
        return code.stream(slot);
    }

    /** Returns a factor that is a function of the iteration, the same in all lanes. */
    int factor(IntToDoubleFunction value) {
        columns.add(value);
        return code.broadcast(constantStream, columns.size() - 1);
    }

    /** Returns a factor that is a function of an index, which counts along the lanes from {@code first(iteration)}. */
    int laneFactor(IntUnaryOperator first, IntToDoubleFunction value) {
        int displacement = columns.size();
        for (int lane = 0; lane < code.lanes(); lane++) {
            int shift = lane;
            columns.add(i -> value.applyAsDouble(first.applyAsInt(i) + shift));
        }
        return code.load(constantStream, displacement);
    }

    Pass build(Backend backend) {
        double[] constants = Frame.buffer((long) period * columns.size());
        int next = Lanes.ALIGNED_START;
        for (int i = 0; i < period; i++) {
            for (IntToDoubleFunction column : columns) {
                constants[next++] = column.applyAsDouble(i);
            }
        }
        int[] table = new int[Math.multiplyExact(count, positions.size())];
        next = 0;
        for (int i = 0; i < count; i++) {
            for (IntUnaryOperator position : positions) {
                table[next++] = position.applyAsInt(i);
            }
        }
        return new Pass(code.build(backend), constants, table, count);
    }
}
