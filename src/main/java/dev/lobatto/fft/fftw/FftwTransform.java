package dev.lobatto.fft.fftw;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import dev.lobatto.ffi.FftwLibrary;
import dev.lobatto.fft.lines.TransformKernel;
import dev.lobatto.fft.lines.TransformProblem;
import java.lang.foreign.MemorySegment;

/**
 * A public transform by FFTW. A batch passes through native buffers in blocks of members that stay in cache; a last,
 * short block leaves the rest of the buffers to be transformed for nothing.
 */
public final class FftwTransform implements TransformKernel {
    private static final int BLOCK_DOUBLES = 1 << 11;

    /** Interleaved members are copied in runs, which should be whole cache lines. */
    private static final int SHORTEST_RUN = 16;

    private final int members;
    private final int block;
    private final boolean measured;
    private final Side in;
    private final Side out;
    private final FftwPlan plan;

    /** An array as [rows][members][width]: one row if the batch is outermost, and a width of 1 or 2 if innermost. */
    private record Side(int rows, int width) {
        static Side of(TransformProblem transform, boolean spectrum) {
            int each = (int) transform.length(spectrum) / transform.members();
            int width = transform.interleaved() ? transform.width(spectrum) : each;
            return new Side(each / width, width);
        }
    }

    /** Plans the transform, or throws {@code InvalidInputException} if FFTW is absent or memory is short. */
    public FftwTransform(TransformProblem transform, boolean measured) {
        this.measured = measured;
        members = transform.members();
        int fewest = transform.interleaved() ? SHORTEST_RUN : 1;
        block = evenBlock(members, Math.max(fewest, BLOCK_DOUBLES / (transform.inputLength() / members)));
        TransformProblem ofBlock = transform.batched(block, transform.interleaved());
        TransformProblem copied = block == members ? transform.batched(members, false) : transform;
        in = Side.of(copied, !transform.forward());
        out = Side.of(copied, transform.forward());
        plan = new FftwPlan(ofBlock, measured);
    }

    /** Returns the size, up to {@code largest}, that cuts {@code count} into the fewest and most equal blocks. */
    static int evenBlock(int count, int largest) {
        return Math.ceilDiv(count, Math.ceilDiv(count, largest));
    }

    @Override
    public void execute(Object input, int inputAt, Object output, int outputAt) {
        for (int first = 0; first < members; first += block) {
            int count = Math.min(block, members - first);
            for (int row = 0; row < in.rows; row++) {
                int from = inputAt + index(in, row, first);
                MemorySegment.copy(input, from, plan.input, JAVA_DOUBLE, buffered(in, row), count * in.width);
            }
            plan.execute();
            for (int row = 0; row < out.rows; row++) {
                int to = outputAt + index(out, row, first);
                MemorySegment.copy(plan.output, JAVA_DOUBLE, buffered(out, row), output, to, count * out.width);
            }
        }
    }

    @Override
    public void execute(MemorySegment input, MemorySegment output) {
        for (int first = 0; first < members; first += block) {
            int count = Math.min(block, members - first);
            MemorySegment source = input.asSlice(bytes(index(in, 0, first)));
            MemorySegment target = output.asSlice(bytes(index(out, 0, first)));
            boolean readsInPlace = count == block && in.rows == 1 && plan.canRead(source);
            boolean writesInPlace = count == block && out.rows == 1 && plan.canWrite(target);
            for (int row = 0; row < in.rows && !readsInPlace; row++) {
                long from = bytes(index(in, row, first));
                MemorySegment.copy(input, from, plan.input, buffered(in, row), bytes(count * in.width));
            }
            plan.execute(readsInPlace ? source : plan.input, writesInPlace ? target : plan.output);
            for (int row = 0; row < out.rows && !writesInPlace; row++) {
                long to = bytes(index(out, row, first));
                MemorySegment.copy(plan.output, buffered(out, row), output, to, bytes(count * out.width));
            }
        }
    }

    @Override
    public boolean worksInPlace() {
        return block == members;
    }

    @Override
    public String describe() {
        String how = FftwLibrary.version() + (measured ? ", measured" : ", estimated");
        return block == members ? how : how + ", in blocks of " + block;
    }

    @Override
    public void close() {
        plan.close();
    }

    private int index(Side side, int row, int member) {
        return (row * members + member) * side.width;
    }

    private long buffered(Side side, int row) {
        return bytes(row * block * side.width);
    }

    private static long bytes(int doubles) {
        return (long) Double.BYTES * doubles;
    }
}
