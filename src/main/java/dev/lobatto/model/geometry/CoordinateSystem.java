package dev.lobatto.model.geometry;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Parser;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;

/**
 * The shape of a domain: its walls and its metric. In cylindrical coordinates the Laplacian is u_rr + u_r / r +
 * u_phiphi / r^2 + u_zz, and the element of volume is r dr dphi dz.
 */
public final class CoordinateSystem {
    private static final int NONE = -1;
    private static final List<String> ANGLES = List.of("phi", "\u03C6");

    private final List<String> names;
    private final List<Basis> bases;
    private final int radius;
    private final int angle;

    private CoordinateSystem(Problem problem) {
        names = problem.axes().keySet().stream().map(Parser::canonical).toList();
        bases = List.copyOf(problem.axes().values());
        boolean cylindrical = problem.coordinates() == Coordinates.CYLINDRICAL && !names.isEmpty();
        radius = cylindrical ? names.indexOf("r") : NONE;
        angle = cylindrical ? Math.max(names.indexOf(ANGLES.getFirst()), names.indexOf(ANGLES.getLast())) : NONE;
        if (cylindrical) {
            checkNames();
            checkRanges();
        }
    }

    /** Returns the geometry of a problem, or refuses axes that do not fit its coordinates. */
    public static CoordinateSystem of(Problem problem) {
        return new CoordinateSystem(problem);
    }

    private void checkNames() {
        if (radius == NONE) {
            throw new InvalidInputException("coordinates", "cylindrical coordinates need an axis named r in [domain]");
        }
        for (int axis = 0; axis < names.size(); axis++) {
            if (axis != radius && axis != angle && !names.get(axis).equals("z")) {
                throw new InvalidInputException(
                        "domain." + names.get(axis), "in cylindrical coordinates the axes are r, and any of phi and z");
            }
        }
    }

    private void checkRanges() {
        Basis radial = bases.get(radius);
        AxisTraits traits = AxisTraits.of(radial);
        if (!traits.couplesModes() || (traits.vanishesAtInfinity() && Double.isInfinite(radial.from()))) {
            throw new InvalidInputException(
                    "domain.r.basis",
                    "a " + AxisTraits.of(radial).keyword() + " axis is not supported as a radius; use"
                            + " chebyshev, legendre or jacobi, or laguerre or rational for an unbounded one");
        } else if (radial.from() < 0) {
            throw new InvalidInputException(
                    "domain.r.range", "a radius is not negative; start the range at 0 or above");
        } else if (angle == NONE) {
            return;
        }
        double sectors = 2 * Math.PI / (bases.get(angle).to() - bases.get(angle).from());
        boolean periodic = AxisTraits.of(bases.get(angle)).isPeriodic();
        if (sectors < 1 - 1e-9 || (periodic && radial.from() == 0 && Math.abs(sectors - Math.rint(sectors)) > 1e-9)) {
            throw new InvalidInputException(
                    "domain." + names.get(angle) + ".range",
                    "an angle spans at most 2 pi, and around the axis its period must divide 2 pi; write range = [0,"
                            + " \"2*pi\"]");
        }
    }

    /** Returns the position of the radius among the axes, or -1 in Cartesian coordinates. */
    public int radius() {
        return radius;
    }

    /** Returns the position of the angle among the axes, or -1 if there is none. */
    public int angle() {
        return angle;
    }

    /** Returns whether the metric is the same everywhere. */
    public boolean isFlat() {
        return radius == NONE;
    }

    /** Returns the power of the coordinate of an axis in the element of volume. */
    public int volumePower(int axis) {
        return axis == radius ? 1 : 0;
    }

    /** Returns whether the lower end of an axis is a pole: no wall, but a place where the metric is singular. */
    public boolean isPolar(int axis) {
        return axis == radius && bases.get(axis).from() == 0;
    }

    /** Returns the walls. The axis of a cylinder is none, and infinite ends count only where there is no other. */
    public List<Boundary> walls() {
        List<Boundary> ends = new ArrayList<>();
        for (int axis = 0; axis < bases.size(); axis++) {
            Basis basis = bases.get(axis);
            if (!AxisTraits.of(basis).isPeriodic()) {
                if (!isPolar(axis)) {
                    ends.add(new Boundary(axis, basis.from(), -1));
                }
                ends.add(new Boundary(axis, basis.to(), 1));
            }
        }
        List<Boundary> finite =
                ends.stream().filter(wall -> Double.isFinite(wall.position())).toList();
        return finite.isEmpty() ? ends : finite;
    }

    private Expr radialCoordinate() {
        return Expr.of(new Head.Coordinate(radius));
    }

    /** Returns a derivative with respect to the distance along an axis, of order one or two. */
    public Expr derivative(Expr e, int axis, int order) {
        Expr plain = Calculus.derivative(e, Orders.NONE.plus(axis, order));
        return axis == angle ? timesEach(plain, radialCoordinate().power(-order)) : plain;
    }

    public Expr laplacian(Expr e) {
        List<Expr> terms = new ArrayList<>();
        for (int axis = 0; axis < bases.size(); axis++) {
            terms.add(derivative(e, axis, 2));
        }
        if (radius != NONE) {
            terms.add(timesEach(derivative(e, radius, 1), radialCoordinate().power(-1)));
        }
        return Expr.sum(terms);
    }

    private static Expr timesEach(Expr sum, Expr factor) {
        return Expr.sum(sum.terms().stream().map(factor::times).toList());
    }

    /** Returns the integral, or the mean, along a set of axes. */
    public Expr integrate(Expr integrand, int along, boolean mean) {
        Expr result = integrand;
        for (int axis = bases.size() - 1; axis >= 0; axis--) {
            if ((along >> axis & 1) != 0 && !result.isZero()) {
                result = integrateAlong(result, axis, mean);
            }
        }
        return result;
    }

    private Expr integrateAlong(Expr integrand, int axis, boolean mean) {
        Basis basis = bases.get(axis);
        double measure = (basis.to() - basis.from()) * (axis == radius ? (basis.to() + basis.from()) / 2 : 1);
        double turn = axis == radius && angle == NONE ? 2 * Math.PI : 1;
        if (!integrand.variesAlong(axis) && mean) {
            return integrand;
        } else if (!Double.isFinite(measure) && (mean || !integrand.variesAlong(axis))) {
            throw new InvalidInputException("'" + names.get(axis) + "' is unbounded, so "
                    + (mean ? "there is no mean along it; use integ" : "this integral along it is infinite"));
        } else if (!integrand.variesAlong(axis)) {
            return integrand.times(turn * measure);
        }
        Expr weighted = axis == radius ? integrand.times(radialCoordinate()) : integrand;
        return Expr.of(new Head.Integral(axis), weighted).times(mean ? 1 / measure : turn);
    }
}
