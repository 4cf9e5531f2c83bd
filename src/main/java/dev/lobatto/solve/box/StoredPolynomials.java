package dev.lobatto.solve.box;

import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.family.LobattoMaps;
import dev.lobatto.fft.lanes.UnitRoots;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.ParitySplit;
import java.util.ArrayList;
import java.util.List;

/**
 * How a caller stores polynomials of n terms: as values at the ascending Gauss-Lobatto nodes of a family, or as its
 * coefficients. Chebyshev polynomials are solved for as such, and every other family in Legendre series.
 */
public record StoredPolynomials(Polynomials family, int size, Form form) {
    /** What the entries of a line are. */
    public enum Form {
        VALUES,
        COEFFICIENTS,
        /** The coefficients of the polynomials scaled to be 1 at x = 1. */
        UNIT_COEFFICIENTS
    }

    /** Returns x times a series whose last coefficient is zero. */
    public static double[] timesPosition(Polynomials family, double[] series) {
        double[] product = new double[series.length];
        for (int k = 0; k < series.length - 1; k++) {
            if (series[k] != 0) {
                Polynomials.Step step = family.recurrence(k);
                product[k + 1] += series[k] / step.a();
                product[k] -= series[k] * step.b() / step.a();
                product[Math.max(k - 1, 0)] += k == 0 ? 0 : series[k] * step.c() / step.a();
            }
        }
        return product;
    }

    private boolean values() {
        return form == Form.VALUES;
    }

    public SeriesFamily seriesFamily() {
        return family.equals(Polynomials.chebyshev()) ? SeriesFamily.CHEBYSHEV : SeriesFamily.LEGENDRE;
    }

    /** Returns the nodes on [-1, 1]. */
    public double[] nodes() {
        return seriesFamily() == SeriesFamily.CHEBYSHEV
                ? Matrices.tabulate(size, j -> -UnitRoots.cos(j, 2L * (size - 1)))
                : family.quadrature(Nodes.LOBATTO, size).nodes();
    }

    boolean isSymmetric() {
        return family.alpha() == family.beta();
    }

    /** Returns whether the maps to and from series cost less than a dense product. */
    public boolean isFast() {
        return isSeries() || (isLobatto() && lobatto().isFast());
    }

    private boolean isLobatto() {
        return values() && seriesFamily() == SeriesFamily.CHEBYSHEV;
    }

    private LobattoMaps lobatto() {
        return new LobattoMaps(size);
    }

    /** Returns whether the caller stores the series itself. */
    boolean isSeries() {
        return !values() && family.equals(seriesFamily().polynomials());
    }

    ParitySplit split(int parts) {
        if (parts == 1) {
            return ParitySplit.NONE;
        }
        return values() ? ParitySplit.MIRROR : ParitySplit.PARITY;
    }

    /** Returns the map to series or from them. */
    LineMap map(boolean toSeries) {
        if (isSeries()) {
            return new LineMap.Identity(size);
        }
        if (isLobatto()) {
            return lobatto().map(toSeries);
        }
        int parts = isSymmetric() ? 2 : 1;
        List<Dense> blocks = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            blocks.add(toSeries ? analysis(part, parts) : synthesis(part, parts));
        }
        ParitySplit degrees = parts == 2 ? ParitySplit.PARITY : ParitySplit.NONE;
        return toSeries
                ? new DenseMap(size, split(parts), blocks, degrees)
                : new DenseMap(size, degrees, blocks, split(parts));
    }

    /** Returns the matrix from one part of a series to the same part of the caller's form, which is not the series. */
    Dense synthesis(int part, int parts) {
        int count = Math.ceilDiv(size - part, parts);
        if (!values()) {
            return fromLegendre(part, parts);
        }
        if (seriesFamily() == SeriesFamily.CHEBYSHEV) {
            return lobatto().synthesis(part, parts);
        }
        double[] nodes = nodes();
        double[][] rows = new double[count][];
        for (int j = 0; j < count; j++) {
            rows[j] = Polynomials.legendre().values(size, nodes[lobatto().node(j, parts)]);
        }
        return Dense.of(count, count, (j, k) -> rows[j][part + parts * k]);
    }

    /** Returns the inverse of {@link #synthesis}. */
    Dense analysis(int part, int parts) {
        return isLobatto()
                ? lobatto().analysis(part, parts)
                : synthesis(part, parts).inverse();
    }

    /** Returns the series that is 1 at one end and 0 at the other Gauss-Lobatto nodes of the expansion. */
    double[] cardinal(boolean high) {
        int degree = size - 1;
        return Matrices.tabulate(
                size,
                k -> (high || k % 2 == 0 ? 1 : -1)
                        * (seriesFamily() == SeriesFamily.CHEBYSHEV
                                ? lobatto().halvedAtEnds(k) / degree
                                : (k == degree ? k : 2 * k + 1.0) / degree / size));
    }

    /** Returns the matrix from one part of a Legendre series to the caller's coefficients, by Bonnet's recurrence. */
    public Dense fromLegendre(int part, int parts) {
        int count = Math.ceilDiv(size - part, parts);
        if (family.equals(Polynomials.legendre())) {
            return Dense.identity(count, count);
        }
        double[] scale = form == Form.UNIT_COEFFICIENTS ? family.values(size, 1) : Matrices.tabulate(size, k -> 1);
        double[] entries = new double[Math.multiplyExact(count, count)];
        double[] before = new double[size];
        double[] current = Matrices.tabulate(size, i -> i == 0 ? 1 : 0);
        for (int k = 0; k < size; k++) {
            for (int i = part; k % parts == part && i <= k; i += parts) {
                entries[i / parts * count + k / parts] = scale[i] * current[i];
            }
            double[] next = timesPosition(family, current);
            for (int i = 0; i < size; i++) {
                next[i] = ((2 * k + 1) * next[i] - k * before[i]) / (k + 1);
            }
            before = current;
            current = next;
        }
        return new Dense(count, count, entries);
    }
}
