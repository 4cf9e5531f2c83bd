package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.function.BiFunction;

/** The steps that take any job from its structure to a solver at one resolution. */
public record Planning(Structure structure) {
    /** Returns the linear method, which answers all that a job may ask about its domain. */
    public LinearMethod method() {
        return LinearMethods.choose(structure);
    }

    /** Returns what the solves of that method cost. */
    public LinearMethod.Cost cost() {
        return method().cost(structure);
    }

    /**
     * Refuses a {@code solver.method} that names neither the linear method nor one that the job has of its own.
     *
     * @param advice what follows "... does not apply to" in the message
     */
    public void requireMethod(boolean isTheJobsOwn, String advice) {
        Solver.Method name = solver().method();
        if (name != Solver.Method.AUTO && !isTheJobsOwn && !method().isNamedBy(name)) {
            throw new InvalidInputException("solver.method", Keyword.of(name) + " does not apply to " + advice);
        }
    }

    /** Returns about how many coefficients one member has. */
    public double coefficients(List<Basis> bases) {
        return Domain.gridValues(bases) * structure.model().variables().size();
    }

    /** Returns the route for so many evaluations of the equations by each of the members that could share a vector. */
    public Route route(List<Basis> bases, double evaluations, int members) {
        return Route.choose(solver(), bases.size(), coefficients(bases) * evaluations, members);
    }

    /** Refuses a job whose vectors would not fit, or builds it from a new discretization and its estimated bytes. */
    public <T> T build(List<Basis> bases, Route route, int vectors, BiFunction<Discretization, Double, T> builder) {
        double bytes = Footprint.require(structure.model(), bases, route.lanes(), vectors);
        return LinearMethods.discretize(structure, bases, route, on -> builder.apply(on, bytes));
    }

    private Solver solver() {
        return structure.model().problem().solver();
    }
}
