package dev.lobatto.basis.axis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.RangeEnds;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds each trait to what the functions of the axis do. A new family is tested as soon as it has a name. */
class AxisTraitsTest {
    private static final int SIZE = 12;

    static Stream<Basis> bases() {
        return Stream.concat(
                Arrays.stream(Basis.Family.values())
                        .map(family -> Basis.of(family).size(SIZE)),
                Stream.of(
                        Basis.fourier(SIZE + 1).on(-1, 2),
                        Basis.jacobi(SIZE, 1, 0.5).on(1, 4),
                        Basis.rational(SIZE).on(1, Double.POSITIVE_INFINITY).scale(2),
                        Basis.chebyshev(SIZE).withLayerAt(0.2, 0.1),
                        Basis.legendre(SIZE).withWallLayers(0.1)));
    }

    @ParameterizedTest
    @MethodSource("bases")
    void onlyAPeriodicAxisHasTheSameValuesAtBothEnds(Basis basis) {
        Axis axis = Axis.of(basis, Padding.NONE);
        double[] upper = row(axis, Symmetry.NONE, 0, basis.to());
        boolean joined =
                Double.isFinite(basis.to()) && distance(row(axis, Symmetry.NONE, 0, basis.from()), upper) < 1e-12;
        assertEquals(joined, axis.traits().isPeriodic());
        assertEquals(joined, Ranges.side(basis, basis.to()) == 0);
    }

    @ParameterizedTest
    @MethodSource("bases")
    void farOutTheFunctionsVanishOrTendToLimits(Basis basis) {
        Axis axis = Axis.of(basis, Padding.NONE);
        boolean unbounded = Double.isInfinite(basis.to());
        double[] far = row(axis, Symmetry.NONE, 0, Math.min(basis.to(), 1e12));
        assertArrayEquals(row(axis, Symmetry.NONE, 0, basis.to()), far, 1e-8);
        assertEquals(unbounded, axis.traits().isUnbounded());
        assertEquals(Tables.largest(far, 0) == 0, axis.traits().vanishesAtInfinity());
        assertEquals(unbounded && Tables.largest(far, 0) > 0, axis.traits().hasLimitsAtInfinity());
    }

    @ParameterizedTest
    @MethodSource("bases")
    void onlyAnAxisWithParityHeedsTheSymmetry(Basis basis) {
        Axis axis = Axis.of(basis, Padding.NONE);
        double x = Ranges.inside(basis);
        boolean heeds = distance(row(axis, Symmetry.SINE, 0, x), row(axis, Symmetry.COSINE, 0, x)) > 0;
        assertEquals(heeds, axis.traits().hasParity());
        for (int walls = 0; heeds && walls < 4; walls++) {
            Symmetry symmetry = Symmetry.of(walls % 2 == 1, walls / 2 == 1);
            assertEquals(0, Tables.largest(row(axis, symmetry, 1 - walls % 2, basis.from()), 0), 1e-13);
            assertEquals(0, Tables.largest(row(axis, symmetry, 1 - walls / 2, basis.to()), 0), 1e-13);
        }
    }

    @ParameterizedTest
    @MethodSource("bases")
    void modesAreUncoupledWhereEachIsAnEigenfunctionOfTheSecondDerivative(Basis basis) {
        Axis axis = Axis.of(basis, Padding.NONE);
        double x = Ranges.inside(basis);
        int mode = axis.modes() - 1;
        double[] ratios = Tables.of(
                2,
                j -> row(axis, Symmetry.NONE, 2, x + 0.1 * j)[mode] / row(axis, Symmetry.NONE, 0, x + 0.1 * j)[mode]);
        boolean coupled = Math.abs(ratios[1] / ratios[0] - 1) > 1e-10;
        assertEquals(coupled, axis.traits().couplesModes());
        assertEquals(coupled, axis instanceof BandedAxis);
        assertEquals(!coupled, axis instanceof WaveAxis);
    }

    @ParameterizedTest
    @MethodSource("bases")
    void aPolynomialAxisHasItsPolynomialsAndNarrowBands(Basis basis) {
        Axis axis = Axis.of(basis, Padding.NONE);
        double x = Ranges.inside(basis);
        boolean polynomial = Tables.largest(row(axis, Symmetry.NONE, SIZE, x), 0) == 0;
        assertEquals(polynomial, axis.traits().isPolynomial());
        assertEquals(!polynomial && axis instanceof BandedAxis, axis.traits().isStretched());
        if (polynomial) {
            double[] atEnd = axis.traits().polynomials().values(SIZE, 1);
            double[] inside =
                    axis.traits().polynomials().values(SIZE, RangeEnds.toReference(basis.from(), basis.to(), x));
            assertArrayEquals(Tables.of(SIZE, k -> inside[k] / atEnd[k]), row(axis, Symmetry.NONE, 0, x), 1e-13);
            AxisMatrix slope = ((BandedAxis) axis).operator(new double[] {1}, 1, 2);
            assertTrue(slope.lower() <= 0 && slope.upper() <= 3);
        }
    }

    @ParameterizedTest
    @MethodSource("bases")
    void everyGridGivesTheSumsOfTheFunctionsAtItsNodes(Basis basis) {
        Axis axis = Axis.of(basis, Padding.EXACT);
        double[] series =
                new Random(1).doubles((long) axis.parts() * axis.modes(), -1, 1).toArray();
        try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
            for (Grid grid : new Grid[] {
                axis.grid(), axis.closedGrid(), axis.productGrid(2), axis.quadratureGrid(2), axis.probeGrid()
            }) {
                for (int order = 0; order < 3; order++) {
                    double[] values = new double[grid.size()];
                    double[] sums = new double[grid.size()];
                    grid.transform(Symmetry.NONE, order, 1, 1, lines).synthesize(series, 0, values, 0);
                    new PointGrid(axis, grid.nodes())
                            .transform(Symmetry.NONE, order, 1, 1, lines)
                            .synthesize(series, 0, sums, 0);
                    assertArrayEquals(sums, values, 1e-12 * Tables.largest(sums, 0));
                }
            }
        }
    }

    private static double[] row(Axis axis, Symmetry symmetry, int derivative, double position) {
        double[] row = new double[axis.parts() * axis.modes()];
        axis.evaluate(symmetry, derivative, position, row);
        return row;
    }

    private static double distance(double[] a, double[] b) {
        return Tables.largest(Tables.of(a.length, k -> a[k] - b[k]), 0);
    }
}
