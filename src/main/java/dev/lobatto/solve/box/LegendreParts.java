package dev.lobatto.solve.box;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.solve.walls.CompactBasis;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.ParitySplit;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The Legendre polynomials of unit mean square on an interval, as one part or as those of even and of odd degree.
 *
 * @param form the coefficients that the caller stores
 * @param stretch 2 over the length of the interval
 */
public record LegendreParts(StoredPolynomials form, double stretch, int parts) {
    /** Returns the root mean square of P_k. */
    static double norm(int k) {
        return 1 / Math.sqrt(2 * k + 1.0);
    }

    public int size() {
        return form.size();
    }

    /** Returns the number of polynomials in a part. */
    public int count(int part) {
        return Math.ceilDiv(size() - part, parts);
    }

    /** Returns the part that a place of a split line belongs to. */
    int partAt(int place) {
        return place < count(0) ? 0 : 1;
    }

    /** Returns the map from a right-hand side to its inner products with the functions of each part. */
    LineMap forward(List<Dense> functions) {
        return map(
                form.split(parts),
                ParitySplit.NONE,
                part -> functions
                        .get(part)
                        .transposed()
                        .times(fromOrthonormal(part).inverse()));
    }

    /** Returns the map from the amplitudes of the functions of each part to the caller's series. */
    LineMap backward(List<Dense> functions) {
        return map(
                ParitySplit.NONE,
                form.split(parts),
                part -> fromOrthonormal(part).times(functions.get(part)));
    }

    /** Returns functions padded with zeros to a square matrix; the first is made exactly 1 if it is the constant. */
    static Dense padded(Dense functions, boolean constant) {
        int count = functions.rows();
        return Dense.of(
                count,
                count,
                (i, k) -> constant && k == 0 ? (i == 0 ? 1 : 0) : k < functions.columns() ? functions.at(i, k) : 0);
    }

    /** Returns the derivatives of the given orders of P_0 to P_(n-1), as rows: those at -1 and then those at 1. */
    public static Dense endDerivatives(int n, List<Integer> low, List<Integer> high) {
        return Dense.of(
                low.size() + high.size(),
                n,
                (c, k) -> c < low.size()
                        ? (k % 2 == 0 ? 1 : -1) * CompactBasis.endRatio(Polynomials.legendre(), k, low.get(c), false)
                        : CompactBasis.endRatio(Polynomials.legendre(), k, high.get(c - low.size()), true));
    }

    /** Returns the matrix from one part of a series to the caller's coefficients. */
    private Dense fromOrthonormal(int part) {
        Dense conversion = form.fromLegendre(part, parts);
        return Dense.of(count(part), count(part), (i, k) -> conversion.at(i, k) / norm(part + parts * k));
    }

    /** Returns a derivative of the columns of a matrix, which are series in one part. An odd one lies in the other. */
    public Dense derivative(Dense series, int part, int order) {
        int columns = series.columns();
        Dense whole = Dense.of(size(), columns, (k, j) -> k % parts == part ? series.at(k / parts, j) / norm(k) : 0);
        for (int done = 0; done < order; done++) {
            SeriesFamily.LEGENDRE.differentiate(whole.entries(), 1, size(), columns, stretch);
        }
        int target = (part + order) % parts;
        return Dense.of(count(target), columns, (i, j) -> whole.at(target + parts * i, j) * norm(target + parts * i));
    }

    /** Returns the map that has the given block for each part. */
    public LineMap map(ParitySplit input, ParitySplit output, IntFunction<Dense> block) {
        return new DenseMap(
                size(), input, IntStream.range(0, parts).mapToObj(block).toList(), output);
    }
}
