package dev.lobatto.codegen;

import dev.lobatto.plan.crew.Crew;
import java.util.Arrays;

/** A kernel whose longer runs are cut into whole blocks and shared out among a crew. */
final class SharedKernel implements Kernel, Crew.Task {
    /** The operations that make a task worth handing to another thread: some microseconds of work. */
    private static final int OPERATIONS_PER_TASK = 50_000;

    private static final int TASKS_PER_WORKER = 4;

    private final Kernel[] kernels;
    private final int[][] shifted;
    private final int operations;
    private final Crew crew;

    // The run in progress.
    private Object[] arrays = {};
    private int[] offsets = {};
    private Object uniforms = new double[0];
    private int count;
    private int tasks;

    /** Takes a kernel for each worker, and the operations on one element. */
    SharedKernel(Kernel[] kernels, int slots, int operations, Crew crew) {
        this.kernels = kernels;
        this.shifted = new int[kernels.length][slots];
        this.operations = operations;
        this.crew = crew;
    }

    @Override
    public void run(Object[] arrays, int[] offsets, Object uniforms, int count) {
        long worth = tasksWorthSharing(count);
        if (worth < 2) {
            kernels[0].run(arrays, offsets, uniforms, count);
            return;
        }
        this.arrays = arrays;
        this.offsets = offsets;
        this.uniforms = uniforms;
        this.count = count;
        tasks = (int) Math.min(worth, (long) TASKS_PER_WORKER * kernels.length);
        crew.share(tasks, this);
    }

    @Override
    public Kernel inSingle() {
        Kernel[] single = new Kernel[kernels.length];
        Arrays.setAll(single, worker -> kernels[worker].inSingle());
        return new SharedKernel(single, shifted[0].length, operations, crew);
    }

    @Override
    public void recordBound(Script script, Object[] arrays, int[] offsets, Object uniforms, int count) {
        if (tasksWorthSharing(count) < 2) {
            kernels[0].recordBound(script, arrays, offsets, uniforms, count);
        } else {
            Kernel.super.recordBound(script, arrays, offsets, uniforms, count);
        }
    }

    private long tasksWorthSharing(int count) {
        return Math.min((long) count * operations / OPERATIONS_PER_TASK, count / BlockedKernel.BLOCK);
    }

    @Override
    public void run(int worker, int index) {
        int blocks = count / BlockedKernel.BLOCK;
        int first = Crew.start(index, tasks, blocks) * BlockedKernel.BLOCK;
        int end = index + 1 == tasks ? count : Crew.start(index + 1, tasks, blocks) * BlockedKernel.BLOCK;
        int[] own = shifted[worker];
        for (int slot = 0; slot < own.length; slot++) {
            own[slot] = offsets[slot] + first;
        }
        kernels[worker].run(arrays, own, uniforms, end - first);
    }
}
