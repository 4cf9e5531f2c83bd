package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.AccuracyChecks;
import dev.lobatto.job.Attempt;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.job.DroppedWaves;
import dev.lobatto.job.FarField;
import dev.lobatto.job.Numbers;
import dev.lobatto.job.Reporter;
import dev.lobatto.job.Request;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the eigenvalues of one member, and keeps those that a finer resolution confirms. */
final class EigenSolver implements BlockSolver {
    /** The most that a reported eigenvalue may change with the resolution, unless the user allows more. */
    private static final double DRIFT = 1e-6;

    /** An eigenvalue whose function is this poorly resolved still shows where to look. */
    private static final double SEED_TAIL = 0.05;

    private static final int MOST_WIDENINGS = 3;

    /** The share of the modes before the tail by which {@link Decay} judges a spectrum, less a margin. */
    private static final double BEFORE_TAIL = 0.86;

    /** Up to this size, any shortage of eigenvalues is put down to the resolution. */
    private static final int PATIENCE = 2000;

    /** Below this part of the natural scale, the error of an eigenvalue stops shrinking with its size. */
    private static final double NEAR_ZERO = 1e-3;

    /** A smaller imaginary part lies beyond the digits of a message. */
    private static final double SHOWN_AS_REAL = 1e-9;

    private final List<DiscreteEigenproblem> resolutions;
    private final DiscreteEigenproblem given;
    private final DiscreteEigenproblem finer;
    private final Ranking ranking;
    private final Problem problem;
    private final String name;
    private final double bytes;
    private final Admissibility admissibility;
    private final AccuracyChecks checks;
    private final ResolutionMonitor spectra;
    private final Eigenfunctions modes;
    private final double resolution;

    /** What the finer resolution found in the last run. */
    private List<Candidate> sharper = List.of();

    /** Takes over the problem at the user's resolution, at a finer one and, if there is a third, at a coarse one that surveys the spectrum. */
    EigenSolver(
            List<DiscreteEigenproblem> resolutions,
            MatrixPolynomial polynomial,
            Ranking ranking,
            double resolution,
            double bytes) {
        this.resolutions = resolutions;
        this.ranking = ranking;
        this.bytes = bytes;
        this.resolution = resolution;
        given = resolutions.get(0);
        finer = resolutions.get(1);
        problem = polynomial.structure().model().problem();
        name = polynomial.name();
        admissibility = new Admissibility(given.on, polynomial, given.operator, given.packing);
        checks = new AccuracyChecks(given.on, resolution, false);
        // The known functions are weighed with the mode itself, and its spectra are compared in the unknowns' own
        // units.
        checks.spectra().ignore(_ -> true);
        spectra = new ResolutionMonitor(given.on, resolution);
        modes = new Eigenfunctions(given, new Reporter(given.on));
    }

    @Override
    public int lanes() {
        return 1;
    }

    @Override
    public List<Attempt> run(Request request) {
        sharper = List.of();
        resolutions.forEach(each -> each.prepare(request));
        try {
            balance();
            admissibility.check();
            checks.begin(request);
            spectra.reset();
            return List.of(search(request.trial()));
        } catch (SolveFailedException e) {
            return List.of(Attempt.failed(String.valueOf(e.getMessage())));
        }
    }

    private void balance() {
        if (given.packing.unknowns() > 1) {
            given.operator.expandAbout(new Complex(0, 0));
            double[] units = WardBalancing.units(given.packing, given.operator);
            resolutions.forEach(each -> each.packing.measureIn(units));
        }
    }

    /** Asks for more eigenvalues as long as too few survive, since artefacts may crowd the true ones out. */
    private Attempt search(boolean trial) {
        int count = ranking.job().count();
        int least = firstWanted();
        double tolerance = Math.max(DRIFT, problem.solver().tolerance().orElse(0));
        List<Candidate> survey = resolutions.size() > 2
                ? resolutions.get(2).search(least, List::of).candidates()
                : List.of();
        for (int widening = 0; ; widening++, least = 2 * least + 4) {
            int wanted = DiscreteEigenproblem.withSpares(least);
            DiscreteEigenproblem.Found found =
                    given.search(least, () -> ranking.leaders(survey, 2 * wanted, SEED_TAIL));
            DiscreteEigenproblem.Found check =
                    finer.search(least, () -> ranking.leaders(found.candidates(), wanted, SEED_TAIL));
            EigenvalueDrift agreement = new EigenvalueDrift(given, found, finer, check, ranking, tolerance, trial);
            sharper = check.candidates();
            boolean stalled = found.stalled() || check.stalled();
            if (agreement.survivors.size() == count
                    || (found.exhaustive() && check.exhaustive())
                    || (trial && agreement.starved && needsMorePoints(agreement.survivors))
                    || stalled
                    || widening == MOST_WIDENINGS) {
                if (trial && agreement.survivors.isEmpty()) {
                    weighKnownFunctions(found.candidates());
                }
                return conclude(agreement, stalled, tolerance);
            }
        }
    }

    /** If no eigenvalue has survived, or one whose function is not resolved, the size must grow whatever else is found. */
    private static boolean needsMorePoints(List<Candidate> survivors) {
        return survivors.isEmpty() || survivors.stream().anyMatch(survivor -> survivor.tail() > 0);
    }

    /** Even a mode that has not converged tells the watcher which size the features of the coefficients need. */
    private void weighKnownFunctions(List<Candidate> candidates) {
        candidates.stream()
                .filter(candidate -> candidate.tail() <= SEED_TAIL)
                .findFirst()
                .ifPresent(mode -> {
                    given.operator.setEigenvalue(mode.value());
                    checks.spectra().inspect(given.packing.toState(mode.vector()));
                    checks.unresolved(0);
                });
    }

