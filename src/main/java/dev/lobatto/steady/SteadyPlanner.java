package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Footprint;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Starts;
import dev.lobatto.model.Model;
import dev.lobatto.model.TimeDerivatives;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;

/** Plans the steady state of a problem: its time derivatives are zero. */
public final class SteadyPlanner implements JobPlanner {
    private static final double DEFAULT_RESOLUTION = 1e-14;
    /** No method keeps fewer vectors than this. */
    private static final int FEWEST_VECTORS = 7;

    private static final int TYPICAL_EVALUATIONS = 4;

    /** Newton steps in a box take many Krylov iterations each. */
    private static final int EVALUATIONS_IN_A_BOX = 1000;

    /** Assembling and factoring cost about this many evaluations of the equations. */
    private static final int EVALUATIONS_IN_A_FACTORIZATION = 100;

    /** Above this, a coefficient that is not smooth would make each lane's band too dear to build. */
    private static final int MOST_COEFFICIENTS_IN_LANES = 600;

    private final Structure structure;
    private final Solver solver;

    /** Does the symbolic set-up. */
    public SteadyPlanner(Problem problem) {
        Model model = TimeDerivatives.withoutTime(Model.of(problem));
        Footprint.require(model, List.copyOf(problem.axes().values()), 1, FEWEST_VECTORS);
        Starts.check(model);
        this.solver = problem.solver();
        // Differentiated twice on an even grid, the last mode of a flux would drop out of the equations.
        boolean collocated = solver.method() == Solver.Method.COLLOCATION || solver.method() == Solver.Method.NODAL;
        this.structure = Structure.of(collocated ? model.map(Calculus::expand) : model, true);
        checkMethod();
    }

    private void checkMethod() {
        if (NamedMethod.applies(structure) || LinearMethods.choose(structure).isNamedBy(solver.method())) {
            return;
        }
        if (solver.method() != Solver.Method.AUTO && solver.method() != Solver.Method.ITERATIVE) {
            throw new InvalidInputException("solver.method", NamedMethod.refusal(structure));
        }
    }

    @Override
    public Model model() {
        return structure.model();
    }

    @Override
    public BlockSolver plan(List<Basis> bases, int members) {
        double coefficients = Domain.gridValues(bases) * model().variables().size();
        if (members > 1 && coefficients <= MOST_COEFFICIENTS_IN_LANES && LinearLanes.applies(structure)) {
            Route route = Route.choose(solver, bases.size(), coefficients * EVALUATIONS_IN_A_FACTORIZATION, members);
            if (route.lanes() > 1) {
                return LinearMethods.discretize(
                        structure,
                        bases,
                        route,
                        on -> new LinearLanes(on, resolution(), () -> planSingle(bases, members)));
            }
        }
        return planSingle(bases, members);
    }

    private BlockSolver planSingle(List<Basis> bases, int members) {
        double bytes = Footprint.require(model(), bases, 1, vectors());
        boolean iterates = LinearMethods.choose(structure).cost(structure).constantCoefficients()
                && structure.map(Calculus::linearize).stream().anyMatch(row -> row.has(Expr.STATE));
        int evaluations = iterates ? EVALUATIONS_IN_A_BOX : TYPICAL_EVALUATIONS;
        double work = Domain.gridValues(bases) * model().variables().size() * evaluations * members;
        Route route = Route.choose(solver, bases.size(), work, 1);
        return LinearMethods.discretize(structure, bases, route, on -> new SteadySolver(on, resolution(), bytes));
    }

    private int vectors() {

        ModalTerms terms = LinearMethods.sort(structure, structure.map(Calculus::linearize), Pencil.Matrices.CONSTANT);
        return LinearMethods.choose(structure).steadyVectors(structure, terms);
    }

    @Override
    public void check(Inputs inputs) {
        Starts.check(model(), inputs);
    }

    @Override
    public double resolution() {
        return solver.tolerance().orElse(DEFAULT_RESOLUTION);
    }
}
