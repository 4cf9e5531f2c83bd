package dev.lobatto.model;

import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Numeric;
import dev.lobatto.field.Complex;
import dev.lobatto.model.geometry.Extent;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.Map;
import java.util.Set;

/** Evaluates the constant expressions that may stand wherever a number goes. They may name parameters. */
public final class Constants {
    private final Resolver resolver;
    private final Parameters parameters;
    private final double[] values;

    private Constants(Problem problem) {
        resolver = new Resolver(
                problem, problem.axes().values().stream().map(Extent::fixed).toList(), false);
        Model.declareUnknowns(problem, problem.isComplex(), resolver);
        parameters = new Parameters(problem, resolver);
        values = parameters.values(Map.of());
        if (!resolver.isDeclared("i")) {
            resolver.declare("i", ComplexExpr.I);
        }
    }

    /** Returns the evaluator for the parameters and definitions of a problem. */
    public static Constants of(Problem problem) {
        return new Constants(problem);
    }

    /** Returns the value of the text of a place, which may be infinite. */
    public double real(Place place) {
        Complex value = complex(place);
        if (value.im() != 0) {
            throw new InvalidInputException(place, "must be a real number");
        }
        return value.re();
    }

    /** Returns the value of the text of a place, in which {@code i} is defined. */
    public Complex complex(Place place) {
        ComplexExpr value = resolver.expression(place);
        if (!Numeric.isConstant(value.re()) || !Numeric.isConstant(value.im())) {
            throw new InvalidInputException(place, "must be a constant: it may hold numbers and parameters only");
        }
        Complex number = new Complex(Numeric.value(value.re(), values), Numeric.value(value.im(), values));
        if (Double.isNaN(number.re()) || Double.isNaN(number.im())) {
            throw new InvalidInputException(place, "'" + place.text() + "' is not a number");
        }
        return number;
    }

    /** Returns the text of a place that is a {@link #real} constant, in terms of the parameters. */
    Expr formula(Place place) {
        return resolver.expression(place).re();
    }

    /** Returns the parameters that the text of a place depends on, directly or not. */
    public Set<String> parametersUsed(Place place) {
        ComplexExpr value = resolver.expression(place);
        Set<String> used = parameters.reachedFrom(value.re());
        used.addAll(parameters.reachedFrom(value.im()));
        return used;
    }
}
