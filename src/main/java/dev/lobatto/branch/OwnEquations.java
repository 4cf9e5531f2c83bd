package dev.lobatto.branch;

import dev.lobatto.branch.trace.Curve;
import dev.lobatto.branch.trace.Equations;
import dev.lobatto.branch.trace.Tracer;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Outcome;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Branch;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.VectorField;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A user's {@link VectorField} as {@link Equations}: F = -f, and A is diagonal. */
public final class OwnEquations implements Equations {
    /** Balances the rounding of a difference of fourth order against its truncation. */
    private static final double DIFFERENCE = 0x1p-11;

    /** The Jacobian is dense, and even a short branch factors it a few times. */
    private static final int LARGEST = DenseWork.FACTORS.largestAffordable(6);

    private static final int FEW = 32;

    /** An entry of a Jacobian is wrong if differences, which are far better, miss it by this part of its column. */
    private static final double WRONG_IN_A_COLUMN = 1e-5;

    /** What the rounding of a row leaves in its differences, beside the entry on the diagonal. */
    private static final double DIFFERENCE_NOISE = 1e-9;

    /** A slope that changes by this part when its step is doubled shows the scale on which f is curved. */
    private static final double CURVED = 1e-2;

    /** That scale is sought from 1e-30 to 1e30. */
    private static final int LARGEST_EXPONENT = 100;

    private final VectorField field;
    private final int n;
    private final double[] mass;
    private final double[] typical;
    private final double[] matrix;

    private OwnEquations(VectorField field, double[] guess, Continuation job) {
        this.field = field;
        this.n = guess.length;
        this.mass = IntStream.range(0, n).mapToDouble(field::mass).toArray();
        this.matrix = new double[n * n];

        this.typical = new double[n + 1];
        typical[n] = 0.01 * (job.to() - job.from());
        if (!Double.isFinite(Decay.largest(mass, 0)) || Decay.largest(mass, 0) == 0) {
            throw new InvalidInputException("the masses must be finite, and not all zero");
        }
    }

    /** Traces the branches of a vector field from a guess at a value of the parameter. */
    public static Summary follow(VectorField field, double[] guess, double parameter, Continuation job) {
        if (guess.length == 0 || guess.length > LARGEST || !Double.isFinite(Decay.largest(guess, 0))) {
            throw new InvalidInputException("the guess must have from 1 to " + LARGEST + " finite numbers");
        }
        OwnEquations equations = new OwnEquations(field, guess, job);
        double[] z = Arrays.copyOf(guess, guess.length + 1);
        z[guess.length] = parameter;
        Tracer tracer = new Tracer(equations, job, Tolerances.FULL_ACCURACY, false, () -> {
            if (Thread.currentThread().isInterrupted()) {
                throw new CancellationException("the continuation was interrupted");
            }
        });
        equations.findTypicalSizes(z, job);
        equations.checkJacobian(z);
        tracer.begin(z);
        boolean more = true;
        while (more) {
            more = tracer.advance();
        }
        Outcome.ReportNames none = new Outcome.ReportNames(List.of(), List.of());
        Outcome bare = new Outcome(
                Map.of(),
                none,
                new double[0],
                List.of(),
                OptionalDouble.empty(),
                tracer.points(),
                List.of(),
                List.of());
        Function<double[], Curve.State> reading =
                place -> new Curve.State(bare, Arrays.copyOf(place, guess.length), Vectors.norm(guess.length, place));
        List<Branch> branches =
                tracer.curves().stream().map(curve -> curve.toBranch(reading)).toList();
        return bare.withWarnings(tracer.warnings()).withBranches(branches);
    }

    /** Each unknown is differenced on the scale on which f is curved along it, or else on that of the guess. */
    private void findTypicalSizes(double[] guess, Continuation job) {
        double[] z = guess.clone();
        z[n] = job.from() + 0.437 * (job.to() - job.from());
        int from = 0;
        for (int end : unknownEnds()) {
            double size = Decay.largest(Arrays.copyOfRange(guess, from, end), 0);
            Arrays.fill(typical, from, end, scaleAlong(z, (from + end) / 2, size));
            from = end;
        }
    }

