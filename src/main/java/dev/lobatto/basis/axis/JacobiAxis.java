package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A Legendre or Jacobi axis. Its grid is the family's Gauss-Lobatto rule, and short transforms are direct sums. */
final class JacobiAxis extends PolynomialAxis {
    /** Matrices with more entries than this are not worth keeping. */
    private static final long LONG = 1 << 23;

    private final Map<List<Object>, Grid> grids = new HashMap<>();

    JacobiAxis(Basis basis, Padding padding) {
        super(basis, padding);
    }

    private Grid own(Nodes kind, int points) {
        Grid sums = PointGrid.of(
                this, Polynomials.jacobi(family().a(), family().b()).quadrature(kind, points));
        return isLong(points) ? LongJacobiGrid.onOwnNodes(this, sums, kind) : sums;
    }

    private boolean isLong(int points) {
        return (long) points * modes() > LONG && points >= modes();
    }

    private boolean isFast(int points) {
        return isLong(points) && family().a() == 0 && family().b() == 0;
    }

    private synchronized Grid kept(String kind, int points, Supplier<Grid> maker) {
        return grids.computeIfAbsent(List.of(kind, points), key -> maker.get());
    }

    @Override
    public Grid grid() {
        return kept("lobatto", size(), () -> own(Nodes.LOBATTO, size()));
    }

    @Override
    Grid gaussGrid(int points) {
        return kept(
                "gauss",
                points,
                () -> isFast(points) ? LongJacobiGrid.onChebyshevNodes(this, points) : own(Nodes.GAUSS, points));
    }

    @Override
    public Grid quadratureGrid(int degree) {
        int points = (degree + 1) * modes() / 2 + 1;
        if (isFast(points)) {
            return gaussGrid(Padding.fastSize((long) degree * modes()));
        }
        return kept("legendre", points, () -> PointGrid.gaussLegendre(this, points));
    }

    @Override
    Grid chebyshevPoints(int points) {
        return isFast(points)
                ? gaussGrid(points)
                : kept("chebyshev", points, () -> new PointGrid(this, chebyshevZeros(points)));
    }

    @Override
    double[] plainIntegrals(int count) {
        double[] integrals = new double[count];
        if (family().a() == 0 && family().b() == 0) {
            integrals[0] = 2;
            return integrals;
        }
        Quadrature rule = Quadrature.gauss(count / 2 + 1, 0, 0);
        double[] nodes = rule.nodes();
        double[] weights = rule.weights();
        double[] row = new double[count];
        for (int j = 0; j < nodes.length; j++) {
            family().evaluate(nodes[j], row, 0, count);
            for (int k = 0; k < count; k++) {
                integrals[k] += weights[j] * row[k];
            }
        }
        return integrals;
    }
}
