package dev.lobatto.branch;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Footprint;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Planning;
import dev.lobatto.job.Starts;
import dev.lobatto.model.Model;
import dev.lobatto.model.OwnFunctions;
import dev.lobatto.model.Row;
import dev.lobatto.model.TimeDerivatives;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Plans the continuation of the steady states of a problem. */
public final class BranchPlanner implements JobPlanner {
    /** Every point of a diagram must be resolved, so an automatic size asks less than that of one steady state. */
    private static final double DEFAULT_RESOLUTION = 1e-10;

    /** Those of GMRES and of Arnoldi's method, and the first points of a branch. */
    private static final int VECTORS = 500;

    private static final int TYPICAL_EVALUATIONS = 30_000;
    private static final int BRANCHING = 3;

    private final Structure structure;
    private final Planning planning;
    private final Continuation job;
    private final Solver solver;
    private final int continued;
    private final Set<String> swept;
    private final Expr normOfFields;

    /** Does the symbolic set-up. The parameters that a sweep sets do not follow the continued one. */
    public BranchPlanner(Problem problem, Continuation job, List<String> swept) {
        Model written = Model.of(problem);
        Model steady = TimeDerivatives.withoutTime(written);
        this.job = job;
        this.solver = problem.solver();
        this.swept = Set.copyOf(swept);
        this.continued = written.parameters().indexOf(job.parameter(), "continuation.parameter");
        Footprint.require(steady, List.copyOf(problem.axes().values()), 1, VECTORS);
        Model model =
                TimeDerivatives.carryRates(steady.with(written.variables(), written.equations(), written.conditions()));
        Starts.check(model);
        this.structure = Structure.of(model, true);
        this.planning = new Planning(structure);
        this.normOfFields = normOfFields(problem);
        checkRows(written);
        planning.requireMethod(
                solver.method() == Solver.Method.ITERATIVE
                        || (solver.method() == Solver.Method.TAU
                                && !planning.method().isDiagonal()),
                "a continuation on this domain; leave the method out");
    }

    /** Returns the sum of the squared norms of the fields, in the metric of the domain. */
    private static Expr normOfFields(Problem problem) {
        if (problem.axes().isEmpty()) {
            return Expr.ZERO;
        }
        String squares = problem.unknowns().stream()
                .map(name -> "integ(abs(" + name + ")^2)")
                .collect(Collectors.joining(" + "));
        Model model = Model.of(problem.toBuilder().report("", squares).build());
        return Objects.requireNonNull(model.reports().get("")).re();
    }

    private void checkRows(Model written) {
        for (Row row : written.rows()) {
            if (OwnFunctions.withoutTime(row.expr()).has(Expr.TIME)) {
                throw new InvalidInputException(row.place(), "this depends on t, so it has no fixed stability");
            }
        }
        List<Integer> moving = ParameterPath.followers(written.parameters(), continued, swept);
        boolean used = written.rows().stream()
                .anyMatch(row -> moving.stream()
                        .anyMatch(index ->
                                !Calculus.parameterDerivative(row.expr(), index).isZero()));
        if (!used
                && written.joins().stream()
                        .flatMap(join -> Rewriter.nodes(join.expr(), Expr.PARAMETER).stream())
                        .anyMatch(node -> node.head() instanceof Head.Parameter(int index) && moving.contains(index))) {
            throw new InvalidInputException(
                    "continuation.parameter",
                    "'" + job.parameter()
                            + "' moves a jump or a point load, but breaks stay in place; sweep it, or rescale the axis");
        } else if (!used) {
            throw new InvalidInputException(
                    "continuation.parameter", "no equation or condition depends on '" + job.parameter() + "'");
        }
    }

    @Override
    public Model model() {
        return structure.model();
    }

    @Override
    public BlockSolver plan(List<Basis> bases, int members) {
        double evaluations = Math.pow(BRANCHING, Math.min(2, job.switching())) * TYPICAL_EVALUATIONS * members;
        Route route = planning.route(bases, evaluations * planning.cost().innerIterations(), 1);
        return planning.build(
                bases,
                route,
                VECTORS,
                (on, bytes) -> new BranchSolver(
                        on, new BranchSolver.Task(job, continued, swept, normOfFields, resolution(), bytes)));
    }

    @Override
    public double resolution() {
        return solver.tolerance().orElse(DEFAULT_RESOLUTION);
    }

    @Override
    public int mostPoints() {
        return model().problem().axes().size() == 1 ? 1 << 11 : 1 << 14;
    }
}
