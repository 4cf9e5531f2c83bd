package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Quadrature;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** A Legendre or Jacobi axis. Its transforms are direct sums, O(n^2); its grid is the family's Gauss-Lobatto rule. */
final class JacobiAxis extends PolynomialAxis {
    private final Map<List<Object>, Grid> grids = new HashMap<>();

    JacobiAxis(Basis basis, Padding padding) {
        super(basis, padding);
    }

    private synchronized Grid kept(String kind, int points, Supplier<Grid> maker) {
        return grids.computeIfAbsent(List.of(kind, points), key -> maker.get());
    }

    @Override
    public Grid grid() {
        return kept(
                "lobatto", size(), () -> PointGrid.of(this, Quadrature.lobatto(size(), family().a(), family().b())));
    }

    @Override
    Grid gaussGrid(int points) {
        return kept("gauss", points, () -> PointGrid.of(this, Quadrature.gauss(points, family().a(), family().b())));
    }

    @Override
    public Grid quadratureGrid(int degree) {
        int points = (degree + 1) * modes() / 2 + 1;
        return kept("legendre", points, () -> PointGrid.gaussLegendre(this, points));
    }

    @Override
    Grid chebyshevPoints(int points) {
        return kept("chebyshev", points, () -> new PointGrid(this, chebyshevZeros(points)));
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
