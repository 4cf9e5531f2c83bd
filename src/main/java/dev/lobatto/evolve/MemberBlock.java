package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.job.Shelf;
import dev.lobatto.plan.Warning;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The members of a stepper that share the lanes of a vector, with all that is theirs and not their solver's. */
final class MemberBlock {
    /** A member keeps no more warnings, since a long life could raise the same with other numbers without end. */
    private static final int MOST_WARNINGS = 16;

    final int first;
    final int count;

    /** The state and its past, while the solver has another block. */
    final Shelf shelf = new Shelf();

    final RoughestState roughest;
    final @Nullable String[] failures;

    /** For each variable, the set of lanes to which it was last written with values that are not finite. */
    final int[] unsound;

    /** For each lane, how many written fields may have lost waves. */
    final long[] lossyWrites;

    /** Whether the state or the equations have changed since the last step, and whether a field was written. */
    boolean disturbed;

    boolean written;

    /** Whether a member that had failed is to be tried again, so that the steps are chosen as at a start. */
    boolean revived;

    /** The set of lanes that have been told of a written field which contradicts a constraint. */
    int contradicted;

    /** The advance that the clocks are aimed for, whether they have arrived, and the furthest time that one has reached. */
    long advance;

    boolean arrived = true;
    double latest;

    /** The version of the matrices whose solves have been checked. */
    long checkedMatrices = -1;

    /** The steps that have been attempted; and when the state is next noted, by that number or by the time. */
    long attempts;

    long nextNote;
    double nextNoteTime;

    /** The attempts and the version of the settings at which the known functions were last checked. */
    long attemptsAtAliases;

    long versionAtAliases;

    /** The first warning of each code, or null if the block has changed since they were found. */
    @Nullable
    List<Warning> summary;

    private final List<Set<Warning>> warnings;

    MemberBlock(int first, int count, Discretization on, float[] weights) {
        this.first = first;
        this.count = count;
        roughest = new RoughestState(on, weights);
        failures = new String[on.lanes()];
        lossyWrites = new long[on.lanes()];
        unsound = new int[on.structure().variables().size()];
        warnings = Stream.<Set<Warning>>generate(LinkedHashSet::new)
                .limit(on.lanes())
                .toList();
    }

    /** Returns the warnings that a lane has kept. */
    Set<Warning> warnings(int lane) {
        return warnings.get(lane);
    }

    /** Keeps warnings that could not be found again later. */
    void keep(int lane, List<Warning> more) {
        for (Warning warning : more) {
            if (warnings(lane).size() < MOST_WARNINGS) {
                warnings(lane).add(warning);
            }
        }
    }

    /** Returns whether every member has failed. */
    boolean hasFailed() {
        for (int lane = 0; lane < count; lane++) {
            if (failures[lane] == null) {
                return false;
            }
        }
        return true;
    }
}
