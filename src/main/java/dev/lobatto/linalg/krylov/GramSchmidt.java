package dev.lobatto.linalg.krylov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Modified Gram-Schmidt: x becomes x - (q* x) q for each q of an orthonormal basis in turn. A pass that cancels much of x
 * leaves rounding errors along the basis, so it is repeated. Twice is enough (Parlett, <i>The Symmetric Eigenvalue
 * Problem</i>, section 6.9).
 *
 * @param complex whether a vector holds real parts and then imaginary parts
 * @param repeatBelow the ratio of what remains to what was removed, below which there is a second pass
 */
public record GramSchmidt(boolean complex, double repeatBelow) {
    /** Makes real vectors orthogonal to rounding. */
    public static final GramSchmidt REAL = new GramSchmidt(false, 1);

    /** Makes complex vectors orthogonal to rounding. */
    public static final GramSchmidt COMPLEX = new GramSchmidt(true, 1);

    /** Removes from x its parts along a basis, and returns the norm that remains. */
    public double remove(List<double[]> basis, double[] x) {
        return remove(basis, basis.size(), x, new double[2 * basis.size()]);
    }

    /** Does so for the first vectors of a basis, and stores the weights: real parts, and then any imaginary parts. */
    double remove(List<double[]> basis, int count, double[] x, double[] weights) {
        Arrays.fill(weights, 0);
        double remaining = 0;
        for (int pass = 0; pass < 2; pass++) {
            for (int i = 0; i < count; i++) {
                double[] along = basis.get(i);
                double overlap = Vectors.dot(x.length, along, x);
                weights[i] += overlap;
                if (complex) {
                    double imaginary = Vectors.imaginaryDot(along, x);
                    weights[count + i] += imaginary;
                    Vectors.addComplexMultiple(-overlap, -imaginary, along, x);
                } else {
                    Vectors.addMultiple(x.length, -overlap, along, x);
                }
            }
            remaining = Vectors.norm(x);
            if (remaining > repeatBelow * Vectors.norm(complex ? 2 * count : count, weights)) {
                break;
            }
        }
        return remaining;
    }

    /** Returns an orthonormal basis of some vectors, less those that add a part no longer than {@code least}. */
    public List<double[]> basis(List<double[]> vectors, double least) {
        List<double[]> basis = new ArrayList<>();
        for (double[] vector : vectors) {
            double[] rest = vector.clone();
            if (remove(basis, rest) > least) {
                basis.add(Vectors.unit(rest));
            }
        }
        return basis;
    }
}
