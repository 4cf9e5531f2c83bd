package dev.lobatto.model.geometry;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.plan.InvalidInputException;
import java.util.Optional;

/**
 * The coordinates r, phi and z, of which a domain may leave out the last two. The Laplacian is u_rr + u_r / r +
 * u_phiphi / r^2 + u_zz, and the element of volume is r dr dphi dz. The line r = 0 is the pole.
 */
record Cylindrical(Axes axes, int radius, int angle) implements CoordinateSystem, Pole {
    private static final int NONE = -1;

    /** How far the number of periods in a turn may be from a whole number: 2 pi may be written with ten digits. */
    private static final double WHOLE_TURN = 1e-9;

    Cylindrical(Axes axes) {
        this(
                axes,
                axes.names().indexOf("r"),
                Math.max(axes.names().indexOf("phi"), axes.names().indexOf("\u03C6")));
        checkNames();
        checkRanges();
    }

    private void checkNames() {
        if (radius == NONE) {
            throw new InvalidInputException("coordinates", "cylindrical coordinates need an axis named r in [domain]");
        }
        for (int axis = 0; axis < axes.names().size(); axis++) {
            String name = axes.names().get(axis);
            if (axis != radius && axis != angle && !name.equals("z")) {
                throw new InvalidInputException(
                        "domain." + name, "in cylindrical coordinates the axes are r, and any of phi and z");
            }
        }
    }

    private void checkRanges() {
        AxisTraits traits = axes.traits().get(radius);
        if (!traits.couplesModes() || (traits.vanishesAtInfinity() && Double.isInfinite(radial().from()))) {
            throw new InvalidInputException(
                    "domain.r.basis",
                    "a " + traits.keyword() + " axis is not supported as a radius; use"
                            + " chebyshev, legendre or jacobi, or laguerre or rational for an unbounded one");
        } else if (radial().from() < 0) {
            throw new InvalidInputException(
                    "domain.r.range", "a radius is not negative; start the range at 0 or above");
        } else if (angle == NONE) {
            return;
        }
        double sectors = 2 * Math.PI / axes.length(angle);
        if (sectors < 1 - WHOLE_TURN
                || (interiorPole().isPresent() && Math.abs(sectors - Math.rint(sectors)) > WHOLE_TURN)) {
            throw new InvalidInputException(
                    "domain." + axes.names().get(angle) + ".range",
                    "an angle spans at most 2 pi, and around the axis its period must divide 2 pi; write range = [0,"
                            + " \"2*pi\"]");
        }
    }

    private Basis radial() {
        return axes.bases().get(radius);
    }

    private Expr r() {
        return axes.coordinate(radius);
    }

    @Override
    public boolean isFlat() {
        return false;
    }

    @Override
    public int volumePower(int axis) {
        return axis == radius ? 1 : 0;
    }

    @Override
    public Measure measure(int axis) {
        if (axis != radius) {
            return Measure.straight(axes, axis);
        }
        Extent extent = axes.extents().get(radius);
        Expr middle = extent.to().plus(extent.from()).times(0.5);
        return new Measure(r().times(extent.stretch()), extent.length().times(middle), isSymmetric() ? 2 * Math.PI : 1);
    }

    @Override
    public Expr scaleFactor(int axis) {
        return axis == angle ? r().times(axes.stretch(axis)) : axes.stretch(axis);
    }

    @Override
    public Optional<Pole> interiorPole() {
        boolean surrounded = isSymmetric() || axes.traits().get(angle).isPeriodic();
        return isPolar(radius) && surrounded ? Optional.of(this) : Optional.empty();
    }

    @Override
    public int axis() {
        return radius;
    }

    @Override
    public boolean isPoint() {
        return !axes.names().contains("z");
    }

    @Override
    public boolean isSymmetric() {
        return angle == NONE;
    }

    /**
     * In mode 0 the exponents of a scalar are 0, 0 under the Laplacian and 0, 0, 2, 2 under its square. Those of a component
     * are -1, 1. A flux is r times a component, so its exponents lie higher by one.
     */
    @Override
    public FieldKind classify(IndicialPolynomial indicial) {
        int order = indicial.degree();
        if (order != 2 && order != 4) {
            return FieldKind.OTHER;
        } else if (isSymmetric() && indicial.isCentredOn(order / 2.0)) {
            return FieldKind.FLUX;
        } else if (!indicial.isCentredOn(order / 2.0 - 1)) {
            return FieldKind.OTHER;
        } else if (indicial.hasExponent(0)) {
            return FieldKind.SCALAR;
        }
        return order == 2 && indicial.hasExponent(1) ? FieldKind.COMPONENT : FieldKind.OTHER;
    }

    /**
     * Mode m of a scalar has a value only for m = 0, and a slope only for m = 1: so -m^2 u + (1 - m^2) u_r vanishes. That of
     * a component has a value only for m = 1, and a slope only for m = 0 and 2: so (1 - m^2) u + m^2 (m^2 - 4) u_r does.
     */
    @Override
    public Expr regularity(Expr u, FieldKind kind) {
        return switch (kind) {
            case FLUX -> u;
            case SCALAR -> isSymmetric() ? slope(u) : turned(u, 2).plus(slope(u.plus(turned(u, 2))));
            case COMPONENT ->
                isSymmetric()
                        ? u
                        : u.plus(turned(u, 2))
                                .plus(slope(turned(u, 4).plus(turned(u, 2).times(4))));
            case OTHER -> Expr.ZERO;
        };
    }

    private Expr turned(Expr e, int order) {
        return partial(e, angle, order);
    }

    /** Times the outer radius, so that it can be added to a value. */
    private Expr slope(Expr e) {
        return Calculus.derivative(e, Orders.NONE.plus(radius, 1)).times(radial().to());
    }
}
