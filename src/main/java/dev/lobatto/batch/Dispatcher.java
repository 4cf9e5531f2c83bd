package dev.lobatto.batch;

import dev.lobatto.discrete.job.BlockSolver;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/**
 * Hands blocks of members to threads, and the results to the observer in order. The blocks are the same for any number of
 * threads, and so are the results. Threads run only so far ahead of the observer, which bounds the fields that wait for it.
 */
final class Dispatcher {
    private static final int BLOCKS_AHEAD_FOR_EACH_THREAD = 16;
    private static final long NANOS_BETWEEN_REPORTS = 50_000_000;

    private final Members members;
    private final Observer observer;
    private final List<BlockSolver> solvers;
    private final int lanes;
    private final int blocks;
    private final double[] underWay;
    private final Map<Integer, List<Members.Finished>> waiting = new HashMap<>();
    private final List<Member> results = new ArrayList<>();
    private int taken;
    private int delivered;
    private long reported = System.nanoTime() - NANOS_BETWEEN_REPORTS;
    private @Nullable Throwable failure;

    Dispatcher(Members members, Observer observer, List<BlockSolver> solvers) {
        this.members = members;
        this.observer = observer;
        this.solvers = solvers;
        this.lanes = solvers.getFirst().lanes();
        this.blocks = Math.ceilDiv(members.sweep().size(), lanes);
        this.underWay = new double[solvers.size()];
    }

    /** Runs the sweep on the calling thread and one more for each further solver. */
    List<Member> run() {
        List<Thread> threads = new ArrayList<>();
        for (int worker = 1; worker < solvers.size(); worker++) {
            int own = worker;
            threads.add(
                    Thread.ofPlatform().daemon().name("lobatto-sweep-" + worker).start(() -> work(own)));
        }
        work(0);
        boolean interrupted = false;
        for (Thread thread : threads) {
            while (thread.isAlive()) {
                try {
                    thread.join();
                } catch (InterruptedException e) {
                    interrupted = true;
                    stop(new CancellationException("the sweep was interrupted"));
                }
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return finish();
    }

    private synchronized List<Member> finish() {
        if (failure instanceof Error error) {
            throw error;
        } else if (failure instanceof RuntimeException exception) {
            throw exception;
        }
        observer.progress(1);
        return Collections.unmodifiableList(results);
    }

    private void work(int worker) {
        try {
            for (int block = take(); block >= 0; block = take()) {
                int first = block * lanes;
                int count = Math.min(lanes, members.sweep().size() - first);
                boolean observed = !observer.equals(Observer.NONE);
                deliver(
                        worker,
                        block,
                        members.run(solvers.get(worker), first, count, observed, done -> progress(worker, done)));
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            stop(new CancellationException("the sweep was interrupted"));
        } catch (RuntimeException | Error e) {
            stop(e);
        }
    }

    private synchronized int take() throws InterruptedException {
        while (failure == null
                && taken < blocks
                && taken - delivered >= BLOCKS_AHEAD_FOR_EACH_THREAD * solvers.size()) {
            wait();
        }
        return failure == null && taken < blocks ? taken++ : -1;
    }

    private synchronized void stop(Throwable cause) {
        failure = failure == null ? cause : failure;
        notifyAll();
    }

    private synchronized void deliver(int worker, int block, List<Members.Finished> finished) {
        waiting.put(block, finished);
        for (var next = waiting.remove(delivered); next != null && failure == null; next = waiting.remove(delivered)) {
            delivered++;
            for (Members.Finished member : next) {
                results.add(member.member());
                observer.finished(member.member(), member.saved());
            }
        }
        notifyAll();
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
            observer.progress(Math.min(1, done / blocks));
        }
    }
}
