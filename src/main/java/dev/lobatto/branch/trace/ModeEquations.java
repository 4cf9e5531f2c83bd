package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.BorderedSolver.Bordered;
import dev.lobatto.branch.trace.BorderedSolver.Goal;
import dev.lobatto.field.Complex;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonOptions;
import dev.lobatto.linalg.newton.NonlinearSystem;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * (B + lambda A) v + A Z c = 0 for one mode, with changes orthogonal to v and to the symmetries Z. The unknowns are v, then
 * lambda and c in units of the leading rates. In a complex mode each has a real and an imaginary part.
 */
final class ModeEquations implements NonlinearSystem<StepFailure> {
    private static final int MOST_STEPS = 10;

    /** A solve is as accurate as its correction is small, but no more than this: v needs half the digits of lambda. */
    private static final double TIGHTEST_SOLVE = 1e-6;

    private final Linearization at;
    private final BorderedSolver solver;
    private final double rate;
    private final int n;
    private final int parts;
    private final Goal goal;
    private final List<double[]> deflated;
    private List<double[]> border = List.of();
    private List<double[]> columns = List.of();
    private double[] rows = {};

    private ModeEquations(
            Linearization at, BorderedSolver solver, double rate, int parts, double accuracy, List<double[]> deflated) {
        this.deflated = deflated;
        this.at = at;
        this.solver = solver;
        this.rate = rate;
        this.n = at.size();
        this.parts = parts;
        this.goal = new Goal(length -> Math.clamp(length, TIGHTEST_SOLVE, BorderedSolver.USEFUL_GAIN), accuracy);
    }

    /**
     * Refines a mode by Newton's method, to a tolerance relative to the leading rates.
     *
     * @param known real modes that are not to be found again; they are treated as symmetries are
     */
    static Mode polish(
            Linearization at, BorderedSolver solver, Mode guess, List<double[]> known, double rate, double tolerance)
            throws StepFailure {
        List<double[]> deflated =
                Stream.concat(at.symmetries().stream(), known.stream()).toList();
        int n = at.size();
        int parts = guess.im() == 0 ? 1 : 2;
        double[] x = Arrays.copyOf(guess.real(), parts * (n + 1 + deflated.size()));
        x[parts * n] = guess.re() / rate;
        if (parts == 2) {
            System.arraycopy(guess.imaginary(), 0, x, n, n);
            x[2 * n + 1] = guess.im() / rate;
        }
        double accuracy = Math.max(tolerance, Tolerances.FULL_ACCURACY);
        ModeEquations equations = new ModeEquations(at, solver, rate, parts, accuracy, deflated);
        NewtonOptions options = NewtonOptions.of(accuracy, MOST_STEPS).withNoise(Mode.RELATIVE_NOISE);
        if (!new NewtonIteration(x.length, options).solve(equations, x).isSolved()) {
            throw lost();
        }
        Complex lambda = equations.eigenvalue(x);
        double[] imaginary = parts == 2 ? Arrays.copyOfRange(x, n, 2 * n) : new double[n];
        double error = Mode.noise(lambda.abs(), rate) + 10 * tolerance * rate;
        return new Mode(lambda.re(), lambda.im(), error, Arrays.copyOf(x, n), imaginary);
    }

    static StepFailure lost() {
        return StepFailure.recoverable("a mode could not be followed");
    }

    private Complex eigenvalue(double[] x) {
        return new Complex(rate * x[parts * n], parts == 2 ? rate * x[2 * n + 1] : 0);
    }

    @Override
    public double residual(double[] x) throws StepFailure {
        Complex lambda = eigenvalue(x);
        if (parts == 2 && lambda.im() == 0) {
            throw lost();
        }
        border = new ArrayList<>(multiples(x));
        deflated.forEach(direction -> border.addAll(multiples(direction)));
        columns = border.stream().map(row -> Vectors.times(rate, row)).toList();
        columns.forEach(column -> solver.byParts(at.equations()::mass, column, column, column.length));
        rows = new double[parts * n];
        solver.product(lambda, x, rows);
        for (int k = parts; k < columns.size(); k++) {
            Vectors.addMultiple(rows.length, x[rows.length + k], columns.get(k), rows);
        }
        return Vectors.norm(rows);
    }

    /** The residual has made the border, and the operators do not depend on the mode. */
    @Override
    public void linearize(double[] x) {}

    @Override
    public boolean solve(double[] x, double[] correction) throws StepFailure {
        double[] change = solver.solve(new Bordered(eigenvalue(x), columns, border, rate), rows, goal);
        System.arraycopy(change, 0, correction, 0, x.length);
        return true;
    }

    /** The error that a change of the vector leaves in the eigenvalue is its square. */
    @Override
    public double size(double[] correction, double[] x) {
        return Math.max(eigenvalue(correction).abs() / rate, Math.pow(Vectors.norm(correction), 2));
    }

    @Override
    public void moved(double[] x, double[] correction) {
        double length = Vectors.norm(parts * n, x);
        Arrays.setAll(x, i -> i / parts == n ? x[i] : x[i] / length);
    }

    /** Returns the first entries of an array as a vector of the mode's kind, and if that is complex also i times it. */
    private List<double[]> multiples(double[] entries) {
        double[] v = Arrays.copyOf(entries, parts * n);
        if (parts == 1) {
            return List.of(v);
        }
        double[] turned = new double[2 * n];
        Vectors.addComplexMultiple(0, 1, v, turned);
        return List.of(v, turned);
    }
}
