package dev.lobatto.solve.box;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.Workload;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Solves {@code sum a_i d^2u/dx_i^2 - s u = f}, with positive a_i, on a product of axes. Except under {@link
 * BoxAlgorithm#KRONECKER} the numbers can be changed at no cost, and a solve needs no field but u. For one thread at a time.
 */
public final class BoxSolver implements AutoCloseable {
    /** From this size on, cosine transforms and sweeps beat the dense products that they replace. */
    private static final int FEWEST_SWEPT = 200;

    /** The same where no transform is needed. */
    private static final int FEWEST_SWEPT_SERIES = 64;

    /** From this size on, finding the eigenfunctions of an axis takes seconds. */
    private static final int FEWEST_COSTLY = 1500;

    /** The square matrices that are alive while one part of an axis is diagonalised. */
    private static final int MATRICES_IN_PLANNING = 14;

    /** Rounding is amplified by the ratio of the lowest eigenvalue to that of a typical axis, whichever is the greater. */
    private static final double HARMLESS_RATIO = 100;

    private final HelmholtzOperator operator;

    private final Workload workload;
    private final HomogeneousSolver homogeneous;
    private @Nullable CubicLifting lifting;
    private @Nullable MeanRemoval meanRemoval;
    private boolean lifted;

    /**
     * Plans the solver.
     *
     * @throws InvalidInputException if its matrices would not fit in memory
     * @throws dev.lobatto.plan.SolveFailedException if the shift is resonant
     */
    public BoxSolver(List<BoxAxis> axes, double[] weights, double shift, BoxAlgorithm algorithm, Workload workload) {
        this.workload = workload;
        operator = new HelmholtzOperator(withSharedMatrices(axes), weights, shift);
        int swept = algorithm == BoxAlgorithm.DIAGONAL ? -1 : sweptAxis(algorithm);
        requireMemory(shift < 0 || operator.isSingular() ? -1 : swept);
        homogeneous = algorithm == BoxAlgorithm.KRONECKER
                ? new KroneckerSolver(operator, workload)
                : new DiagonalSolver(Math.max(swept, 0), swept >= 0, operator, workload);
        try {
            homogeneous.prepare();
        } catch (RuntimeException e) {
            homogeneous.close();
            throw e;
        }
    }

    public Shape shape() {
        return operator.shape;
    }

    /** Changes the a_i and s, and forgets the data on the walls. After a resonance they must be changed again. */
    public void setOperator(double[] weights, double shift) {
        System.arraycopy(weights, 0, operator.weights, 0, weights.length);
        operator.shift = shift;
        lifted = false;
        homogeneous.prepare();
    }

    /**
     * Sets the data of later solves. {@code data[2 * axis + side]} has the shape of a field without that axis, or is null
     * for zero; only a {@link WalledAxis} takes any.
     *
     * @return the largest disagreement between two walls about the value on their edge, relative to the data
     */
    public double setWalls(double[] @Nullable [] data) {
        lifted = false;
        for (double[] face : data) {
            lifted |= face != null;
        }
        if (!lifted) {
            return 0;
        }
        if (lifting == null) {
            lifting = new CubicLifting(operator, workload);
        }
        return lifting.build(data);
    }

    /** Returns whether the solution is fixed only up to a constant, and exists only for balanced data. */
    public boolean isSingular() {
        return operator.isSingular();
    }

    /**
     * Returns whether a solve loses no more than a few digits. That holds for banded equations of a definite operator, unless
     * it is nearly singular or has thin boundary layers. The constant of a singular one is taken out exactly.
     */
    public boolean isWellConditioned() {
        boolean singular = isSingular();
        double lowest = singular ? Double.POSITIVE_INFINITY : operator.shift;
        double typical = 0;
        for (int index = 0; index < operator.axes.size(); index++) {
            BoxAxis axis = operator.axes.get(index);
            double weight = operator.weights[index];
            if (axis instanceof WalledAxis walled) {
                if (!walled.isSweepable()) {
                    return false;
                }
                typical = Math.max(typical, weight * walled.walls.stretch() * walled.walls.stretch());
                lowest += singular ? 0 : weight * walled.walls.lowestEigenvalue();
            }
            for (double eigenvalue : singular ? axis.modes().eigenvalues() : new double[0]) {
                lowest = eigenvalue == 0 ? lowest : Math.min(lowest, -weight * eigenvalue);
            }
        }
        return homogeneous instanceof DiagonalSolver
                && operator.shift >= 0
                && lowest * HARMLESS_RATIO >= typical
                && lowest <= HARMLESS_RATIO * typical;
    }

    /**
     * Solves; u may be f. A singular problem is solved for {@code f - c}, and its solution has zero mean.
     *
     * @return the imbalance c, or zero if the problem is not singular
     */
    public double solve(double[] f, int fAt, double[] u, int uAt) {
        double imbalance;
        if (lifted && lifting != null) {
            System.arraycopy(f, fAt, u, uAt, shape().size());
            lifting.subtractFrom(u, uAt);
            imbalance = homogeneous.solve(u, uAt, u, uAt);
            lifting.addTo(u, uAt);
        } else {
            imbalance = homogeneous.solve(f, fAt, u, uAt);
        }
        if (isSingular()) {
            if (meanRemoval == null) {
                meanRemoval = new MeanRemoval(operator, workload);
            }
            meanRemoval.apply(u, uAt);
        }
        return imbalance;
    }

    /** Returns the method, for people to read. */
    public String describe() {
        StringBuilder text = new StringBuilder(homogeneous.describe());
        for (int axis = 0; axis < operator.axes.size(); axis++) {
            if (operator.axes.get(axis) instanceof WalledAxis walled && walled.parts == 2) {
                text.append("; even and odd modes apart on axis ").append(axis);
            }
        }
        int threads = workload.crew().size();
        return text + "; up to " + threads + (threads == 1 ? " thread" : " threads");
    }

    @Override
    public void close() {
        homogeneous.close();
        if (lifting != null) {
            lifting.close();
        }
    }

    /** Returns the longest axis that is worth sweeping, the first of equals, whose lines lie side by side; or -1. */
    private int sweptAxis(BoxAlgorithm algorithm) {
        int best = -1;
        long walled =
                operator.axes.stream().filter(WalledAxis.class::isInstance).count();
        for (int i = 0; i < operator.axes.size(); i++) {
            BoxAxis axis = operator.axes.get(i);
            boolean worthwhile = algorithm != BoxAlgorithm.FASTEST
                    || walled <= 1
                    || axis.size() >= FEWEST_COSTLY
                    || (axis instanceof WalledAxis polynomial && sweepsFaster(polynomial.stored));
            if (axis.isSweepable()
                    && worthwhile
                    && (best < 0 || axis.size() > operator.axes.get(best).size())) {
                best = i;
            }
        }
        return best;
    }

    private static boolean sweepsFaster(StoredPolynomials form) {
        return form.isFast() && form.size() >= (form.isSeries() ? FEWEST_SWEPT_SERIES : FEWEST_SWEPT);
    }

    private void requireMemory(int swept) {
        for (int i = 0; i < operator.axes.size(); i++) {
            if (operator.axes.get(i) instanceof WalledAxis axis && (i != swept || !axis.stored.isFast())) {
                double bytes = Double.BYTES * MATRICES_IN_PLANNING * Math.pow((double) axis.size() / axis.parts, 2);
                if (bytes > (double) Runtime.getRuntime().maxMemory() || axis.size() > Math.sqrt(Integer.MAX_VALUE)) {
                    throw new InvalidInputException(String.format(
                            Locale.ROOT,
                            "the matrices of an axis with n = %d would need %.1f GB, but the heap has %.1f GB; reduce n"
                                    + " or raise -Xmx",
                            axis.size(),
                            bytes / 1e9,
                            (double) Runtime.getRuntime().maxMemory() / 1e9));
                }
            }
        }
    }

    /** Lets one object stand for equal axes, so that their eigenfunctions are found once. */
    private static List<BoxAxis> withSharedMatrices(List<BoxAxis> axes) {
        List<BoxAxis> shared = new ArrayList<>();
        for (BoxAxis axis : axes) {
            shared.add(shared.stream()
                    .filter(other -> axis instanceof WalledAxis a && other instanceof WalledAxis b && a.matches(b))
                    .findFirst()
                    .orElse(axis));
        }
        return shared;
    }
}
