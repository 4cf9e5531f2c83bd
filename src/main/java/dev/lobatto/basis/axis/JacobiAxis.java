package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;

/** A Legendre or Jacobi axis. Its grid is the family's Gauss-Lobatto rule, and short transforms are direct sums. */
final class JacobiAxis extends PolynomialAxis {

    JacobiAxis(Basis basis, Padding padding) {
        super(basis, padding);
    }

    private Grid own(Nodes kind, int points) {
        Grid sums = PointGrid.of(
                this, Polynomials.jacobi(family().a(), family().b()).quadrature(kind, points));
        return isLong(points) ? LongJacobiGrid.onOwnNodes(this, sums, kind) : sums;
    }

    private boolean isLong(int points) {
        return (long) points * modes() > PointGrid.MOST_KEPT_ENTRIES && points >= modes();
    }

    private boolean isLegendre() {
        return basis.alpha() == 0 && basis.beta() == 0;
    }

    private boolean isFast(int points) {
        return isLong(points) && isLegendre();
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
        if (isLegendre()) {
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
