package dev.lobatto.evolve;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.space.Combination;
import dev.lobatto.job.Snapshot;
import dev.lobatto.problem.Scheme;
import java.util.Arrays;
import java.util.Optional;

/**
 * The implicit-explicit multistep schemes, for steps of any lengths that all lanes share. SBDF differentiates the polynomial
 * through the new and the past states, and extrapolates the explicit terms; CNAB2 takes both at the middle of the step.
 * The first steps are those of a third-order Runge-Kutta scheme, whose errors are of fourth order.
 */
final class Multistep implements TimeScheme {
    /** Equal steps that are shortened to land on a time differ by less than this, unless the way is shorter than one. */
    private static final double LARGEST_STEP_RATIO = 2.001;

    private static final String[] STATES = {"history.state.0", "history.state.1", "history.state.2", "history.state.3"};
    private static final String[] FORCINGS = {"history.forcing.1", "history.forcing.2", "history.forcing.3"};

    private final SplitSystem system;
    private final int order;
    private final boolean crankNicolson;

    /** Whether each step corrects the last pressure by a projection, which costs a fraction of solving for it. */
    private final boolean projecting;

    private final TimeScheme starter;
    private final ImplicitPart.Solver solver;
    private final ImplicitPart.Stage stage;
    private final Combination predictor;
    private final int lanes;

    /** The states before the current one, the latest first; the predictor needs one more than the scheme. */
    private final double[][] states;

    /** The explicit terms at the current state, then at the past ones. */
    private final double[][] forcings;

    /** How long before the current state each state is, the current one included. */
    private final double[] ages;

    private final double[][] operands;
    private final double[] weights;
    private final double[] implicitWeight;
    private final double[] later;
    private int known;
    private boolean forcingIsCurrent;

    /** Whether the past forcings come from a version whose rows may have had other weights, and must be found again. */
    private boolean forcingsAreForeign;

    Multistep(SplitSystem system, Scheme scheme) {
        this.system = system;
        this.order = scheme == Scheme.SBDF4 ? 4 : scheme == Scheme.SBDF3 ? 3 : 2;
        this.crankNicolson = scheme == Scheme.CNAB2;
        this.projecting = scheme == Scheme.PROJECTION;
        this.lanes = system.on().lanes();
        starter = new ImexRungeKutta(system, ImexTable.ARS443);
        solver = system.implicit().newSolver();
        stage = solver.stage(new LinearStage.Shape(crankNicolson ? 1 : order, crankNicolson, order));
        predictor = new Combination(system.on(), order + 1, 0);
        states = new double[order][];
        forcings = new double[order][];
        Arrays.setAll(states, i -> system.on().layout().newVector());
        Arrays.setAll(forcings, i -> system.on().layout().newVector());
        ages = new double[order + 1];
        operands = new double[order + 1][];
        weights = new double[(order + 1) * lanes];
        implicitWeight = new double[lanes];
        later = new double[lanes];
    }

    @Override
    public int order() {
        return order;
    }

    @Override
    public void restart() {
        forgetPast();
        starter.restart();
    }

    @Override
    public void forgetPast() {
        known = 0;
        forcingIsCurrent = false;
        forcingsAreForeign = false;
    }

    @Override
    public void refresh() {
        starter.refresh();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        known = snapshot.index("history.known", known, order + 1);
        snapshot.inPlace("history.ages", ages);
        forcingIsCurrent &= !snapshot.isRestoring();
        forcingsAreForeign =
                !snapshot.has("history.foreign") || snapshot.number("history.foreign", forcingsAreForeign ? 1 : 0) != 0;
        for (int j = 0; j < order; j++) {
            snapshot.vector(STATES[j], system.on().layout(), states[j]);
        }
        for (int j = 1; j < order; j++) {
            snapshot.vector(FORCINGS[j - 1], system.on().layout(), forcings[j]);
        }
    }

