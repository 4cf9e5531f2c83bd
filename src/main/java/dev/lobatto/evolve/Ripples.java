package dev.lobatto.evolve;

import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.job.Snapshot;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Keeps adaptive steps going where a start contradicts a wall condition and nothing diffuses. Such a start excites every mode
 * of the grid for good, and the fastest would set the step, though the grid has their frequencies wrong.
 *
 * <p>The condition is first met by the thinnest wall layer that the grid resolves: (M + g L) d = 0, with the miss as its wall
 * data. Then, for as long as the steps crawl, each unknown is allowed a growing error in its upper modes, up to the size that its last modes had
 * at the start, which is the error of the grid.
 */
final class Ripples {
    /** The steps crawl if the run would take more than some number, which is the larger the cheaper they are. */
    private static final double COEFFICIENT_STEPS = 1e5;

    private static final double FEWEST_STEPS = 650;
    private static final double MOST_STEPS = 2000;

    /** The last modes are measured over this many steps, and the allowance is reconsidered as often. */
    private static final int ROUND = 16;

    private static final double FIRST_SHARE = 1e-5;
    private static final double SHARE_GROWTH = 3;

    /** An error consists of ripples if the upper half of its modes holds this part of it. */
    private static final double RIPPLED = 0.03;

    /** The steps of the first round need be no shorter than this part of the run. They damp what no step could follow. */
    private static final double SHORTEST_FIRST_STEP = 1e-5;

    /** A wall layer is resolved if its last modes are this part of it. */
    private static final double RESOLVED_LAYER = 1e-3;

    /** The times g that are tried go up by this factor, between these multiples of the run. */
    private static final double LAYER_GROWTH = 4;

    private static final double SHORTEST_LAYER = 1e-10;
    private static final double LONGEST_LAYER = 1e3;

    private final SplitSystem system;
    private final Discretization on;
    private final ErrorMeasure measure;
    private final double duration;
    private final double crawling;
    private final boolean undamped;
    private final boolean[] rough;
    private final double[] steps;
    private final double[] shares;

    /** The norms of the last modes, in the places of the measure. */
    private final double[] tails;

    private final double[] allowances;

    private int[][] lastModes = {};
    private int[][] upperModes = {};

    Ripples(SplitSystem system, ErrorMeasure measure, double duration) {
        this.system = system;
        this.on = system.on();
        this.measure = measure;
        this.duration = duration;
        double coefficients = (double) (on.layout().end() - Layout.START) / on.lanes();
        crawling = duration / Math.clamp(COEFFICIENT_STEPS / coefficients, FEWEST_STEPS, MOST_STEPS);
        undamped = !system.isDiagonal() && !system.splitting().diffuses();
        rough = new boolean[on.lanes()];
        steps = new double[on.lanes()];
        shares = new double[on.lanes()];
        tails = new double[measure.place(0, on.lanes())];
        allowances = new double[tails.length];
    }

    /** Looks at a start, and mends it if the scheme solves linear stages. */
    void begin(double[] state, double[] time, Consistency consistency) {
        Arrays.fill(steps, 0);
        Arrays.fill(shares, 0);
        Arrays.fill(tails, 0);
        Arrays.fill(rough, false);
        resume(state, time, consistency);
    }

    /** Does the same with a state that was changed from outside, in which earlier ripples may live on. */
    void resume(double[] state, double[] time, Consistency consistency) {
        boolean any = false;
        for (int lane = 0; lane < rough.length; lane++) {
            if (undamped && consistency.isContradicted(lane)) {
                setRough(lane);
                steps[lane] = 0;
                any = true;
            }
        }
        if (any && !consistency.schemeNeedsRates() && !system.splitting().needsNewton()) {
            addLayers(state, time, consistency);
        }
    }

    private void setRough(int lane) {
        rough[lane] = true;
        if (lastModes.length == 0) {
            lastModes = lastModes(8);
            upperModes = lastModes(2);
        }
    }

    /** Returns the places of each unknown that lie in the last of so many equal parts of a walled axis. */
    private int[][] lastModes(int parts) {
        return Arrays.stream(measure.unknowns)
                .map(unknown -> unknown.places()
                        .filter(place -> IntStream.range(0, on.domain().dimension())
                                .anyMatch(axis -> {
                                    int modes = on.domain().axis(axis).modes();
                                    return on.structure().model().traits(axis).couplesModes()
                                            && on.layout().mode(axis, place) >= modes - Math.max(2, modes / parts);
                                }))
                        .toArray())
                .toArray(int[][]::new);
    }

