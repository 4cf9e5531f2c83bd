package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Calculus;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Footprint;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Planning;
import dev.lobatto.job.Starts;
import dev.lobatto.model.Model;
import dev.lobatto.model.TimeDerivatives;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.function.Supplier;

/** Plans the steady state of a problem: its time derivatives are zero. */
public final class SteadyPlanner implements JobPlanner {

    private static final int TYPICAL_EVALUATIONS = 4;

    /** Those of Newton steps that take many Krylov iterations each. */
    private static final int EVALUATIONS_IN_DEAR_STEPS = 1000;

    /** Assembling and factoring cost about this many evaluations of the equations. */
    private static final int EVALUATIONS_IN_A_FACTORIZATION = 100;

    /** The Newton steps of a member in a lane cost so many evaluations for each coefficient, since the band grows with them. */
    private static final int EVALUATIONS_PER_COEFFICIENT = 4;

    /** So many members repay the matrices that they share, even in scalar code. */
    private static final int FEWEST_TO_SHARE = 32;

    /** Beyond this, elimination without vectors is no faster than the iteration of a single member. */
    private static final int MOST_COEFFICIENTS_IN_ONE_LANE = 200;

    /** Above this, a coefficient that is not smooth would make each lane's band too dear to build. */
    private static final int MOST_COEFFICIENTS_IN_LANES = 600;

    /** Above this, eliminating a nearly full Jacobian in lanes is slower than iterating for each member. */
    private static final int MOST_COEFFICIENTS_WHEN_FULL = 300;

    private final Structure structure;
    private final Planning planning;
    private final Solver solver;

    public SteadyPlanner(Problem problem) {
        Model model = TimeDerivatives.withoutTime(Model.of(problem));
        Footprint.require(model, model.bases(), 1, Footprint.FEWEST_VECTORS);
        Starts.check(model);
        this.solver = problem.solver();
        // Differentiated twice on an even grid, the last mode of a flux would drop out of the equations.
        boolean collocated = solver.method() == Solver.Method.COLLOCATION || solver.method() == Solver.Method.NODAL;
        this.structure = Structure.of(collocated ? model.map(Calculus::expand) : model, true);
        this.planning = new Planning(structure);
        planning.requireMethod(
                NamedMethod.applies(structure) || solver.method() == Solver.Method.ITERATIVE,
                "this domain; it needs " + NamedMethod.needs(solver.method()) + ". Use \"auto\"");
    }

    @Override
    public Model model() {
        return structure.model();
    }

    @Override
    public BlockSolver plan(List<Basis> bases, int members) {

        double coefficients = planning.coefficients(bases);
        boolean linear = SteadySystem.isLinear(structure);
        if (members > 1
                && coefficients
                        <= (linear || hasNarrowJacobian(bases)
                                ? MOST_COEFFICIENTS_IN_LANES
                                : MOST_COEFFICIENTS_WHEN_FULL)
                && solver.method() == Solver.Method.AUTO
                && planning.cost().direct()
                && (!linear || LinearLanes.applies(structure))) {
            double steps = linear ? 0 : EVALUATIONS_PER_COEFFICIENT * coefficients;
            Route route = planning.route(bases, EVALUATIONS_IN_A_FACTORIZATION + steps, members);
            if (route.lanes() > 1
                    || (!linear && members >= FEWEST_TO_SHARE && coefficients <= MOST_COEFFICIENTS_IN_ONE_LANE)) {
                return LinearMethods.discretize(
                        structure, bases, route, on -> inLanes(on, linear, () -> planSingle(bases, members)));
            }
        }
        return planSingle(bases, members);
    }

    /** The modes of a second axis widen the band, and on waves alone the iteration of a single member has no band to factor. */
    private boolean hasNarrowJacobian(List<Basis> bases) {
        return bases.size() == 1 && !planning.method().isDiagonal();
    }

    private BlockSolver inLanes(Discretization on, boolean linear, Supplier<BlockSolver> single) {
        if (linear) {
            return new SteadyLanes(on, new LinearLanes(on), resolution(), single);
        }
        MatrixOrder order = MatrixOrder.of(on);
        if (!order.isSquare()) {
            on.close();
            return single.get();
        }
        return new SteadyLanes(on, new NewtonLanes(on, order), resolution(), single);
    }

    private BlockSolver planSingle(List<Basis> bases, int members) {
        boolean dear = SteadySystem.hasDearSteps(structure) && !SteadySystem.isLinear(structure);
        ModalTerms terms = LinearMethods.sort(structure, structure.map(Calculus::linearize), Pencil.Matrices.CONSTANT);
        // A linear problem that fits the matrices of such a method takes nothing to the grid but its forcing, once.
        boolean once = SteadySystem.hasDearSteps(structure)
                && terms.isComplete()
                && planning.cost().innerIterations() == 1;
        double evaluations = dear ? EVALUATIONS_IN_DEAR_STEPS : once ? 1 : TYPICAL_EVALUATIONS;
        Route route = planning.route(bases, evaluations * members, 1);
        int vectors = planning.method().steadyVectors(structure, terms);
        return planning.build(bases, route, vectors, (on, bytes) -> new SteadySolver(on, resolution(), bytes));
    }

    @Override
    public double resolution() {
        return solver.tolerance().orElse(Tolerances.ELIMINATION_NOISE);
    }
}
