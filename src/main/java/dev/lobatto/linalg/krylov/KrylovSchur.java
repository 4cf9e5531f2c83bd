package dev.lobatto.linalg.krylov;

import dev.lobatto.plan.SolveFailedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * The outer eigenvalues of a complex operator, by Arnoldi's method with Stewart's Krylov-Schur restarts. It keeps
 * A V = V H + v h* with orthonormal V, and locks converged Schur vectors at the front. A vector of n complex numbers is
 * n real parts followed by n imaginary parts.
 *
 * <p>One Krylov space holds only one eigenvector of a multiple eigenvalue. So after enough have converged the search
 * starts again from a random vector orthogonal to them, until such a round finds nothing better.
 */
public final class KrylovSchur {
    private static final int SMALLEST_WINDOW = 24;
    private static final double EPSILON = Math.ulp(1.0);

    /** Eigenvalues that differ by less than this part count as equal. */
    private static final double SAME = 1e-9;

    /** A Ritz value with this relative residual is known well enough to be passed over. */
    private static final double ROUGHLY = 1e-5;

    private final LinearOperator operator;
    private final int size;
    private final int count;
    private final DoubleBinaryOperator priority;
    private final double tolerance;
    private final List<double[]> basis = new ArrayList<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private double[][] re = new double[1][0];
    private double[][] im = new double[1][0];
    private int locked;
    private int columns;
    private int applications;
    private double norm;

    private KrylovSchur(LinearOperator operator, int size, int count, DoubleBinaryOperator priority, double tolerance) {
        this.operator = operator;
        this.size = size;
        this.count = Math.min(count, size);
        this.priority = priority;
        this.tolerance = tolerance;
    }

    /**
     * The outcome of a search.
     *
     * @param pairs the converged pairs, best first, each eigenvalue as often as it occurs
     * @param complete false if the applications ran out, so that some pairs may be missing
     * @param applications how often the operator was applied
     */
    public record Result(List<RitzPair> pairs, boolean complete, int applications) {}

    /** Finds the {@code count} eigenvalues of largest magnitude, which after a shift and inversion are the nearest. */
    public static Result largest(LinearOperator operator, int size, int count, double tolerance, int maxApplications) {
        return best(operator, size, count, Math::hypot, tolerance, maxApplications);
    }

    /**
     * Finds the {@code count} eigenvalues of highest priority.
     *
     * @param priority a function of the real and the imaginary part that changes no faster than they do
     * @param tolerance the residual of a converged pair, relative to its eigenvalue
     * @throws SolveFailedException if the operator returns a number that is not finite
     */
    public static Result best(
            LinearOperator operator,
            int size,
            int count,
            DoubleBinaryOperator priority,
            double tolerance,
            int maxApplications) {
        if (size < 1 || count < 1) {
            throw new IllegalArgumentException("cannot find " + count + " eigenvalues in dimension " + size);
        }
        return new KrylovSchur(operator, size, count, priority, tolerance).search(maxApplications);
    }

    private Result search(int maxApplications) {
        int window = Math.max(SMALLEST_WINDOW, 2 * count + 8);
        boolean complete = false;
        while (!complete && applications < maxApplications) {
            int before = locked;
            columns = locked;
            randomise(locked);
            boolean settled = false;
            for (int restart = 1; !settled && applications < maxApplications; restart++) {
                // Clustered eigenvalues need a larger space, so a slow search widens.
                expand(Math.min(size, locked + window * Math.min(4, 1 + restart / 8)));
                ComplexSchur schur = new ComplexSchur(re, im, locked, columns, priority);
                int active = locked;
                settled = lock();
                truncate(schur, active, settled ? locked : locked + (columns - locked) / 2);
            }
            complete = settled && (locked == before || locked == size);
        }
        List<RitzPair> pairs = ranking().stream().limit(count).map(this::pair).toList();
        return new Result(pairs, complete, applications);
    }

    /** Locks the leading converged Ritz values; returns true once the next one would not be among the best. */
    private boolean lock() {
        for (; locked < columns; locked++) {
            double residual = Math.hypot(re[columns][locked], im[columns][locked]);
            double magnitude = Math.hypot(re[locked][locked], im[locked][locked]);
            boolean converged = residual <= Math.max(tolerance * magnitude, EPSILON * norm);
            if (locked >= count) {
                double lead = rank(locked) - rank(ranking().get(count - 1));
                boolean passedOver = residual <= ROUGHLY * magnitude && lead + 100 * residual < 0;
                if (passedOver || (converged && lead <= Math.max(SAME * magnitude, EPSILON * norm))) {
                    return true;
                }
            }
            if (!converged) {
                return false;
            }
            re[columns][locked] = 0;
            im[columns][locked] = 0;
        }
        return locked == size;
    }

