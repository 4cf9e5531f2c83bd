package dev.lobatto.linalg.krylov;

import static dev.lobatto.numerics.Tolerances.EPSILON;

import dev.lobatto.plan.SolveFailedException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The outer eigenvalues of a complex operator, by {@link Arnoldi}'s method with Stewart's Krylov-Schur restarts. Converged Schur vectors are locked at the front of the basis.
 *
 * <p>One Krylov space holds only one eigenvector of a multiple eigenvalue. So after enough have converged the search
 * starts again from a random vector orthogonal to them, until such a round finds nothing better.
 */
public final class KrylovSchur {
    private static final int SMALLEST_WINDOW = 24;

    /** Eigenvalues that differ by less than this part count as equal. */
    private static final double SAME_EIGENVALUE = 1e-9;

    /** A Ritz value with this relative residual is known well enough to be passed over. */
    private static final double ROUGHLY = 1e-5;

    /** An image that adds less than this part to the space adds only the rounding of Gram-Schmidt. */
    private static final double BREAKDOWN = 16 * EPSILON;

    /** A Ritz value is taken to lie within this many residuals of its eigenvalue. */
    private static final double RESIDUALS_OF_DOUBT = 100;

    /** After so many restarts, the eigenvalues that have not converged are taken to be crowded. */
    private static final int PATIENT_RESTARTS = 2;

    private final LinearOperator operator;
    private final int size;
    private final int least;
    private final int count;

    private final double tolerance;
    private final Arnoldi space;
    private int locked;
    private int applications;
    private double norm;
    private double floor;

    private KrylovSchur(LinearOperator operator, int size, int least, int count, double tolerance) {
        this.least = least;
        this.operator = operator;
        this.size = size;
        this.count = Math.min(count, size);

        this.tolerance = tolerance;
        SplittableRandom random = new SplittableRandom(1);
        space = new Arnoldi(
                GramSchmidt.COMPLEX,
                1,
                BREAKDOWN,
                () -> random.doubles(2L * size, -1, 1).toArray());
    }

    /**
     * The outcome of a search.
     *
     * @param pairs the converged pairs, best first, each eigenvalue as often as it occurs
     * @param complete false if the applications ran out, so that some pairs may be missing
     * @param floor zero, or the magnitude at which the search stopped short of a crowd; the pairs are all those above it
     */
    public record Result(List<RitzPair> pairs, boolean complete, double floor) {}

    /**
     * Finds the {@code count} eigenvalues of largest magnitude, which after a shift and inversion are the nearest.
     *
     * @param tolerance the residual of a converged pair, relative to its eigenvalue
     * @throws SolveFailedException if the operator returns a number that is not finite
     */
    public static Result largest(LinearOperator operator, int size, int count, double tolerance, int maxApplications) {
        return largest(operator, size, count, count, tolerance, maxApplications);
    }

    /** Does the same, but is content with {@code least} where a gap parts them from a crowd, such as a continuous spectrum. */
    public static Result largest(
            LinearOperator operator, int size, int least, int count, double tolerance, int maxApplications) {
        if (size < 1 || count < 1) {
            throw new IllegalArgumentException("cannot find " + count + " eigenvalues in dimension " + size);
        }
        return new KrylovSchur(operator, size, least, count, tolerance).search(maxApplications);
    }

    private Result search(int maxApplications) {
        int window = Math.max(SMALLEST_WINDOW, 2 * count + 8);
        boolean complete = false;
        while (!complete && applications < maxApplications) {
            int before = locked;

            boolean settled = false;
            for (int restart = 1; !settled && applications < maxApplications; restart++) {
                // Clustered eigenvalues need a larger space, so a slow search widens.
                space.expand(this::image, Math.min(size, locked + window * Math.min(4, 1 + restart / 8)));
                ComplexSchur schur = new ComplexSchur(space.re, space.im, locked, space.columns());
                int active = locked;
                settled = lock() || (restart > PATIENT_RESTARTS && stopsAtGap());
                truncate(schur, active, settled ? locked : locked + (space.columns() - locked) / 2);
            }
            complete = settled && (locked == before || locked == size);
            space.basis.removeLast();
            space.addRandom();
        }
        List<RitzPair> pairs = ranking().stream()
                .limit(floor > 0 ? size : count)
                .filter(i -> magnitude(i) >= floor)
                .map(this::pair)
                .toList();
        return new Result(pairs, complete, floor);
    }

