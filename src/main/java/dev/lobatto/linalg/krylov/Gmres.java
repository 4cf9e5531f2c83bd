package dev.lobatto.linalg.krylov;

import dev.lobatto.numerics.Heartbeat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Restarted GMRES with a right preconditioner M: each cycle minimises |r - A M y| over the Krylov space of A M. Basis
 * vectors are allocated on first use and kept.
 */
public final class Gmres extends KrylovSolver {
    /** The true residual is checked after each cycle, so the basis may lose three digits before a pass is repeated. */
    private static final GramSchmidt GRAM_SCHMIDT = new GramSchmidt(false, 1e-3);

    private final int restart;
    private final List<double[]> basis = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();
    private final double[] cosines;
    private final double[] sines;
    private final double[] projected;
    private final double[] work;

    /** Prepares for systems of the given size, keeping at most {@code restart} directions. */
    public Gmres(int size, int restart) {
        super(size);
        this.restart = Math.max(1, Math.min(restart, size));
        cosines = new double[this.restart];
        sines = new double[this.restart];
        projected = new double[this.restart + 1];
        work = new double[size];
    }

    @Override
    int cycle(LinearOperator a, LinearOperator preconditioner, double[] r, double[] z, double goal, int maxSteps) {
        System.arraycopy(r, 0, vector(0), 0, size);
        projected[0] = 1;
        estimate = 1;
        int steps = 0;
        int usable = 0;
        while (steps == usable && steps < Math.min(restart, maxSteps) && (steps == 0 || estimate > goal)) {
            Heartbeat.beat();
            preconditioner.apply(vector(steps), work);
            a.apply(work, vector(steps + 1));
            if (rotate(steps, orthonormalise(steps))) {
                usable++;
                estimate = Math.abs(projected[usable]);
            }
            steps++;
        }
        Arrays.fill(work, 0);
        for (int j = usable - 1; j >= 0; j--) {
            double[] column = columns.get(j);
            double weight = projected[j] / column[j];
            Vectors.addMultiple(j, -weight, column, projected);
            Vectors.addMultiple(size, weight, basis.get(j), work);
        }
        preconditioner.apply(work, z);
        return steps;
    }

    private double[] vector(int index) {
        if (index == basis.size()) {
            basis.add(new double[size]);
            columns.add(new double[index + 2]);
        }
        return basis.get(index);
    }

    /** Makes vector {@code j + 1} orthonormal to the earlier ones and returns column j of the Hessenberg matrix. */
    private double[] orthonormalise(int j) {
        double[] next = basis.get(j + 1);
        double[] column = columns.get(j);
        double norm = GRAM_SCHMIDT.remove(basis, j + 1, next, column);
        column[j + 1] = norm;
        if (norm > 0) {
            Vectors.scale(size, 1 / norm, next, next);
        }
        return column;
    }

    /** Extends the QR factorization of the Hessenberg matrix; returns false if the column adds nothing to it. */
    private boolean rotate(int j, double[] column) {
        double length = Vectors.norm(j + 2, column);
        for (int i = 0; i < j; i++) {
            double upper = cosines[i] * column[i] + sines[i] * column[i + 1];
            column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
            column[i] = upper;
        }
        double pivot = Math.hypot(column[j], column[j + 1]);
        if (!(pivot > Math.ulp(length))) {
            return false;
        }
        cosines[j] = column[j] / pivot;
        sines[j] = column[j + 1] / pivot;
        column[j] = pivot;
        projected[j + 1] = -sines[j] * projected[j];
        projected[j] *= cosines[j];
        return true;
    }
}
