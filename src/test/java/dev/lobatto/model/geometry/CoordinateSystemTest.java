package dev.lobatto.model.geometry;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The operators, measures and poles of the coordinate systems, against closed forms. */
class CoordinateSystemTest {
    private static final Basis TURN = Basis.fourier(8).on(0, 2 * Math.PI);
    private static final Expr FIRST = Expr.of(new Head.Coordinate(0));
    private static final Expr SECOND = Expr.of(new Head.Coordinate(1));
    private static final Expr THIRD = Expr.of(new Head.Coordinate(2));

    private static Problem.Builder cylinder(double inner, double outer) {
        return Sketch.of("u", "lap(u) = u")
                .coordinates(Coordinates.CYLINDRICAL)
                .axis("r", Basis.chebyshev(16).on(inner, outer));
    }

    private static CoordinateSystem of(Problem.Builder problem) {
        Problem built = problem.build();
        return CoordinateSystem.of(
                built, built.axes().values().stream().map(Extent::fixed).toList());
    }

    private static double at(Expr e, double... point) {
        Expr value = e;
        for (int axis = 0; axis < point.length; axis++) {
            value = Calculus.at(value, axis, Expr.of(point[axis]));
        }
        assertTrue(value.isNumber());
        return value.constant();
    }

    /** Returns x^3 y + exp(y) z^2. */
    private static Expr field(Expr x, Expr y, Expr z) {
        return x.power(3).times(y).plus(Expr.of(Function.EXP, y).times(z.power(2)));
    }

    @Test
    void bothSystemsGiveOneFieldTheSameLaplacianAndGradient() {
        Basis side = Basis.chebyshev(8);
        CoordinateSystem flat = of(Sketch.of("u", "lap(u) = u", side, side, side));
        CoordinateSystem curved = of(cylinder(0, 1).axis("phi", TURN).axis("z", side));
        Expr inFlat = field(FIRST, SECOND, THIRD);
        Expr inCurved =
                field(FIRST.times(Expr.of(Function.COS, SECOND)), FIRST.times(Expr.of(Function.SIN, SECOND)), THIRD);
        Random random = new Random(1);
        for (int trial = 0; trial < 10; trial++) {
            double r = random.nextDouble(0.1, 1);
            double phi = random.nextDouble(6);
            double z = random.nextDouble();
            double x = r * Math.cos(phi);
            double y = r * Math.sin(phi);
            double laplacian = 6 * x * y + Math.exp(y) * (z * z + 2);
            double alongX = 3 * x * x * y;
            double alongY = x * x * x + Math.exp(y) * z * z;
            assertEquals(laplacian, at(flat.laplacian(inFlat), x, y, z), 1e-13);
            assertEquals(laplacian, at(curved.laplacian(inCurved), r, phi, z), 1e-13);
            assertEquals(alongY, at(flat.gradient(inFlat, 1), x, y, z), 1e-13);
            assertEquals((x * alongY - y * alongX) / r, at(curved.gradient(inCurved, 1), r, phi, z), 1e-13);
        }
    }

    @Test
    void volumesAndMomentsAreThoseOfTheSolid() {
        Basis height = Basis.chebyshev(8).on(0, 5);
        assertEquals(
                10,
                of(Sketch.of("u", "lap(u) = u", Basis.chebyshev(8), height))
                        .integrate(Expr.ONE, 3, false)
                        .constant(),
                1e-14);
        assertEquals(
                40 * Math.PI,
                of(cylinder(1, 3).axis("z", height))
                        .integrate(Expr.ONE, 3, false)
                        .constant(),
                1e-13);
        assertEquals(
                4,
                of(cylinder(1, 3).axis("phi", Basis.chebyshev(8).on(0, 1)))
                        .integrate(Expr.ONE, 3, false)
                        .constant(),
                1e-14);
        var disk = Sketch.steady(cylinder(0, 2)
                .condition("u(walls) = 0")
                .report("moment", "integ(r^2)")
                .report("radius", "mean(r)"));
        assertEquals(8 * Math.PI, disk.report("moment"), 1e-12);
        assertEquals(4.0 / 3, disk.report("radius"), 1e-13);
    }

    @Test
    void aPoleIsNoWallAndIsInteriorOnlyIfTheDomainSurroundsIt() {
        assertEquals(
                List.of(new Boundary(0, 2, 1)),
                of(cylinder(0, 2).axis("phi", TURN)).walls());
        assertEquals(
                List.of(new Boundary(0, 1, -1), new Boundary(0, 2, 1)),
                of(cylinder(1, 2)).walls());
        assertTrue(of(cylinder(0, 2).axis("phi", TURN)).interiorPole().isPresent());
        assertFalse(of(cylinder(1, 2).axis("phi", TURN)).interiorPole().isPresent());
        CoordinateSystem sector =
                of(cylinder(0, 2).axis("phi", Basis.chebyshev(8).on(0, 1)));
        assertTrue(sector.isPolar(0));
        assertFalse(sector.interiorPole().isPresent());
    }

    @Test
    void smoothFieldsMeetTheConditionOfTheirOwnKindOnly() {
        Pole pole = of(cylinder(0, 2).axis("phi", TURN)).interiorPole().orElseThrow();
        Expr cosine = Expr.of(Function.COS, SECOND);
        Expr sine = Expr.of(Function.SIN, SECOND);
        Expr scalar = Expr.of(Function.EXP, FIRST.times(cosine.plus(sine.times(0.5))));
        Expr radial = scalar.times(cosine).plus(scalar.power(2).times(sine));
        assertEquals(0, at(pole.regularity(scalar, Pole.FieldKind.SCALAR), 0, 0.7), 1e-12);
        assertEquals(0, at(pole.regularity(radial, Pole.FieldKind.COMPONENT), 0, 0.7), 1e-12);
        assertTrue(Math.abs(at(pole.regularity(radial, Pole.FieldKind.SCALAR), 0, 0.7)) > 0.1);
        assertTrue(Math.abs(at(pole.regularity(scalar, Pole.FieldKind.COMPONENT), 0, 0.7)) > 0.1);
    }
}
