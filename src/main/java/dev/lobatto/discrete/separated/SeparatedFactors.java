package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.FastOrIterativeFactors;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.Shape;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The fast solver of a {@link SeparatedPencil}, which finds out by trial whether it is the inverse or only near it. */
final class SeparatedFactors implements FastOrIterativeFactors.Fast {
    /** The error on a smooth field up to which a solver counts as the inverse: what well-conditioned modes lose to rounding. */
    private static final double EXACT = 1e-10;

    /** One refinement squares an error, so it cannot bring a larger one near {@link #EXACT}. */
    private static final double NEAR_MISS = 1e-4;

    private final SeparatedSpace space;
    private final SeparatedPencil pencil;
    private final boolean tried;
    private @Nullable KroneckerInverse inverse;
    private boolean manySolves;
    private double a;
    private double b;
    private int factored = -1;
    private @Nullable Boolean exact;
    private @Nullable Boolean singular;

    /** The residual and the correction, if each solve is refined. */
    private double[][] refinement = {};

    /** Plans the solver. One that is {@code tried} for exactness needs no test of singularity if it passes. */
    SeparatedFactors(SeparatedSpace space, SeparatedPencil pencil, boolean tried) {
        this.space = space;
        this.pencil = pencil;
        this.tried = tried;
    }

    @Override
    public void expectManySolves() {
        manySolves = true;
    }

    /** Nothing is done if the operator has not changed. */
    @Override
    public void factor(double[] first, double[] second) {
        if (factored == pencil.version() && a == first[0] && b == second[0]) {
            return;
        }
        a = first[0];
        b = second[0];
        exact = null;
        singular = null;
        refinement = new double[0][];
        // The old factors are let go first, and none hold if the operator is refused.
        inverse = null;
        factored = -1;
        inverse = pencil.invert(a, b, manySolves);
        factored = pencil.version();
    }

    @Override
    public void solve(double[] rows, double[] x) {
        if (inverse == null) {
            Arrays.fill(x, Double.NaN);
            return;
        }
        inverse.solve(rows, x);
        if (refinement.length > 0) {
            System.arraycopy(rows, 0, refinement[0], 0, rows.length);
            pencil.add(-a, -b, x, refinement[0]);
            inverse.solve(refinement[0], refinement[1]);
            Matrices.addMultiple(1, refinement[1], 0, x, 0, x.length);
        }
    }

    @Override
    public boolean needsIteration() {
        return inverse != null && !isExact();
    }

    @Override
    public Optional<Defect> defect(int lane) {
        if (inverse == null) {
            return Optional.of(new Defect(Defect.Kind.NOT_FINITE, ""));
        } else if (singular == null) {
            singular = !(tried && isExact()) && inverse.isSingular();
        }
        return singular ? Optional.of(new Defect(Defect.Kind.SINGULAR, "")) : Optional.empty();
    }

    /** Returns whether the solver recovers a smooth field from its rows. Pressures are judged by their effect. */
    private boolean isExact() {
        if (exact == null) {
            exact = recoversSmoothField() && keepsEveryCoupling();
        }
        return exact;
    }

    /**
     * A near miss is tried again with one refinement. An error that then leaves no residual is the conditioning of the operator,
     * which no iteration would cure.
     */
    private boolean recoversSmoothField() {
        double[] field = smoothField();
        double[] rows = rowsOf(field);
        double[] miss = new double[field.length];
        double error = error(field, rows, miss);
        if (error < EXACT || !(error < NEAR_MISS)) {
            return error < EXACT;
        }
        refinement = new double[2][field.length];
        if (error(field, rows, miss) < EXACT
                || Decay.largest(rowsOf(miss), 0) < Tolerances.SAME_NUMBER * Decay.largest(rows, 0)) {
            return true;
        }
        refinement = new double[0][];
        return false;
    }

    /** A coupling whose numbers are small, in the units of its fields, is missed only when each field is tried alone. */
    private boolean keepsEveryCoupling() {
        Layout layout = space.on.layout();
        double[] all = space.equations.size() > 1 ? smoothField() : new double[0];
        for (int index = 0; index < space.equations.size() && all.length > 0; index++) {
            double[] field = new double[all.length];
            layout.copy(space.equations.get(index).owner(), all, field);
            double[] rows = rowsOf(field);
            double[] miss = new double[all.length];
            error(field, rows, miss);
            double[] left = rowsOf(miss);
            for (Block block : space.on.structure().blocks()) {
                double size = layout.largestRow(block, rows);
                if (size > 0 && layout.largestRow(block, left) > NEAR_MISS * size) {
                    return false;
                }
            }
        }
        return true;
    }

    private double error(double[] field, double[] rows, double[] miss) {
        solve(rows, miss);
        Matrices.addMultiple(-1, field, 0, miss, 0, miss.length);
        return space.equations.stream()
                .filter(block -> !space.on.structure().roles().isMultiplierConstraint(block))
                .mapToDouble(block -> space.on.layout().largest(block.owner(), 0, miss))
                .max()
                .orElseThrow();
    }

    private double[] rowsOf(double[] field) {
        double[] rows = new double[field.length];
        pencil.add(a, b, field, rows);
        return rows;
    }

    /** Returns fixed random coefficients for the modes of every periodic wavenumber and of low degree. */
    private double[] smoothField() {
        SplittableRandom random = new SplittableRandom(1);
        double[] field = space.on.layout().newVector();
        Shape shape = space.shape;
        Shape corner = shape;
        for (int axis = 0; axis < shape.rank(); axis++) {
            corner = axis == space.waveAxis ? corner : corner.with(axis, Math.clamp(shape.extent(axis) - 2, 1, 5));
        }
        for (Block equation : space.equations) {
            for (int index = 0; index < space.size(corner); index++) {
                int place = index / corner.size() * shape.size();
                for (int axis = 0; axis < shape.rank(); axis++) {
                    place += corner.index(index, axis) * shape.inner(axis);
                }
                if (space.isAlive(equation.owner(), place)) {
                    field[space.on.layout().offset(equation.owner()) + place] = random.nextDouble(-1, 1);
                }
            }
        }
        return field;
    }
}
