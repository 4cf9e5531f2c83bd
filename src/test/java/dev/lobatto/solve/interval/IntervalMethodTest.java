package dev.lobatto.solve.interval;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.solve.interval.IntervalMethod.Collocation;
import dev.lobatto.solve.interval.IntervalMethod.Galerkin;
import dev.lobatto.solve.interval.IntervalMethod.Iterative;
import dev.lobatto.solve.interval.IntervalMethod.Krylov;
import dev.lobatto.solve.interval.IntervalMethod.Preconditioner;
import dev.lobatto.solve.interval.IntervalMethod.QuasiInverse;
import dev.lobatto.solve.interval.IntervalMethod.Tau;
import dev.lobatto.solve.interval.IntervalMethod.WeakCollocation;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.Equation;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.solve.interval.IntervalSystem.Term;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every problem lies on [0, 2] and is made to have the solution exp(x) sin(3x + j) for unknown j. */
class IntervalMethodTest {
    private static final Polynomials CHEBYSHEV = Polynomials.chebyshev();
    private static final Equation SECOND_ORDER =
            equation(new Term(0, 2, x -> 2 + Math.sin(x)), new Term(0, 1, x -> x), new Term(0, 0, x -> -Math.exp(-x)));
    private static final IntervalSystem ROBIN =
            system(List.of(SECOND_ORDER), points(at(0, 0), new PointValue(0, 1, 0, -2)), points(at(1, 2)));
    private static final IntervalSystem DIRICHLET = system(List.of(SECOND_ORDER), points(at(0, 2)), points(at(0, 0)));

    static List<IntervalMethod> general() {
        List<IntervalMethod> methods =
                new ArrayList<>(List.of(new Tau(), new QuasiInverse(), new Collocation(false), new Collocation(true)));
        for (Krylov krylov : List.of(Krylov.GMRES, Krylov.BICGSTAB)) {
            methods.add(new Iterative(false, krylov, Preconditioner.FINITE_DIFFERENCE, 1e-14));
            methods.add(new Iterative(false, krylov, Preconditioner.CONSTANT_COEFFICIENT, 1e-14));
        }
        return methods;
    }

    static List<IntervalMethod> strong() {
        List<IntervalMethod> methods = general();
        methods.addAll(List.of(new Galerkin(false), new Galerkin(true)));
        return methods;
    }

    static List<IntervalMethod> all() {
        List<IntervalMethod> methods = strong();
        methods.add(new WeakCollocation());
        for (Krylov krylov : Krylov.values()) {
            for (Preconditioner preconditioner : Preconditioner.values()) {
                methods.add(new Iterative(true, krylov, preconditioner, 1e-14));
            }
        }
        return methods;
    }

    /** The forcing is far from resolved, so that any other test functions would give another answer. */
    @Test
    void bandedGalerkinSolvesTheEquationsOfTheDenseMatrix() {
        for (Term drift : List.of(new Term(0, 1, x -> 3), new Term(0, 0, x -> -x * x))) {
            Equation rough = new Equation(List.of(new Term(0, 2, x -> 1), drift), x -> 1e3 * Math.sin(45 * x));
            for (Polynomials family : List.of(CHEBYSHEV, Polynomials.legendre(), Polynomials.jacobi(1, 0.5))) {
                for (IntervalSystem walls : List.of(ROBIN, DIRICHLET)) {
                    UnitSystem unit = new UnitSystem(new IntervalSystem(0, 2, List.of(rough), walls.conditions()), 40);
                    assertArrayEquals(
                            WeightedResiduals.denseGalerkin(unit, family).series()[0],
                            BandedGalerkin.solve(unit, family).orElseThrow().series()[0],
                            1e-8);
                }
            }
        }
    }

    @Test
    void galerkinTakesMoreModesThanADenseMatrixCould() {
        assertEquals(0, error(new Galerkin(false).solve(ROBIN, Polynomials.legendre(), 5000)), 1e-11);
    }

