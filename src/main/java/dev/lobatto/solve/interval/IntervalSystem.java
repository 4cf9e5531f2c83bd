package dev.lobatto.solve.interval;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Linear differential equations on [from, to], as many as there are unknowns, with linear conditions. An unknown
 * number is an unknown whose derivative is zero.
 */
public record IntervalSystem(double from, double to, List<Equation> equations, List<Condition> conditions) {
    /** A function of x times a derivative of an unknown. */
    public record Term(int unknown, int order, DoubleUnaryOperator coefficient) {}

    /** The sum of the terms equals the forcing at every x. */
    public record Equation(List<Term> terms, DoubleUnaryOperator forcing) {}

    /** A multiple of a derivative of an unknown at one point. */
    public record PointValue(int unknown, int order, double x, double weight) {}

    /** The sum of the point values and of the integrals of the terms equals the value. */
    public record Condition(List<PointValue> points, List<Term> integrals, double value) {}
}
