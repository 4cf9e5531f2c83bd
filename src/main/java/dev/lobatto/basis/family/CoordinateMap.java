package dev.lobatto.basis.family;

import java.util.OptionalDouble;

/**
 * A map from s in [-1, 1] to the range of an axis. In each of them ds/dx is a constant times a power of a polynomial of
 * degree two at most, so that one recurrence gives the derivatives of every order.
 */
public sealed interface CoordinateMap {
    /** Returns the map of the rational functions: of the line if {@code from} is infinite, and else of a half line. */
    static CoordinateMap rational(double from, double length) {
        return Double.isFinite(from) ? new HalfLine(from, length) : new Line(length);
    }

    /** Returns the map of an interval with a layer of some width at a centre, or without one, on each wall. */
    static CoordinateMap layered(double from, double to, double width, OptionalDouble position) {
        if (position.isEmpty()) {
            return new WallLayers(from - width, to + width, Math.log1p((to - from) / width) / 2);
        }
        double centre = position.getAsDouble();
        double below = Layer.asinh((from - centre) / width);
        double above = Layer.asinh((to - centre) / width);
        return new Layer(centre, width, (above - below) / 2, (above + below) / 2);
    }

    /** ds/dx at x + h is {@code value (1 + linear h + quadratic h^2)^power}. */
    record Slope(double value, double linear, double quadratic, double power) {}

    /** Returns x. */
    double position(double s);

    /** Returns s, for a finite x. */
    double reference(double x);

    /** Returns ds/dx near a finite x. */
    Slope slope(double x);

    /** Returns the factors b_j for which the derivative of U(s(x)) of an order is the sum of b_j times U's j-th. */
    default double[] chainRule(double x, int order) {
        Slope slope = slope(x);
        double[] step = new double[order + 1];
        double earlier = 0;
        double current = slope.value;
        for (int k = 1; k <= order; k++) {
            step[k] = current / k;
            double next = (slope.linear * (slope.power - k + 1) * current
                            + slope.quadratic * (2 * slope.power - k + 2) * earlier)
                    / k;
            earlier = current;
            current = next;
        }
        // The Taylor series of (s(x + h) - s(x))^j / j!, times the factorial of the order.
        double[] power = new double[order + 1];
        power[0] = 1;
        for (int k = 2; k <= order; k++) {
            power[0] *= k;
        }
        double[] factors = new double[order + 1];
        for (int j = 0; j <= order; j++) {
            factors[j] = power[order];
            for (int k = order; k >= 0; k--) {
                power[k] = 0;
                for (int i = 0; i < k; i++) {
                    power[k] += power[i] * step[k - i] / (j + 1);
                }
            }
        }
        return factors;
    }

    /** x = length s / sqrt(1 - s^2). */
    record Line(double length) implements CoordinateMap {
        @Override
        public double position(double s) {
            return length * s / Math.sqrt((1 - s) * (1 + s));
        }

        @Override
        public double reference(double x) {
            return x / Math.hypot(length, x);
        }

        @Override
        public Slope slope(double x) {
            double square = length * length + x * x;
            return new Slope(length * length / (square * Math.sqrt(square)), 2 * x / square, 1 / square, -1.5);
        }
    }

    /** x = wall + length (1 + s) / (1 - s). */
    record HalfLine(double wall, double length) implements CoordinateMap {
        @Override
        public double position(double s) {
            return wall + length * (1 + s) / (1 - s);
        }

        @Override
        public double reference(double x) {
            return (x - wall - length) / (x - wall + length);
        }

        @Override
        public Slope slope(double x) {
            double distance = x - wall + length;
            return new Slope(2 * length / (distance * distance), 1 / distance, 0, -2);
        }
    }

    /** x = centre + width sinh(rate s + shift): the spacing grows with the distance from the centre. */
    record Layer(double centre, double width, double rate, double shift) implements CoordinateMap {
        static double asinh(double y) {
            double size = Math.abs(y);
            return Math.copySign(Math.log1p(size + size * (size / (1 + Math.hypot(1, size)))), y);
        }

        @Override
        public double position(double s) {
            return centre + width * Math.sinh(rate * s + shift);
        }

        @Override
        public double reference(double x) {
            return (asinh((x - centre) / width) - shift) / rate;
        }

        @Override
        public Slope slope(double x) {
            double square = width * width + (x - centre) * (x - centre);
            return new Slope(1 / (rate * Math.sqrt(square)), 2 * (x - centre) / square, 1 / square, -0.5);
        }
    }

    /** x goes as tanh(rate s), which tends to {@code low} and {@code high}, one width outside the walls. */
    record WallLayers(double low, double high, double rate) implements CoordinateMap {
        @Override
        public double position(double s) {
            double inset = (high - low) / (1 + Math.exp(2 * rate * Math.abs(s)));
            return s < 0 ? low + inset : high - inset;
        }

        @Override
        public double reference(double x) {
            return Math.log((x - low) / (high - x)) / (2 * rate);
        }

        @Override
        public Slope slope(double x) {
            double product = (x - low) * (high - x);
            return new Slope((high - low) / (2 * rate * product), (high + low - 2 * x) / product, -1 / product, -1);
        }
    }
}
