package dev.lobatto.branch.trace;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.GramSchmidt;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.DenseWork;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operators of some equations at one place, with their matrices and approximate inverses made on demand. */
final class Linearization {
    /** Exact inverses are a last resort, which a branch may need about so many times. */
    private static final int RESCUES = 10;

    /** A symmetry that moves less than this part of the state leaves it alone. */
    private static final double UNMOVED = 1e-7;

    private final Equations equations;
    private final int n;
    private final boolean direct;
    private final double[] work;
    private List<double[]> symmetries = List.of();
    private double @Nullable [] jacobian;
    private double @Nullable [] mass;
    private @Nullable LinearOperator inverse;
    private double inverseShift;
    private boolean denseInverse;

    Linearization(Equations equations, boolean matrixFree) {
        this.equations = equations;
        this.n = equations.size();
        this.direct = isDirect(n, matrixFree);
        this.work = new double[n];
    }

    /** Returns whether a system is solved by matrices; the smallest are, even if iterations were asked for. */
    static boolean isDirect(int size, boolean matrixFree) {
        return DenseWork.EIGENSYSTEM.isCheap(matrixFree ? 4.0 * size : size);
    }

    Equations equations() {
        return equations;
    }

    int size() {
        return n;
    }

    boolean isDirect() {
        return direct;
    }

    void moveTo(double[] z, Scales scales) {
        equations.linearize(z);
        symmetries = GramSchmidt.REAL.basis(equations.symmetries(z, scales.state()), UNMOVED * scales.state());
        jacobian = null;
        mass = null;
        inverse = null;
        denseInverse = false;
    }

    /** Returns an orthonormal basis of the directions along which every state is as good as this one. */
    List<double[]> symmetries() {
        return symmetries;
    }

    /** Returns A v. */
    double[] mass(double[] v) {
        double[] rows = new double[n];
        equations.mass(v, rows);
        return rows;
    }

    /** Stores (B + shift A) v. */
    void shifted(double shift, double[] v, double[] rows) {
        equations.jacobian(v, rows);
        if (shift != 0) {
            equations.mass(v, work);
            Vectors.addMultiple(n, shift, work, rows);
        }
    }

    /** Returns the matrix B + shift A, which must not be changed. */
    double[] matrix(double shift) {
        if (jacobian == null) {
            jacobian = tabulate(equations::jacobian);
        }
        return shift == 0 ? jacobian : Vectors.plus(jacobian, shift, massMatrix());
    }

    /** Returns the matrix A, which must not be changed. */
    double[] massMatrix() {
        if (mass == null) {
            mass = tabulate(equations::mass);
        }
        return mass;
    }

    /** Returns an approximation to the inverse of B + shift A, which lasts until another is asked for. */
    LinearOperator inverse(double shift) {
        if (inverse == null || inverseShift != shift) {
            Optional<LinearOperator> fast = direct || denseInverse ? Optional.empty() : equations.preconditioner(shift);
            denseInverse = fast.isEmpty();
            inverseShift = shift;
            inverse = fast.orElseGet(() -> factored(shift));
        }
        return inverse;
    }

    /** Changes to exact inverses at this place; returns false if they are in use already, or would be too large. */
    boolean improveInverse() {
        if (denseInverse || !DenseWork.FACTORS.isAffordable(n, RESCUES)) {
            return false;
        }
        denseInverse = true;
        inverse = null;
        return true;
    }

    private LinearOperator factored(double shift) {
        DenseLu factors = DenseLu.factor(matrix(shift), n);
        return (rows, x) -> {
            System.arraycopy(rows, 0, x, 0, n);
            factors.solve(x, 0);
        };
    }

    private double[] tabulate(LinearOperator operator) {
        double[] matrix = new double[Math.multiplyExact(n, n)];
        double[] unit = new double[n];
        for (int column = 0; column < n; column++) {
            unit[column] = 1;
            operator.apply(unit, work);
            unit[column] = 0;
            for (int row = 0; row < n; row++) {
                matrix[row * n + column] = work[row];
            }
        }
        return matrix;
    }
}
