package dev.lobatto.solve;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Nodes;
import dev.lobatto.basis.PolynomialTransform;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class HelmholtzTest {
    /** The relative root-sum-square errors of the product of sin(2 pi x_i), for the top degree N. */
    @ParameterizedTest
    @CsvSource({
        "2, 8, 1.7032e-1, 1e-5",
        "2, 16, 2.4560e-6, 1e-10",
        "2, 24, 6.14e-13, 1e-14",
        "2, 32, 0, 1e-14",
        "3, 8, 1.8670e-1, 1e-5",
        "3, 16, 2.8268e-6, 1e-10",
        "3, 24, 7.31e-13, 1e-14"
    })
    void allThreeMethodsGiveThePublishedErrors(int rank, int degree, double published, double tolerance) {
        for (var method :
                List.of(HelmholtzMethod.QIMD, HelmholtzMethod.QUASI_INVERSE, HelmholtzMethod.DIAGONALIZATION)) {
            assertEquals(
                    published,
                    errorOfSines(cube(rank, Basis.chebyshev(degree + 1)).method(method)),
                    tolerance,
                    method.name());
        }
    }

    @ParameterizedTest
    @CsvSource({"2, 1025, CHEBYSHEV", "2, 256, CHEBYSHEV", "2, 257, LEGENDRE", "3, 97, CHEBYSHEV"})
    void theErrorStaysAtRoundingAsNGrows(int rank, int n, Basis.Family family) {
        assertEquals(0, errorOfSines(cube(rank, Basis.of(family).size(n))), 1e-14);
    }

    @Property(tries = 120, seed = "1")
    void anyBoxReproducesASmoothSolution(@ForAll long seed, @ForAll HelmholtzMethod method) {
        Random random = new Random(seed);
        int rank = random.nextInt(1, method == HelmholtzMethod.QUASI_INVERSE ? 3 : 4);
        Factor[] factors = new Factor[rank];
        Arrays.setAll(factors, axis -> Factor.any(random, method));
        double[] weights = random.doubles(rank, 0.3, 3).toArray();
        double shift = new double[] {0.4, 0.4, 1e6, -1.3}[random.nextInt(4)];
        Helmholtz box = Helmholtz.on(Arrays.stream(factors).map(Factor::basis).toArray(Basis[]::new))
                .diffusivities(weights)
                .shift(shift)
                .method(method);
        double symbol = -shift;
        for (int axis = 0; axis < rank; axis++) {
            symbol -= weights[axis] * factors[axis].wavenumber * factors[axis].wavenumber;
            if (factors[axis].basis.family() != Basis.Family.FOURIER) {
                box = box.wall(Face.low(axis), factors[axis].low).wall(Face.high(axis), factors[axis].high);
            }
        }
        try (HelmholtzPlan plan = box.plan(random.nextInt(8) == 0 ? PlanningEffort.MEASURE : PlanningEffort.QUICK)) {
            WallValues walls = WallValues.ZERO;
            for (int index = 0; index < 2 * rank; index++) {
                Face face = new Face(index / 2, index % 2 == 1);
                if (BasisAxes.isPolynomial(factors[face.axis()].basis)) {
                    walls = walls.with(face, plan.sampleOn(face, p -> product(factors, p, face.index())));
                }
            }
            double[] exact = plan.sample(p -> product(factors, p, -1));
            double[] f = scaled(exact, symbol);
            double[] u = new double[f.length];
            Arrays.fill(u, Double.NaN);
            assertEquals(List.of(), plan.execute(f, walls, u), plan::describe);
            assertArrayEquals(exact, u, 1e-10, () -> plan + " " + Arrays.toString(factors));
            assertArrayEquals(scaled(exact, symbol), f);
        }
    }

    @ParameterizedTest
    @EnumSource
    void coefficientsGiveWhatValuesGive(HelmholtzMethod method) {
        for (Basis axis :
                List.of(Basis.chebyshev(14), Basis.legendre(13), Basis.jacobi(12, 0.5, 0), Basis.jacobi(11, 1, 1))) {
            if (method == HelmholtzMethod.COLLOCATION && axis.family() == Basis.Family.JACOBI) {
                continue;
            }
            Helmholtz box = Helmholtz.on(axis, axis)
                    .shift(2)
                    .method(method)
                    .wall(Face.low(1), method == HelmholtzMethod.COLLOCATION ? Wall.DIRICHLET : Wall.NEUMANN);
            int n = axis.size().orElseThrow();
            Polynomials family = axis.family() == Basis.Family.CHEBYSHEV
                    ? Polynomials.chebyshev()
                    : Polynomials.jacobi(axis.alpha(), axis.beta());
            try (HelmholtzPlan values = box.plan();
                    HelmholtzPlan series = box.inCoefficients().plan();
                    PolynomialTransform transform = family.planTransform(Nodes.LOBATTO, n)) {
                double[] f = new Random(n).doubles((long) n * n).toArray();
                double[] g = new Random(n).doubles(n).toArray();
                double[] u = new double[n * n];
                values.execute(f, WallValues.ZERO.with(Face.high(0), g), u);
                double[] c = toCoefficients(transform, f, n);
                series.execute(c, WallValues.ZERO.with(Face.high(0), transform.toCoefficients(g)), c);
                assertArrayEquals(toCoefficients(transform, u, n), c, 1e-13, axis::toString);
            }
        }
    }

    @Test
    void periodicCoefficientsAreCosinesAndThenSines() {
        try (HelmholtzPlan plan =
                Helmholtz.on(Basis.fourier(6)).shift(1).inCoefficients().plan()) {
            assertArrayEquals(
                    new double[] {-10, -5, -2, -1, -5, -2}, plan.execute(new double[] {10, 10, 10, 10, 10, 10}), 1e-14);
        }
    }

    @ParameterizedTest
    @EnumSource
    void theNeumannProblemNeedsABalanceAndHasZeroMean(HelmholtzMethod method) {
        Helmholtz box = Helmholtz.on(
                        Basis.chebyshev(18).on(0, 1),
                        (method == HelmholtzMethod.COLLOCATION ? Basis.chebyshev(17) : Basis.legendre(17)).on(0, 2),
                        Basis.fourier(4))
                .walls(Wall.NEUMANN)
                .method(method);
        try (HelmholtzPlan plan = box.plan();
                HelmholtzPlan balanced = box.balanced().plan()) {
            double mean = (Math.E - 1) * 4 / 3;
            double[] exact = plan.sample(p -> Math.exp(p[0]) * p[1] * p[1] - mean + Math.cos(p[2]));
            double[] f = plan.sample(p -> Math.exp(p[0]) * (p[1] * p[1] + 2) - Math.cos(p[2]));
            WallValues flux = WallValues.ZERO
                    .with(Face.low(0), plan.sampleOn(Face.low(0), p -> -p[1] * p[1]))
                    .with(Face.high(0), plan.sampleOn(Face.high(0), p -> Math.E * p[1] * p[1]))
                    .with(Face.high(1), plan.sampleOn(Face.high(1), p -> 4 * Math.exp(p[0])));
            double[] u = new double[f.length];
            assertEquals(
                    Warning.FREE_CONSTANT, plan.execute(f, flux, u).getFirst().code());
            assertArrayEquals(exact, u, 1e-12);

            double[] surplus = Arrays.stream(f).map(x -> x + 0.25).toArray();
            var error = assertThrows(SolveFailedException.class, () -> plan.execute(surplus, flux, u));
            assertTrue(error.getMessage().contains("too large by 0.250"), error.getMessage());
            balanced.execute(surplus, flux, u);
            assertArrayEquals(exact, u, 1e-12);
        }
    }

    @ParameterizedTest
    @EnumSource
    void wallsThatDisagreeWarnAndStillConverge(HelmholtzMethod method) {
        int rows = method == HelmholtzMethod.AUTO ? 41 : 61;
        for (Face lid : List.of(Face.high(0), Face.high(1))) {
            try (HelmholtzPlan plan = Helmholtz.on(Basis.chebyshev(rows), Basis.chebyshev(61))
                    .method(method)
                    .plan()) {
                double[] u = new double[plan.size()];
                List<Warning> warnings = plan.execute(u, WallValues.ZERO.with(lid, plan.sampleOn(lid, p -> 1)), u);
                assertEquals(Warning.CONDITION_MISMATCH, warnings.getFirst().code());
                assertEquals(0.25, u[u.length / 2], 1e-6);
                assertEquals(lid.axis() == 0 ? 1 : 0, u[u.length - 2], 1e-12);
                assertEquals(0.5, u[u.length - 1], 1e-12);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"4", "5", "6", "9", "12"})
    void collocationMeetsTheEquationAtTheInteriorNodes(int n) {
        Polynomials chebyshev = Polynomials.chebyshev();
        Helmholtz line = Helmholtz.on(Basis.chebyshev(n)).shift(3).wall(Face.low(0), new Wall(1, 2));
        try (HelmholtzPlan plan = line.method(HelmholtzMethod.COLLOCATION).plan();
                PolynomialTransform transform = chebyshev.planTransform(Nodes.LOBATTO, n)) {
            double[] f = new Random(n).doubles(n).toArray();
            double[] u = plan.execute(f);
            double[] curvature =
                    transform.toValues(chebyshev.derivative(chebyshev.derivative(transform.toCoefficients(u))));
            for (int j = 1; j < n - 1; j++) {
                assertEquals(f[j], curvature[j] - 3 * u[j], 1e-13);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aResonanceIsNamedAndLeavesThePlanUsable(HelmholtzMethod method) {
        try (HelmholtzPlan plan = cube(2, Basis.chebyshev(24)).method(method).plan()) {
            double eigenvalue = -1.25 * Math.PI * Math.PI;
            double[] mode = plan.sample(p -> Math.cos(Math.PI * p[0] / 2) * Math.sin(Math.PI * p[1]));
            var error = assertThrows(SolveFailedException.class, () -> plan.setShift(eigenvalue));
            assertTrue(error.getMessage().contains("resonant"));
            assertArrayEquals(mode, plan.execute(scaled(mode, eigenvalue)), 1e-13);
            for (double shift : new double[] {eigenvalue + 1e-3, -40, 1e9}) {
                plan.setShift(shift);
                assertArrayEquals(mode, plan.execute(scaled(mode, eigenvalue - shift)), 1e-10);
            }
        }
    }

    @Test
    void threadsMembersAndSegmentsChangeNoBit() {
        Helmholtz box = Helmholtz.on(Basis.chebyshev(41), Basis.fourier(30), Basis.legendre(33))
                .method(HelmholtzMethod.QIMD);
        try (HelmholtzPlan one = box.threads(1).plan();
                HelmholtzPlan many = box.threads(5).plan()) {
            double[] f = new Random(1).doubles(2L * one.size()).toArray();
            double[] both = many.execute(f);
            double[] second = Arrays.copyOfRange(f, one.size(), f.length);
            one.execute(MemorySegment.ofArray(second), WallValues.ZERO, MemorySegment.ofArray(second));
            assertArrayEquals(Arrays.copyOfRange(both, one.size(), f.length), second);
        }
    }

    @Test
    void badInputIsNamed() {
        Helmholtz square = cube(2, Basis.chebyshev(8));
        assertRefused("1 to 3 axes", Helmholtz::on);
        assertRefused("a size", () -> Helmholtz.on(Basis.of(Basis.Family.CHEBYSHEV)));
        assertRefused("at least 4", () -> Helmholtz.on(Basis.chebyshev(3)).plan());
        assertRefused("positive", () -> square.diffusivities(1, -1));
        assertRefused("not both zero", () -> new Wall(0, 0));
        assertRefused("not a wall", () -> Helmholtz.on(Basis.fourier(8)).wall(Face.low(0), Wall.NEUMANN));
        assertRefused(
                "complex eigenvalues",
                () -> cube(2, Basis.legendre(17))
                        .walls(Wall.NEUMANN)
                        .method(HelmholtzMethod.COLLOCATION)
                        .plan());
        assertRefused(
                "Robin",
                () -> Helmholtz.on(Basis.sincos(8)).walls(new Wall(1, 1)).plan());
        assertRefused("8000000.0 GB", () -> cube(3, Basis.chebyshev(100_000)).plan());
        assertRefused("GB", () -> Helmholtz.on(Basis.legendre(200_000)).plan());
        assertRefused(
                "use qimd",
                () -> cube(3, Basis.chebyshev(200))
                        .method(HelmholtzMethod.QUASI_INVERSE)
                        .plan());
        HelmholtzPlan plan = square.plan();
        double[] f = new double[64];
        assertRefused("fields of 64", () -> plan.execute(new double[63]));
        assertRefused("must hold 8", () -> plan.execute(f, WallValues.ZERO.with(Face.low(1), new double[7]), f));
        assertRefused("takes no data", () -> plan.execute(f, WallValues.ZERO.with(Face.low(2), new double[8]), f));
        f[63] = Double.NaN;
        assertRefused("not finite", () -> plan.execute(f));
        plan.close();
        plan.close();
        assertThrows(IllegalStateException.class, () -> plan.execute(f));
    }

    /** One axis with the factor sin(k (x - from) + phase) of the solution. */
    private record Factor(Basis basis, Wall low, Wall high, double wavenumber, double phase) {
        static Factor any(Random random, HelmholtzMethod method) {
            int n = random.nextInt(19, 23);
            double from = random.nextDouble(-2, 2);
            double length = random.nextDouble(0.5, 2);
            Wall[] walls = {Wall.DIRICHLET, Wall.NEUMANN, new Wall(2, 0.5), new Wall(-3, 0), new Wall(-2 / length, 1)};
            Basis basis = List.of(
                            Basis.fourier(n / 2 - 3),
                            Basis.sincos(n / 2),
                            Basis.chebyshev(n),
                            Basis.jacobi(n, 0.3, -0.2),
                            Basis.legendre(n),
                            Basis.chebyshev(n))
                    .get(random.nextInt(method == HelmholtzMethod.COLLOCATION ? 3 : 6))
                    .on(from, from + length);
            boolean polynomial = BasisAxes.isPolynomial(basis);
            Wall low = walls[random.nextInt(polynomial ? walls.length : 2)];
            Wall high = random.nextBoolean() ? low : walls[random.nextInt(polynomial ? walls.length : 2)];
            if (basis.family() == Basis.Family.SINCOS) {
                double halfWaves = low.equals(high) ? 2 : 1.5;
                return new Factor(
                        basis, low, high, Math.PI * halfWaves / length, low.equals(Wall.DIRICHLET) ? 0 : Math.PI / 2);
            }
            return new Factor(basis, low, high, polynomial ? 1.7 : 4 * Math.PI / length, 0.4);
        }
    }

    /** Returns the solution, with the condition of one face applied to it unless that is -1. */
    private static double product(Factor[] factors, double[] point, int face) {
        double product = 1;
        for (int axis = 0; axis < factors.length; axis++) {
            Factor factor = factors[axis];
            double angle = factor.wavenumber * (point[axis] - factor.basis.from()) + factor.phase;
            Wall wall = face == 2 * axis ? factor.low : face == 2 * axis + 1 ? factor.high : Wall.DIRICHLET;
            double outward = face == 2 * axis ? -1 : 1;
            product *=
                    wall.value() * Math.sin(angle) + wall.derivative() * outward * factor.wavenumber * Math.cos(angle);
        }
        return product;
    }

    private static Helmholtz cube(int rank, Basis axis) {
        return Helmholtz.on(Collections.nCopies(rank, axis).toArray(new Basis[0]));
    }

    private static double errorOfSines(Helmholtz box) {
        try (HelmholtzPlan plan = box.plan()) {
            int rank = (int) Math.round(Math.log(plan.size()) / Math.log(plan.nodes(0).length));
            double[] exact = plan.sample(p -> Math.sin(2 * Math.PI * p[0])
                    * Math.sin(2 * Math.PI * p[1])
                    * (rank == 2 ? 1 : Math.sin(2 * Math.PI * p[2])));
            double[] u = plan.execute(scaled(exact, -4 * rank * Math.PI * Math.PI));
            double error = 0;
            double norm = 0;
            for (int i = 0; i < u.length; i++) {
                error += (u[i] - exact[i]) * (u[i] - exact[i]);
                norm += exact[i] * exact[i];
            }
            return Math.sqrt(error / norm);
        }
    }

    private static double[] toCoefficients(PolynomialTransform transform, double[] values, int n) {
        double[] result = values;
        for (int pass = 0; pass < 2; pass++) {
            double[] transposed = new double[n * n];
            for (int i = 0; i < n; i++) {
                double[] row = transform.toCoefficients(Arrays.copyOfRange(result, i * n, (i + 1) * n));
                for (int j = 0; j < n; j++) {
                    transposed[j * n + i] = row[j];
                }
            }
            result = transposed;
        }
        return result;
    }

    private static double[] scaled(double[] values, double factor) {
        return Arrays.stream(values).map(x -> factor * x).toArray();
    }

    private static void assertRefused(String cause, Executable action) {
        String message = assertThrows(InvalidInputException.class, action).getMessage();
        assertTrue(message.contains(cause), message);
    }
}
