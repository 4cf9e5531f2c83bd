package dev.lobatto.steady;

import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonOptions;
import dev.lobatto.linalg.newton.NonlinearSystem;
import java.util.Arrays;

/**
 * Brings a guess x_0 near a solution that Newton's method cannot reach from it, by following {@code F(x) = (1 - s) F(x_0)}
 * from s = 0 to 1. From rest this turns the forcing and the wall data up gradually, as an experiment would. Each stage
 * starts from the secant through the last two, and is halved if its Newton steps do not contract.
 */
final class Homotopy implements NonlinearSystem<RuntimeException> {
    private static final double FIRST_STAGE = 0.2;
    private static final double SHORTEST_STAGE = 2e-3;
    private static final int MOST_STAGES = 60;
    private static final int MOST_STEPS = 5;
    private static final double CONTRACTION = 0.6;

    /** A stage ends with a step that is this part of the way that it has come. */
    private static final double NEAR = 0.1;

    private final SteadySystem system;
    private final Runnable heartbeat;
    private final double[] x;
    private final double[] start;
    private final double[] rows;
    private final CorrectionNorm norm;
    private boolean weighed;
    private double next;
    private int steps;

    /** Prepares to move the guess x in place. */
    Homotopy(SteadySystem system, CorrectionNorm norm, double[] x, Runnable heartbeat) {
        this.system = system;
        this.norm = norm;
        this.heartbeat = heartbeat;
        this.x = x;
        start = new double[x.length];
        rows = new double[x.length];
    }

    /** Returns the Newton steps taken. */
    int steps() {
        return steps;
    }

    /** Moves x along the path; returns whether it has reached the end. */
    boolean follow() {
        system.residual.evaluate(x, start);
        NewtonIteration newton =
                new NewtonIteration(x.length, NewtonOptions.of(NEAR, MOST_STEPS).divergingAbove(CONTRACTION));
        double[] trial = new double[x.length];
        double[] slope = new double[x.length];
        double reached = 0;
        double stride = FIRST_STAGE;
        for (int stage = 0; stage < MOST_STAGES && reached < 1 && stride >= SHORTEST_STAGE; stage++) {
            next = reached + 1.25 * stride >= 1 ? 1 : reached + stride;
            for (int i = 0; i < x.length; i++) {
                trial[i] = x[i] + (next - reached) * slope[i];
            }
            weighed = false;
            boolean near = newton.solve(this, trial).isSolved();
            int taken = newton.steps();
            steps += taken;
            if (!near) {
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

    @Override
    public double residual(double[] trial) {
        system.residual.evaluate(trial, rows);
        for (int i = 0; i < rows.length; i++) {
            rows[i] -= (1 - next) * start[i];
        }
        return Decay.largest(rows, 0);
    }

    @Override
    public void linearize(double[] trial) {
        heartbeat.run();
        system.factorAt(trial);
    }

    /** A stage that meets a singular Jacobian is given up at once. */
    @Override
    public boolean solve(double[] trial, double[] correction) {
        boolean regular = system.factors.defect(0).isEmpty();
        if (regular) {
            system.factors.solve(rows, correction);
            if (!weighed) {
                norm.weigh(trial, correction);
                weighed = true;
            }
        } else {
            Arrays.fill(correction, Double.NaN);
        }
        return regular;
    }

    @Override
    public double norm(double[] correction) {
        return norm.of(correction, 0);
    }

    @Override
    public double size(double[] correction, double[] trial) {
        double[] way = new double[x.length];
        Arrays.setAll(way, i -> trial[i] - correction[i] - x[i]);
        return norm(correction) / norm(way);
    }
}
