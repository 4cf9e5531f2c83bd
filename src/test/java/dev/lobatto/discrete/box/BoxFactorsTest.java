package dev.lobatto.discrete.box;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Orders;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import dev.lobatto.structure.WallCondition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * Each solver is given the rows of random polynomials, and must return them. The rows come from recurrences and traces
 * that share nothing with the eigenfunctions of the solvers.
 */
class BoxFactorsTest {
    private static final int NX = 11;
    private static final int NY = 10;

    @Test
    void seriesAreDifferentiatedAlongEitherAxis() {
        inBox("u", "lap(u) = 0", "u(walls) = 0", box -> {
            double[] series = new Random(1).doubles(NX * NY, -1, 1).toArray();
            double[] expected = Polynomials.legendre().derivative(series, NY);
            for (int at = 0; at < expected.length; at += NY) {
                double[] line = Polynomials.legendre().derivative(Arrays.copyOfRange(expected, at, at + NY));
                System.arraycopy(line, 0, expected, at, NY);
            }
            box.derivatives.apply(series, box.shape, box.symmetries(0), orders(1, 1));
            assertArrayEquals(expected, series, 1e-11);
        });
    }

    @Test
    void theScalarSolverInvertsAHelmholtzOperator() {
        inBox(
                "u",
                "lap(u) - u = 0",
                "u(x=-1) = 0; dx(u)(x=1) = 0; u(y=-1) = 0; u(y=1) = 0",
                box -> assertTrue(assertInverts(box, helmholtz(0, -3)).isHelmholtz()));
    }

    @Test
    void fieldsThatRotateIntoEachOtherAreSolvedModeByMode() {
        List<BoxTerm> terms = helmholtz(0, -1);
        terms.addAll(helmholtz(1, 2));
        terms.addAll(List.of(term(0, 1, 0, 0, 5), term(1, 0, 0, 0, -5)));
        inBox(
                "u; v",
                "lap(u) + v = 0; lap(v) - u = 0",
                "u(walls) = 0; v(walls) = 0",
                box -> assertFalse(assertInverts(box, terms).isHelmholtz()));
    }

    @Test
    void thePlateSolverInvertsTheBiharmonicOperator() {
        String clamped = "u(walls) = 0; dx(u)(x=-1) = 0; dx(u)(x=1) = 0; dy(u)(y=-1) = 0; dy(u)(y=1) = 0";
        inBox(
                "u",
                "lap(lap(u)) = 0",
                clamped,
                box -> assertInverts(box, List.of(term(0, 0, 4, 0, 1), term(0, 0, 2, 2, 2), term(0, 0, 0, 4, 1))));
    }

    @Test
    void theStokesSolverFindsVelocitiesAndPressure() {
        List<BoxTerm> terms = helmholtz(0, -2);
        terms.addAll(helmholtz(1, -2));
        terms.addAll(List.of(term(0, 2, 1, 0, -1), term(1, 2, 0, 1, -1), term(2, 0, 1, 0, 1), term(2, 1, 0, 1, 1)));
        inBox(
                "u; v; p",
                "lap(u) = dx(p); lap(v) = dy(p); dx(u) + dy(v) = 0",
                "u(walls) = 0; v(walls) = 0; mean(p) = 0",
                box -> assertInverts(box, terms));
    }

    @Test
    void aLiftingAloneMeetsEveryCondition() {
        inBox("u", "lap(u) = 0", "u(x=-1) = 0; dx(u)(x=1) = 0; dy(u)(y=-1) = 0; u(y=1) = 0", box -> {
            List<BoxTerm> walls = withConditions(box, List.of());
            double[] data = rows(box, walls, polynomials(box));
            double[] lifted = box.layout.newVector();
            FieldEquation field = assertDoesNotThrow(
                            () -> new EquationPairing(box, withConditions(box, helmholtz(0, 0))))
                    .members
                    .getFirst();
            WallLifting lifting = assertDoesNotThrow(() -> new WallLifting(box, field, walls));
            assertFalse(lifting.build(lifted));
            assertTrue(lifting.build(data));
            lifting.addTo(lifted);
            assertArrayEquals(data, rows(box, walls, lifted), 1e-10);
        });
    }