    private double rank(int i) {
        return priority.applyAsDouble(re[i][i], im[i][i]);
    }

    private List<Integer> ranking() {
        return IntStream.range(0, locked)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -rank(i)))
                .toList();
    }

    private void expand(int target) {
        re = enlarged(re, target);
        im = enlarged(im, target);
        for (; columns < target; columns++) {
            double[] next = vector(columns + 1);
            operator.apply(basis.get(columns), next);
            applications++;
            double length = Vectors.norm(2 * size, next);
            if (!Double.isFinite(length)) {
                throw new SolveFailedException(
                        "the operator of an eigenvalue problem gave numbers that are not finite");
            }
            norm = Math.max(norm, length);
            double remaining = orthogonalise(columns + 1, true);
            if (columns + 1 < size && remaining > 16 * EPSILON * length) {
                re[columns + 1][columns] = remaining;
                Vectors.scale(2 * size, 1 / remaining, next, next);
            } else {
                randomise(columns + 1);
            }
        }
    }

    private double[][] enlarged(double[][] matrix, int target) {
        double[][] larger = new double[target + 1][target];
        for (int row = 0; row <= columns; row++) {
            System.arraycopy(matrix[row], 0, larger[row], 0, columns);
        }
        return larger;
    }

    private void randomise(int index) {
        if (index < size) {
            double[] vector = vector(index);
            Arrays.setAll(vector, i -> random.nextDouble(-1, 1));
            Vectors.scale(2 * size, 1 / orthogonalise(index, false), vector, vector);
        }
    }

    /** Runs Gram-Schmidt on one vector until a pass leaves most of it, and returns the norm that remains. */
    private double orthogonalise(int index, boolean record) {
        double[] next = basis.get(index);
        double remaining = Vectors.norm(2 * size, next);
        double before = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < 3 && remaining < 0.7 * before; pass++) {
            for (int i = 0; i < index; i++) {
                double[] earlier = basis.get(i);
                double overlapRe = Vectors.dot(2 * size, earlier, next);
                double overlapIm = imaginaryDot(earlier, next);
                addMultiple(-overlapRe, -overlapIm, earlier, next);
                if (record) {
                    re[i][index - 1] += overlapRe;
                    im[i][index - 1] += overlapIm;
                }
            }
            before = remaining;
            remaining = Vectors.norm(2 * size, next);
        }
        return remaining;
    }

    /** Replaces the vectors from {@code active} on by the leading Schur vectors, and moves the residual behind them. */
    private void truncate(ComplexSchur schur, int active, int kept) {
        double[][] rotated = new double[kept - active][2 * size];
        for (int j = active; j < kept; j++) {
            for (int i = active; i < columns; i++) {
                addMultiple(schur.qRe[i][j], schur.qIm[i][j], basis.get(i), rotated[j - active]);
            }
        }
        for (int j = active; j < kept; j++) {
            basis.set(j, rotated[j - active]);
        }
        System.arraycopy(basis.get(columns), 0, basis.get(kept), 0, 2 * size);
        re[kept] = re[columns];
        im[kept] = im[columns];
        columns = kept;
    }

    /** Finds an eigenvector of the locked triangle by back substitution. */
    private RitzPair pair(int index) {
        double[] yRe = new double[index + 1];
        double[] yIm = new double[index + 1];
        double[] vector = basis.get(index).clone();
        double small = Math.max(SAME * Math.hypot(re[index][index], im[index][index]), EPSILON * norm);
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
            addMultiple(yRe[i], yIm[i], basis.get(i), vector);
        }
        Vectors.scale(2 * size, 1 / Vectors.norm(2 * size, vector), vector, vector);
        return new RitzPair(re[index][index], im[index][index], vector);
    }

    private double[] vector(int index) {
        if (index == basis.size()) {
            basis.add(new double[2 * size]);
        }
        return basis.get(index);
    }

    private double imaginaryDot(double[] x, double[] y) {
        double positive = 0;
        double negative = 0;
        for (int i = 0; i < size; i++) {
            positive += x[i] * y[size + i];
            negative += x[size + i] * y[i];
        }
        return positive - negative;
    }

    private void addMultiple(double aRe, double aIm, double[] x, double[] y) {
        for (int i = 0; i < size; i++) {
            double xRe = x[i];
            double xIm = x[size + i];
            y[i] += aRe * xRe - aIm * xIm;
            y[size + i] += aRe * xIm + aIm * xRe;
        }
    }
}