    @ParameterizedTest
    @MethodSource("all")
    void secondOrderConvergesSpectrallyInEveryFamily(IntervalMethod method) {
        for (Polynomials family : List.of(CHEBYSHEV, Polynomials.legendre(), Polynomials.jacobi(1, 0.5))) {
            for (IntervalSystem system : List.of(ROBIN, DIRICHLET)) {
                double coarse = error(method.solve(system, family, 12));
                assertTrue(coarse > 1e-8 && coarse < 0.05, "at n = 12: " + coarse);
                assertEquals(0, error(method.solve(system, family, 32)), 3e-11);
            }
        }
    }

    @ParameterizedTest
    @MethodSource("all")
    void staysAccurateAndQuickAtLargeN(IntervalMethod method) {
        IntervalSolution solution = method.solve(DIRICHLET, CHEBYSHEV, 257);
        assertEquals(0, error(solution), 1e-10);
        assertTrue(solution.iterations() < 70, solution.iterations() + " iterations");
    }

    @ParameterizedTest
    @MethodSource("strong")
    void firstThirdAndFourthOrder(IntervalMethod method) {
        Term reaction = new Term(0, 0, x -> 1 + x);
        Equation first = equation(new Term(0, 1, Math::exp), reaction);
        Equation third = equation(new Term(0, 3, Math::exp), reaction);
        Equation fourth = equation(new Term(0, 4, Math::exp), new Term(0, 2, x -> -x), reaction);
        Condition value = points(at(0, 0));
        assertSolves(method, system(List.of(first), value), 1e-12);
        assertSolves(method, system(List.of(third), value, points(at(0, 2)), points(at(1, 2))), 1e-10);
        assertSolves(
                method, system(List.of(fourth), value, points(at(1, 0)), points(at(0, 2)), points(at(1, 2))), 1e-9);
        assertSolves(
                method, system(List.of(fourth), value, points(at(1, 0)), points(at(2, 2)), points(at(3, 2))), 1e-5);
    }

    @ParameterizedTest
    @MethodSource("strong")
    void coupledSystemWithAnAlgebraicEquation(IntervalMethod method) {
        List<Equation> equations = List.of(
                equation(new Term(2, 0, x -> 2 + x), new Term(1, 0, x -> 1)),
                equation(new Term(1, 1, x -> 1), new Term(0, 0, Math::cos)),
                equation(new Term(0, 2, x -> -1), new Term(1, 1, x -> x), new Term(2, 0, x -> 1)));
        Condition second = points(new PointValue(1, 0, 0, 1));
        assertSolves(method, system(equations, points(at(0, 0)), second, points(at(1, 2))), 1e-11);
    }

    @ParameterizedTest
    @MethodSource("general")
    void interiorAndIntegralConditions(IntervalMethod method) {
        assertSolves(method, system(List.of(SECOND_ORDER), points(at(0, 0.3), at(1, 2)), integral()), 1e-10);
    }

    @Test
    void theQuasiInverseGivesTheTauSolutionAndScales() {
        assertArrayEquals(
                new Tau().solve(ROBIN, CHEBYSHEV, 12).series()[0],
                new QuasiInverse().solve(ROBIN, CHEBYSHEV, 12).series()[0],
                1e-12);
        assertEquals(0, error(new QuasiInverse().solve(ROBIN, CHEBYSHEV, 20_000)), 1e-12);
    }

    @Test
    void legendreGalerkinHasTheLeastEnergyError() {
        IntervalSystem poisson = system(List.of(equation(new Term(0, 2, x -> 1))), points(at(0, 0)), points(at(0, 2)));
        double least = energyError(new Galerkin(false).solve(poisson, Polynomials.legendre(), 8));
        for (IntervalMethod method : all()) {
            assertTrue(energyError(method.solve(poisson, CHEBYSHEV, 8)) > 1.0001 * least, method.toString());
        }
    }