    @Test
    void anEigenvalueIsADefectAndAMixedDerivativeIsNotExact() {
        inBox("u", "lap(u) = 0", "u(walls) = 0", box -> {
            BoxFactors factors = new BoxFactors(box, false, 1e-14);
            factors.factor(withConditions(box, helmholtz(0, 3 * Math.PI * Math.PI / 4)), 1);
            assertEquals(Defect.Kind.SINGULAR, factors.defect().orElseThrow().kind());
            List<BoxTerm> mixed = helmholtz(0, 0);
            mixed.add(term(0, 0, 1, 1, 0.5));
            factors.factor(withConditions(box, mixed), 1);
            assertTrue(factors.defect().isEmpty() && !factors.isExact());
        });
    }

    private static BoxFactors assertInverts(Box box, List<BoxTerm> equations) {
        List<BoxTerm> terms = withConditions(box, equations);
        double[] expected = polynomials(box);
        double[] found = box.layout.newVector();
        BoxFactors factors = new BoxFactors(box, false, 1e-14);
        factors.factor(terms, 1);
        factors.solve(rows(box, terms, expected), found);
        assertTrue(factors.isExact() && factors.defect().isEmpty());
        assertArrayEquals(expected, found, 1e-9);
        return factors;
    }

    /** A pressure has two degrees fewer, and a mean of zero. */
    private static double[] polynomials(Box box) {
        Random random = new Random(2);
        double[] x = box.layout.newVector();
        for (int field = 0; field < box.equations(); field++) {
            boolean pressure = box.structure.roles().isMultiplierConstraint(box.block(field));
            for (int i = 0; i < NX * NY; i++) {
                boolean absent = pressure && (i == 0 || i / NY >= NX - 2 || i % NY >= NY - 2);
                x[box.layout.offset(field) + i] = absent ? 0 : random.nextDouble(-1, 1);
            }
        }
        return x;
    }

    private static double[] rows(Box box, List<BoxTerm> terms, double[] x) {
        double[] rows = box.layout.newVector();
        for (int block = 0; block < box.structure.blocks().size(); block++) {
            box.add(BoxTerm.ofBlock(terms, block), 1, x, rows);
        }
        return rows;
    }

    private static List<BoxTerm> withConditions(Box box, List<BoxTerm> equations) {
        List<BoxTerm> terms = new ArrayList<>(equations);
        for (int block = box.equations(); block < box.structure.blocks().size(); block++) {
            int field = box.block(block).owner();
            int normal = box.rows(block).normal;
            if (normal >= 0) {
                int order = WallCondition.of(
                                box.structure.model(), box.block(block).row())
                        .order(field);
                terms.add(new BoxTerm(block, field, Orders.NONE.plus(normal, order), 1));
            }
        }
        return terms;
    }

    /** Returns the terms of u_xx + 2 u_yy + shift u. */
    private static List<BoxTerm> helmholtz(int field, double shift) {
        return new ArrayList<>(
                List.of(term(field, field, 2, 0, 1), term(field, field, 0, 2, 2), term(field, field, 0, 0, shift)));
    }

    private static BoxTerm term(int equation, int field, int alongX, int alongY, double coefficient) {
        return new BoxTerm(equation, field, orders(alongX, alongY), coefficient);
    }

    private static Orders orders(int alongX, int alongY) {
        return Orders.NONE.plus(0, alongX).plus(1, alongY);
    }

    /** The text gives the box its rows; the numbers are those of the terms. */
    private static void inBox(String unknowns, String equations, String conditions, Consumer<Box> check) {
        Basis[] axes = {Basis.legendre(NX), Basis.legendre(NY)};
        Structure structure = Structure.of(
                Model.of(Sketch.of(unknowns, equations, conditions, axes).build()), true);
        Route route = Route.choose(Solver.auto(), 2, 1, 1);
        try (Discretization on = LinearMethods.discretize(structure, List.of(axes), route, built -> built)) {
            check.accept((Box) on.rows());
        }
    }
}
