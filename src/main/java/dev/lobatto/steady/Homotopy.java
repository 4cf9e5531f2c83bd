package dev.lobatto.steady;

import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.pencil.Factors;
import java.util.function.Predicate;

/**
 * Brings a guess x_0 near a solution that Newton's method cannot reach from it, by following {@code F(x) = (1 - s) F(x_0)}
 * from s = 0 to 1. From rest this turns the forcing and the wall data up gradually, as an experiment would. Each stage
 * starts from the secant through the last two, and is halved if its Newton steps do not contract.
 */
final class Homotopy {
    private static final double FIRST_STAGE = 0.2;
    private static final double SHORTEST_STAGE = 2e-3;
    private static final int MOST_STAGES = 60;
    private static final int MOST_STEPS = 5;
    private static final double CONTRACTION = 0.6;

    /** A stage ends with a step that is this part of the way that it has come. */
    private static final double NEAR = 0.1;

    private final Residual residual;
    private final Factors factors;
    private final Predicate<double[]> factorAt;
    private final double[] start;
    private final double[] rows;
    private final double[] step;
    private final double[] trial;
    private int steps;

    /** {@code factorAt} factors the Jacobian at a state, and returns whether it is regular. */
    Homotopy(Residual residual, Factors factors, Predicate<double[]> factorAt, int length) {
        this.residual = residual;
        this.factors = factors;
        this.factorAt = factorAt;
        start = new double[length];
        rows = new double[length];
        step = new double[length];
        trial = new double[length];
    }

    /** Returns the Newton steps taken. */
    int steps() {
        return steps;
    }

    /** Moves x along the path; returns whether it has reached the end. */
    boolean follow(double[] x) {
        residual.evaluate(x, start);
        double[] slope = new double[x.length];
        double reached = 0;
        double stride = FIRST_STAGE;
        for (int stage = 0; stage < MOST_STAGES && reached < 1 && stride >= SHORTEST_STAGE; stage++) {
            double next = reached + 1.25 * stride >= 1 ? 1 : reached + stride;
            for (int i = 0; i < x.length; i++) {
                trial[i] = x[i] + (next - reached) * slope[i];
            }
            int taken = correct(next, x);
            if (taken > MOST_STEPS) {
                stride = (next - reached) / 2;
                continue;
            }
            for (int i = 0; i < x.length; i++) {
                slope[i] = (trial[i] - x[i]) / (next - reached);
                x[i] = trial[i];
            }
            stride = (next - reached) * (taken <= 2 ? 2 : taken == 3 ? 1.3 : 1);
            reached = next;
        }
        return reached == 1;
    }

    /** Returns the number of steps that brought the trial near the path, or more than the most. */
    private int correct(double s, double[] from) {
        double last = Double.POSITIVE_INFINITY;
        for (int taken = 1; taken <= MOST_STEPS && factorAt.test(trial); taken++) {
            steps++;
            residual.evaluate(trial, rows);
            for (int i = 0; i < rows.length; i++) {
                rows[i] -= (1 - s) * start[i];
            }
            factors.solve(rows, step);
            double size = 0;
            double way = 0;
            for (int i = 0; i < step.length; i++) {
                trial[i] -= step[i];
                size += step[i] * step[i];
                way += (trial[i] - from[i]) * (trial[i] - from[i]);
            }
            if (!(size < CONTRACTION * CONTRACTION * last)) {
                break;
            } else if (size <= NEAR * NEAR * way) {
                return taken;
            }
            last = size;
        }
        return MOST_STEPS + 1;
    }
}
