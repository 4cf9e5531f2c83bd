package dev.lobatto.model.geometry;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * What the axes of a domain mean: the operators, the element of volume, the walls, and what is regular at a pole. The
 * coordinates x_i are orthogonal, a step dx_i has the length h_i dx_i, and the element of volume is the product of the
 * w_i(x_i) dx_i. The Laplacian is then the sum of (D_i^2 + (w_i' / w_i) D_i) / h_i^2, as long as no h_i depends on x_i.
 * The x_i are those of the engine, so h and w hold the stretch of a range that moves ({@link Extent}).
 *
 * <p>A new system is one more implementation, which gives h, w and its pole, and a case in {@link #of}.
 */
public interface CoordinateSystem {
    /**
     * The factor that one axis gives to the element of volume.
     *
     * @param density w, a function of that axis
     * @param total its integral over the range
     * @param symmetric the measure of the coordinates that the domain leaves out by symmetry, which one axis carries
     */
    record Measure(Expr density, Expr total, double symmetric) {
        /** Returns the measure of an axis that has no weight. */
        static Measure straight(Axes axes, int axis) {
            return new Measure(axes.stretch(axis), axes.extents().get(axis).length(), 1);
        }
    }

    /** Returns the coordinate system of a problem, or refuses axes that do not fit it. */
    static CoordinateSystem of(Problem problem, List<Extent> extents) {
        Axes axes = Axes.of(problem, extents);
        return switch (axes.all() == 0 ? Coordinates.CARTESIAN : problem.coordinates()) {
            case CARTESIAN -> new Cartesian(axes);
            case CYLINDRICAL -> new Cylindrical(axes);
        };
    }

    Axes axes();

    /** Returns whether the metric is the same everywhere. */
    boolean isFlat();

    /** Returns the power of the coordinate of an axis in the element of volume. */
    int volumePower(int axis);

    Measure measure(int axis);

    /** Returns h, the length of a unit step along an axis. */
    Expr scaleFactor(int axis);

    /** Returns whether the lower end of an axis is a pole: no wall, but a place where the metric is singular. */
    default boolean isPolar(int axis) {
        return volumePower(axis) > 0 && axes().bases().get(axis).from() == 0;
    }

    /** Returns the pole, if it lies inside the domain. At the tip of a sector fields need not be smooth. */
    Optional<Pole> interiorPole();

    /** Returns a derivative with respect to the user's coordinate along an axis. */
    default Expr partial(Expr e, int axis, int order) {
        return derivative(e, axis, order, axes().stretch(axis).power(-order));
    }

    /** Returns the derivative with respect to the distance along an axis. */
    default Expr gradient(Expr e, int axis) {
        return derivative(e, axis, 1, scaleFactor(axis).power(-1));
    }

    /** Returns the Laplacian of a scalar. */
    default Expr laplacian(Expr e) {
        List<Expr> second = new ArrayList<>();
        List<Expr> first = new ArrayList<>();
        for (int axis = 0; axis < axes().bases().size(); axis++) {
            Expr metric = scaleFactor(axis).power(-2);
            Expr density = measure(axis).density;
            second.add(derivative(e, axis, 2, metric));
            if (density.variesAlong(axis)) {
                first.add(derivative(
                        e, axis, 1, derivative(density, axis, 1, metric).over(density)));
            }
        }
        second.addAll(first);
        return Expr.sum(second);
    }

    /** Returns a derivative with each of its terms times a factor, so that powers of a coordinate can cancel. */
    private static Expr derivative(Expr e, int axis, int order, Expr factor) {
        Expr plain = Calculus.derivative(e, Orders.NONE.plus(axis, order));
        return factor.equals(Expr.ONE)
                ? plain
                : Expr.sum(plain.terms().stream().map(factor::times).toList());
    }

    /** Returns the walls. A pole is none, and infinite ends count only where there is no other. */
    default List<Boundary> walls() {
        List<Boundary> ends = new ArrayList<>();
        for (int axis = 0; axis < axes().bases().size(); axis++) {
            Basis basis = axes().bases().get(axis);
            if (!axes().traits().get(axis).isPeriodic()) {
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

    /** Returns the integral, or the mean, along a set of axes. */
    default Expr integrate(Expr integrand, int along, boolean mean) {
        Expr result = integrand;
        for (int axis = axes().bases().size() - 1; axis >= 0; axis--) {
            if ((along >> axis & 1) != 0 && !result.isZero()) {
                result = integrateAlong(result, axis, mean);
            }
        }
        return result;
    }

    private Expr integrateAlong(Expr integrand, int axis, boolean mean) {
        Measure measure = measure(axis);
        if (!integrand.variesAlong(axis) && mean) {
            return integrand;
        } else if (axes().traits().get(axis).isUnbounded() && (mean || !integrand.variesAlong(axis))) {
            throw new InvalidInputException("'" + axes().names().get(axis) + "' is unbounded, so "
                    + (mean ? "there is no mean along it; use integ" : "this integral along it is infinite"));
        } else if (!integrand.variesAlong(axis)) {
            return integrand.times(measure.total.times(measure.symmetric));
        }
        return Expr.of(new Head.Integral(axis), integrand.times(measure.density))
                .times(mean ? Expr.ONE.over(measure.total) : Expr.of(measure.symmetric));
    }
}
