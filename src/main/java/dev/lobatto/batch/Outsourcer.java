package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.batch.checkpoint.Parcels;
import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.List;

/** Both ends of a sweep on a cluster: members leave as indices and come back as parcels of bytes. */
record Outsourcer(Members members) {
    private static final int BYTES_BESIDE_THE_FIELDS = 500;

    /** Has the cluster compute the members that the ledger lacks. */
    List<Member> dispatch(Cluster cluster, Job job, List<Basis> bases, int lanes, Ledger ledger, Observer observer) {
        List<Integer> sizes =
                bases.stream().map(basis -> basis.size().orElseThrow()).toList();
        double values = sizes.stream().mapToDouble(size -> size).reduce(1, (a, b) -> a * b)
                * members.planner().model().variables().size();
        double frames =
                job instanceof Time time && time.saveEvery().isPresent() ? new SaveTimes(time).stretches() + 1.0 : 1;
        int end = members.sweep().size();
        Parcels parcels = new Parcels(problem());
        cluster.run(
                new Cluster.Work(
                        sizes,
                        ledger.members().size(),
                        end,
                        lanes,
                        frames * (Double.BYTES * values + BYTES_BESIDE_THE_FIELDS)),
                parcel -> {
                    List<Members.Finished> stretch = new ArrayList<>();
                    for (Journal.Entry entry : parcels.unpack(parcel)) {
                        int index = ledger.members().size() + stretch.size();
                        stretch.add(members.finished(
                                index, entry.failure().isEmpty() ? null : entry.failure(), entry.solutions()));
                    }
                    ledger.add(stretch);
                    observer.progress((double) ledger.members().size() / end);
                },
                observer::isCancelled);
        return ledger.members();
    }

    /** Computes a stretch on the calling thread. */
    byte[] compute(BlockSolver solver, int first, int end) {
        List<Journal.Entry> entries = new ArrayList<>();
        for (int from = first; from < end; from += solver.lanes()) {
            for (Members.Finished done :
                    members.run(solver, from, Math.min(solver.lanes(), end - from), true, _ -> {})) {
                entries.add(new Journal.Entry(done.member().failure().orElse(""), done.saved()));
            }
        }
        return new Parcels(problem()).pack(entries);
    }

    private Problem problem() {
        return members.planner().model().problem();
    }
}