    /** Returns the Lagrange polynomial of past point j among the latest {@code points}, at a time after the current one. */
    private double lagrange(int j, int points, double ahead) {
        double value = 1;
        for (int k = 0; k < points; k++) {
            value *= k == j ? 1 : (ahead + ages[k]) / (ages[k] - ages[j]);
        }
        return value;
    }

    private void setWeight(double[] table, int slot, double value) {
        Arrays.fill(table, slot * lanes, (slot + 1) * lanes, value);
    }

    @Override
    public void step(double[] from, double[] time, double[] step, double[] to) {
        for (int j = 1; forcingsAreForeign && j <= Math.min(known, order - 1); j++) {
            Arrays.fill(later, time[0] - ages[j]);
            Arrays.fill(forcings[j], 0);
            system.explicit(states[j - 1], later, forcings[j]);
        }
        forcingsAreForeign = false;
        if (known < order - 1) {
            starter.step(from, time, step, to);
            return;
        }
        double h = step[0];
        evaluateForcing(from, time);
        int slot = 0;
        double g = h / 2;
        if (crankNicolson) {
            stage.vectors[slot] = from;
            setWeight(stage.weights, slot++, 1);
            stage.vectors[slot] = from;
            setWeight(stage.weights, slot++, -g);
        } else {
            double slope = 0;
            for (int j = 0; j < order; j++) {
                slope += 1 / (h + ages[j]);
            }
            g = 1 / slope;
            // The current state comes last, as the guess of a nonlinear stage, and makes the weights sum to 1.

            double sum = 0;
            for (int j = order - 1; j >= 0; j--) {
                double weight = j == 0 ? 1 - sum : (g * lagrange(j, order, h) / (h + ages[j]) + 16) - 16;
                sum += weight;
                stage.vectors[slot] = j == 0 ? from : states[j - 1];
                setWeight(stage.weights, slot++, weight);
            }
        }
        for (int j = 0; j < order; j++) {
            stage.vectors[slot] = forcings[j];
            setWeight(stage.weights, slot++, crankNicolson ? h * lagrange(j, order, h / 2) : g * lagrange(j, order, h));
        }
        Arrays.fill(implicitWeight, g);
        solver.setWeight(implicitWeight);
        for (int lane = 0; lane < lanes; lane++) {
            later[lane] = time[lane] + h;
        }
        if (projecting) {
            solver.lagPressure(from);
        }
        stage.solve(later, time, to);
    }

    private void evaluateForcing(double[] from, double[] time) {
        if (!forcingIsCurrent) {
            system.explicit(from, time, forcings[0]);
            forcingIsCurrent = true;
        }
    }

    @Override
    public void accept(double[] from, double[] time, double[] step) {
        evaluateForcing(from, time);
        rotate(forcings);
        rotate(states);
        System.arraycopy(from, 0, states[0], 0, from.length);
        for (int j = order; j > 0; j--) {
            ages[j] = ages[j - 1] + step[0];
        }
        known = Math.min(order, known + 1);
        forcingIsCurrent = false;
    }

    private static void rotate(double[][] history) {
        double[] oldest = history[history.length - 1];
        System.arraycopy(history, 0, history, 1, history.length - 1);
        history[0] = oldest;
    }

    /** Returns whether a step is so much longer than the last that it would magnify the errors of the past. */
    boolean isLeap(double step) {
        return known > 0 && step > LARGEST_STEP_RATIO * ages[1];
    }

    /** Returns whether enough is known of the past to {@link #predict}. */
    boolean canPredict() {
        return known == order;
    }

    /** Stores a guess at the result of the last step that misses by about as much as the step did. */
    void predict(double[] from, double[] step, double[] guess) {
        for (int j = 0; j <= order; j++) {
            operands[j] = j == 0 ? from : states[j - 1];
            setWeight(weights, j, lagrange(j, order + 1, step[0]));
        }
        predictor.apply(operands, 0, weights, guess);
    }

    /** Returns the scheme of the first steps. */
    TimeScheme starter() {
        return starter;
    }

    @Override
    public Optional<Factors.Defect> defect(int lane) {
        return starter.defect(lane).or(() -> solver.defect(lane));
    }
}