    private int firstWanted() {
        return Math.min(ranking.job().count(), given.operator.size());
    }

    private Attempt conclude(EigenvalueDrift agreement, boolean stalled, double tolerance) {
        int count = ranking.job().count();
        int found = agreement.survivors.size();

        boolean gridded = given.on.domain().dimension() > 0;
        boolean hopeful =
                given.packing.size() <= PATIENCE + 8L * count || (ranking.isLocal() && agreement.starved && !stalled);
        int unresolved = hopeful && (found < count || agreement.missed.isPresent())
                ? given.on.domain().all()
                : 0;
        Supplier<String> test = () ->
                "agree to " + Numbers.rough(tolerance) + " between n = " + sizes(given) + " and n = " + sizes(finer);
        if (found == 0) {
            String cause = stalled
                    ? "Arnoldi's method did not converge; the eigenvalues may be crowded, so try eigen.near"
                    : gridded
                            ? "no values of " + name + " " + test.get() + "; raise n or solver.tolerance, unless the"
                                    + " spectrum is continuous" + FarField.scales(given.on.domain())
                            : "the problem has no finite one";
            return new Attempt(null, "no eigenvalue was found: " + cause, unresolved);
        }
        List<Warning> warnings = new ArrayList<>();
        if (found < count) {
            String cause = gridded
                    ? test.get() + "; raise n, unless there are no more" + FarField.scales(given.on.domain())
                    : "exist";
            warnings.add(new Warning(
                    gridded ? Warning.UNDER_RESOLVED : Warning.INCOMPLETE_SEARCH,
                    "of the " + count + " eigenvalues asked for, only " + found + " " + cause));
        }
        agreement.missed.ifPresent(value -> warnings.add(new Warning(
                Warning.UNDER_RESOLVED,
                "an eigenvalue near " + name + " = " + text(value)
                        + " comes before some that are reported, but was left"
                        + " out, since its values do not " + test.get()
                        + "; raise n, or check that the spectrum is bounded"
                        + " in the direction asked for")));
        if (stalled) {
            warnings.add(new Warning(
                    Warning.INCOMPLETE_SEARCH,
                    "the search stopped early, so eigenvalues may be missing; try eigen.near or a smaller n"));
        }
        if (resolutions.size() > 2 && isMuchCoarser(resolutions.get(2))) {
            warnings.add(new Warning(
                    Warning.INCOMPLETE_SEARCH,
                    "the whole spectrum was surveyed at n = " + sizes(resolutions.get(2))
                            + " only, so a leading mode that"
                            + " needs a finer grid would be missed; lower n, or use eigen.near"));
        }
        List<Candidate> pairs =
                Eigenspaces.tidy(agreement.survivors, !problem.isComplex(), NEAR_ZERO * given.operator.naturalScale());
        for (Candidate pair : pairs) {
            given.operator.setEigenvalue(pair.value());
            checks.spectra().inspect(given.packing.toState(pair.vector()));
            spectra.inspect(given.packing.spectra(pair.vector()));
        }
        warnings.addAll(spectra.warnings(0));
        Stream.concat(checks.resolutionWarnings(0).stream(), DroppedWaves.ofModes(given.on).stream())
                .distinct()
                .forEach(warnings::add);
        return new Attempt(
                modes.read(pairs, warnings), null, unresolved | spectra.unresolved(0) | checks.unresolved(0));
    }

    /** Where the finer modes are resolved, their spectra show how many coefficients that takes. */
    @Override
    public int foreseenSize(int axis) {
        double reach = 0;
        List<Candidate> leaders = sharper.stream()
                .filter(mode -> mode.tail() <= SEED_TAIL)
                .limit(ranking.job().count())
                .toList();
        for (Candidate mode : leaders) {
            reach = Math.max(
                    reach, finer.packing.reach(mode.vector(), axis, resolution * Decay.largest(mode.vector(), 0)));
        }
        return reach > BEFORE_TAIL || leaders.size() < ranking.job().count()
                ? 0
                : (int) (reach
                        / BEFORE_TAIL
                        * finer.on.domain().axis(axis).basis().size().orElseThrow());
    }

    private boolean isMuchCoarser(DiscreteEigenproblem survey) {
        return IntStream.range(0, given.on.domain().dimension())
                .anyMatch(axis -> 1.5 * survey.on.domain().axis(axis).size()
                        < given.on.domain().axis(axis).size());
    }

    private static String sizes(DiscreteEigenproblem of) {
        return of.on.domain().axes().stream()
                .map(axis -> Integer.toString(axis.size()))
                .collect(Collectors.joining(" x "));
    }

    private static String text(Complex value) {
        boolean real = Math.abs(value.im()) <= SHOWN_AS_REAL * value.abs();
        String imaginary = (value.im() < 0 ? " - " : " + ") + Numbers.brief(Math.abs(value.im())) + "i";
        return Numbers.brief(value.re()) + (real ? "" : imaginary);
    }

    @Override
    public String describe() {
        String method = given.isDense(DiscreteEigenproblem.withSpares(firstWanted()))
                ? "the whole spectrum by dense QR"
                : "Arnoldi's method";
        return given.on.describe() + "\neigenvalues: shift and invert, of degree " + given.operator.degree() + " in "
                + name + "; " + method
                + (resolutions.size() > 2 ? ", from a survey at n = " + sizes(resolutions.get(2)) : "")
                + (given.on.domain().dimension() > 0 ? "; confirmed at n = " + sizes(finer) : "")
                + "\nlinear solver: " + given.operator.describe() + "\nmemory: about " + Memory.describe(bytes);
    }

    @Override
    public void close() {
        resolutions.forEach(DiscreteEigenproblem::close);
    }
}
