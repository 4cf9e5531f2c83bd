package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.problem.Observer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * Hands blocks of members to threads, and delivers the results in order. The blocks are the same for any number of
 * threads, and so are the results. Threads run only so far ahead of the delivery, which bounds the fields that wait for it.
 */
final class Dispatcher {
    /** So many coefficients' worth of members may wait for a slow one before the other threads pause. */
    private static final double VALUES_AHEAD = 4e6;

    private static final long NANOS_BETWEEN_REPORTS = 50_000_000;

    private final SweepMembers members;
    private final Observer observer;
    private final List<BlockSolver> solvers;
    private final FinishedMembers finished;
    private final int lanes;
    private final int first;
    private final int blocks;
    private final double[] underWay;
    private final Map<Integer, List<Journal.Entry>> waiting = new HashMap<>();
    private double valuesWaiting;
    private int taken;
    private int delivered;
    private int busy;
    private long reported = System.nanoTime() - NANOS_BETWEEN_REPORTS;
    private @Nullable Throwable failure;

    /** Prepares to run the members that have not finished. */
    Dispatcher(SweepMembers members, Observer observer, List<BlockSolver> solvers, FinishedMembers finished) {
        this.members = members;
        this.observer = observer;
        this.solvers = List.copyOf(solvers);
        this.finished = finished;
        this.lanes = solvers.getFirst().lanes();
        this.first = finished.members().size();
        this.blocks = Math.ceilDiv(members.sweep().size() - first, lanes);
        this.underWay = new double[solvers.size()];
    }

    /** Runs the sweep on the calling thread, and offers the executor one task for each further solver. */
    void run() {
        Executor executor = members.planner()
                .model()
                .problem()
                .solver()
                .executor()
                .orElse(task ->
                        Thread.ofPlatform().daemon().name("lobatto-sweep").start(task));
        for (int worker = 1; worker < solvers.size(); worker++) {
            int own = worker;
            try {
                executor.execute(() -> work(own));
            } catch (RejectedExecutionException fewerThreadsWillDo) {
                break;
            }
        }
        work(0);
        finish();
    }

    /** Waits for the blocks under way. A task that starts later finds none left, and touches nothing. */
    private synchronized void finish() {
        boolean interrupted = Thread.interrupted();
        while (busy > 0) {
            try {
                wait();
            } catch (InterruptedException e) {
                interrupted = true;
                stop(new CancellationException("the sweep was interrupted"));
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        if (failure instanceof Error error) {
            throw error;
        } else if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        observer.progress(1);
    }

    private void work(int worker) {
        for (int block = take(); block >= 0; block = take()) {
            try {
                int from = first + block * lanes;
                int count = Math.min(lanes, members.sweep().size() - from);
                deliver(
                        worker,
                        block,
                        members.run(
                                solvers.get(worker),
                                from,
                                count,
                                finished.wantsSaved(),
                                done -> progress(worker, done)));
            } catch (RuntimeException | Error e) {
                stop(e);
            } finally {
                rest();
            }
        }
    }

    private synchronized int take() {
        try {
            while (failure == null && taken < blocks && valuesWaiting > VALUES_AHEAD) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            stop(new CancellationException("the sweep was interrupted"));
        }
        if (failure != null || taken == blocks) {
            return -1;
        }
        busy++;
        return taken++;
    }

    private synchronized void rest() {
        busy--;
        notifyAll();
    }

    private synchronized void stop(Throwable cause) {
        failure = failure == null ? cause : failure;
        notifyAll();
    }

    private synchronized void deliver(int worker, int block, List<Journal.Entry> entries) {
        waiting.put(block, entries);
        valuesWaiting += SweepMembers.values(entries);
        for (var next = waiting.remove(delivered); next != null && failure == null; next = waiting.remove(delivered)) {
            delivered++;
            valuesWaiting -= SweepMembers.values(next);
            finished.add(next);
        }
        progress(worker, 0);
    }

    private synchronized void progress(int worker, double fraction) {
        underWay[worker] = fraction;
        long now = System.nanoTime();
        if (failure != null || observer.isCancelled()) {
            throw new CancellationException("the sweep was cancelled");
        } else if (now - reported >= NANOS_BETWEEN_REPORTS) {
            reported = now;
            double done = delivered + waiting.size();
            for (double part : underWay) {
                done += part;
            }
            observer.progress(
                    Math.min(1, (first + done * lanes) / members.sweep().size()));
        }
    }
}
