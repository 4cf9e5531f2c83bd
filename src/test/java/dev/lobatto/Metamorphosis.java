package dev.lobatto;

import dev.lobatto.Disguise.Change;
import dev.lobatto.field.Complex;
import dev.lobatto.field.Field;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BooleanSupplier;

/** One seed's problem, solved as it stands and in a {@link Disguise}. The answers and the warnings must agree. */
final class Metamorphosis {
    /** Two solutions of the same discrete equations agree this well; the default tolerances are near 1e-10. */
    private static final double SAME_EQUATIONS = 1e-8;

    /** Special points of a branch are located less sharply than its states. */
    private static final double SAME_POINTS = 1e-6;

    /** The errors of so many adaptive steps may add up. */
    private static final double STEPS = 30;

    final Exercise original;
    final Set<Change> changes = EnumSet.noneOf(Change.class);

    private final long disguiseSeed;

    Metamorphosis(long seed) {
        Random random = new Random(seed * 0x9E3779B97F4A7C15L);
        original = SmallProblems.draw(random);
        disguiseSeed = random.nextLong();
        for (int count = 1 + random.nextInt(4); count > 0; count--) {
            changes.add(List.of(Change.values()).get(random.nextInt(Change.values().length)));
        }
    }

    /** Returns what is wrong, if anything, after dropping from the changes those that the fault does not need. */
    Optional<String> fault(BooleanSupplier cancelled) {
        Solution plain;
        try {
            plain = solve(original, Optional.empty(), cancelled);
        } catch (LobattoException e) {
            changes.clear();
            return Optional.of("refused: " + e.getMessage());
        }
        Optional<String> fault = fault(plain, changes, cancelled);
        for (Change change : fault.isPresent() ? Change.values() : new Change[0]) {
            Set<Change> fewer = EnumSet.copyOf(changes);
            Optional<String> still =
                    fewer.remove(change) && !fewer.isEmpty() ? fault(plain, fewer, cancelled) : Optional.empty();
            if (still.isPresent()) {
                fault = still;
                changes.remove(change);
            }
        }
        return fault;
    }

    private Optional<String> fault(Solution plain, Set<Change> made, BooleanSupplier cancelled) {
        Disguise disguise = new Disguise(original, made, disguiseSeed);
        Solution other;
        try {
            other = solve(disguise.exercise, disguise.sweep(), cancelled);
        } catch (LobattoException e) {
            return Optional.of("refused: " + e.getMessage());
        }
        Map<String, double[]> expected = numbers(plain, plain, new Units(original.problem()));
        Map<String, double[]> found = numbers(other, plain, disguise.units);
        expected.put(Disguise.BYSTANDER_ERROR, new double[2]);
        for (String name : found.keySet()) {
            double[] want = expected.get(name);
            double[] got = found.get(name);
            double error = want.length == got.length ? 0 : Double.POSITIVE_INFINITY;
            for (int i = 0; i < Math.min(want.length, got.length); i++) {
                error = Math.max(error, Math.abs(got[i] - want[i]) / Math.max(1, Math.abs(want[i])));
            }
            if (!(error <= tolerance())) {
                return Optional.of(
                        String.format(Locale.ROOT, "%s changed by %.1e %s", name, error, Sketch.codes(other)));
            }
        }
        return unmatched("a new warning", other, plain).or(() -> unmatched("a lost warning", plain, other));
    }

    private static Optional<String> unmatched(String what, Solution own, Solution other) {
        return own.warnings().stream()
                .filter(warning -> !Sketch.codes(other).contains(warning.code()))
                .findFirst()
                .map(warning -> what + ", " + warning.code() + ": " + warning.message());
    }

    private double tolerance() {
        if (original.job() instanceof Time time && time.control() == Time.Control.TOLERANCE) {
            return STEPS * time.controlValue();
        }
        return original.job() instanceof Continuation ? SAME_POINTS : SAME_EQUATIONS;
    }

    private static Solution solve(Exercise exercise, Optional<Sweep> sweep, BooleanSupplier cancelled) {
        Problem problem = exercise.problem().toBuilder()
                .solver(exercise.problem().solver().threads(1))
                .build();
        List<Solution> solutions = new ArrayList<>();
        Observer observer = new Observer() {
            @Override
            public void finished(Member member, List<Solution> saved) {
                solutions.addAll(member.index() == Disguise.MEMBER ? saved : List.of());
            }

            @Override
            public boolean isCancelled() {
                return cancelled.getAsBoolean();
            }
        };
        if (sweep.isEmpty()) {
            try (var plan = Lobatto.plan(problem, exercise.job())) {
                return plan.execute(Inputs.none(), observer);
            }
        }
        try (var plan = Lobatto.planSweep(problem, exercise.job(), sweep.get())) {
            Optional<String> failure =
                    plan.execute(Inputs.none(), observer).get(Disguise.MEMBER).failure();
            if (failure.isPresent()) {
                throw new SolveFailedException(failure.get());
            }
            return solutions.getLast();
        }
    }

    /** Returns the answer in the original units, with its fields at the inner nodes of the plain solution. */
    private Map<String, double[]> numbers(Solution solution, Solution plain, Units units) {
        Map<String, double[]> numbers = new TreeMap<>();
        if (original.job() instanceof Eigen eigen) {
            numbers.put("eigenvalues", parts(solution.eigenvalues(), units.of(eigen.value())));
            return numbers;
        } else if (original.job() instanceof Continuation branch) {
            for (BranchPoint.Kind kind : BranchPoint.Kind.values()) {
                numbers.put(kind + " points", points(solution, kind, units, units.of(branch.parameter())));
            }
        }
        for (String name : solution.reportNames()) {
            numbers.put(name, parts(List.of(solution.complexReport(name)), 1));
        }
        for (String name : plain.fieldNames().stream()
                .filter(name -> !name.startsWith("dt("))
                .toList()) {
            Field grid = plain.field(name);
            double[][] points = grid.axes().stream()
                    .map(axis -> Arrays.stream(grid.nodes(axis), 1, grid.nodes(axis).length - 1)
                            .map(node -> node * units.of(axis))
                            .toArray())
                    .toArray(double[][]::new);
            Field field = solution.field(name);
            numbers.put(
                    name,
                    (field.isComplex() ? List.of(field.real(), field.imaginary()) : List.of(field))
                            .stream()
                                    .flatMapToDouble(part -> Arrays.stream(part.valuesOn(points)))
                                    .map(value -> value / units.of(name))
                                    .toArray());
        }
        return numbers;
    }

    private static double[] parts(List<Complex> values, double unit) {
        return values.stream()
                .flatMapToDouble(value -> Arrays.stream(new double[] {value.re() / unit, value.im() / unit}))
                .toArray();
    }

    private static double[] points(Solution solution, BranchPoint.Kind kind, Units units, double unit) {
        return solution.points().stream()
                .filter(point -> point.kind() == kind)
                .sorted(Comparator.comparingDouble(BranchPoint::parameter))
                .flatMapToDouble(point -> Arrays.stream(new double[] {
                    point.unstable(),
                    point.parameter() / unit,
                    point.frequency().orElse(0) * units.of("t")
                }))
                .toArray();
    }

    @Override
    public String toString() {
        return changes + " " + new Disguise(original, changes, disguiseSeed).exercise;
    }
}