    private double tail(int unknown, int lane, double[] x) {
        double tail = 0;
        for (int place : lastModes[unknown]) {
            tail = Amplitudes.length(tail, x[place + lane]);
        }
        return tail;
    }

    private void addLayers(double[] state, double[] time, Consistency consistency) {
        Layout layout = on.layout();
        ImplicitPart.Solver solver = system.implicit().newSolver();
        ImplicitPart.Stage stage = solver.stage(new LinearStage.Shape(1, true, 0));
        double[] start = state.clone();
        double[] mended = layout.newVector();
        double[] layer = layout.newVector();
        double[] weight = new double[on.lanes()];
        boolean[] open = new boolean[rough.length];
        IntStream.range(0, open.length).forEach(lane -> open[lane] = consistency.isContradicted(lane));
        for (double g = SHORTEST_LAYER * duration;
                g < LONGEST_LAYER * duration && IntStream.range(0, open.length).anyMatch(lane -> open[lane]);
                g *= LAYER_GROWTH) {
            Arrays.fill(weight, g);
            solver.setWeight(weight);
            Arrays.fill(stage.vectors, 0, 2, start);
            Arrays.fill(stage.weights, 0, weight.length, 1);
            Arrays.fill(stage.weights, weight.length, 2 * weight.length, g);
            stage.solve(time, time, mended);
            Arrays.setAll(layer, at -> mended[at] - start[at]);
            for (int lane = 0; lane < open.length; lane++) {
                if (open[lane] && isResolved(layer, start, lane)) {
                    layout.copyLane(lane, mended, state);
                    open[lane] = false;
                }
            }
        }
    }

    private boolean isResolved(double[] layer, double[] start, int lane) {
        return IntStream.range(0, lastModes.length).allMatch(index -> {
            Amplitudes unknown = measure.unknowns[index];
            return tail(index, lane, layer)
                    <= RESOLVED_LAYER * unknown.variation(layer, 0, layer, lane)
                            + Tolerances.SAME_NUMBER * unknown.variation(start, 0, start, lane);
        });
    }

    /** Returns the error that is allowed between two results at each place of the measure, whatever the tolerance. */
    double[] allowances(int lane, double[] one, double[] other) {
        for (int index = 0; index < measure.unknowns.length; index++) {
            double upper = 0;
            for (int i = 0; shares[lane] > 0 && i < upperModes[index].length; i++) {
                int place = upperModes[index][i] + lane;
                upper = Amplitudes.length(upper, one[place] - other[place]);
            }
            int at = measure.place(index, lane);
            Arrays.fill(allowances, at, at + 2, Math.min(shares[lane] * tails[at], upper / RIPPLED));
        }
        return allowances;
    }

    /** Returns whether a step is to be taken whatever its estimate says. */
    boolean excuses(int lane, double step) {
        return rough[lane] && steps[lane] < ROUND && step <= SHORTEST_FIRST_STEP * duration;
    }

    /** Follows a lane to the end of an accepted step. */
    void accept(int lane, double[] state, double step) {
        if (!rough[lane]) {
            return;
        }
        for (int index = 0; index < lastModes.length && steps[lane] < ROUND; index++) {
            int at = measure.place(index, lane);
            tails[at] = Math.max(tails[at], tail(index, lane, state));
        }
        boolean crawls = step < crawling;
        if (++steps[lane] % ROUND == 0 && steps[lane] > ROUND && (crawls || shares[lane] > 0)) {
            shares[lane] =
                    Math.clamp(crawls ? SHARE_GROWTH * shares[lane] : shares[lane] / SHARE_GROWTH, FIRST_SHARE, 1);
        }
    }

    List<Warning> warnings(int lane) {
        return shares[lane] == 0
                ? List.of()
                : List.of(new Warning(
                        Warning.CONDITION_MISMATCH,
                        "nothing damps the ripples that this start excites, so the steps were held only to the error of the"
                                + " grid, and not to time.tolerance; a start that meets the conditions avoids that"));
    }

    void transfer(Snapshot snapshot) {
        boolean any = snapshot.holdsStart();
        for (int lane = 0; lane < rough.length; lane++) {
            if (snapshot.holdsStart()) {
                rough[lane] = snapshot.number("ripples.rough", rough[lane] ? 1 : 0) != 0;
            }
            if (rough[lane]) {
                setRough(lane);
                any = true;
            }
        }
        if (any && snapshot.has("ripples.tails")) {
            snapshot.inPlace("ripples.tails", tails);
            snapshot.inPlace("ripples.share", shares);
            snapshot.inPlace("ripples.steps", steps);
        }
    }
}