    /** Curvature makes the change of a slope grow with each doubling of the step, while rounding makes it shrink. */
    private double scaleAlong(double[] z, int entry, double size) {
        double[] base = moved(z, entry, 0);
        double[] slopes = new double[n];
        double[] bends = new double[n];
        int[] rises = new int[n];
        for (int exponent = -LARGEST_EXPONENT; exponent <= LARGEST_EXPONENT; exponent++) {
            double step = Math.scalb(1.0, exponent);
            double[] f = moved(z, entry, step);
            if (!Double.isFinite(Decay.largest(f, 0))) {
                break;
            }
            for (int i = 0; i < n; i++) {
                double slope = (f[i] - base[i]) / step;
                double bend = Math.abs(slope / slopes[i] - 1);
                rises[i] = bends[i] > 0 && bend > 1.8 * bends[i] ? rises[i] + 1 : 0;
                if (rises[i] >= 4 && bend > CURVED) {
                    return size > 0 ? Math.min(8 * step, 64 * size) : 8 * step;
                }
                slopes[i] = slope;
                bends[i] = bend;
            }
        }
        // Along a straight line, the step need only be long enough to change f.
        double reach = IntStream.range(0, n)
                .mapToDouble(i -> Math.abs(base[i] / slopes[i]))
                .filter(distance -> distance > 0 && Double.isFinite(distance))
                .min()
                .orElse(1);
        return size > 0 ? size : Math.max(1, reach);
    }

    /** A wrong Jacobian would still find the branch, but give its stability wrongly. It is tried beside the guess. */
    private void checkJacobian(double[] guess) {
        double[] z = guess.clone();
        Arrays.setAll(
                z,
                i -> guess[i] + (i == n ? 0 : 0.03 * Math.sin(1.0 + i * i) * Math.max(Math.abs(guess[i]), typical[i])));
        Arrays.fill(matrix, 0);
        if (!field.jacobian(Arrays.copyOf(z, n), z[n], matrix)) {
            return;
        }
        double[] column = new double[n];
        for (int j = 0; j < n; j++) {
            differentiate(z, j, column);
            double size = Decay.largest(column, 0);
            for (int i = 0; i < n; i++) {
                if (Math.abs(matrix[i * n + j] - column[i])
                        > WRONG_IN_A_COLUMN * size + DIFFERENCE_NOISE * Math.abs(matrix[i * n + i])) {
                    throw new InvalidInputException(
                            "the Jacobian does not belong to the equations: near the guess, its row " + i
                                    + " and column " + j + " hold " + Numbers.brief(matrix[i * n + j])
                                    + ", but differences give "
                                    + Numbers.brief(column[i]));
                }
            }
        }
    }

    /** Stores the derivative of f along one entry of z, with shorter differences where longer ones leave its domain. */
    private void differentiate(double[] z, int entry, double[] derivative) {
        double step = Math.scalb(DIFFERENCE, Math.getExponent(Math.max(Math.abs(z[entry]), typical[entry])));
        for (int attempt = 0; attempt < 4; attempt++, step /= 64) {
            Arrays.fill(derivative, 0);
            for (int reach = 1; reach <= 2; reach++) {
                double[] ahead = moved(z, entry, reach * step);
                Vectors.addMultiple(n, -1, moved(z, entry, -reach * step), ahead);
                Vectors.addMultiple(n, (reach == 1 ? 8 : -1) / (12 * step), ahead, derivative);
            }
            if (Double.isFinite(Decay.largest(derivative, 0))) {
                return;
            }
        }
    }

    private double[] moved(double[] z, int entry, double distance) {
        double[] x = Arrays.copyOf(z, n);
        if (entry < n) {
            x[entry] += distance;
        }
        double[] f = new double[n];
        field.evaluate(x, entry < n ? z[n] : z[n] + distance, f);
        return f;
    }

    /** Many numbers are taken for the values of one field. */
    @Override
    public int[] unknownEnds() {
        return n <= FEW ? IntStream.rangeClosed(1, n).toArray() : new int[] {n};
    }

    @Override
    public int size() {
        return n;
    }

    @Override
    public void residual(double[] z, double[] rows) {
        Vectors.scale(n, -1, moved(z, n, 0), rows);
    }

    @Override
    public void parameterDerivative(double[] z, double[] rows) {
        differentiate(z, n, rows);
        Vectors.scale(n, -1, rows, rows);
    }

    @Override
    public void linearize(double[] z) {
        Arrays.fill(matrix, 0);
        if (!field.jacobian(Arrays.copyOf(z, n), z[n], matrix)) {
            double[] column = new double[n];
            for (int j = 0; j < n; j++) {
                differentiate(z, j, column);
                for (int i = 0; i < n; i++) {
                    matrix[i * n + j] = column[i];
                }
            }
        }
    }

    @Override
    public void jacobian(double[] v, double[] rows) {
        int[] used = IntStream.range(0, n).filter(j -> v[j] != 0).toArray();
        for (int i = 0; i < n; i++) {
            double sum = 0;
            for (int j : used) {
                sum += matrix[i * n + j] * v[j];
            }
            rows[i] = -sum;
        }
    }

    @Override
    public void mass(double[] v, double[] rows) {
        for (int i = 0; i < n; i++) {
            rows[i] = mass[i] * v[i];
        }
    }

    @Override
    public boolean hasDynamics() {
        return true;
    }
}
