package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Combination;
import dev.lobatto.discrete.space.Discretization;
import java.util.Arrays;

/** The explicit fourth-order Runge-Kutta scheme, for any rate. */
final class ClassicalRungeKutta implements TimeScheme {
    /** The right-hand side of dx/dt = f(x, t). */
    interface Rate {
        void evaluate(double[] x, double[] time, double[] rate);
    }

    private static final double[] FRACTIONS = {0, 0.5, 0.5, 1};
    private static final double[] WEIGHTS = {1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6};

    private final Rate rate;
    private final int lanes;
    private final Combination advance;
    private final Combination finish;
    private final double[][] all = new double[5][];
    private final double[][] pair = new double[2][];
    private final double[] stage;
    private final double[] weights;
    private final double[] stageTime;

    ClassicalRungeKutta(Discretization on, Rate rate) {
        this.rate = rate;
        this.lanes = on.lanes();
        advance = new Combination(on, 2, 0);
        finish = new Combination(on, 5, 0);
        for (int i = 1; i < all.length; i++) {
            all[i] = on.layout().newVector();
        }
        stage = on.layout().newVector();
        weights = new double[all.length * lanes];
        Arrays.fill(weights, 1);
        stageTime = new double[lanes];
    }

    @Override
    public int order() {
        return 4;
    }

    /** The result may be the array of the start. */
    @Override
    public void step(double[] from, double[] time, double[] step, double[] to) {
        rate.evaluate(from, time, all[1]);
        pair[0] = from;
        for (int i = 1; i < 4; i++) {
            for (int lane = 0; lane < lanes; lane++) {
                weights[lanes + lane] = FRACTIONS[i] * step[lane];
                stageTime[lane] = time[lane] + FRACTIONS[i] * step[lane];
            }
            pair[1] = all[i];
            advance.apply(pair, 0, weights, stage);
            rate.evaluate(stage, stageTime, all[i + 1]);
        }
        for (int i = 0; i < 4 * lanes; i++) {
            weights[lanes + i] = WEIGHTS[i / lanes] * step[i % lanes];
        }
        all[0] = from;
        finish.apply(all, 0, weights, to);
    }
}
