package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.Memory;
import dev.lobatto.discrete.Route;
import dev.lobatto.discrete.job.BlockSolver;
import dev.lobatto.discrete.job.Footprint;
import dev.lobatto.discrete.job.JobPlanner;
import dev.lobatto.discrete.job.Starts;
import dev.lobatto.discrete.linear.ModalTerms;
import dev.lobatto.discrete.linear.Pencil;
import dev.lobatto.discrete.structure.Structure;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.model.Model;
import dev.lobatto.problem.model.TimeDerivatives;
import java.util.List;

/** Plans the steady state of a problem: its time derivatives are zero. */
public final class SteadyPlanner implements JobPlanner {
    private static final double DEFAULT_RESOLUTION = 1e-14;
    private static final int VECTORS = 12;

    /** A box that separates, and one that also keeps a Krylov space or the arrays of a Stokes solver. */
    private static final int VECTORS_IF_DIRECT = 7;

    private static final int VECTORS_IF_ITERATING = 32;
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
        Footprint.require(model, List.copyOf(problem.axes().values()), 1, VECTORS_IF_DIRECT);
        Starts.check(model);
        this.solver = problem.solver();
        // Differentiated twice on an even grid, the last mode of a flux would drop out of the equations.
        boolean collocated = solver.method() == Solver.Method.COLLOCATION || solver.method() == Solver.Method.NODAL;
        this.structure = Structure.of(collocated ? model.map(Calculus::expand) : model, true);
        checkMethod();
    }

    private void checkMethod() {
        if (NamedMethod.applies(structure) || structure.isBox()) {
            return;
        }
        boolean applies = switch (solver.method()) {
            case AUTO, ITERATIVE -> true;
            case GALERKIN, COLLOCATION -> structure.walled() == 0;
            case TAU -> structure.walled() != 0;
            default -> false;
        };
        if (!applies) {
            throw new InvalidInputException("solver.method", NamedMethod.refusal(structure));
        }
    }

    @Override
    public Model model() {
        return structure.model();
    }

    @Override
    public BlockSolver plan(List<Basis> bases, int members) {
        double coefficients = Memory.points(bases) * model().variables().size();
        if (members > 1 && coefficients <= MOST_COEFFICIENTS_IN_LANES && LinearLanes.applies(structure)) {
            Route route = Route.choose(solver, bases.size(), coefficients * EVALUATIONS_IN_A_FACTORIZATION, members);
            if (route.lanes() > 1) {
                return Discretization.build(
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
        boolean iterates =
                structure.isBox() && structure.map(Calculus::linearize).stream().anyMatch(row -> row.has(Expr.STATE));
        int evaluations = iterates ? EVALUATIONS_IN_A_BOX : TYPICAL_EVALUATIONS;
        double work = Memory.points(bases) * model().variables().size() * evaluations * members;
        Route route = Route.choose(solver, bases.size(), work, 1);
        return Discretization.build(structure, bases, route, on -> new SteadySolver(on, resolution(), bytes));
    }

    private int vectors() {
        if (!structure.isBox()) {
            return VECTORS;
        }
        ModalTerms terms = ModalTerms.of(structure, structure.map(Calculus::linearize), Pencil.Matrices.CONSTANT);
        boolean direct = terms.isComplete()
                && terms.terms().subList(0, model().equations().size()).stream()
                        .flatMap(List::stream)
                        .map(term -> term.jet().orders())
                        .allMatch(orders ->
                                orders.total() == 0 || (orders.total() == 2 && Integer.bitCount(orders.axes()) == 1));
        return direct ? VECTORS_IF_DIRECT : VECTORS_IF_ITERATING;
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
