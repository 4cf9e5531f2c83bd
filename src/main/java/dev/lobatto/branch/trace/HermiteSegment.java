package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;

/** The cubic through two points of a branch with their tangents, for fractions from 0 to 1. Its error is O(length^4). */
final class HermiteSegment {
    private final double[] from;
    private final double[] chord;
    private final double[] leaving;
    private final double[] arriving;
    private final double length;

    HermiteSegment(Point a, Point b, Scales scales) {
        from = a.z();
        chord = Vectors.plus(b.z(), -1, a.z());
        length = scales.norm(chord);
        leaving = Vectors.times(length, scales.unit(a.tangent()));
        arriving = Vectors.times(length, scales.unit(b.tangent()));
    }

    double length() {
        return length;
    }

    Point at(double s) {
        double[] z = new double[from.length];
        double[] tangent = new double[from.length];
        for (int i = 0; i < z.length; i++) {
            z[i] = value(i, s);
            tangent[i] = derivative(i, s);
        }
        return new Point(z, tangent);
    }

    double parameter(double s) {
        return value(from.length - 1, s);
    }

    /** Returns dp/ds, with s the length along the segment. */
    double parameterSlope(double s) {
        return derivative(from.length - 1, s) / length;
    }

    private double value(int i, double s) {
        return from[i] + s * (s * (3 - 2 * s) * chord[i] + (1 - s) * ((1 - s) * leaving[i] - s * arriving[i]));
    }

    private double derivative(int i, double s) {
        return 6 * s * (1 - s) * chord[i] + (1 - s) * (1 - 3 * s) * leaving[i] + s * (3 * s - 2) * arriving[i];
    }
}
