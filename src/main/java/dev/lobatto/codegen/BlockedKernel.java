package dev.lobatto.codegen;

import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.Arrays;
import java.util.List;

/**
 * A kernel in several steps, which run in turn on one short block of elements after another. Values pass between steps
 * through a scratch array, in the slot after the caller's last. Outputs wait there until the block is finished, since
 * they may alias inputs.
 */
final class BlockedKernel implements Kernel {
    /** Elements in a block: a multiple of every vector width, and short enough to stay in cache. */
    static final int BLOCK = 128;

    private final Kernel[] steps;
    private final Store[] outputs;
    private final Object[] blockArrays;
    private final int[] blockOffsets;
    private final Object scratch;
    private final int scratchLength;
    private final int[] slots;

    /**
     * Joins steps into a kernel.
     *
     * @param outputs the stores, each with the displacement in scratch as its value
     * @param slots the slots that are read or written
     */
    BlockedKernel(
            List<Kernel> steps,
            List<Store> outputs,
            int[] slots,
            int scratchSlot,
            int scratchLength,
            Precision precision) {
        this.scratchLength = scratchLength;
        this.steps = steps.toArray(new Kernel[0]);
        this.outputs = outputs.toArray(new Store[0]);
        this.slots = slots;
        scratch = precision.newArray(Lanes.ALIGNED_START + scratchLength);
        blockArrays = new Object[scratchSlot + 1];
        blockOffsets = new int[scratchSlot + 1];
        blockArrays[scratchSlot] = scratch;
        blockOffsets[scratchSlot] = Lanes.ALIGNED_START;
    }

    @Override
    public void run(Object[] arrays, int[] offsets, Object uniforms, int count) {
        for (int slot : slots) {
            blockArrays[slot] = arrays[slot];
        }
        for (int done = 0; done < count; done += BLOCK) {
            int length = Math.min(BLOCK, count - done);
            for (int slot : slots) {
                blockOffsets[slot] = offsets[slot] + done;
            }
            for (Kernel step : steps) {
                step.run(blockArrays, blockOffsets, uniforms, length);
            }
            for (Store output : outputs) {
                int slot = output.stream();
                Precision.copy(
                        scratch,
                        Lanes.ALIGNED_START + output.value(),
                        arrays[slot],
                        blockOffsets[slot] + output.displacement(),
                        length);
            }
        }
    }

    @Override
    public Kernel inSingle() {
        List<Kernel> single = Arrays.stream(steps).map(Kernel::inSingle).toList();
        return new BlockedKernel(
                single, List.of(outputs), slots, blockArrays.length - 1, scratchLength, Precision.SINGLE);
    }
}
