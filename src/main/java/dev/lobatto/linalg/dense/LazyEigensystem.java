package dev.lobatto.linalg.dense;

import dev.lobatto.ffi.Lapack;
import dev.lobatto.numerics.Heartbeat;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The eigenvalues of a matrix, each of whose eigenvectors is found when it is asked for, by inverse iteration on the
 * {@link Hessenberg} form in O(n^2) operations. A column of zeros has the eigenvalue zero, which is left out with its row and
 * column. Not thread-safe.
 */
public final class LazyEigensystem {
    /** Up to this order {@link QrIteration} is faster than LAPACK's blocked iteration. */
    private static final int LARGEST_IN_JAVA = 200;

    /** Eigenvalues that differ by less than this part may be copies of one, and need independent vectors. */
    private static final double CLUSTERED = 1e-11;

    /** A shift this part away from a multiple eigenvalue favours none of its copies. */
    private static final double IMPARTIAL_OFFSET = 1e-13;

    private final ComplexMatrix matrix;
    private final int[] kept;
    private final Eigensystem values;

    /** The eigenvectors of the Hessenberg form that have been found, each as its two parts. */
    private final double[] @Nullable [][] found;

    private @Nullable Hessenberg hessenberg;

    /** Finds the eigenvalues of a matrix, which must stay as it is. It fails as {@link Eigensystem} does. */
    public LazyEigensystem(ComplexMatrix matrix) {
        this.matrix = matrix;
        double[] sums = new double[matrix.order()];
        for (int i = 0; i < sums.length; i++) {
            matrix.addMagnitudes(i, sums);
        }
        if (!Double.isFinite(Matrices.largestMagnitude(sums))) {
            throw new SolveFailedException("the linear solver gave no finite answer");
        }
        kept = IntStream.range(0, sums.length).filter(j -> sums[j] != 0).toArray();
        int n = kept.length;
        found = new double[n][][];

        if (n > LARGEST_IN_JAVA && Lapack.available()) {
            ComplexMatrix part = matrix.select(kept);
            double[] re = ComplexMatrix.flat(part.re());
            values = part.real()
                    ? Eigensystem.ofReal(re, n, false)
                    : Eigensystem.ofComplex(re, ComplexMatrix.flat(part.im()), n, false);
        } else {
            values = QrIteration.of(hessenberg().form);
        }
    }

    private Hessenberg hessenberg() {
        if (hessenberg == null) {
            hessenberg = new Hessenberg(matrix.select(kept));
        }
        return hessenberg;
    }

    /** Returns the eigenvalues, without vectors. */
    public Eigensystem values() {
        return values;
    }

    /** Returns the real and the imaginary part of an eigenvector, of any length. Its eigenvalue must not be zero. */
    public double[][] vector(int index) {
        double[] re = reduced(index)[0].clone();
        double[] im = reduced(index)[1].clone();
        hessenberg().lift(re, im);
        int n = matrix.order();
        double[][] whole = {new double[n], new double[n]};
        for (int i = 0; i < kept.length; i++) {
            whole[0][kept[i]] = re[i];
            whole[1][kept[i]] = im[i];
        }
        double size = magnitude(index);
        double a = values.real()[index] / size;
        double b = values.imaginary()[index] / size;
        double[] sum = new double[2];
        for (int i = 0; i < n && kept.length < n; i++) {
            if (Arrays.binarySearch(kept, i) < 0) {
                matrix.dot(i, whole[0], whole[1], 0, n, sum);
                whole[0][i] = (sum[0] * a + sum[1] * b) / ((a * a + b * b) * size);
                whole[1][i] = (sum[1] * a - sum[0] * b) / ((a * a + b * b) * size);
            }
        }
        return whole;
    }

    private double magnitude(int index) {
        return Math.abs(values.real()[index]) + Math.abs(values.imaginary()[index]);
    }

    private double[][] reduced(int index) {
        double[][] vector = found[index];
        if (vector == null) {
            Heartbeat.beat();
            vector = iterate(index);
            found[index] = vector;
        }
        return vector;
    }

    /**
     * Each step starts orthogonal to the earlier copies of the eigenvalue. It does not end so, since the copies of a defective
     * eigenvalue share their vector.
     */
    private double[][] iterate(int index) {
        int n = kept.length;
        double size = magnitude(index);
        double a = values.real()[index];
        double b = values.imaginary()[index];
        List<double[][]> earlier = new ArrayList<>();
        int copies = 0;
        for (int k = 0; k < n; k++) {
            if (Math.abs(values.real()[k] - a) + Math.abs(values.imaginary()[k] - b) <= CLUSTERED * size) {
                copies++;
                if (k < index) {
                    double[][] other = {reduced(k)[0].clone(), reduced(k)[1].clone()};
                    if (orthonormalise(other, earlier) > CLUSTERED) {
                        earlier.add(other);
                    }
                }
            }
        }
        ComplexMatrix shifted = hessenberg().form.copy(b != 0);
        for (int i = 0; i < n; i++) {
            shifted.add(i, i, -a - (copies > 1 ? IMPARTIAL_OFFSET * size : 0), -b);
        }
        ComplexLu factors = new ComplexLu(shifted, Tolerances.EPSILON * size);
        SplittableRandom random = new SplittableRandom(index);
        double[][] vector = {Matrices.tabulate(n, _ -> random.nextDouble(-1, 1)), new double[n]};
        for (int step = 0; step < (copies > 1 ? 3 : 2); step++) {
            double[][] start = {vector[0].clone(), vector[1].clone()};
            vector = orthonormalise(start, earlier) > 0 ? start : vector;
            factors.solve(vector[0], vector[1]);
            orthonormalise(vector, List.of());
        }
        return vector;
    }

    /** Removes the parts along some orthonormal vectors, scales what is left to length 1, and returns the length that it had. */
    private static double orthonormalise(double[][] x, List<double[][]> basis) {
        double[] re = x[0];
        double[] im = x[1];
        for (double[][] q : basis) {
            double a = 0;
            double b = 0;
            for (int i = 0; i < re.length; i++) {
                a += q[0][i] * re[i] + q[1][i] * im[i];
                b += q[0][i] * im[i] - q[1][i] * re[i];
            }
            for (int i = 0; i < re.length; i++) {
                re[i] -= a * q[0][i] - b * q[1][i];
                im[i] -= a * q[1][i] + b * q[0][i];
            }
        }
        double inverse = 1 / Math.max(Matrices.largestMagnitude(re), Matrices.largestMagnitude(im));
        double squares = 0;
        for (int i = 0; i < re.length; i++) {
            squares += (inverse * re[i]) * (inverse * re[i]) + (inverse * im[i]) * (inverse * im[i]);
        }
        double factor = inverse / Math.sqrt(squares);
        for (int i = 0; i < re.length; i++) {
            re[i] *= factor;
            im[i] *= factor;
        }
        return 1 / factor;
    }
}