    /** Sets the floor halfway from a locked value to the next Ritz value, if that is surely beneath it. It keeps all it can. */
    private boolean stopsAtGap() {
        if (floor > 0 || least >= count || locked < least || locked == space.columns()) {
            return false;
        }
        double next = magnitude(locked) + RESIDUALS_OF_DOUBT * residual(locked);
        List<Integer> ranking = ranking();
        for (int kept = Math.min(locked, count); kept >= least && floor == 0; kept--) {
            double middle = (magnitude(ranking.get(kept - 1)) + magnitude(locked)) / 2;
            floor = next < (1 - ROUGHLY) * middle ? middle : 0;
        }
        return floor > 0;
    }

    private double residual(int i) {
        return Math.hypot(space.re[space.columns()][i], space.im[space.columns()][i]);
    }

    /** Locks the leading converged Ritz values; returns true once the next one would not be among the best. */
    private boolean lock() {
        int columns = space.columns();
        double[] lastRe = space.re[columns];
        double[] lastIm = space.im[columns];
        for (; locked < columns; locked++) {
            double residual = residual(locked);
            double magnitude = magnitude(locked);
            boolean converged = residual <= Math.max(tolerance * magnitude, EPSILON * norm);
            if (floor > 0) {
                if (magnitude + RESIDUALS_OF_DOUBT * residual < floor) {
                    return true;
                }
            } else if (locked >= count) {
                double lead = magnitude - magnitude(ranking().get(count - 1));
                boolean passedOver = residual <= ROUGHLY * magnitude && lead + RESIDUALS_OF_DOUBT * residual < 0;
                if (passedOver || (converged && lead <= Math.max(SAME_EIGENVALUE * magnitude, EPSILON * norm))) {
                    return true;
                }
            }
            if (!converged) {
                return false;
            }
            lastRe[locked] = 0;
            lastIm[locked] = 0;
        }
        return locked == size;
    }

    private double magnitude(int i) {
        return Math.hypot(space.re[i][i], space.im[i][i]);
    }

    private List<Integer> ranking() {
        return IntStream.range(0, locked)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -magnitude(i)))
                .toList();
    }

    private double[] image(double[] x) {
        double[] image = new double[x.length];
        operator.apply(x, image);
        applications++;
        norm = Math.max(norm, Vectors.norm(image));
        if (!Double.isFinite(norm)) {
            throw new SolveFailedException("the operator of an eigenvalue problem gave numbers that are not finite");
        }
        return image;
    }

    /** Replaces the vectors from {@code active} on by the leading Schur vectors, and moves the residual behind them. */
    private void truncate(ComplexSchur schur, int active, int kept) {
        int columns = space.columns();
        List<double[]> rotated = new ArrayList<>();
        for (int j = active; j < kept; j++) {
            rotated.add(new double[2 * size]);
            for (int i = active; i < columns; i++) {
                Vectors.addComplexMultiple(schur.qRe[i][j], schur.qIm[i][j], space.basis.get(i), rotated.getLast());
            }
        }
        space.basis.subList(active, columns).clear();
        space.basis.addAll(active, rotated);
        space.re[kept] = space.re[columns];
        space.im[kept] = space.im[columns];
    }

    /** Finds an eigenvector of the locked triangle by back substitution. */
    private RitzPair pair(int index) {
        double[][] re = space.re;
        double[][] im = space.im;
        double[] yRe = new double[index + 1];
        double[] yIm = new double[index + 1];
        double[] vector = space.basis.get(index).clone();
        double small = Math.max(SAME_EIGENVALUE * magnitude(index), EPSILON * norm);
        yRe[index] = 1;
        for (int i = index - 1; i >= 0; i--) {
            double sumRe = 0;
            double sumIm = 0;
            for (int j = i + 1; j <= index; j++) {
                sumRe += re[i][j] * yRe[j] - im[i][j] * yIm[j];
                sumIm += re[i][j] * yIm[j] + im[i][j] * yRe[j];
            }
            double gapRe = re[index][index] - re[i][i];
            double gapIm = im[index][index] - im[i][i];
            double gap = Math.hypot(gapRe, gapIm);
            if (gap <= small && Math.hypot(sumRe, sumIm) <= small) {
                continue; // another eigenvector of the same eigenvalue, which must stay independent
            }
            if (gap == 0) {
                gap = small;
                gapRe = small;
            }
            yRe[i] = (sumRe * (gapRe / gap) + sumIm * (gapIm / gap)) / gap;
            yIm[i] = (sumIm * (gapRe / gap) - sumRe * (gapIm / gap)) / gap;
            Vectors.addComplexMultiple(yRe[i], yIm[i], space.basis.get(i), vector);
        }

        double[] unit = Vectors.unit(vector);
        return new RitzPair(re[index][index], im[index][index], () -> unit);
    }
}
