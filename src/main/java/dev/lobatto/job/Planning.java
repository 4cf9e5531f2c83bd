package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Time;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.function.BiFunction;

/** The steps that take any job from its structure to a solver at one resolution. */
public record Planning(Structure structure) {
    /** The difference between two results of a step in floats is not much below this through rounding alone. */
    private static final double FINEST_SINGLE_TOLERANCE = 1e-6;

    /** The work of the calls in an evaluation, however small its arrays are. */
    private static final double CALLS = 60;

    /** The work of a transform, for each value and each doubling of its size. */
    private static final double BUTTERFLY = 1.0 / 28;

    /** The work of a solve for each coefficient, where every mode has its own small matrix. */
    private static final double MODAL_SOLVE = 0.3;

    /** The same between walls. */
    private static final double WALLED_SOLVE = 1.5;

    /**
     * Returns a job as it runs in the precision of its problem, in which the default tolerance may be coarser. Single
     * precision is refused for all but a time run on periodic axes, and with choices that it cannot honour.
     */
    public static Job inPrecision(Problem problem, Job job) {
        if (problem.solver().precision() == Solver.Precision.DOUBLE) {
            return job;
        }
        String key = "solver.precision";
        if (!(job instanceof Time time)) {
            String kind = job instanceof Eigen
                    ? "an eigenvalue problem"
                    : job instanceof Continuation ? "a continuation" : "a steady problem";
            throw new InvalidInputException(key, "single applies to time runs only, not to " + kind + "; leave it out");
        }
        problem.axes().forEach((name, basis) -> {
            if (!AxisTraits.of(basis).isPeriodic()) {
                throw new InvalidInputException(
                        key,
                        "single applies to fourier axes only, but " + name + " is a "
                                + AxisTraits.of(basis).keyword() + " axis; leave it out");
            }
        });
        if (problem.solver().fft() == FftBackend.FFTW) {
            throw new InvalidInputException(
                    key, "single needs Lobatto's own transforms; leave out solver.fft, which asks for FFTW");
        }
        if (time.control() != Time.Control.TOLERANCE || time.controlValue() >= FINEST_SINGLE_TOLERANCE) {
            return time;
        } else if (time.controlValue() == Time.until(1).controlValue()) {
            return time.tolerance(FINEST_SINGLE_TOLERANCE);
        }
        throw new InvalidInputException(
                "time.tolerance",
                "steps in single precision cannot be held to " + Numbers.brief(time.controlValue())
                        + "; give a tolerance of at least " + Numbers.brief(FINEST_SINGLE_TOLERANCE)
                        + ", or a step, or leave solver.precision out");
    }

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

    /**
     * Returns the work of one evaluation of the equations and one solve, for one member, in the unit of {@link
     * BreakEven}.
     */
    private double work(List<Basis> bases) {
        double points = Domain.gridValues(bases);
        // Each unknown goes to the padded grid with its first derivatives, or their like, and its equation comes back.
        double transformed = (bases.size() + 1) * Math.pow(1.5, bases.size());
        double butterflies = transformed * Math.log(points) / Math.log(2);
        double solve = method().isDiagonal() ? MODAL_SOLVE : WALLED_SOLVE;
        return CALLS + coefficients(bases) * (solve + BUTTERFLY * butterflies);
    }

    /** Returns the route for so many evaluations of the equations by each of the members that could share a vector. */
    public Route route(List<Basis> bases, double evaluations, int members) {
        double work = work(bases) * evaluations;
        double executions = solver().tuning() == Solver.Tuning.AUTO ? Repetition.expected(work * members) : 1;
        return Route.choose(solver(), bases.size(), work * executions, members);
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
