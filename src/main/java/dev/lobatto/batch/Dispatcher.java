package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.OpenBlock;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Snapshot;
import dev.lobatto.numerics.Heartbeat;
import dev.lobatto.problem.Observer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Hands blocks of members to threads, and delivers the results in order. The blocks are the same for any number of
 * threads, and so are the results. Threads run only so far ahead of the delivery, which bounds the fields that wait for
 * it. Whichever thread finds the desk free serves the observer and the journal, while the others go on computing.
 */
final class Dispatcher {
    /** So many coefficients' worth of members may wait for a slow one before the other threads pause. */
    private static final double VALUES_AHEAD = 4e6;

    private static final long NANOS_BETWEEN_REPORTS = 50_000_000;

    /** A block that is not yet delivered, and how much it counts towards {@link #VALUES_AHEAD}. */
    private record Held(OpenBlock block, double values) {}

    private final SweepMembers members;
    private final Observer observer;
    private final FinishedMembers finished;
    private final List<Worker> workers = new ArrayList<>();
    private final Thread caller = Thread.currentThread();
    private final int lanes;
    private final int size;

    private final ReentrantLock desk = new ReentrantLock();
    private long reported = System.nanoTime() - NANOS_BETWEEN_REPORTS;

    /** The blocks that have finished or have left a snapshot, by their first member. */
    private final Map<Integer, Held> open = new HashMap<>();

    private double valuesWaiting;

    /** The first member of the next block to run, and of the next to deliver. */
    private int taken;

    private int delivered;
    private boolean changedSinceCheckpoint;
    private volatile @Nullable Throwable failure;

    /** Prepares to run the members that have not finished. */
    Dispatcher(SweepMembers members, Observer observer, List<BlockSolver> solvers, FinishedMembers finished) {
        this.members = members;
        this.observer = observer;
        this.finished = finished;
        solvers.forEach(solver -> workers.add(new Worker(solver)));
        lanes = solvers.getFirst().lanes();
        size = members.sweep().size();
        delivered = finished.members().size();
        taken = delivered;
        for (OpenBlock block : finished.takeResumed()) {
            if (block.lanes() == lanes && (block.first() - delivered) % lanes == 0) {
                open.put(block.first(), new Held(block, 0));
            }
        }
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
        if (isFinished(delivered)) {
            attend();
        }
        for (Worker worker : workers.subList(1, workers.size())) {
            try {
                executor.execute(worker::work);
            } catch (RejectedExecutionException fewerThreadsWillDo) {
                break;
            }
        }
        workers.getFirst().work();
        finish();
    }

    /** Returns whether a cancellation has left a solver in the middle of a solve. */
    boolean hasCutShort() {
        return workers.stream().anyMatch(worker -> worker.heartbeat.hasCutShort());
    }

