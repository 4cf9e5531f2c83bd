package dev.lobatto.fft.lanes;

import dev.lobatto.plan.crew.Crew;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A sweep whose tiles are shared out among a crew if it is large. Each worker plans its own copy when it first runs. */
final class SharedSweep implements Crew.Task {
    /** The values that make a task worth handing to another thread: some microseconds of work. */
    private static final int VALUES_PER_TASK = 16_384;

    private static final int TASKS_PER_WORKER = 4;

    private final Crew crew;
    private final Bindings frame;
    private final Supplier<LineSweep> planner;
    private final @Nullable LineSweep[] sweeps;
    private final int mostTasks;
    private int tiles;
    private int tasks;

    /** Shares a sweep over {@code size} values, which finds its data in the frame given. */
    SharedSweep(long size, Crew crew, Bindings frame, Supplier<LineSweep> planner) {
        this.crew = crew;
        this.frame = frame;
        this.planner = planner;
        sweeps = new LineSweep[crew.size()];
        mostTasks = crew.size() == 1 ? 1 : Math.clamp(size / VALUES_PER_TASK, 1, TASKS_PER_WORKER * crew.size());
    }

    void run() {
        if (tasks == 0) {
            tiles = sweepOf(0).tiles();
            tasks = Math.min(mostTasks, tiles);
        }
        if (tasks == 1) {
            sweepOf(0).run(frame, 0, tiles);
        } else {
            crew.share(tasks, this);
        }
    }

    @Override
    public void run(int worker, int index) {
        sweepOf(worker).run(frame, Crew.start(index, tasks, tiles), Crew.start(index + 1, tasks, tiles));
    }

    private LineSweep sweepOf(int worker) {
        LineSweep sweep = sweeps[worker];
        if (sweep == null) {
            sweep = planner.get();
            sweeps[worker] = sweep;
        }
        return sweep;
    }
}
