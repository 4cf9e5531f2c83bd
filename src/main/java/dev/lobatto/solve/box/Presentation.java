package dev.lobatto.solve.box;

import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.fft.lanes.UnitRoots;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.solve.tensor.Dense;
import dev.lobatto.solve.tensor.DenseMap;
import dev.lobatto.solve.tensor.LineMap;
import dev.lobatto.solve.tensor.Sparse;
import dev.lobatto.solve.tensor.Split;
import dev.lobatto.solve.tensor.TrigonometricMap;
import java.util.ArrayList;
import java.util.List;

/**
 * How a caller stores polynomials of n terms: as values at the ascending Gauss-Lobatto nodes of a family, or as its
 * coefficients. Chebyshev polynomials are solved for as such, and every other family in Legendre series.
 */
public record Presentation(Polynomials family, int size, boolean values) {
    /** Up to this size a dense product beats a cosine transform whose length has a large prime factor. */
    private static final int LARGEST_DENSE = 400;

    public Expansion expansion() {
        return family.equals(Polynomials.chebyshev()) ? Expansion.CHEBYSHEV : Expansion.LEGENDRE;
    }

    /** Returns the nodes on [-1, 1]. */
    public double[] nodes() {
        return expansion() == Expansion.CHEBYSHEV
                ? DiagonalAxis.table(size, j -> -UnitRoots.cos(j, 2L * (size - 1)))
                : family.quadrature(Nodes.LOBATTO, size).nodes();
    }

    boolean isSymmetric() {
        return family.alpha() == family.beta();
    }

    /** Returns whether the maps to and from series cost less than a dense product. */
    public boolean isFast() {
        return isSeries()
                || (values && expansion() == Expansion.CHEBYSHEV && (size > LARGEST_DENSE || isSmooth(size - 1)));
    }

    /** Returns whether the caller stores the series itself. */
    boolean isSeries() {
        return !values && family.equals(expansion().polynomials());
    }

    Split split(int parts) {
        if (parts == 1) {
            return Split.NONE;
        }
        return values ? Split.MIRROR : Split.PARITY;
    }

    /** Returns the map to series or from them. */
    LineMap map(boolean toSeries) {
        if (isSeries()) {
            return new LineMap.Identity(size);
        }
        if (isFast()) {
            double[] ones = DiagonalAxis.table(size, k -> 1);
            return toSeries
                    ? new TrigonometricMap(
                            TrigonometricKind.DCT1,
                            ones,
                            DiagonalAxis.table(size, k -> sign(k) * halvedAtEnds(k) / (size - 1)))
                    : new TrigonometricMap(
                            TrigonometricKind.DCT1,
                            DiagonalAxis.table(size, k -> sign(k) * 0.5 / halvedAtEnds(k)),
                            ones);
        }
        int parts = isSymmetric() ? 2 : 1;
        List<Dense> blocks = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            blocks.add(toSeries ? analysis(part, parts) : synthesis(part, parts));
        }
        Split degrees = parts == 2 ? Split.PARITY : Split.NONE;
        return toSeries
                ? new DenseMap(size, split(parts), blocks, degrees)
                : new DenseMap(size, degrees, blocks, split(parts));
    }

    /** Returns the matrix from one part of a series to the same part of the caller's form. */
    Dense synthesis(int part, int parts) {
        int count = Math.ceilDiv(size - part, parts);
        if (!values) {
            return conversion().block(part, parts);
        }
        if (expansion() == Expansion.CHEBYSHEV) {
            return Dense.of(count, count, (j, k) -> chebyshev(node(j, parts), part + parts * k));
        }
        double[] nodes = nodes();
        double[][] rows = new double[count][];
        for (int j = 0; j < count; j++) {
            rows[j] = Polynomials.legendre().values(size, nodes[node(j, parts)]);
        }
        return Dense.of(count, count, (j, k) -> rows[j][part + parts * k]);
    }

    /** Returns the inverse of {@link #synthesis}. */
    Dense analysis(int part, int parts) {
        if (!values || expansion() != Expansion.CHEBYSHEV) {
            return synthesis(part, parts).inverse();
        }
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

    /** Returns the series that is 1 at one end and 0 at the other Gauss-Lobatto nodes of the expansion. */
    double[] cardinal(boolean high) {
        int degree = size - 1;
        return DiagonalAxis.table(
                size,
                k -> (high ? 1 : sign(k))
                        * (expansion() == Expansion.CHEBYSHEV
                                ? halvedAtEnds(k) / degree
                                : (k == degree ? k : 2 * k + 1.0) / degree / size));
    }

    private Sparse conversion() {
        if (isSeries()) {
            return Sparse.identity(size, size);
        }
        double[][] columns = new double[size][];
        for (int k = 0; k < size; k++) {
            double[] unit = new double[k + 1];
            unit[k] = 1;
            columns[k] = Polynomials.legendre().convert(unit, family);
        }
        return Sparse.banded(size, size, 0, size, (i, k) -> columns[k][i]);
    }

    /** The parts of a mirrored line run inwards from the upper end. */
    private int node(int j, int parts) {
        return parts == 1 ? j : size - 1 - j;
    }

    private double chebyshev(int node, int degree) {
        int period = 2 * (size - 1);
        return UnitRoots.cos((long) (size - 1 - node) * degree % period, period);
    }

    private double halvedAtEnds(int index) {
        return index == 0 || index == size - 1 ? 0.5 : 1;
    }

    private static double sign(int k) {
        return k % 2 == 0 ? 1 : -1;
    }

    private static boolean isSmooth(int length) {
        int rest = length;
        for (int factor = 2; factor <= 7; factor++) {
            while (rest % factor == 0) {
                rest /= factor;
            }
        }
        return rest == 1;
    }
}