    /** Waits for the blocks under way. A task that starts later finds none left, and touches nothing. */
    private synchronized void finish() {
        boolean interrupted = false;
        while (workers.stream().anyMatch(worker -> worker.busy)) {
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
        if (failure instanceof CancellationException) {
            finished.save(openBlocks());
        }
        if (failure instanceof Error error) {
            throw error;
        } else if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        observer.progress(1);
    }

    private synchronized int take(Worker worker) {
        try {
            while (failure == null && taken < size && valuesWaiting > VALUES_AHEAD) {
                wait();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            stop(new CancellationException("the sweep was interrupted"));
        }
        while (taken < delivered || isFinished(taken)) {
            taken += lanes;
        }
        if (failure != null || taken >= size) {
            return -1;
        }
        worker.busy = true;
        taken += lanes;
        return taken - lanes;
    }

    private synchronized void rest(Worker worker) {
        worker.busy = false;
        notifyAll();
    }

    private synchronized void stop(Throwable cause) {
        failure = failure == null ? cause : failure;
        notifyAll();
    }

    private synchronized void hold(Worker worker, OpenBlock block, double values) {
        open.put(block.first(), new Held(block, values));
        valuesWaiting += values;
        changedSinceCheckpoint = true;
        worker.readyForCheckpoint = finished.isCheckpointDue();
    }

    private synchronized Optional<OpenBlock> held(int first) {
        Held held = open.get(first);
        return held == null ? Optional.empty() : Optional.of(held.block);
    }

    private synchronized boolean isFinished(int first) {
        Held held = open.get(first);
        return held != null && held.block.isFinished();
    }

    private synchronized @Nullable OpenBlock nextInOrder() {
        if (failure != null || !isFinished(delivered)) {
            return null;
        }
        Held next = Objects.requireNonNull(open.remove(delivered));
        delivered += lanes;
        if (valuesWaiting > VALUES_AHEAD) {
            notifyAll();
        }
        valuesWaiting -= next.values;
        return next.block;
    }

    private synchronized boolean canDeliver() {
        return failure == null && isFinished(delivered);
    }

    private synchronized List<OpenBlock> openBlocks() {
        return open.values().stream().map(Held::block).toList();
    }

    /** Serves the observer and the journal, unless another thread is at it; that one looks again before it leaves. */
    private void attend() {
        boolean more = failure == null;
        while (more && desk.tryLock()) {
            try {
                OpenBlock next = nextInOrder();
                if (next != null) {
                    finished.add(next.members());
                }
                poll();
            } catch (RuntimeException | Error e) {
                stop(e);
            } finally {
                desk.unlock();
            }
            more = canDeliver();
        }
    }

    private void poll() {
        if (failure != null || caller.isInterrupted() || observer.isCancelled()) {
            throw new CancellationException("the sweep was cancelled");
        }
        if (finished.isCheckpointDue() && beginCheckpoint()) {
            finished.save(openBlocks());
        }
        long now = System.nanoTime();
        if (now - reported >= NANOS_BETWEEN_REPORTS) {
            reported = now;
            observer.progress(fractionDone());
        }
    }

    /** A checkpoint that is due waits a little for each thread to leave a snapshot, or to finish its block. */
    private synchronized boolean beginCheckpoint() {
        boolean ready = true;
        for (Worker worker : workers) {
            ready &= worker.readyForCheckpoint || !worker.busy;
        }
        if (!changedSinceCheckpoint || !(ready || finished.isCheckpointOverdue())) {
            return false;
        }
        workers.forEach(worker -> worker.readyForCheckpoint = false);
        changedSinceCheckpoint = false;
        return true;
    }

    private synchronized double fractionDone() {
        double blocks = 0;
        for (Held held : open.values()) {
            blocks += held.block.isFinished() ? 1 : 0;
        }
        for (Worker worker : workers) {
            blocks += worker.fraction;
        }
        return Math.min(1, (delivered + blocks * lanes) / size);
    }

    /** One thread's solver, and the block that it runs. */
    private final class Worker implements SweepMembers.Supervisor {
        private final BlockSolver solver;
        private final Heartbeat heartbeat = new Heartbeat(this::mustStopAtOnce);
        private int first;
        private boolean busy;
        private volatile boolean readyForCheckpoint;
        private volatile double fraction;

        /** Whether the run has just asked about a snapshot, and whether the sweep was stopping then. */
        private boolean asked;

        private boolean stopping;

        Worker(BlockSolver solver) {
            this.solver = solver;
        }

        void work() {
            heartbeat.during(() -> {
                runBlocks();
                return first;
            });
        }

        private boolean mustStopAtOnce() {
            // At the desk, a solve is the observer's own.
            if (desk.isHeldByCurrentThread() || (keepsSnapshots() && members.leaveSnapshots())) {
                return false;
            }
            attend();
            return failure != null;
        }

        private void runBlocks() {
            for (first = take(this); first >= 0; first = take(this)) {
                try {
                    List<Journal.Entry> entries =
                            members.run(solver, first, Math.min(lanes, size - first), finished.detail(), this);
                    fraction = 0;
                    hold(
                            this,
                            new OpenBlock(first, lanes, entries, Optional.empty()),
                            workers.size() == 1 ? 0 : SweepMembers.values(entries));
                    attend();
                } catch (RuntimeException | Error e) {
                    stop(e);
                } finally {
                    rest(this);
                }
            }
        }

        @Override
        public void progress(double done) {
            fraction = done;
            // A run that hands over snapshots stops only after the one that the cancellation asked for.
            if (!asked) {
                lookUp();
            }
            asked = false;
            if (stopping) {
                throw new CancellationException("the sweep was cancelled");
            }
        }

        private void lookUp() {
            attend();
            stopping = failure != null;
        }

        @Override
        public Optional<OpenBlock> resumed() {
            return held(first);
        }

        @Override
        public boolean keepsSnapshots() {
            return finished.areJournalled();
        }

        @Override
        public boolean wantsSnapshot() {
            if (!keepsSnapshots()) {
                return false;
            }
            lookUp();
            asked = true;
            return stopping || (!readyForCheckpoint && finished.isCheckpointDue());
        }

        @Override
        public void suspend(Snapshot snapshot, List<Journal.Entry> saved) {
            hold(this, new OpenBlock(first, lanes, saved, Optional.of(snapshot)), 0);
            attend();
        }
    }
}
