package dev.lobatto.jmh;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.linalg.BandedMatrix;
import dev.lobatto.linalg.BandedPlan;
import dev.lobatto.problem.Data;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solver;
import dev.lobatto.solve.Helmholtz;
import dev.lobatto.solve.HelmholtzPlan;
import dev.lobatto.solve.WallValues;
import java.util.Arrays;

/** Poisson solves, tridiagonal sweeps and Clenshaw sums; the last two also as the plain loops that they replace. */
final class Solves {
    private static final int SYSTEMS = 16;
    private static final int POINTS = 4096;

    private Solves() {}

    /** Solves for the product of sin(2 pi x_i) on n Chebyshev points along each axis, from grid to grid. */
    static Workload poisson(int dimension, int n, int threads) {
        Basis[] axes = new Basis[dimension];
        Arrays.fill(axes, Basis.chebyshev(n).on(-1, 1));
        HelmholtzPlan plan = Helmholtz.on(axes).threads(threads).plan(PlanningEffort.MEASURE);
        double[] f = forcing(plan, dimension);
        double[] u = new double[f.length];
        return new Workload(1, () -> plan.execute(f, WallValues.ZERO, u), () -> u);
    }

    /** Solves the same in two dimensions from text, as a known field that each execution replaces, and reads the values. */
    static Workload newRightHandSide(int n) {
        double[] f = new double[n * n];
        Basis axis = Basis.chebyshev(n);
        try (HelmholtzPlan plan = Helmholtz.on(axis, axis).plan()) {
            System.arraycopy(forcing(plan, 2), 0, f, 0, f.length);
        }
        ProblemPlan plan = Lobatto.planSteady(Problem.builder()
                .axis("x", axis)
                .axis("y", axis)
                .unknown("u")
                .data("f", Data.of(new double[f.length]))
                .equation("lap(u) = f")
                .condition("u(walls) = 0")
                .solver(Solver.auto().threads(1))
                .build());
        // Equal data would be noticed, and not transformed again.
        double[][] fields = {Arrays.stream(f).map(value -> 2 * value).toArray(), f};
        double[][] u = new double[1][];
        Runnable run = () -> {
            for (double[] field : fields) {
                u[0] = plan.execute(Inputs.none().data("f", Data.of(field)))
                        .field("u")
                        .values();
            }
        };
        return new Workload(fields.length, run, () -> u[0]);
    }

    private static double[] forcing(HelmholtzPlan plan, int dimension) {
        return plan.sample(point -> Arrays.stream(point)
                .reduce(-4 * dimension * Math.PI * Math.PI, (product, x) -> product * Math.sin(2 * Math.PI * x)));
    }

    /** Solves with the factored matrix tridiag(-1, 2.5, -1). Row i of system s is {@code datum(i * SYSTEMS + s)}. */
    static Workload sweeps(boolean scalar, int rows) {
        double[] b = new double[rows * SYSTEMS];
        double[] x = new double[b.length];
        if (!scalar) {
            Arrays.setAll(b, Workload::datum);
            BandedPlan plan = BandedPlan.shared(BandedMatrix.of(rows, 1, 1, (i, j) -> i == j ? 2.5 : -1), SYSTEMS);
            return new Workload(SYSTEMS, () -> plan.execute(b, x), () -> x);
        }
        Arrays.setAll(b, i -> Workload.datum((long) (i % rows) * SYSTEMS + i / rows));
        double[] inversePivots = new double[rows];
        for (int i = 0; i < rows; i++) {
            inversePivots[i] = 1 / (2.5 - (i == 0 ? 0 : inversePivots[i - 1]));
        }
        Runnable run = () -> {
            for (int system = 0; system < SYSTEMS; system++) {
                thomas(inversePivots, b, x, system * rows);
            }
        };
        return new Workload(SYSTEMS, run, () -> {
            double[] interleaved = new double[x.length];
            Arrays.setAll(interleaved, i -> x[i % SYSTEMS * rows + i / SYSTEMS]);
            return interleaved;
        });
    }

    /** Each sweep has one fused multiply-add on its critical path. */
    private static void thomas(double[] inversePivots, double[] b, double[] x, int at) {
        int rows = inversePivots.length;
        double carried = 0;
        for (int i = 0; i < rows; i++) {
            carried = Math.fma(inversePivots[i], carried, inversePivots[i] * b[at + i]);
            x[at + i] = carried;
        }
        for (int i = rows - 2; i >= 0; i--) {
            carried = Math.fma(inversePivots[i], carried, x[at + i]);
            x[at + i] = carried;
        }
    }

    /** Evaluates one Chebyshev series at many points. */
    static Workload clenshaw(boolean scalar, int degree) {
        double[] series = new double[degree + 1];
        double[] points = new double[POINTS];
        double[] values = new double[POINTS];
        Arrays.setAll(series, k -> Workload.datum(k) / (k + 1));
        Arrays.setAll(points, i -> (2.0 * i + 1) / POINTS - 1);
        Polynomials chebyshev = Polynomials.chebyshev();
        Runnable run = scalar
                ? () -> Arrays.setAll(values, i -> clenshaw(series, points[i]))
                : () -> chebyshev.evaluate(series, points, values);
        return new Workload(1, run, () -> values);
    }

    private static double clenshaw(double[] series, double x) {
        double next = 0;
        double afterNext = 0;
        for (int k = series.length - 1; k > 0; k--) {
            double current = Math.fma(2 * x, next, series[k] - afterNext);
            afterNext = next;
            next = current;
        }
        return Math.fma(x, next, series[0] - afterNext);
    }
}
