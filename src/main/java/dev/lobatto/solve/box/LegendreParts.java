package dev.lobatto.solve.box;

import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.Split;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * The Legendre polynomials of unit mean square on an interval, as one part or as those of even and of odd degree.
 *
 * @param form the coefficients that the caller stores
 * @param stretch 2 over the length of the interval
 */
public record LegendreParts(Presentation form, double stretch, int parts) {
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

    /** Returns how the caller's lines are split. */
    public Split split() {
        return form.split(parts);
    }

    /** Returns the matrix from one part of a series to the caller's coefficients. */
    public Dense fromOrthonormal(int part) {
        Dense conversion = form.fromLegendre(part, parts);
        return Dense.of(count(part), count(part), (i, k) -> conversion.at(i, k) / norm(part + parts * k));
    }

    public Dense toOrthonormal(int part) {
        return fromOrthonormal(part).inverse();
    }

    /** Returns a derivative of the columns of a matrix, which are series in one part. An odd one lies in the other. */
    public Dense derivative(Dense series, int part, int order) {
        int columns = series.columns();
        Dense whole = Dense.of(size(), columns, (k, j) -> k % parts == part ? series.at(k / parts, j) / norm(k) : 0);
        for (int done = 0; done < order; done++) {
            Expansion.LEGENDRE.differentiate(whole.entries(), 1, size(), columns, stretch);
        }
        int target = (part + order) % parts;
        return Dense.of(count(target), columns, (i, j) -> whole.at(target + parts * i, j) * norm(target + parts * i));
    }

    /** Returns the map that has the given block for each part. */
    public LineMap map(Split input, Split output, IntFunction<Dense> block) {
        return new DenseMap(
                size(), input, IntStream.range(0, parts).mapToObj(block).toList(), output);
    }
}
