package dev.lobatto.evolve;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Domain;
import dev.lobatto.job.BatchArrays;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.Footprint;
import dev.lobatto.job.JobPlanner;
import dev.lobatto.job.Keyword;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Planning;
import dev.lobatto.job.Starts;
import dev.lobatto.model.KnownFields;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Batch;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Stepper;
import dev.lobatto.problem.Time;
import dev.lobatto.structure.Structure;
import java.util.List;

/** Plans an evolution: splits the equations, and chooses the scheme and whether members can share the lanes of a vector. */
public final class EvolutionPlanner implements JobPlanner {
    /** The tail that an automatic size may leave where the error of the steps is not known, and at the most. */
    private static final double USUAL_RESOLUTION = 1e-10;

    private static final double COARSEST_RESOLUTION = 1e-7;

    private static final double MOST_STEPS = 1e12;

    private static final double MOST_SAVES = 1e7;

    private static final int VECTORS = 20;
    private static final double TYPICAL_ADAPTIVE_STEPS = 1500;

    /** The start, the checks and the reports of a member cost about so many evaluations of the equations. */
    private static final double EVALUATIONS_IN_CHECKS = 40;

    /** Lanes pay while a block of members stays in cache. */
    private static final double MOST_COEFFICIENTS_IN_LANES = 40_000;

    /** From this size on, the lines of one field fill the lanes as well as members would, in an eighth of the cache. */
    private static final double VALUES_THAT_FILL_VECTORS = 4096;

    /** The same for a periodic square, whose products are formed in cache. */
    private static final int SIDE_THAT_FILLS_VECTORS = 32;

    private final Time job;
    private final Solver solver;
    private final Scheme scheme;
    private final Splitting splitting;
    private final Planning planning;
    private final boolean modal;

    public EvolutionPlanner(Problem problem, Time job) {
        this.job = job;
        this.solver = problem.solver();
        checkTimes();
        Model model = FirstOrder.of(Model.of(problem));
        if (model.rows().stream().noneMatch(row -> row.expr().has(Expr.RATE))) {
            throw new InvalidInputException(
                    "time", "no equation holds a time derivative; add dt(...), or drop [time] for the steady state");
        }
        Footprint.require(model, model.bases(), 1, VECTORS);
        Starts.check(model);
        Structure structure = Structure.of(model, false);
        this.planning = new Planning(structure);
        this.splitting = new Splitting(structure, !Schemes.usesRates(job.scheme()));
        this.modal = splitting.isModal();
        boolean exponential = modal
                && planning.method().isDiagonal()
                && !splitting.hasConstraints()
                && !splitting.hasStiffOutsideMatrices();
        // The error of a projection lies in the last modes, where it would mislead the choice of a step or of a size.
        boolean sized =
                problem.axes().values().stream().allMatch(basis -> basis.size().isPresent());
        Scheme usual =
                planning.method().canLagMultipliers(structure) && sized && job.control() != Time.Control.TOLERANCE
                        ? Scheme.PROJECTION
                        : Scheme.ARS443;
        this.scheme = job.scheme() != Scheme.AUTO ? job.scheme() : exponential ? Scheme.ETDRK4 : usual;
        checkChoices();
    }

    private void checkTimes() {
        double duration = job.end() - job.start();
        if (!(duration >= 0 && Double.isFinite(duration))) {
            throw new InvalidInputException(
                    "time.end",
                    "the end, " + Numbers.brief(job.end()) + ", lies before the start, " + Numbers.brief(job.start()));
        } else if (job.control() == Time.Control.STEP && duration / job.controlValue() > MOST_STEPS) {
            throw new InvalidInputException(
                    "time.step",
                    "this makes " + Numbers.rough(duration / job.controlValue()) + " steps; the most is "
                            + Numbers.rough(MOST_STEPS));
        } else if (job.control() == Time.Control.STEP
                && job.controlValue() > job.maxStep().orElse(Double.POSITIVE_INFINITY)) {
            throw new InvalidInputException(
                    "time.max_step",
                    "time.step is longer than this; max_step bounds the steps that tolerance or cfl chooses");
        } else if (duration / job.maxStep().orElse(Double.POSITIVE_INFINITY) > MOST_STEPS) {
            throw new InvalidInputException(
                    "time.max_step", "this makes more than " + Numbers.rough(MOST_STEPS) + " steps");
        } else if (duration / job.saveEvery().orElse(Double.POSITIVE_INFINITY) > MOST_SAVES) {
            throw new InvalidInputException(
                    "time.save_every", "this saves more than " + Numbers.rough(MOST_SAVES) + " times; save less often");
        }
    }

    private void checkChoices() {
        if (Schemes.usesRates(scheme) && !splitting.hasLinearRates()) {
            throw new InvalidInputException(
                    "time.scheme",
                    Keyword.of(scheme)
                            + " solves nothing implicitly, so it cannot hold a constraint that is nonlinear or"
                            + " whose coefficients change in time; choose an implicit scheme such as ars443");
        }
        planning.requireMethod(
                false,
                "a time run on this domain, which takes galerkin or collocation on periodic axes, tau between walls, and collocation for equations of second order on one Chebyshev axis; leave the method out");
        if (job.control() == Time.Control.CFL) {
            CourantSteps.speeds(splitting);
        }
        model().reports().forEach((name, report) -> {
            for (Jet jet : Rewriter.jets(report.re().plus(report.im().power(2)))) {
                if (jet.timeOrder() > (splitting.isDifferential(jet.variable()) ? 1 : 0)) {
                    throw new InvalidInputException(
                            "report." + name, "a report can hold only the time derivatives that the equations do");
                }
            }
        });
    }

