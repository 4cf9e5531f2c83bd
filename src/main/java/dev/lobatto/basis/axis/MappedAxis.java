package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.tensor.AxisMatrix;

/**
 * Polynomials of s, where a {@link CoordinateMap} gives x: the rational Chebyshev functions, and intervals whose points
 * crowd into layers. Values come from the fast transforms of the polynomials, and derivatives from matrix products.
 *
 * <p>Equations are tested against dx, with polynomials that vanish at each end: to half the order of the equation on a
 * wall, and once at infinity. Under Dirichlet conditions that is Galerkin's method, which keeps advection and dispersion
 * from growing. Coefficients that grow fast towards infinity get a weight that keeps the far nodes from swamping the rest.
 */
final class MappedAxis extends QuadratureAxis {
    private static final int SPARE_POINTS = 16;

    private final PolynomialAxis polynomials;
    private final CoordinateMap map;
    private final Weighting weighting;

    MappedAxis(Basis basis, Padding padding, Weighting weighting) {
        super(basis, padding);
        this.polynomials = basis.family() == Basis.Family.LEGENDRE
                ? new JacobiAxis(Basis.legendre(size()), padding)
                : new ChebyshevAxis(Basis.chebyshev(size()), padding);
        this.map = CoordinateMap.of(basis);
        this.weighting = weighting;
    }

    /** No node lies at infinity, and one lies on each wall. */
    @Override
    public Grid grid() {
        return kept("own", size(), () -> {
            if (map instanceof CoordinateMap.Line) {
                return gauss(size());
            }
            boolean halfLine = map instanceof CoordinateMap.HalfLine;
            return new Mapped(
                    halfLine ? PointGrid.of(polynomials, Quadrature.radau(size(), -0.5, -0.5)) : polynomials.grid(),
                    false);
        });
    }

    /** The map is a factor in every term, so even a linear one is taken on a finer grid. */
    @Override
    public Grid productGrid(int degree) {
        int factors = padding() == Padding.EXACT ? Math.max(4, degree + 1) : 4;
        return gauss(Padding.fastSize((long) factors * modes() / 2 + SPARE_POINTS));
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return gauss(Padding.fastSize(Math.max(2L, degree) * modes() + SPARE_POINTS));
    }

    @Override
    public Grid probeGrid() {
        return gauss(Padding.fastSize(size() + 1L));
    }

    @Override
    public Grid seriesGrid() {
        return productGrid(1);
    }

    @Override
    MatrixGrid samplingGrid() {
        return ((Mapped) seriesGrid()).matrices;
    }

    @Override
    public Grid gauss(int points) {
        return kept("gauss", points, () -> new Mapped(polynomials.gaussGrid(points), true));
    }

    @Override
    public void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        int side = Ranges.side(basis(), position);
        double s = side != 0 ? side : Math.clamp(map.reference(position), -1, 1);
        polynomials.evaluate(symmetry, 0, s, row);
        if (derivative == 0) {
            return;
        }
        double[] factors = Double.isFinite(position) ? map.chainRule(position, derivative) : new double[derivative + 1];
        double[] slopes = new double[modes()];
        for (int order = 1; order <= derivative; order++) {
            polynomials.evaluate(symmetry, order, s, slopes);
            for (int k = 0; k < slopes.length; k++) {
                row[k] = (order == 1 ? 0 : row[k]) + factors[order] * slopes[k];
            }
        }
    }

    @Override
    AxisMatrix matrix(double[] samples, int derivative, int testOrder) {
        return byQuadrature(samples, derivative, testOrder);
    }

    @Override
    public AxisMatrix conversion(int testOrder) {
        return AxisMatrix.identity(modes(), modes());
    }

    @Override
    public Grid testing(Grid grid, int testOrder) {
        if (testOrder == 0) {
            return grid;
        }
        int zeros = (testOrder + 1) / 2;
        return kept(
                "tests with " + zeros,
                grid.size(),
                () -> new MatrixGrid(this, grid.nodes(), grid.weights(), own -> tests((Mapped) grid, zeros)));
    }

    /** Returns the test functions times the weights, modes by points, each scaled to the sum of its magnitudes. */
    private double[] tests(Mapped grid, int zeros) {
        boolean line = map instanceof CoordinateMap.Line;
        boolean bounded = Double.isFinite(basis().to());
        int below = line ? 1 : zeros;
        int above = bounded ? zeros : 1;
        UnitJacobi family = line ? polynomials.family() : new UnitJacobi(bounded ? zeros : 0, zeros);
        double damping = bounded ? 0 : Math.max(0, Math.ceil(weighting.growth()) - (line ? 2 : 0));
        double[] references = grid.plain.nodes();
        int points = references.length;
        double[] matrix = new double[modes() * points];
        double[] sizes = new double[modes()];
        double[] row = new double[modes()];
        for (int j = 0; j < points; j++) {
            double s = references[j];
            double nearness = line ? Math.sqrt((1 - s) * (1 + s)) : 1 - s;
            double weight =
                    grid.weights()[j] * Math.pow(1 + s, below) * Math.pow(1 - s, above) * Math.pow(nearness, damping);
            family.evaluate(s, row, 0, modes());
            for (int k = 0; k < row.length; k++) {
                matrix[k * points + j] = weight * row[k];
                sizes[k] += Math.abs(weight * row[k]);
            }
        }
        return Tables.of(matrix.length, at -> matrix[at] / sizes[at / points]);
    }

    /** The image of a grid of the polynomials. */
    private final class Mapped implements Grid {
        final Grid plain;
        final MatrixGrid matrices;

        Mapped(Grid plain, boolean quadrature) {
            this.plain = plain;
            double[] references = plain.nodes();
            double[] nodes = Tables.of(
                    references.length,
                    j -> Math.abs(references[j]) == 1
                            ? Ranges.fromReference(basis(), references[j])
                            : map.position(references[j]));
            this.matrices = new MatrixGrid(
                    MappedAxis.this, nodes, quadrature ? weights(nodes) : new double[0], grid -> new double[0]);
        }

        /** On the line the rule is that of midpoints in the angle whose cosine is s. */
        private double[] weights(double[] nodes) {
            if (map instanceof CoordinateMap.Line(double length)) {
                return Tables.of(nodes.length, j -> Math.PI / nodes.length * (length + nodes[j] * nodes[j] / length));
            }
            double[] ofReference = plain.weights();
            return Tables.of(
                    nodes.length, j -> ofReference[j] / map.slope(nodes[j]).value());
        }

        @Override
        public int size() {
            return plain.size();
        }

        @Override
        public double[] nodes() {
            return matrices.nodes();
        }

        @Override
        public double[] weights() {
            return matrices.weights().length == 0 ? Grid.super.weights() : matrices.weights();
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            return (derivative == 0 ? plain : matrices).transform(symmetry, derivative, outer, inner, lines);
        }
    }
}