    @Test
    void refusalsGiveTheReason() {
        IntervalSystem interior = system(List.of(SECOND_ORDER), points(at(0, 0.3)), points(at(0, 2)));
        assertRefused("only at the walls", new Galerkin(false), interior, 16);
        assertRefused("at each wall", new WeakCollocation(), interior, 16);
        assertRefused("dense matrix", new Tau(), ROBIN, 5000);
        assertRefused("n of at least 4", new Tau(), ROBIN, 3);
        assertRefused("too few", new Tau(), system(List.of(SECOND_ORDER), integral()), 16);
        assertRefused("symmetric", new Iterative(false, Krylov.CG, Preconditioner.FINITE_DIFFERENCE, 1e-9), ROBIN, 16);
        assertRefused("weak form", new Iterative(false, Krylov.GMRES, Preconditioner.FINITE_ELEMENT, 1e-9), ROBIN, 16);
    }

    @ParameterizedTest
    @MethodSource("all")
    void aProblemWithoutASolutionFails(IntervalMethod method) {
        List<Term> resonant = List.of(new Term(0, 2, x -> 1), new Term(0, 0, x -> Math.PI * Math.PI / 4));
        IntervalSystem system = system(List.of(new Equation(resonant, x -> 1)), points(at(0, 0)), points(at(0, 2)));
        assertThrows(SolveFailedException.class, () -> method.solve(system, CHEBYSHEV, 32));
    }

    private static void assertSolves(IntervalMethod method, IntervalSystem system, double tolerance) {
        assertEquals(0, error(method.solve(system, CHEBYSHEV, 30)), tolerance);
    }

    private static void assertRefused(String reason, IntervalMethod method, IntervalSystem system, int n) {
        String message = assertThrows(InvalidInputException.class, () -> method.solve(system, CHEBYSHEV, n))
                .getMessage();
        assertTrue(message.contains(reason), message);
    }

    private static double exact(int unknown, int order, double x) {
        return Math.pow(10, order / 2.0) * Math.exp(x) * Math.sin(3 * x + unknown + order * Math.atan(3));
    }

    private static double error(IntervalSolution solution) {
        double error = 0;
        for (int unknown = 0; unknown < solution.series().length; unknown++) {
            for (double x : new double[] {0, 0.3, 1.1, 1.7, 2}) {
                double value = CHEBYSHEV.evaluate(solution.series()[unknown], x - 1);
                error = Math.max(error, Math.abs(value - exact(unknown, 0, x)));
            }
        }
        return error;
    }

    private static double energyError(IntervalSolution solution) {
        double[] slope = CHEBYSHEV.derivative(solution.series()[0]);
        return Quadrature.gauss(30, 0, 0)
                .integrate(x -> Math.pow(CHEBYSHEV.evaluate(slope, x) - exact(0, 1, x + 1), 2));
    }

    private static double apply(Term term, double x) {
        return term.coefficient().applyAsDouble(x) * exact(term.unknown(), term.order(), x);
    }

    private static Equation equation(Term... terms) {
        return new Equation(
                List.of(terms),
                x -> Arrays.stream(terms).mapToDouble(term -> apply(term, x)).sum());
    }

    private static PointValue at(int order, double x) {
        return new PointValue(0, order, x, 1);
    }

    private static Condition points(PointValue... points) {
        double value = Arrays.stream(points)
                .mapToDouble(point -> point.weight() * exact(point.unknown(), point.order(), point.x()))
                .sum();
        return new Condition(List.of(points), List.of(), value);
    }

    private static Condition integral() {
        List<Term> terms = List.of(new Term(0, 0, Math::exp), new Term(0, 1, x -> -x));
        double value =
                Quadrature.gauss(30, 0, 0).integrate(x -> apply(terms.get(0), x + 1) + apply(terms.get(1), x + 1));
        return new Condition(List.of(), terms, value);
    }

    private static IntervalSystem system(List<Equation> equations, Condition... conditions) {
        return new IntervalSystem(0, 2, equations, List.of(conditions));
    }
}
