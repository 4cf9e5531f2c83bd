package dev.lobatto.eigen;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Expr;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Footprint;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Planning;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** Plans the search for eigenvalues: at the user's resolution, at a finer one to confirm them, and maybe a coarse survey. */
public final class EigenPlanner implements JobPlanner {
    private static final double DEFAULT_RESOLUTION = 1e-11;
    private static final int TYPICAL_SOLVES = 200;
    private static final int MOST_POINTS = 1 << 18;
    private static final int FEWEST_SURVEYED = 8;

    /** A survey is only a guide, so it may take a twentieth of what is affordable. */
    private static final double SURVEY_EFFORT = DenseWork.EIGENSYSTEM.largestAffordable(20);

    private final Ranking ranking;
    private final Solver solver;
    private final MatrixPolynomial polynomial;

    /** Does the symbolic set-up. */
    public EigenPlanner(Problem problem, Eigen job) {
        ranking = new Ranking(job);
        solver = problem.solver();
        if (solver.method() != Solver.Method.AUTO) {
            throw new InvalidInputException(
                    "solver.method", "a method can be chosen for steady problems only; for eigenvalues use \"auto\"");
        }
        Model model = Model.withEigenvalue(problem, job.value());
        model.reports().forEach((name, report) -> {
            if (report.re().has(Expr.TIME | Expr.RATE) || report.im().has(Expr.TIME | Expr.RATE)) {
                throw new InvalidInputException("report." + name, "an eigenvalue problem has no time");
            }
        });
        Footprint.require(model, List.copyOf(problem.axes().values()), 1, vectors(1));
        polynomial = MatrixPolynomial.of(model, job.value());
    }

    @Override
    public Model model() {
        return polynomial.structure().model();
    }

    @Override
    public BlockSolver plan(List<Basis> bases, int members) {
        // The step is even, so that a Fourier axis keeps the kind of its highest mode.
        List<Basis> finer = resized(bases, n -> n + 2 * Math.max(2, n / (4 * bases.size())));
        double bytes = Footprint.require(model(), finer, 1, vectors(polynomial.degree()));
        Planning planning = new Planning(polynomial.structure());
        // Members that share stored matrices hardly evaluate the equations, so generated code would never repay its
        // compilation.
        boolean shared = bases.size() <= 1 && planning.coefficients(finer) <= 2 * DiscreteEigenproblem.LARGEST_STORED;
        Route route = planning.route(bases, (double) TYPICAL_SOLVES * (shared ? 1 : members), 1);
        List<DiscreteEigenproblem> resolutions = new ArrayList<>();
        try {
            resolutions.add(discretize(bases, route, DiscreteEigenproblem.Role.GIVEN));
            resolutions.add(discretize(finer, route, DiscreteEigenproblem.Role.FINER));
            if (!ranking.isLocal() && !resolutions.getFirst().isDense(1) && !bases.isEmpty()) {
                resolutions.add(survey(bases, route, resolutions.getFirst().effort()));
            }
            return new EigenSolver(resolutions, polynomial, ranking, resolution(), bytes);
        } catch (RuntimeException | OutOfMemoryError e) {
            resolutions.forEach(DiscreteEigenproblem::close);
            throw e;
        }
    }

    @Override
    public void check(Inputs inputs) {
        KnownFields.check(model().problem(), inputs);
        if (!inputs.starts().isEmpty()) {
            throw new InvalidInputException("initial", "an eigenvalue problem takes no initial values");
        }
    }

    @Override
    public double resolution() {
        return solver.tolerance().orElse(DEFAULT_RESOLUTION);
    }

    @Override
    public int mostPoints() {
        return MOST_POINTS;
    }

    private int vectors(int degree) {
        return degree * (80 + 10 * Math.min(ranking.job().count(), 200));
    }

    /** Coarsens all axes alike until the whole spectrum is affordable, or they can shrink no further. */
    private DiscreteEigenproblem survey(List<Basis> bases, Route route, double effort) {
        double shrink = Math.max(1.05, Math.pow(effort / SURVEY_EFFORT, 1.0 / bases.size()));
        List<Basis> coarser = resized(bases, n -> Math.clamp((long) (n / shrink), Math.min(n, FEWEST_SURVEYED), n));
        DiscreteEigenproblem discrete = discretize(coarser, route, DiscreteEigenproblem.Role.SURVEY);
        if (discrete.effort() <= 1.25 * SURVEY_EFFORT || coarser.equals(bases)) {
            return discrete;
        }
        discrete.close();
        return survey(coarser, route, discrete.effort());
    }

    private DiscreteEigenproblem discretize(List<Basis> bases, Route route, DiscreteEigenproblem.Role role) {
        return LinearMethods.discretize(
                polynomial.structure(), bases, route, on -> new DiscreteEigenproblem(on, polynomial, ranking, role));
    }

    private static List<Basis> resized(List<Basis> bases, IntUnaryOperator size) {
        return bases.stream()
                .map(basis -> basis.size(size.applyAsInt(basis.size().orElseThrow())))
                .toList();
    }
}
