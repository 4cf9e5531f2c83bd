package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.linalg.krylov.KrylovResult;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Solver;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves with a pencil of one lane by GMRES. The preconditioner stands on the left, so that residuals are measured as
 * errors are, whatever the scale of the rows, and {@link ErrorWeights} make up for that of the unknowns.
 * A system that is small enough changes to dense LU when GMRES fails, when the
 * preconditioner is singular, or once the iterations have cost as much as building the matrix would.
 */
public final class IterativeFactors implements Factors {
    /** Building the matrix, by one product for each column, costs nearly as much again as factoring it. */
    private static final double FACTORIZATIONS = 1.8;

    private static final int MOST_ITERATIONS = 2000;

    /** With its orthogonalisation, a step of a long iteration costs about as much as this many columns of the matrix. */
    private static final int COLUMNS_PER_LONG_STEP = 4;

    /** Beyond this amplification, what a converged residual hides of the other directions exceeds a part in ten thousand. */
    private static final double MOST_AMPLIFICATION = 1e9;

    private final Discretization on;
    private final Pencil pencil;
    private final Factors nearest;
    private final double tolerance;
    private final boolean denseAllowed;
    private final Gmres gmres;
    private final LinearOperator operator = this::applyWeighted;
    private final ErrorWeights weights;
    private final ScalarBorder scalars;
    private final LinearOperator identity = LinearOperator.identity();
    private final double[] product;
    private final double[] scaled;
    private final double[] target;
    private final double[] weighted;
    private @Nullable Packing alive;
    private @Nullable Packing denseRows;
    private double[] packed = {};
    private double a;
    private double b;
    private boolean preconditioned;
    private int iterations;
    private int latest;
    private @Nullable DenseLu dense;
    private @Nullable Defect defect;

    /** Plans the iteration, with {@code nearest} as its preconditioner. */
    public IterativeFactors(Discretization on, Pencil pencil, Factors nearest, double tolerance) {
        this.on = on;
        this.pencil = pencil;
        this.nearest = nearest;
        this.tolerance = tolerance;
        this.product = on.layout().newVector();
        this.scaled = on.layout().newVector();
        this.target = on.layout().newVector();
        this.weighted = on.layout().newVector();
        this.weights = new ErrorWeights(on, this::apply, this::precondition);
        this.scalars = new ScalarBorder(on, this::apply, nearest::solve);
        this.denseAllowed = DenseWork.FACTORS.isAffordable(product.length, FACTORIZATIONS)
                && on.structure().model().problem().solver().method() != Solver.Method.ITERATIVE;
        double affordable = 0.25 * Runtime.getRuntime().maxMemory() / ((double) Double.BYTES * product.length);
        this.gmres = new Gmres(product.length, Math.clamp((long) affordable, 10, 200));
    }

    @Override
    public void expectManySolves() {
        nearest.expectManySolves();
    }

    @Override
    public void factor(double[] first, double[] second) {
        a = first[0];
        b = second[0];
        dense = null;
        defect = null;
        iterations = 0;
        nearest.factor(first, second);
        Optional<Defect> flaw = nearest.defect(0);
        preconditioned = flaw.isEmpty();
        weights.forget(b);
        if (preconditioned) {
            scalars.factor(b);
        }
        if (flaw.isPresent()) {
            if (denseAllowed && flaw.get().kind() != Defect.Kind.NOT_FINITE) {
                factorDensely();
                defect = defect == null ? null : flaw.get();
            } else {
                defect = flaw.get();
            }
        } else if (denseAllowed
                && !(amplification() < MOST_AMPLIFICATION || weights.amplification() < MOST_AMPLIFICATION)) {
            preconditioned = false;
            factorDensely();
        }
    }

    /**
     * Estimates how far the preconditioned operator is above the identity. If the preconditioner is nearly singular where
     * the operator is not, one direction drowns all others in the residual, and a small residual proves nothing.
     * Unknowns in different units look the same, so a large estimate is checked for each on its own.
     */
    private double amplification() {
        Packing columns = columns();
        Arrays.fill(target, 0);
        for (int i = 0; i < columns.size(); i++) {
            target[columns.place(i)] = Math.sin(1 + (double) i * i);
        }
        applyPreconditioned(target, scaled);
        return Decay.largest(scaled, 0);
    }

    private Packing columns() {
        if (alive == null) {
            alive = Packing.ofColumns(on.layout());
        }
        return alive;
    }

    private void apply(double[] x, double[] y) {
        pencil.multiply(a, b, x, y);
    }

    private void precondition(double[] y, double[] x) {
        nearest.solve(y, x);
        scalars.complete(y, x);
    }

