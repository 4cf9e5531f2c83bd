package dev.lobatto.solve.box;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.solve.walls.Robin;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.Workload;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class BoxAxisTest {
    private static final Workload ONCE = new Workload(new Crew(1), LineEngine.JAVA_SCALAR, 1);
    private static final Robin NEUMANN = new Robin(0, 1);

    @ParameterizedTest
    @EnumSource(names = {"TAU", "BANDED", "COLLOCATION"})
    void theLowestEigenvaluesAreThoseOfAString(ResidualProjection projection) {
        for (Polynomials family : List.of(Polynomials.chebyshev(), Polynomials.legendre())) {
            for (Robin high : List.of(Robin.DIRICHLET, NEUMANN)) {
                WalledAxis axis = new WalledAxis(values(family, 20), 3, Robin.DIRICHLET, high, projection);
                if (projection == ResidualProjection.COLLOCATION && family.alpha() == 0 && !high.isDirichlet()) {
                    // A slope at Legendre nodes makes some of the eigenvalues complex.
                    assertThrows(InvalidInputException.class, axis::modes);
                    continue;
                }
                double[] found = axis.modes().eigenvalues().clone();
                Arrays.sort(found);
                for (int k = 1; k <= 3; k++) {
                    assertEquals(-Math.pow((high.isDirichlet() ? k : k - 0.5) * Math.PI / 3, 2), found[20 - k], 1e-9);
                }
            }
        }
    }

    /** The first roots of cos(x) cosh(x) = 1 and of cos(x) cosh(x) = -1. A free beam has two rigid motions as well. */
    @ParameterizedTest
    @CsvSource({"0, 0, 2, 0, 4.730040744862704", "2, 2, 2, 2, 4.730040744862704", "0, 2, 1, 0, 1.875104068711961"})
    void theLowestEigenvalueIsThatOfABeam(int low, int high, int parts, int rigid, double root) {
        GalerkinAxis axis = new GalerkinAxis(legendre(24, parts), List.of(low, low + 1), List.of(high, high + 1));
        double[] symbol = axis.symbol(4);
        Arrays.sort(symbol);
        assertEquals(Math.pow(root / 2, 4), symbol[rigid], 1e-11);
    }

    @Test
    void thePressuresMakeBothCouplingsOrthogonal() {
        GalerkinAxis velocity = new GalerkinAxis(legendre(11, 2), List.of(0), List.of(0));
        PressureAxis pressure = new PressureAxis(velocity, velocity, true);
        for (boolean normal : new boolean[] {true, false}) {
            Dense coupling = matrix(pressure.coupling(velocity, normal, false, block -> block));
            Dense gram = coupling.transposed().times(coupling);
            assertArrayEquals(
                    Dense.of(11, 11, (i, j) -> i == j ? gram.at(i, i) : 0).entries(), gram.entries(), 1e-11);
            assertEquals(
                    normal ? 8 : 9,
                    Arrays.stream(gram.entries()).filter(entry -> entry > 1e-3).count());
        }
    }

    @ParameterizedTest
    @CsvSource({"true, 9", "true, 12", "false, 10"})
    void theMapsOfValuesEvaluateAndInterpolate(boolean chebyshev, int n) {
        Polynomials family = chebyshev ? Polynomials.chebyshev() : Polynomials.legendre();
        StoredPolynomials stored = values(family, n);
        Dense vandermonde = Dense.of(n, n, (j, k) -> family.values(n, stored.nodes()[j])[k]);
        assertArrayEquals(vandermonde.entries(), matrix(stored.map(false)).entries(), 1e-14);
        assertArrayEquals(
                vandermonde.inverse().entries(), matrix(stored.map(true)).entries(), 1e-14);
    }

    @Property(tries = 30, seed = "4")
    void aSweepEqualsTheDenseSolveOfItsPencil(@ForAll long seed, @ForAll boolean chebyshev, @ForAll boolean symmetric) {
        Random random = new Random(seed);
        int n = random.nextInt(4, 24);
        Robin low = new Robin(random.nextDouble(0.1, 1), random.nextDouble());
        StoredPolynomials stored = values(chebyshev ? Polynomials.chebyshev() : Polynomials.legendre(), n);
        AxisPencil pencil =
                new WalledAxis(stored, 1.5, low, symmetric ? low : NEUMANN, ResidualProjection.BANDED).pencil();
        Dense f = Dense.of(n, 3, (k, line) -> random.nextDouble(-1, 1));
        ShiftedSweep sweep = new ShiftedSweep(pencil, 3, ONCE);
        System.arraycopy(f.entries(), 0, sweep.series, ShiftedSweep.START, 3 * n);
        Arrays.setAll(sweep.shifts, line -> 50.0 * line * line);
        sweep.solve(2);
        for (int line = 0; line < 3; line++) {
            Dense shifted = pencil.stiffness()
                    .block(0, 1)
                    .plus(-sweep.shifts[line], pencil.mass().block(0, 1));
            Dense u = pencil.trial()
                    .block(0, 1)
                    .times(shifted.solve(pencil.test().block(0, 1).times(f)));
            for (int k = 0; k < n; k++) {
                assertEquals(2 * u.at(k, line), sweep.series[ShiftedSweep.START + 3 * k + line], 1e-11);
            }
        }
    }

    /** The data are multiples of cos y, so u = c(x) cos y and u_xx + u_yy - 2 u = (c'' - 3 c) cos y. */
    @Test
    void aLiftingMeetsItsWallsAndKnowsItsImage() {
        StoredPolynomials stored = values(Polynomials.chebyshev(), 7);
        List<BoxAxis> axes = List.of(
                new WalledAxis(stored, 2, Robin.DIRICHLET, new Robin(1, 2), ResidualProjection.BANDED),
                DiagonalAxis.periodic(4, 2 * Math.PI));
        double[] x = stored.nodes();
        double[] cosine = {1, 0, -1, 0};
        try (CubicLifting lifting = new CubicLifting(new HelmholtzOperator(axes, new double[] {1, 1}, 2), ONCE)) {
            lifting.build(new double[][] {{-2, 0, 2, 0}, {10, 0, -10, 0}, null, null});
            double[] u = new double[28];
            double[] f = new double[28];
            lifting.addTo(u, 0);
            lifting.subtractFrom(f, 0);
            Polynomials chebyshev = Polynomials.chebyshev();
            double[] series = matrix(stored.map(true))
                    .times(Dense.of(7, 1, (j, k) -> u[4 * j]))
                    .entries();
            double[] slope = chebyshev.derivative(series);
            double[] curvature = chebyshev.evaluate(chebyshev.derivative(slope), x);
            assertEquals(-2, u[0], 1e-14);
            assertEquals(10, u[24] + 2 * chebyshev.evaluate(slope, 1), 1e-13);
            assertArrayEquals(
                    Matrices.tabulate(28, i -> (3 * u[i / 4 * 4] - curvature[i / 4]) * cosine[i % 4]), f, 1e-13);
        }
    }

    private static StoredPolynomials values(Polynomials family, int n) {
        return new StoredPolynomials(family, n, StoredPolynomials.Form.VALUES);
    }

    private static LegendreParts legendre(int n, int parts) {
        return new LegendreParts(
                new StoredPolynomials(Polynomials.legendre(), n, StoredPolynomials.Form.UNIT_COEFFICIENTS), 1, parts);
    }

    private static Dense matrix(LineMap map) {
        double[][] columns = map.columns(map.size(), ONCE);
        return Dense.of(map.size(), map.size(), (i, k) -> columns[k][i]);
    }
}
