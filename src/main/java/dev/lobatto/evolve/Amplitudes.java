package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.model.Variable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The Euclidean norms of one unknown in a lane: of its constant term, the offset, and of the rest, its variation. */
final class Amplitudes {
    final Variable variable;

    private final int lanes;
    private final int first;
    private final int length;
    private final int parts;

    /** The places that the offset takes; none where the functions vanish at infinity. */
    private final int constant;

    Amplitudes(Discretization on, Variable variable) {
        this.variable = variable;
        Layout layout = on.layout();
        lanes = on.lanes();
        first = layout.offset(variable.index());
        length = layout.length(variable.index());
        parts = variable.part() == Variable.Part.REAL ? 2 : 1;
        boolean vanishes =
                (on.structure().model().axesWith(traits -> traits.vanishesAtInfinity()) & variable.domain()) != 0;
        constant = vanishes ? 0 : lanes;
    }

    /** Returns the real (0) or the imaginary (1) part of the offset. */
    double offset(double[] x, int lane, int part) {
        return constant == 0 || part >= parts ? 0 : x[first + part * length + lane];
    }

    /** Returns the offset of x - weight y. */
    double offset(double[] x, double weight, double[] y, int lane) {
        return length(
                offset(x, lane, 0) - weight * offset(y, lane, 0), offset(x, lane, 1) - weight * offset(y, lane, 1));
    }

    /** Returns the variation of x - weight y. */
    double variation(double[] x, double weight, double[] y, int lane) {
        double sum = sumOfSquares(x, weight, y, lane, 1);
        if (isSafe(sum)) {
            return Math.sqrt(sum);
        }
        double unit = sum < 1 ? 0x1p600 : 0x1p-600;
        return Math.sqrt(sumOfSquares(x, weight, y, lane, unit)) / unit;
    }

    /** Stores the variations of x, of y and of y - z, in one pass unless their squares leave the range of doubles. */
    void variations(double[] x, double[] y, double[] z, int lane, double[] norms) {
        if (length == constant) {
            Arrays.fill(norms, 0);
            return;
        }
        double ofX = 0;
        double ofY = 0;
        double ofDifference = 0;
        for (int start = first; start < first + parts * length; start += length) {
            for (int at = start + constant + lane; at < start + length; at += lanes) {
                ofX += x[at] * x[at];
                ofY += y[at] * y[at];
                ofDifference += (y[at] - z[at]) * (y[at] - z[at]);
            }
        }
        norms[0] = isSafe(ofX) ? Math.sqrt(ofX) : variation(x, 0, x, lane);
        norms[1] = isSafe(ofY) ? Math.sqrt(ofY) : variation(y, 0, y, lane);
        norms[2] = isSafe(ofY) && ofDifference < Double.POSITIVE_INFINITY
                ? Math.sqrt(ofDifference)
                : variation(y, 1, z, lane);
    }

    private static boolean isSafe(double sumOfSquares) {
        return sumOfSquares > 0x1p-600 && sumOfSquares < Double.POSITIVE_INFINITY;
    }

    private double sumOfSquares(double[] x, double weight, double[] y, int lane, double unit) {
        double sum = 0;
        for (int start = first; start < first + parts * length; start += length) {
            for (int at = start + constant + lane; at < start + length; at += lanes) {
                double difference = unit * (x[at] - weight * y[at]);
                sum += difference * difference;
            }
        }
        return sum;
    }

    /** Returns the places of the coefficients in the first lane. */
    IntStream places() {
        return IntStream.range(0, parts * length / lanes).map(i -> first + i * lanes);
    }

    /** Changes each coefficient that is not zero by up to an amount, with no pattern. */
    void disturb(double[] x, int lane, double amount) {
        for (int i = 0; i < parts * length / lanes; i++) {
            int at = first + i * lanes + lane;
            x[at] += x[at] == 0 ? 0 : amount * Math.sin(1 + (double) i * i);
        }
    }

    /** Returns the length of a vector of two, faster than {@link Math#hypot} but as safe from overflow. */
    static double length(double a, double b) {
        if (a == 0 || b == 0) {
            return Math.abs(a + b);
        }
        double longer = Math.max(Math.abs(a), Math.abs(b));
        double ratio = Math.min(Math.abs(a), Math.abs(b)) / longer;
        return longer * Math.sqrt(1 + ratio * ratio);
    }
}
