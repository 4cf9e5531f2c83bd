package dev.lobatto.job;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Solution;
import java.util.List;
import java.util.Optional;

/**
 * One run of a {@link BlockSolver}.
 *
 * @param parameters for each member, the value of every parameter
 * @param inputs the starts, shared by the members
 * @param watcher follows the run
 * @param trial whether the size is on trial, so that the run may stop as soon as it proves too small
 * @param arrays hold what each member of a batch has of its own
 * @param first the index there of the first member
 */
public record Request(
        List<double[]> parameters, Inputs inputs, Watcher watcher, boolean trial, BatchArrays arrays, int first) {
    /** Creates the run of members that have nothing but parameters of their own. */
    public Request(List<double[]> parameters, Inputs inputs, Watcher watcher, boolean trial) {
        this(parameters, inputs, watcher, trial, BatchArrays.NONE, 0);
    }

    public interface Watcher {
        /** Receives the fraction that is done; throws to cancel the run. */
        void progress(double fraction);

        /** Returns whether solutions on the way are worth computing. */
        boolean wantsSaved();

        /** Returns whether solutions must have their fields. */
        default boolean wantsFields() {
            return true;
        }

        /** Receives a member's solution at a saved time, the first and the last included. */
        void saved(int member, Solution solution);

        /**
         * Returns the snapshot to go on from, if there is one. The run may repeat saved solutions up to that point; the
         * watcher drops those whose time it has seen.
         */
        default Optional<Snapshot> resumed() {
            return Optional.empty();
        }

        /** Returns whether snapshots will be asked for at all. */
        default boolean keepsSnapshots() {
            return false;
        }

        /**
         * Returns whether a snapshot should be handed over now. A run that can be resumed asks before each call of {@link
         * #progress}, which then throws only after the snapshot is safe.
         */
        default boolean wantsSnapshot() {
            return false;
        }

        /** Receives the size below which an axis would miss features of the known functions. */
        default void needs(int axis, double size) {}

        /** Learns that a coefficient, or another known function, is not smooth along an axis: inside it, or at an end. */
        default void rough(int axis, boolean coefficient, boolean inside) {}

        /** Receives the best result of a run that is being cancelled. A resumed run does not repeat it. */
        default void interrupted(Solution best) {}

        /** Receives the state from which the run would go on to the same bits. */
        default void snapshot(Snapshot snapshot) {}
    }

    public int members() {
        return parameters.size();
    }

    /** Returns the run of one of the members. */
    public Request alone(int member) {
        return new Request(List.of(parameters.get(member)), inputs, watcher, trial, arrays, first + member);
    }

    /** Gives each lane the parameters and the known fields of a member; lanes that are left over repeat the last. */
    public void applyTo(Discretization on) {
        on.setParameters(parameters);
        KnownStore store = KnownStore.of(on);
        store.restore();
        store.take(inputs);
        arrays.loadData(store, first, members());
    }
}