    @Override
    public Model model() {
        return splitting.structure().model();
    }

    @Override
    public BlockSolver plan(List<Basis> bases, int members) {
        return new EvolutionSolver(build(bases, members, false));
    }

    /** Starts a stepper, which has solvers of its own. */
    public Stepper start(Batch batch, Inputs shared) {
        model().problem().axes().forEach((name, basis) -> {
            if (basis.size().isEmpty()) {
                throw new InvalidInputException(
                        "domain." + name + ".n", "a stepper keeps its grid, so its size cannot be automatic; give n");
            }
        });
        if (job.end() == job.start()) {
            throw new InvalidInputException(
                    "time.end",
                    "a stepper may go past its end, but takes its scale of time from it; give one after the start");
        } else if (!batch.targets().isEmpty()) {
            throw new InvalidInputException("saveTo", "a stepper saves nothing by itself; read its fields instead");
        }
        BatchArrays arrays = BatchArrays.of(batch, model(), 1);
        Inputs inputs = arrays.withStandIns(shared);
        check(inputs);
        List<Basis> bases = List.copyOf(model().problem().axes().values());
        return new EnsembleStepper(splitting, batch, arrays, inputs, () -> build(bases, batch.size(), true));
    }

    private Evolution build(List<Basis> bases, int members, boolean endless) {
        double coefficients = planning.coefficients(bases);
        boolean fixed = job.control() == Time.Control.STEP;
        double steps = fixed
                ? (job.end() - job.start()) / job.controlValue()
                : Math.max(
                        TYPICAL_ADAPTIVE_STEPS,
                        (job.end() - job.start()) / job.maxStep().orElse(Double.POSITIVE_INFINITY));
        int stages = Schemes.isMultistep(scheme) || scheme == Scheme.EULER ? 1 : 3;
        double evaluations = endless ? Double.POSITIVE_INFINITY : EVALUATIONS_IN_CHECKS + steps * stages;
        boolean inLanes = modal
                && planning.cost().direct()
                && coefficients <= MOST_COEFFICIENTS_IN_LANES
                && !fillsVectorsAlone(bases)
                && (fixed || !Schemes.isMultistep(scheme))
                && (planning.method().isDiagonal() || !Schemes.isExponential(scheme));
        Route route =
                inLanes ? planning.route(bases, evaluations, members) : planning.route(bases, evaluations * members, 1);
        return planning.build(
                bases,
                (members == 1 ? route.alone(solver) : route).on(solver, bases),
                VECTORS,
                (on, bytes) -> new Evolution(on, splitting, job, scheme, resolution(), bytes, endless));
    }

    private static boolean fillsVectorsAlone(List<Basis> bases) {
        List<Boolean> periodic =
                bases.stream().map(basis -> AxisTraits.of(basis).isPeriodic()).toList();
        if (bases.size() < 2 || !periodic.contains(true)) {
            return false;
        }
        boolean nested = periodic.getLast()
                && periodic.get(bases.size() - 2)
                && bases.getLast().size().orElseThrow() >= SIDE_THAT_FILLS_VECTORS;
        return Domain.gridValues(bases)
                >= (nested ? SIDE_THAT_FILLS_VECTORS * SIDE_THAT_FILLS_VECTORS : VALUES_THAT_FILL_VECTORS);
    }

    @Override
    public void check(Inputs inputs) {
        Starts.check(model(), inputs);
        KnownFields.requireTimes(model(), inputs, job.start(), job.end());
        for (Variable variable : model().variables()) {
            if (splitting.isDifferential(variable.index())
                    && !Starts.isGiven(inputs, variable)
                    && Starts.written(model(), variable).isEmpty()) {
                String key = variable.name().contains("(") ? "\"" + variable.name() + "\"" : variable.name();
                throw new InvalidInputException(
                        "initial",
                        variable.name() + " has a time derivative, so it needs an initial value; add " + key
                                + " = ... under [initial]");
            }
        }
    }

    /** The error of the steps hides any smaller one in space. */
    @Override
    public double resolution() {
        double wanted = solver.tolerance()
                .orElse(
                        job.control() == Time.Control.TOLERANCE
                                ? Math.clamp(job.controlValue(), Tolerances.FULL_ACCURACY, COARSEST_RESOLUTION)
                                : USUAL_RESOLUTION);
        return Route.precision(solver).noise(wanted, 1);
    }

    @Override
    public int mostPoints() {
        return model().problem().axes().size() == 1 ? (1 << 17) + 2 : (1 << 21) + (1 << 17);
    }

    @Override
    public boolean savesOften() {
        return job.saveEvery().isPresent();
    }
}
