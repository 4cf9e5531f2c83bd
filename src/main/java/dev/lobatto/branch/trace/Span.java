package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Linear combinations and orthonormal bases, in the Euclidean inner product. Results are new arrays. */
final class Span {
    private Span() {}

    static double[] times(double factor, double[] x) {
        double[] product = new double[x.length];
        Vectors.scale(x.length, factor, x, product);
        return product;
    }

    /** Returns x + factor y, where y may be the shorter. */
    static double[] plus(double[] x, double factor, double[] y) {
        double[] sum = x.clone();
        Vectors.addMultiple(y.length, factor, y, sum);
        return sum;
    }

    static double norm(double[] x) {
        return Vectors.norm(x.length, x);
    }

    /** Returns the norm of the state of a place. */
    static double stateNorm(double[] z) {
        return Vectors.norm(z.length - 1, z);
    }

    /** Returns x followed by one more number. */
    static double[] append(double[] x, double last) {
        double[] longer = Arrays.copyOf(x, x.length + 1);
        longer[x.length] = last;
        return longer;
    }

    /** Removes from x, in place, its parts along an orthonormal basis, and returns their weights. */
    static double[] remove(List<double[]> basis, double[] x) {
        double[] weights = new double[basis.size()];
        double length = norm(x);
        double before = Double.POSITIVE_INFINITY;
        for (int pass = 0; pass < 2 && length < 0.1 * before && !basis.isEmpty(); pass++) {
            for (int i = 0; i < weights.length; i++) {
                double overlap = Vectors.dot(x.length, basis.get(i), x);
                Vectors.addMultiple(x.length, -overlap, basis.get(i), x);
                weights[i] += overlap;
            }
            before = length;
            length = norm(x);
        }
        return weights;
    }

    /** Returns an orthonormal basis of some vectors, less those that add a part shorter than {@code least}. */
    static List<double[]> basis(List<double[]> vectors, double least) {
        List<double[]> basis = new ArrayList<>();
        for (double[] vector : vectors) {
            double[] rest = vector.clone();
            remove(basis, rest);
            if (norm(rest) > least) {
                basis.add(times(1 / norm(rest), rest));
            }
        }
        return basis;
    }

    /** Returns the sum of the first vectors of a list, with weights from an offset. */
    static double[] combine(List<double[]> vectors, int count, double[] weights, int offset) {
        double[] sum = new double[vectors.getFirst().length];
        for (int i = 0; i < count; i++) {
            Vectors.addMultiple(sum.length, weights[offset + i], vectors.get(i), sum);
        }
        return sum;
    }
}
