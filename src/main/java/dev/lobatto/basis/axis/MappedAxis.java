package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.family.CoordinateMap;
import dev.lobatto.basis.family.MappedPolynomials;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.basis.family.UnitJacobi;
import dev.lobatto.tensor.AxisMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Polynomials of s, where a {@link CoordinateMap} gives x: the rational Chebyshev functions, and intervals whose points
 * crowd into layers. Values come from the fast transforms of the polynomials, and derivatives from matrix products.
 *
 * <p>Equations are tested against dx, with polynomials that vanish at each end: to half the order of the equation on a
 * wall, and once at infinity. Under Dirichlet conditions that is Galerkin's method, which keeps advection and dispersion
 * from growing. Coefficients that grow fast towards infinity get a weight that keeps the far nodes from swamping the rest.
 */
final class MappedAxis extends QuadratureAxis<MappedPolynomials> {
    private static final int SPARE_POINTS = 16;

    private final PolynomialAxis polynomials;

    private final Weighting weighting;

    /** Maps an axis of polynomials on [-1, 1] to the range of the basis. */
    MappedAxis(Basis basis, PolynomialAxis polynomials, CoordinateMap map, Weighting weighting) {
        super(
                basis,
                polynomials.padding,
                new MappedPolynomials(polynomials.family(), map, basis.from(), basis.to(), polynomials.modes));
        this.polynomials = polynomials;

        this.weighting = weighting;
    }

    /** No node lies at infinity, and one lies on each wall. */
    @Override
    public Grid grid() {
        return kept("own", size(), () -> {
            if (functions.map() instanceof CoordinateMap.Line) {
                return gauss(size());
            }
            boolean halfLine = functions.map() instanceof CoordinateMap.HalfLine;
            Grid plain =
                    halfLine ? PointGrid.of(polynomials, Quadrature.radau(size(), -0.5, -0.5)) : polynomials.grid();
            return new Mapped(plain, functions.positions(plain.nodes()), null);
        });
    }

    /** The map is a factor in every term, so even a linear one is taken on a finer grid. */
    @Override
    public Grid productGrid(int degree) {
        int factors = padding == Padding.EXACT ? Math.max(4, degree + 1) : 4;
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

    private Grid gauss(int points) {
        return kept("gauss", points, () -> {
            Grid plain = polynomials.gaussGrid(points);
            double[] nodes = functions.positions(plain.nodes());
            return new Mapped(plain, nodes, functions.weights(nodes, plain::weights));
        });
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
                () -> new MatrixGrid(functions, grid.nodes(), grid.weights(), own -> tests((Mapped) grid, zeros)));
    }

    /** Returns the test functions times the weights, modes by points, each scaled to the sum of its magnitudes. */
    private double[] tests(Mapped grid, int zeros) {
        boolean line = functions.map() instanceof CoordinateMap.Line;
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
    private final class Mapped extends AbstractGrid {
        final Grid plain;
        final MatrixGrid matrices;

        Mapped(Grid plain, double[] nodes, double @Nullable [] weights) {
            super(nodes, weights);
            this.plain = plain;
            this.matrices = new MatrixGrid(functions, nodes, weights, grid -> new double[0]);
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            return (derivative == 0 ? plain : matrices).transform(symmetry, derivative, outer, inner, lines);
        }
    }
}
