package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.linalg.newton.NewtonIteration;
import dev.lobatto.linalg.newton.NewtonOptions;
import dev.lobatto.linalg.newton.NonlinearSystem;
import dev.lobatto.model.Model;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Solver;
import dev.lobatto.solve.interval.IntervalMethod;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A discretisation that the user asked for by name, other than the planner's own. The planner's method runs first, which
 * checks that the problem is well posed and brings a nonlinear one near its solution. Then Newton steps of the named
 * method, J(u) v = J(u) u - F(u), run until they settle; a linear problem takes one, which does not depend on u.
 */
abstract sealed class NamedMethod implements NonlinearSystem<RuntimeException> permits IntervalSteps, NodalSteps {
    private static final int MOST_STEPS = 30;

    /** Dense methods lose digits as a power of n, so that their steps may stop shrinking this early. */
    private static final double DENSE_NOISE = 1e-6;

    final Discretization on;
    final UnknownScales scales;
    private Runnable heartbeat = () -> {};
    private double[] change = {};
    private double rounding;

    NamedMethod(Discretization on) {
        this.on = on;
        this.scales = new UnknownScales(on);
    }

    /** Returns the named method for a discretization, or nothing if the planner's own is the one asked for. */
    static Optional<NamedMethod> of(Discretization on) {
        Solver solver = on.structure().model().problem().solver();
        if (isInterval(on.structure())) {
            return onInterval(solver).map(method -> new IntervalSteps(on, method));
        }
        return solver.method() == Solver.Method.NODAL
                        && LinearMethods.choose(on.structure()).isDiagonal()
                ? Optional.of(new NodalSteps(on))
                : Optional.empty();
    }

    /** Returns whether the solver's choices name a method of this class that applies, and refuses keys that do not. */
    static boolean applies(Structure structure) {
        Solver solver = structure.model().problem().solver();
        Solver.Method method = solver.method();
        boolean interval = isInterval(structure);
        boolean iterative = method == Solver.Method.ITERATIVE;
        boolean hasForms = iterative || method == Solver.Method.COLLOCATION || method == Solver.Method.NODAL;

        if (solver.krylov() != Solver.Krylov.AUTO && !(interval && iterative)) {
            throw misplaced(interval, "krylov", "\"iterative\"");
        } else if (solver.preconditioner() != Solver.Preconditioner.AUTO && !(interval && iterative)) {
            throw misplaced(interval, "preconditioner", "\"iterative\"");
        } else if (solver.form() != Solver.Form.AUTO && !(interval && hasForms)) {
            throw misplaced(interval, "form", "\"collocation\", \"nodal\" or \"iterative\"");
        }
        List<Basis> bases = structure.model().bases();
        boolean periodic = !bases.isEmpty()
                && bases.stream().allMatch(basis -> AxisTraits.of(basis).isPeriodic());
        return interval ? onInterval(solver).isPresent() : periodic && method == Solver.Method.NODAL;
    }

    /** Returns the kind of domain that a method is for. */
    static String needs(Solver.Method method) {
        return switch (method) {
            case TAU -> "a polynomial axis, whose last rows give way to the conditions";
            case GALERKIN, COLLOCATION -> "one polynomial axis alone, a box, or a domain without any";
            case NODAL -> "one polynomial axis alone, a box, or a domain of Fourier axes";
            case DIAGONALIZATION, QIMD -> "a box of two or three polynomial axes";
            default -> "an interval: one polynomial axis alone";
        };
    }

    /** Replaces the planner's solution by this method's, and returns an estimate of its relative rounding error. */
    final double refine(double[] state, Runnable heartbeat) {
        if (SteadySystem.isLinear(on.structure())) {
            return step(state);
        }
        this.heartbeat = heartbeat;
        NewtonIteration newton = new NewtonIteration(
                state.length,
                NewtonOptions.of(Tolerances.ELIMINATION_NOISE, MOST_STEPS).withNoise(DENSE_NOISE));
        return switch (newton.solve(this, state)) {
            case CONVERGED -> rounding;
            case STALLED -> newton.error();
            default ->
                throw new SolveFailedException(
                        "Newton's method does not settle with this solver.method; raise n, or use \"auto\"");
        };
    }

    /** A step gives v without forming F, so the system is taken as u - v(u) = 0, whose Jacobian is 1 at a solution. */
    @Override
    public final double residual(double[] state) {
        heartbeat.run();
        change = state.clone();
        rounding = step(change);
        Arrays.setAll(change, at -> state[at] - change[at]);
        return on.layout().largest(0, change);
    }

