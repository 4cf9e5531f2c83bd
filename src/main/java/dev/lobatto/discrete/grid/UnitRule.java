package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Quadrature;
import java.util.stream.DoubleStream;

/** A quadrature rule on [0, 1]. */
record UnitRule(double[] nodes, double[] weights) {
    /** The range of the double-exponential variable, which brings the nodes within 1e-100 of 0 and 1e-17 of the end. */
    private static final double FIRST = -5;

    private static final double LAST = 3.25;

    /**
     * Returns a Gauss rule of so many points. If it is {@code graded}, that covers all but a short stretch at 0, on which
     * the double-exponential rule takes any integrable power or logarithm; {@code stricter} makes a second opinion.
     */
    static UnitRule of(int points, boolean graded, boolean stricter) {
        int count = stricter ? points + points / 2 : points;
        double cut = graded ? 90.0 / ((double) points * points) : 0;
        DoubleStream.Builder nodes = DoubleStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        double step = stricter ? 1.0 / 12 : 1.0 / 8;
        double first = stricter ? FIRST - 0.25 : FIRST;
        for (int i = 0; graded && first + i * step <= LAST; i++) {
            double t = first + i * step;
            double fall = Math.exp(-Math.PI * Math.sinh(t));
            nodes.add(cut / (1 + fall));
            weights.add(cut * step * Math.PI * Math.cosh(t) / (2 + fall + 1 / fall));
        }
        Quadrature gauss = Quadrature.gauss(count, 0, 0);
        DoubleStream.of(gauss.nodes()).forEach(x -> nodes.add(cut + (1 - cut) * (1 + x) / 2));
        DoubleStream.of(gauss.weights()).forEach(w -> weights.add((1 - cut) * w / 2));
        return new UnitRule(nodes.build().toArray(), weights.build().toArray());
    }
}
