package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Balance;
import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Watches the {@link Balance} of the constraints at every step, and remembers the worst that each lane has shown. */
final class Imbalance {
    /** A defect above this part of the terms of its equation is more than rounding. */
    private static final double UNBALANCED = 1e-8;

    /** Judging costs a pass over the state, so it waits until a defect has grown by this factor. */
    private static final double WORTH_JUDGING = 4;

    private final Balance balance;
    private final UnknownScales scales;
    private final int[] places;
    private final boolean truncates;
    private final double unbalanced;

    /** The largest defects that have been judged, as [lane][defect]. */
    private final double[][] judged;

    /** The messages of each lane, one on each line. */
    private final String[] found;

    Imbalance(Discretization on, double duration) {
        scales = new UnknownScales(on);
        IntStream.range(0, on.lanes()).forEach(lane -> scales.over(lane, duration));
        balance = new Balance(on);
        unbalanced = on.precision().noise(UNBALANCED, 100);
        truncates = !LinearMethods.choose(on.structure()).isDiagonal();
        places = on.structure().gauges().stream()
                .mapToInt(gauge -> on.layout().offset(gauge.variable()))
                .toArray();
        judged = new double[on.lanes()][places.length];
        found = new String[on.lanes()];
        reset();
    }

    /** Forgets earlier runs. */
    void reset() {
        Arrays.stream(judged).forEach(lane -> Arrays.fill(lane, 0));
        Arrays.fill(found, "");
    }

    void transfer(Snapshot snapshot) {
        if (snapshot.has("balance.judged")) {
            snapshot.inPlace("balance.judged", judged);
            for (int lane = 0; lane < found.length; lane++) {
                found[lane] = snapshot.lane(lane).text("balance.found", found[lane]);
            }
        }
    }

    /** Judges a lane of a state, if one of its defects has grown much since the last time. */
    void watch(int lane, double[] state) {
        boolean grown = false;
        for (int index = 0; index < places.length; index++) {
            double defect = Math.abs(state[places[index] + lane]);
            if (defect > WORTH_JUDGING * judged[lane][index]) {
                judged[lane][index] = defect;
                grown = true;
            }
        }
        List<Warning> now = grown
                ? balance.warnings(lane, state, scales.at(state), truncates ? Decay.ALARM : unbalanced)
                : List.of();
        if (!now.isEmpty()) {
            found[lane] = String.join("\n", now.stream().map(Warning::message).toList());
        }
    }

    /**
     * Returns the warnings of a lane at a state, or if it has none those of the steps before. Between walls a defect also
     * holds the error of the discretisation, so an earlier one says nothing unless the run was {@code resolved}.
     */
    List<Warning> warnings(int lane, double[] state, boolean resolved) {
        if (places.length == 0) {
            return List.of();
        }
        List<Warning> now = balance.warnings(lane, state, scales.at(state), unbalanced);
        return now.isEmpty() && (resolved || !truncates)
                ? found[lane]
                        .lines()
                        .map(message -> new Warning(Warning.CONDITION_MISMATCH, "earlier in the run, " + message))
                        .toList()
                : now;
    }
}
