package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Basis.Family;
import java.util.List;
import java.util.Random;

/** A random axis of a {@link Manufactured} problem, with functions that its size resolves. */
final class ManufacturedAxis {
    private static final List<Family> BOUNDED = List.of(
            Family.CHEBYSHEV,
            Family.CHEBYSHEV,
            Family.LEGENDRE,
            Family.JACOBI,
            Family.FOURIER,
            Family.FOURIER,
            Family.SINCOS);
    private static final List<Family> UNBOUNDED = List.of(Family.HERMITE, Family.LAGUERRE, Family.RATIONAL);

    final String name;
    final Basis basis;

    /** Whether a value (0), a derivative (1) or a mixture (2) is given on each wall. */
    final int lower;

    final int upper;

    private final Random random;
    private final boolean radius;
    private final boolean angle;

    /** For an eigenproblem, whose values must be known, the axis is plain and no condition is a mixture. */
    ManufacturedAxis(
            String name, Random random, int dimension, boolean eigen, boolean cylindrical, boolean mayStretch) {
        this.name = name;
        this.random = random;
        radius = cylindrical && name.equals("r");
        angle = cylindrical && name.equals("phi");
        boolean curved = mayStretch && !eigen && !cylindrical && dimension < 3;
        Basis range = curved && random.nextInt(6) == 0 ? unbounded() : bounded();
        int least = eigen ? 24 : range.family() == Family.FOURIER || range.family() == Family.SINCOS ? 22 : 18;
        if (UNBOUNDED.contains(range.family())) {
            least = 48;
        } else if (curved
                && List.of(Family.CHEBYSHEV, Family.LEGENDRE).contains(range.family())
                && random.nextInt(6) == 0) {
            double length = range.to() - range.from();
            range = random.nextBoolean()
                    ? range.withWallLayers(length / 2)
                    : range.withLayerAt(range.from() + length / 3, length);
            least = 30;
        }
        if (dimension > 1 || random.nextInt(4) > 0) {
            range = range.size(dimension == 3 ? least - 4 : least + random.nextInt(dimension == 1 ? 20 : 4));
        }
        basis = range;
        int kinds = is(Family.SINCOS) || eigen ? 2 : 3;
        lower = random.nextInt(kinds);
        upper = random.nextInt(kinds);
    }

    private double number(double from, double to) {
        return Math.rint(random.nextDouble(from, to) * 100) / 100;
    }

    private Basis bounded() {
        if (angle) {
            return Basis.of(Family.FOURIER).on(0, 2 * Math.PI);
        }
        Family family = BOUNDED.get(random.nextInt(radius ? 4 : BOUNDED.size()));
        double from = radius ? Math.max(0, random.nextInt(3) - 1) * number(0.8, 1.5) : number(-2, 1);
        Basis range = Basis.of(family).on(from, from + (radius ? number(0.7, 1.2) : number(1, 3)));
        return family == Family.JACOBI ? range.indices(number(-0.5, 1), number(-0.5, 1)) : range;
    }

    private Basis unbounded() {
        Family family = UNBOUNDED.get(random.nextInt(UNBOUNDED.size()));
        boolean half = family == Family.LAGUERRE || (family == Family.RATIONAL && random.nextBoolean());
        return Basis.of(family)
                .on(half ? number(-2, 1) : Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY)
                .scale(number(0.7, 1.5));
    }

    boolean is(Family family) {
        return basis.family() == family;
    }

    boolean isBounded() {
        return Double.isFinite(length());
    }

    /** Returns whether the lower (0) or the upper (1) end takes a condition. */
    boolean hasWall(int end) {
        double position = end == 0 ? basis.from() : basis.to();
        return !is(Family.FOURIER) && Double.isFinite(position) && !(radius && position == 0);
    }

    double length() {
        return basis.to() - basis.from();
    }

    /** Returns the coordinate moved to [0, 1], or in units of the scale. */
    private String unit() {
        double origin = Double.isFinite(basis.from()) ? basis.from() : 0;
        return "((" + name + " - " + origin + ")/" + (isBounded() ? length() : basis.scale()) + ")";
    }

    /** Returns a factor of a solution. It meets the conditions of a sincos axis, and is smooth on the axis of a cylinder. */
    String shape() {
        if (radius) {
            return "exp(" + number(-0.6, 0.3) + "*r^2)";
        } else if (angle) {
            return "(1 + r*sin(phi + " + number(0, 6) + ")/2)";
        }
        String form = switch (basis.family()) {
            case FOURIER ->
                "(" + number(-1, 1) + " + sin(2*pi*" + (1 + random.nextInt(3) / 2) + "*@ + " + number(0, 6) + "))";
            case SINCOS ->
                (lower == 0 ? "sin(" : "cos(") + (1 + random.nextInt(2) - (lower == upper ? 0 : 0.5)) + "*pi*@)";
            case HERMITE -> "(1 + #*@)*exp(-@^2/2)";
            case LAGUERRE -> "(1 + #*@)*exp(-@/2)/2";
            case RATIONAL -> hasWall(0) ? "1/(1 + # + @)^2" : "(1 + #*@/sqrt(1 + @^2))/(1 + @^2)";
            default -> List.of("exp(#*@)", "cos(1 + #*@)", "(1 - #*@^3/2)").get(random.nextInt(3));
        };
        return form.replace("#", "" + number(0.3, 1.2)).replace("@", unit());
    }

    /** Returns the varying part of a coefficient: at most 1 in size, and even about the walls of a sincos axis. */
    String variation() {
        if (radius || angle) {
            return radius ? "(r/" + basis.to() + ")^2" : "r*cos(phi)/3";
        }
        String form = switch (basis.family()) {
            case FOURIER, SINCOS -> "cos(2*pi*@)";
            case HERMITE -> "exp(-@^2/4)";
            case LAGUERRE -> "exp(-@/2)";
            case RATIONAL -> hasWall(0) ? "1/(1 + @)" : "1/(1 + @^2)";
            default -> "@";
        };
        return form.replace("@", unit());
    }
}
