package dev.lobatto.basis.family;

import dev.lobatto.fft.lanes.UnitRoots;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.ParitySplit;
import dev.lobatto.tensor.TrigonometricMap;
import java.util.List;

/**
 * The maps between a Chebyshev series of n terms and its values at the ascending Lobatto nodes,
 *
 * <pre>u_j = sum of c_k cos(pi k (n - 1 - j) / (n - 1)),</pre>
 *
 * <p>as a cosine transform of length n - 1, or as matrices for the even and the odd part.
 */
public record LobattoMaps(int size) {
    /** Up to this size a dense product beats a cosine transform whose length has a large prime factor. */
    private static final int LARGEST_DENSE = 400;

    /** Returns whether the cosine transform costs less than the matrices. */
    public boolean isFast() {
        int rest = Math.max(1, size - 1);
        for (int factor = 2; factor <= 7; factor++) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        return rest == 1 || size > LARGEST_DENSE;
    }

    /** Returns the faster form of the map to series, or from them. */
    public LineMap map(boolean toSeries) {
        if (!isFast()) {
            return toSeries
                    ? new DenseMap(
                            size, ParitySplit.MIRROR, List.of(analysis(0, 2), analysis(1, 2)), ParitySplit.PARITY)
                    : new DenseMap(
                            size, ParitySplit.PARITY, List.of(synthesis(0, 2), synthesis(1, 2)), ParitySplit.MIRROR);
        }
        double[] ones = Tables.of(size, _ -> 1);
        return toSeries
                ? new TrigonometricMap(TrigonometricKind.DCT1, ones, ChebyshevPoints.analysisFactors(size, size, true))
                : new TrigonometricMap(
                        TrigonometricKind.DCT1, ChebyshevPoints.synthesisFactors(size, size, true), ones);
    }

    /** Returns the matrix from one of so many parts of a series to the same part of its values. */
    public Dense synthesis(int part, int parts) {
        int count = Math.ceilDiv(size - part, parts);
        return Dense.of(count, count, (j, k) -> chebyshev(node(j, parts), part + parts * k));
    }

    /** Returns the inverse of {@link #synthesis}. */
    public Dense analysis(int part, int parts) {
        int count = Math.ceilDiv(size - part, parts);
        return Dense.of(count, count, (k, j) -> {
            int degree = part + parts * k;
            int node = node(j, parts);
            int mirrorImages = 2 * node == size - 1 ? 1 : parts;
            return 2.0
                    * mirrorImages
                    / (size - 1)
                    * halvedAtEnds(degree)
                    * halvedAtEnds(node)
                    * chebyshev(node, degree);
        });
    }

    /** Returns the node of entry j of a part. The parts of a mirrored line run inwards from the upper end. */
    public int node(int j, int parts) {
        return parts == 1 ? j : size - 1 - j;
    }

    /** Returns the weight of a node or a degree in the sums. */
    public double halvedAtEnds(int index) {
        return index == 0 || index == size - 1 ? 0.5 : 1;
    }

    private double chebyshev(int node, int degree) {
        int period = 2 * (size - 1);
        return UnitRoots.cos((long) (size - 1 - node) * degree % period, period);
    }
}
