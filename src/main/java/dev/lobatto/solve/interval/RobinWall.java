package dev.lobatto.solve.interval;

import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;

/** The condition {@code value u + slope du/dn = data} at one wall, with the normal pointing outwards. */
record RobinWall(double value, double slope, double data) {
    /** Returns the condition at the wall x = -1 or x = 1, or refuses the weak form. */
    static RobinWall at(UnitSystem system, int wall) {
        for (Condition condition : system.conditions) {
            double[] weights = new double[2];
            boolean fits = condition.integrals().isEmpty();
            for (PointValue point : condition.points()) {
                fits &= point.x() == wall && point.order() < 2;
                weights[Math.min(1, point.order())] += point.weight();
            }
            if (fits && (weights[0] != 0 || weights[1] != 0)) {
                return new RobinWall(weights[0], wall * weights[1], condition.value());
            }
        }
        throw UnitSystem.refusal(
                "the weak form needs one Dirichlet, Neumann or Robin condition at each wall; use the" + " strong form");
    }

    boolean isDirichlet() {
        return slope == 0;
    }

    /** Returns the factor of u in -du/dn, which is zero for a Dirichlet wall. */
    double conductance() {
        return isDirichlet() ? 0 : value / slope;
    }
}