    @Override
    public final void linearize(double[] state) {}

    @Override
    public final boolean solve(double[] state, double[] correction) {
        System.arraycopy(change, 0, correction, 0, change.length);
        return true;
    }

    /** A correction within the rounding error of its own solve counts as none. */
    @Override
    public final double size(double[] correction, double[] state) {
        double size =
                scales.at(state).relativeSize(correction, 0, UnknownScales.SMALL_SHARE, Tolerances.ELIMINATION_NOISE);
        return size <= rounding ? 0 : size;
    }

    /** Takes one Newton step in place, leaving the places of free constants alone; returns its rounding error. */
    abstract double step(double[] state);

    /** Returns the method, for people to read. */
    abstract String describe();

    /** Returns the right side J(u) u - F(u) of a row, without what cancels if the row is linear. */
    static Expr rightSide(Expr row) {
        Expr expanded = Calculus.expand(row);
        LinearSplit split = LinearSplit.of(expanded, Expr.STATE);
        return Calculus.inRole(Calculus.linearize(split.rest()), false).minus(split.rest());
    }

    /** Returns the terms of J(u) in a block, or nothing unless they are local: derivatives at the point itself. */
    static Optional<List<Term>> jacobianTerms(Block block) {
        LinearSplit split = LinearSplit.of(Calculus.linearize(Calculus.expand(block.expr())), Expr.PERTURBATION);
        boolean local = block.condition()
                || split.terms().stream()
                        .allMatch(term -> term.integrated() == 0 && term.jet().pinned() == 0);
        return local && split.rest().isZero() ? Optional.of(split.terms()) : Optional.empty();
    }

    private static boolean isInterval(Structure structure) {
        Model model = structure.model();
        return model.bases().size() == 1 && model.isPlain() && model.traits(0).isPolynomial();
    }

    private static InvalidInputException misplaced(boolean interval, String key, String methods) {
        return new InvalidInputException(
                "solver." + key,
                interval ? "this key goes with method = " + methods : "this key applies on one polynomial axis only");
    }

    private static Optional<IntervalMethod> onInterval(Solver solver) {
        return Optional.ofNullable(
                switch (solver.method()) {
                    case TAU -> new IntervalMethod.Tau();
                    case QUASI_INVERSE -> new IntervalMethod.QuasiInverse();
                    case GALERKIN -> new IntervalMethod.Galerkin(false);
                    case CHEBYSHEV_LEGENDRE -> new IntervalMethod.Galerkin(true);
                    case COLLOCATION, NODAL ->
                        solver.form() == Solver.Form.WEAK
                                ? new IntervalMethod.WeakCollocation()
                                : new IntervalMethod.Collocation(solver.method() == Solver.Method.NODAL);
                    case ITERATIVE -> iterative(solver);
                    default -> null;
                });
    }

    /** With none of its keys, the iteration is the planner's own, which takes any equation. */
    private static @Nullable IntervalMethod iterative(Solver solver) {
        Solver.Krylov krylov = solver.krylov();
        Solver.Preconditioner preconditioner = solver.preconditioner();
        if (solver.form() == Solver.Form.AUTO
                && krylov == Solver.Krylov.AUTO
                && preconditioner == Solver.Preconditioner.AUTO) {
            return null;
        }
        boolean needsWeak = krylov == Solver.Krylov.CG || preconditioner == Solver.Preconditioner.FINITE_ELEMENT;
        return new IntervalMethod.Iterative(
                solver.form() == Solver.Form.AUTO ? needsWeak : solver.form() == Solver.Form.WEAK,
                switch (krylov) {
                    case CG -> IntervalMethod.Krylov.CG;
                    case BICGSTAB -> IntervalMethod.Krylov.BICGSTAB;
                    case AUTO, GMRES -> IntervalMethod.Krylov.GMRES;
                },
                switch (preconditioner) {
                    case AUTO, FINITE_DIFFERENCE -> IntervalMethod.Preconditioner.FINITE_DIFFERENCE;
                    case FINITE_ELEMENT -> IntervalMethod.Preconditioner.FINITE_ELEMENT;
                    case CONSTANT_COEFFICIENT -> IntervalMethod.Preconditioner.CONSTANT_COEFFICIENT;
                },
                solver.tolerance().orElse(Tolerances.ELIMINATION_NOISE));
    }
}
