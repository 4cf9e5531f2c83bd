package dev.lobatto.basis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.plan.InvalidInputException;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class PolynomialsTest {
    private static final Polynomials CHEBYSHEV = Polynomials.chebyshev();
    private static final Polynomials LEGENDRE = Polynomials.legendre();

    static List<Polynomials> families() {
        return List.of(
                CHEBYSHEV,
                LEGENDRE,
                Polynomials.jacobi(-0.5, -0.5),
                Polynomials.jacobi(0.5, -0.5),
                Polynomials.jacobi(-0.25, -0.75),
                Polynomials.jacobi(2, 0.3));
    }

    @Test
    void valuesMatchClosedForms() {
        assertEquals(Math.cos(40 * Math.acos(0.3)), CHEBYSHEV.values(41, 0.3)[40], 1e-14);
        assertEquals((35 * 0.0081 - 30 * 0.09 + 3) / 8, LEGENDRE.values(5, 0.3)[4], 1e-16);
        assertEquals(56, Polynomials.jacobi(3, 1.5).values(6, 1)[5], 1e-13);
        assertEquals(new Polynomials.Step(1.5, 0, 0.5), LEGENDRE.recurrence(1));
    }

    @ParameterizedTest
    @MethodSource("families")
    void areOrthogonalWithTheirNorms(Polynomials family) {
        Quadrature rule = family.quadrature(Nodes.GAUSS, 9);
        for (int pair = 0; pair < 81; pair++) {
            int j = pair / 9;
            int k = pair % 9;
            double product = rule.integrate(x -> family.values(9, x)[j] * family.values(9, x)[k]);
            assertEquals(j == k ? family.squaredNorms(9)[k] : 0, product, 1e-14);
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void interpolateDifferentiateAndIntegrate(Polynomials family) {
        double[] series = family.interpolate(x -> Math.sin(3 * x + 1), 28);
        double[] points = new Random(1).doubles(333, -1, 1).toArray();
        double[] values = family.evaluate(series, points);
        double[] slopes = family.evaluate(family.derivative(series), points);
        double[] areas = new double[points.length];
        family.evaluate(family.integral(series), MemorySegment.ofArray(points), MemorySegment.ofArray(areas));
        for (int i = 0; i < points.length; i++) {
            assertEquals(Math.sin(3 * points[i] + 1), values[i], 5e-14);
            assertEquals(3 * Math.cos(3 * points[i] + 1), slopes[i], 1e-11);
            assertEquals((Math.cos(2) - Math.cos(3 * points[i] + 1)) / 3, areas[i], 5e-15);
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void theDerivativeUndoesTheIntegralOfManySeries(Polynomials family) {
        double[] series = new Random(1).doubles(100 * 43, -1, 1).toArray();
        double[] back = family.derivative(family.integral(series, 43), 43);
        assertArrayEquals(Arrays.copyOf(series, 101 * 43), back, 1e-13);
    }

    @ParameterizedTest
    @MethodSource("families")
    void conversionKeepsThePolynomial(Polynomials family) {
        for (int n : new int[] {1, 2, 3, 4, 17, 30}) {
            double[] series = new Random(n).doubles(n, -1, 1).toArray();
            for (Polynomials target : families()) {
                double[] converted = family.convert(series, target);
                assertEquals(family.evaluate(series, 0.37), target.evaluate(converted, 0.37), 1e-12);
                assertArrayEquals(series, target.convert(converted, family), 1e-11);
            }
        }
    }

    @Test
    void fastChebyshevLegendreConversionAtFiftyThousandTerms() {
        double[] series = new Random(1).doubles(50_001, -1, 1).toArray();
        double[] chebyshev = LEGENDRE.convert(series, CHEBYSHEV);
        assertEquals(LEGENDRE.evaluate(series, 0.37), CHEBYSHEV.evaluate(chebyshev, 0.37), 2e-13);
        assertEquals(Arrays.stream(series).sum(), Arrays.stream(chebyshev).sum(), 1e-12);
        assertArrayEquals(series, CHEBYSHEV.convert(chebyshev, LEGENDRE), 1e-11);
    }

    @ParameterizedTest
    @MethodSource("families")
    void transformsMatchTheSumAndInvertIt(Polynomials family) {
        for (Nodes nodes : Nodes.values()) {
            for (int n : new int[] {2, 3, 16, 101}) {
                double[] series = new Random(n).doubles(n, -1, 1).toArray();
                try (PolynomialTransform transform = family.planTransform(nodes, n)) {
                    assertArrayEquals(family.quadrature(nodes, n).nodes(), transform.nodes(), 3e-16);
                    double[] values = transform.toValues(series);
                    assertArrayEquals(family.evaluate(series, transform.nodes()), values, 1e-11);
                    assertArrayEquals(series, transform.toCoefficients(values), 1e-12);
                    MemorySegment segment = MemorySegment.ofArray(values);
                    transform.toCoefficients(segment, segment);
                    assertArrayEquals(series, values, 1e-12);
                    transform.toValues(segment, segment);
                    assertArrayEquals(transform.toValues(series), values, 1e-10);
                }
            }
        }
    }

    @Test
    void aLargeLegendreTransformKeepsItsDigits() {
        try (PolynomialTransform transform = LEGENDRE.planTransform(Nodes.LOBATTO, 2000)) {
            double[] values = Arrays.stream(transform.nodes()).map(Math::exp).toArray();
            assertArrayEquals(values, transform.toValues(transform.toCoefficients(values)), 1e-14);
        }
    }

    @Test
    void generalizedJacobiPolynomialsMeetTheirConditions() {
        double[] compact = GeneralizedJacobi.of(-1, -1).convert(new double[] {0, 0, 1}, LEGENDRE);
        assertArrayEquals(new double[] {0, 0, 6.0 / 7, 0, -6.0 / 7}, compact, 1e-15);
        GeneralizedJacobi family = GeneralizedJacobi.of(-2, -1);
        double[] series = new Random(1).doubles(9, -1, 1).toArray();
        double[] chebyshev = family.convert(series, CHEBYSHEV);
        assertArrayEquals(new double[] {0, 0}, CHEBYSHEV.evaluate(chebyshev, new double[] {-1, 1}), 1e-13);
        assertEquals(0, CHEBYSHEV.evaluate(CHEBYSHEV.derivative(chebyshev), 1), 1e-12);
        assertEquals(family.evaluate(series, 0.3), CHEBYSHEV.evaluate(chebyshev, 0.3), 1e-14);
        double norm = Quadrature.gauss(12, 0, 0)
                .integrate(x -> Math.pow(family.values(4, x)[3], 2) / ((1 - x) * (1 - x) * (1 + x)));
        assertEquals(family.squaredNorms(4)[3], norm, 1e-14);
        GeneralizedJacobi mixed = GeneralizedJacobi.of(0.5, -3);
        assertEquals(
                mixed.evaluate(series, new double[] {0.3})[0],
                LEGENDRE.evaluate(mixed.convert(series, LEGENDRE), 0.3),
                1e-13);
    }

    @Test
    void refusesBadInput() {
        assertThrows(InvalidInputException.class, () -> GeneralizedJacobi.of(-1.5, 0));
        assertThrows(InvalidInputException.class, () -> Polynomials.jacobi(-1, 0));
        assertThrows(InvalidInputException.class, () -> CHEBYSHEV.evaluate(new double[0], 0));
        assertThrows(InvalidInputException.class, () -> CHEBYSHEV.derivative(new double[7], 2));
        assertThrows(InvalidInputException.class, () -> CHEBYSHEV.planTransform(Nodes.LOBATTO, 1));
        assertThrows(
                InvalidInputException.class, () -> Polynomials.jacobi(400, 400).planTransform(Nodes.GAUSS, 3000));
        PolynomialTransform transform = LEGENDRE.planTransform(Nodes.GAUSS, 4);
        assertThrows(InvalidInputException.class, () -> transform.toValues(new double[5]));
        transform.close();
        assertThrows(IllegalStateException.class, () -> transform.toValues(new double[4]));
    }
}
