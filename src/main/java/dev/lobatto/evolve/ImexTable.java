package dev.lobatto.evolve;

import java.util.Arrays;

/**
 * An implicit-explicit Runge-Kutta scheme whose last stage is its result. With x_0 the start of the step, stage i gives
 *
 * <pre>
 * (M + h implicit[i] L) x_(i+1) = M sum_j states[i][j] x_j - h stiff[i] L x_i + h sum_j forcings[i][j] F(x_j)
 * </pre>
 *
 * at the fraction {@code times[i]} of the step.
 *
 * <p>A stage holds x + c h x' + a h^2 x'', where a is not c^2 / 2 and differs between the two tables. Data that are exact at
 * a moving wall therefore leave a layer of second order (Carpenter, Gottlieb, Abarbanel and Don, 1995). {@code lags[i]}
 * has the multiples of h^2 G'' and of h^2 f' that remove it, for the data G of the constraints and the known forcing f. A
 * scheme of second order has none.
 */
record ImexTable(
        int order,
        double[] implicit,
        double[][] states,
        double[] stiff,
        double[][] forcings,
        double[] times,
        double[][] lags) {
    static final ImexTable EULER = fromButcher(1, new double[][] {{1}}, new double[][] {{1}});

    private static final double GAMMA = 1 - Math.sqrt(0.5);
    private static final double DELTA = 1 - 1 / (2 * GAMMA);

    /** Ascher, Ruuth and Spiteri (1997), section 2.6. */
    static final ImexTable ARS222 =
            fromButcher(2, new double[][] {{GAMMA}, {1 - GAMMA, GAMMA}}, new double[][] {{GAMMA}, {DELTA, 1 - DELTA}});

    /** Ascher, Ruuth and Spiteri (1997), section 2.8. */
    static final ImexTable ARS443 = fromButcher(
            3,
            new double[][] {{0.5}, {1.0 / 6, 0.5}, {-0.5, 0.5, 0.5}, {1.5, -1.5, 0.5, 0.5}},
            new double[][] {{0.5}, {11.0 / 18, 1.0 / 18}, {5.0 / 6, -5.0 / 6, 0.5}, {0.25, 1.75, 0.75, -1.75}});

    /**
     * The implicit stages of {@link #ARS443} for moving walls beside explicit terms that hold an unknown, whose rate of change
     * is not known in advance. The first stage is taken twice, and the explicit weights give each later one the term in h^2
     * that the implicit weights do, so that only the data lag. What freedom is left gives the explicit part the stability
     * polynomial of the classical scheme of fourth order.
     */
    private static final ImexTable PREDICTED_ARS443 = fromButcher(
            3,
            new double[][] {{0.5}, {0, 0.5}, {0, 1.0 / 6, 0.5}, {0, -0.5, 0.5, 0.5}, {0, 1.5, -1.5, 0.5, 0.5}},
            new double[][] {
                {0.5},
                {0, 0.5},
                {-1.0 / 6, 5.0 / 6, 0},
                {-1.0 / 12, 71.0 / 84, -43.0 / 84, 0.25},
                {0.25, 0, 1.75, 0.75, -1.75}
            });

    /** Three Crank-Nicolson substeps of 8/15, 2/15 and 1/3, each with the explicit terms of two stages. */
    static final ImexTable RK3CN = new ImexTable(
            2,
            new double[] {4.0 / 15, 1.0 / 15, 1.0 / 6},
            new double[][] {{1}, {0, 1}, {0, 0, 1}},
            new double[] {4.0 / 15, 1.0 / 15, 1.0 / 6},
            new double[][] {{8.0 / 15}, {-17.0 / 60, 5.0 / 12}, {0, -5.0 / 12, 0.75}},
            new double[] {8.0 / 15, 2.0 / 3, 1},
            new double[0][]);

    /**
     * Converts Butcher tables, so that L is never applied: each stage's own equation gives h L x_j from states and forcings.
     *
     * @param implicit row i has the weights of L x_1 to L x_(i+1)
     * @param explicit row i has the weights of F(x_0) to F(x_i)
     */
    static ImexTable fromButcher(int order, double[][] implicit, double[][] explicit) {
        int stages = implicit.length;
        double[] diagonal = new double[stages];
        double[] times = new double[stages];
        double[][] states = new double[stages][];
        double[][] forcings = new double[stages][];
        for (int i = 0; i < stages; i++) {
            diagonal[i] = implicit[i][i];
            times[i] = Arrays.stream(explicit[i]).sum();
            states[i] = new double[i + 1];
            forcings[i] = explicit[i].clone();
            for (int j = 0; j < i; j++) {
                double ratio = implicit[i][j] / diagonal[j];
                states[i][j + 1] += ratio;
                for (int k = 0; k <= j; k++) {
                    states[i][k] -= ratio * states[j][k];
                    forcings[i][k] -= ratio * forcings[j][k];
                }
            }
            // The weights must add up to exactly 1, or a conserved mean would drift.
            for (int j = 1; j <= i; j++) {
                states[i][j] = (states[i][j] + 16) - 16;
            }
            states[i][0] = 1 - Arrays.stream(states[i], 1, i + 1).sum();
        }
        return new ImexTable(
                order,
                diagonal,
                states,
                new double[stages],
                forcings,
                times,
                order > 2 ? lags(implicit, explicit, times) : new double[0][]);
    }

    private static double[][] lags(double[][] implicit, double[][] explicit, double[] times) {
        double[][] lags = new double[times.length][2];
        for (int i = 0; i < times.length; i++) {
            double moment = 0;
            for (int j = 0; j <= i; j++) {
                moment += implicit[i][j] * times[j];
                lags[i][1] -= j == 0
                        ? 0
                        : explicit[i][j] * times[j - 1] + implicit[i][j - 1] / implicit[j - 1][j - 1] * lags[j - 1][1];
            }
            // The last stage is the result, which meets the constraints exactly.
            lags[i][0] = i == times.length - 1 ? 0 : moment - times[i] * times[i] / 2;
            lags[i][1] += moment;
        }
        return lags;
    }

    /** Returns the table that keeps this order at moving walls, if the explicit terms hold an unknown. */
    ImexTable predicted() {
        return equals(ARS443) ? PREDICTED_ARS443 : this;
    }

    int stages() {
        return implicit.length;
    }
}
