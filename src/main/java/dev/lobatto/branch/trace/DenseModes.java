package dev.lobatto.branch.trace;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.krylov.GramSchmidt;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * All modes, from the matrix T = (B + shift A)^-1 A. Constraints give T eigenvalues at zero in Jordan blocks, which
 * rounding would scatter into huge growth rates of either sign. So T is first restricted to its own range until it has
 * full rank, which leaves the dynamics on the tangent space of the constraints, whatever their index.
 */
final class DenseModes {

    /** A direction that T shrinks to this part belongs to a constraint: rounding in the solves reaches that far. */
    private static final double RANK_TOLERANCE = 1e-12;

    private static final int MOST_RESTRICTIONS = 4;

    /** A shift is moved if an eigenvalue is nearer than this part of it. */
    private static final double CLEARANCE = 1e-3;

    /** Modes this much faster than the shift may be artefacts: the faster they are, the less roughness it takes. */
    private static final double FAST = 5;

    /** Of a few unknowns most may be fast, as in chemistry. Beside their rates, the slow modes would all seem to be zero. */
    static final int FEW = 32;

    private static final double STIFF = 1.19e3;

    /** A mode with a tail below this is resolved, however fast it is. */
    private static final double SMOOTH = 1e-6;

    /** One shift gives modes up to this many times itself with seven digits. Faster ones are sought from another. */
    private static final double SIGHT = 1e7;

    private DenseModes() {}

    static Spectrum of(Linearization at, double wanted) throws StepFailure {
        List<Mode> modes = new ArrayList<>(all(at, wanted));
        // Without constraints the number of modes is known, so those that are out of sight are missed.
        int expected = at.size() - at.symmetries().size();
        double shift = wanted;
        for (int band = 0; band < 2 && at.size() <= FEW; band++, shift *= SIGHT) {
            double limit = SIGHT * shift;
            if (modes.stream().filter(mode -> mode.size() <= limit).count() >= expected
                    || DenseLu.factor(at.massMatrix(), at.size()).reciprocalCondition() < Tolerances.SINGULAR_DENSE) {
                break;
            }
            double border = Math.sqrt(SIGHT) * shift;
            modes.removeIf(mode -> mode.size() > border);
            all(at, limit).stream().filter(mode -> mode.size() > border).forEach(modes::add);
        }
        return Spectrum.of(modes, typicalRate(modes, wanted, at.size()), true);
    }

    static List<Mode> all(Linearization at, double wanted) throws StepFailure {
        double shift = wanted;
        for (int attempt = 0; attempt < 4; attempt++, shift *= 1.37) {
            int n = at.size();
            double[] inverse = DenseLu.factor(at.matrix(shift), n).solveColumns(at.massMatrix(), n);
            if (Double.isFinite(Vectors.norm(inverse))) {
                List<Mode> modes = modes(at, inverse, shift);
                double used = shift;
                if (modes.stream().noneMatch(mode -> Math.hypot(mode.re() - used, mode.im()) < CLEARANCE * used)) {
                    return modes;
                }
            }
        }
        throw StepFailure.recoverable("the linearised equations are singular at every growth rate");
    }

    private static double typicalRate(List<Mode> modes, double otherwise, int n) {
        double[] sizes = modes.stream()
                .filter(mode -> mode.size() > 1e3 * mode.error())
                .mapToDouble(Mode::size)
                .sorted()
                .toArray();
        if (sizes.length == 0) {
            return otherwise;
        }
        double typical = 1.19 * sizes[Math.min(4, (sizes.length - 1) / 2)];
        return n <= FEW ? Math.min(typical, STIFF * sizes[0]) : typical;
    }

    private static List<Mode> modes(Linearization at, double[] inverse, double shift) {
        int n = at.size();
        List<double[]> columns = rowsOf(Matrices.transpose(inverse, n, n), n);
        columns.forEach(column -> GramSchmidt.REAL.remove(at.symmetries(), column));
        double[] matrix = Matrices.transpose(joined(columns), n, n);
        int size = n;
        @Nullable List<double[]> basis = null;
        for (int pass = 0; pass < MOST_RESTRICTIONS && size > 0; pass++) {
            List<double[]> range = range(matrix, size, 1 / shift);
            int rank = range.size();
            if (rank == size) {
                break;
            }
            double[] rows = joined(range);
            double[] half = MatrixProduct.multiply(rows, matrix, rank, size, size);
            matrix = MatrixProduct.multiply(half, Matrices.transpose(rows, rank, size), rank, size, rank);
            basis = basis == null ? range : rowsOf(MatrixProduct.multiply(rows, joined(basis), rank, size, n), n);
            size = rank;
        }
        List<Mode> modes = new ArrayList<>();
        if (size == 0) {
            return modes;
        }
        Eigensystem system = Eigensystem.ofReal(matrix, size, true);
        for (int k = 0; k < size; k++) {
            Complex theta = new Complex(system.real()[k], system.imaginary()[k]);
            if (theta.abs() * shift > RANK_TOLERANCE) {
                double error = Mode.noise(1 / theta.abs(), shift) * theta.abs() * theta.abs();
                double[] real = lifted(basis, system.vectorsReal(), k, size);
                Mode mode =
                        Mode.ofInverse(theta, shift, error, real, lifted(basis, system.vectorsImaginary(), k, size));
                if (!isArtefact(at, mode, shift)) {
                    modes.add(mode);
                }
            }
        }
        return modes;
    }

    /** Returns whether a mode that would count as growing belongs to the discretisation alone. */
    static boolean isArtefact(Linearization at, Mode mode, double shift) {
        double[] larger = Vectors.norm(mode.real()) > Vectors.norm(mode.imaginary()) ? mode.real() : mode.imaginary();
        return mode.re() >= -mode.error()
                && mode.size() > FAST * shift
                && at.equations().roughness(larger) > Math.max(SMOOTH, 0.1 * Math.pow(shift / mode.size(), 2));
    }

    private static double[] lifted(@Nullable List<double[]> basis, double[] vectors, int k, int size) {
        return basis == null ? row(vectors, k, size) : Vectors.combine(basis, row(vectors, k, size));
    }

    static double[] row(double[] matrix, int k, int width) {
        return Arrays.copyOfRange(matrix, k * width, (k + 1) * width);
    }

    /** Returns an orthonormal basis of the columns, by Gram-Schmidt with the longest first. */
    private static List<double[]> range(double[] matrix, int size, double scale) {
        List<double[]> rest = new ArrayList<>(rowsOf(Matrices.transpose(matrix, size, size), size));
        double least = RANK_TOLERANCE * Math.max(scale, Matrices.largestMagnitude(matrix));
        List<double[]> basis = new ArrayList<>();
        while (!rest.isEmpty()) {
            double[] lengths = rest.stream().mapToDouble(Vectors::norm).toArray();
            int longest = 0;
            for (int i = 1; i < lengths.length; i++) {
                longest = lengths[i] > lengths[longest] ? i : longest;
            }
            double[] next = rest.remove(longest);
            if (!(GramSchmidt.REAL.remove(basis, next) > least)) {
                break;
            }
            double[] unit = Vectors.unit(next);
            basis.add(unit);
            rest.forEach(column -> Vectors.addMultiple(size, -Vectors.dot(size, unit, column), unit, column));
        }
        return basis;
    }

    private static List<double[]> rowsOf(double[] matrix, int width) {
        return IntStream.range(0, matrix.length / width)
                .mapToObj(k -> row(matrix, k, width))
                .toList();
    }

    private static double[] joined(List<double[]> rows) {
        return rows.stream().flatMapToDouble(Arrays::stream).toArray();
    }
}