    private void applyWeighted(double[] x, double[] y) {
        weights.scale(x, scaled, /* inverse= */ false);
        applyPreconditioned(scaled, y);
        weights.scale(y, y, /* inverse= */ true);
    }

    private void applyPreconditioned(double[] x, double[] y) {
        apply(x, product);
        precondition(product, y);
    }

    @Override
    public void solve(double[] rhs, double[] x) {
        Arrays.fill(x, 0);
        if (preconditioned) {
            precondition(rhs, target);
        }
        if (dense == null && preconditioned && iterate(x)) {
            return;
        } else if (dense == null || denseRows == null) {
            Arrays.fill(x, Double.NaN);
            return;
        }
        Arrays.fill(x, 0);
        denseRows.pack(preconditioned ? target : rhs, packed);
        dense.solve(packed, 0);
        columns().unpack(packed, x);
    }

    /** Returns whether GMRES gave the answer; if not, there may now be a dense factorization. */
    private boolean iterate(double[] x) {
        if (!Double.isFinite(Decay.largest(target, 0))) {
            return false;
        } else if (denseAllowed && denseHasPaid()) {
            factorDensely();
            return false;
        }
        int most = denseAllowed ? Math.min(MOST_ITERATIONS, 100 + product.length / 8) : MOST_ITERATIONS;
        weights.fit(target);
        KrylovResult result = iterate(x, most);
        if (!isAcceptable(result) && result.iterations() < most && weights.allowForRounding(x)) {
            result = iterate(x, most);
        }
        defect = null;
        if (isAcceptable(result)) {
            return true;
        } else if (denseAllowed) {
            factorDensely();
        } else {
            defect = new Defect(
                    Defect.Kind.NOT_CONVERGED,
                    String.format(
                            Locale.ROOT,
                            " (relative residual %.1e after %d iterations of GMRES); the operator may be singular",
                            result.relativeResidual(),
                            result.iterations()));
        }
        return false;
    }

    /** The factors must also be cheap, or a solve with them cheaper than orthogonalising the directions of GMRES. */
    private boolean denseHasPaid() {
        return latest * latest > product.length
                ? iterations * COLUMNS_PER_LONG_STEP > product.length
                : iterations > product.length && DenseWork.FACTORS.isCheap(product.length);
    }

    private KrylovResult iterate(double[] x, int most) {
        weights.scale(target, weighted, /* inverse= */ true);
        weights.scale(x, x, /* inverse= */ true);
        KrylovResult result = gmres.solve(operator, identity, weighted, x, tolerance, most);
        weights.scale(x, x, /* inverse= */ false);
        latest = result.iterations();
        iterations += latest;
        return result;
    }

    private static boolean isAcceptable(KrylovResult result) {
        return result.converged() || result.relativeResidual() < Tolerances.ACCEPTABLE_RESIDUAL;
    }

    private void factorDensely() {
        Packing columns = columns();
        Packing rows = Packing.ofRows(on.layout());
        int n = columns.size();
        if (rows.size() != n) {
            defect = new Defect(
                    Defect.Kind.SINGULAR, ": the sines and cosines of the equations do not match the unknowns");
            return;
        }
        double[] matrix = new double[n * n];
        double[] unit = new double[product.length];
        denseRows = preconditioned ? columns : rows;
        packed = new double[n];
        for (int column = 0; column < n; column++) {
            unit[columns.place(column)] = 1;
            if (preconditioned) {
                applyPreconditioned(unit, scaled);
            } else {
                apply(unit, scaled);
            }
            unit[columns.place(column)] = 0;
            for (int row = 0; row < n; row++) {
                matrix[row * n + column] = scaled[denseRows.place(row)];
            }
        }
        int[] parts = columns.places().map(weights::partAt).toArray();
        dense = DenseLu.factor(matrix, preconditioned ? parts : blocks(rows), parts);
        defect = dense.reciprocalCondition() > Tolerances.SINGULAR_DENSE ? null : new Defect(Defect.Kind.SINGULAR, "");
    }

    /** Returns the block of each row. */
    private int[] blocks(Packing rows) {
        int[] blocks = new int[rows.size()];
        for (int block = 0; block < on.structure().blocks().size(); block++) {
            for (int place : on.layout().places(on.structure().blocks().get(block))) {
                if (rows.contains(place)) {
                    blocks[rows.entriesBefore(place)] = block;
                }
            }
        }
        return blocks;
    }

    @Override
    public Optional<Defect> defect(int lane) {
        return Optional.ofNullable(defect);
    }
}
