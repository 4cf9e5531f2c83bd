package dev.lobatto.branch.trace;

import dev.lobatto.branch.trace.BorderedSolver.Bordered;
import dev.lobatto.branch.trace.BorderedSolver.Goal;
import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds the modes of a steady state: from matrices if it is small, and otherwise by Arnoldi's and Newton's methods. */
final class Stability {
    /** Up to this size, matrices settle what Arnoldi's method cannot. */
    private static final int LARGEST_FALLBACK = 1100;

    /** Without damping every mode is in doubt, and up to this size matrices are cheaper than polishing each. */
    private static final int LARGEST_UNDAMPED_DENSE = 500;

    private static final int MOST_POLISHED = 40;
    private static final int MOST_NEWTON_STEPS = 10;
    private static final int MOST_CALIBRATIONS = 8;

    private final Linearization at;
    private final BorderedSolver solver;
    private final int n;

    Stability(Linearization at, BorderedSolver solver) {
        this.at = at;
        this.solver = solver;
        this.n = at.size();
    }

    /** Returns whether one mode is much cheaper to follow than the whole spectrum is to find. */
    boolean followsModes() {
        return !at.isDirect();
    }

    /** Returns the spectrum where nothing is known of the size of its eigenvalues. */
    Spectrum calibrated(double[] z, Scales scales) throws StepFailure {
        at.moveTo(z, scales);
        double shift = scales.rate();
        if (at.isDirect() && isSingular(shift) && isSingular(37 * shift)) {
            throw StepFailure.fatal(
                    "the linearised equations leave an unknown undetermined, whatever the rate of growth; a"
                            + " constraint may be singular there, or repeat another");
        }
        for (int pass = 0; pass < MOST_CALIBRATIONS; pass++) {
            double next = (at.isDirect() ? DenseModes.of(at, shift) : rough(shift)).rate();
            boolean near = next < 2 * shift && shift < 2 * next;
            shift = next;
            if (near) {
                break;
            }
        }
        return at(z, scales.withRate(shift));
    }

    /** Returns whether matrices are affordable, and show oscillations near the axis beyond the sight of Arnoldi's method. */
    boolean rings(double[] z, Scales scales) throws StepFailure {
        if (at.isDirect() || n > LARGEST_UNDAMPED_DENSE || !at.equations().hasDynamics()) {
            return false;
        }
        at.moveTo(z, scales);
        double rate = scales.rate();
        return DenseModes.all(at, rate).stream()
                .anyMatch(mode -> Math.abs(mode.im()) > 3 * rate && -mode.re() < Math.min(4 * rate, 0.2 * mode.size()));
    }

    private boolean isSingular(double shift) {
        return DenseLu.factor(at.matrix(shift), n).reciprocalCondition() < 1e-15;
    }

    /** Returns the spectrum at a place. A mode that it calls neutral is so to near rounding. */
    Spectrum at(double[] z, Scales scales) throws StepFailure {
        at.moveTo(z, scales);
        Spectrum spectrum = search(scales);
        if (!at.equations().isConservative()) {
            return spectrum;
        }
        List<Mode> changing = spectrum.modes().stream()
                .sorted(Comparator.comparingDouble(Mode::size))
                .skip(at.symmetries().size())
                .toList();
        return Spectrum.of(changing, spectrum.rate(), spectrum.certain());
    }

    private Spectrum search(Scales scales) throws StepFailure {
        if (at.isDirect() || ((scales.undamped() || scales.ringing()) && n <= LARGEST_UNDAMPED_DENSE)) {
            return DenseModes.of(at, scales.rate());
        }
        Spectrum rough = rough(scales.rate());
        long doubtful = rough.modes().stream()
                .filter(mode -> isDoubtful(mode) && mode.im() >= 0)
                .count();
        if ((!rough.certain() || doubtful > MOST_POLISHED) && n <= LARGEST_FALLBACK) {
            return new Spectrum(DenseModes.of(at, scales.rate()).modes(), rough.rate(), true);
        }
        List<Mode> modes = new ArrayList<>();
        for (Mode mode : rough.modes()) {
            if (!isDoubtful(mode) || doubtful > MOST_POLISHED) {
                modes.add(mode);
            } else if (mode.im() >= 0) {
                modes.addAll(polished(mode, scales));
            }
        }
        return Spectrum.of(modes, rough.rate(), rough.certain() && doubtful <= MOST_POLISHED);
    }

    private Spectrum rough(double shift) throws StepFailure {
        try {
            return ArnoldiModes.of(at, solver, shift);
        } catch (StepFailure shiftNearAnEigenvalue) {
            return ArnoldiModes.of(at, solver, 2.3 * shift);
        }
    }

    private static boolean isDoubtful(Mode mode) {
        return Math.abs(mode.re()) <= 5 * mode.error();
    }

    /** Returns a mode and its conjugate, polished. A pair that is all but real is a double real eigenvalue. */
    private List<Mode> polished(Mode mode, Scales scales) {
        try {
            if (mode.im() == 0) {
                return List.of(polish(mode, scales, 0));
            } else if (mode.im() > mode.error()) {
                Mode better = polish(mode, scales, 0);
                return List.of(better, better.conjugate());
            }
            List<Mode> pair = new ArrayList<>();
            for (double[] vector : Span.basis(List.of(mode.real(), mode.imaginary()), 0)) {
                pair.add(polish(new Mode(mode.re(), 0, mode.error(), vector, new double[n]), scales, 0));
            }
            return pair;
        } catch (StepFailure defective) {
            return mode.im() == 0 ? List.of(mode) : List.of(mode, mode.conjugate());
        }
    }

    /** Returns the mode at a place that continues one from nearby, to a tolerance relative to the leading rates. */
    Mode follow(double[] z, Mode near, Scales scales, double tolerance) throws StepFailure {
        at.moveTo(z, scales);
        if (at.isDirect()) {
            return DenseModes.of(at, scales.rate()).modes().stream()
                    .max(Comparator.comparingDouble(near::overlap))
                    .orElseThrow(() -> StepFailure.recoverable("a mode has vanished"));
        }
        return polish(near, scales, tolerance);
    }

    /** Newton's method on (B + lambda A) v + A Z c = 0, with changes orthogonal to v and to the symmetries Z. */
    private Mode polish(Mode guess, Scales scales, double tolerance) throws StepFailure {
        int parts = guess.im() == 0 ? 1 : 2;
        double rate = scales.rate();
        double[] v = Arrays.copyOf(guess.real(), parts * n);
        System.arraycopy(guess.imaginary(), 0, v, v.length - (parts - 1) * n, (parts - 1) * n);
        Complex lambda = new Complex(guess.re(), guess.im());
        double[] drift = new double[parts * at.symmetries().size()];
        double accuracy = Math.max(tolerance, 1e-13);
        Goal goal = new Goal(length -> Math.clamp(length, 1e-6, 1e-3), accuracy);
        double earlier = Double.POSITIVE_INFINITY;
        for (int count = 0; count < MOST_NEWTON_STEPS && (lambda.im() != 0) == (parts == 2); count++) {
            List<double[]> rows = new ArrayList<>(multiples(v, parts));
            at.symmetries().forEach(direction -> rows.addAll(multiples(Arrays.copyOf(direction, parts * n), parts)));
            List<double[]> columns =
                    rows.stream().map(row -> Span.times(rate, mass(row))).toList();
            double[] residual = residual(lambda, v);
            for (int k = 0; k < drift.length; k++) {
                residual = Span.plus(residual, drift[k], columns.get(parts + k));
            }
            double[] change = solver.solve(new Bordered(lambda, columns, rows, rate), residual, goal);
            Vectors.addMultiple(v.length, -1, change, v);
            double length = Span.norm(v);
            v = Span.times(1 / length, v);
            drift = Span.times(
                    1 / length, Span.plus(drift, -1, Arrays.copyOfRange(change, v.length + parts, change.length)));
            double moved = Math.hypot(change[v.length], parts == 2 ? change[v.length + 1] : 0);
            lambda = new Complex(
                    lambda.re() - rate * change[v.length], parts == 2 ? lambda.im() - rate * change[v.length + 1] : 0);
            double size = Math.max(moved, Math.pow(Span.norm(change), 2));
            if (size <= accuracy || (size < 1e-10 && size > earlier / 2)) {
                double[] imaginary = parts == 2 ? Arrays.copyOfRange(v, n, 2 * n) : new double[n];
                double error = Mode.noise(lambda.abs(), rate) + 10 * tolerance * rate;
                return new Mode(lambda.re(), lambda.im(), error, Arrays.copyOf(v, n), imaginary);
            }
            earlier = size;
        }
        throw StepFailure.recoverable("a mode could not be followed");
    }

    /** Returns a vector, and if it is complex also i times it. */
    private List<double[]> multiples(double[] v, int parts) {
        if (parts == 1) {
            return List.of(v.clone());
        }
        double[] turned = new double[2 * n];
        Vectors.scale(n, -1, Arrays.copyOfRange(v, n, 2 * n), turned);
        System.arraycopy(v, 0, turned, n, n);
        return List.of(v.clone(), turned);
    }

    private double[] mass(double[] v) {
        double[] rows = new double[v.length];
        for (int from = 0; from < v.length; from += n) {
            System.arraycopy(at.mass(Arrays.copyOfRange(v, from, from + n)), 0, rows, from, n);
        }
        return rows;
    }

    private double[] residual(Complex lambda, double[] v) {
        double[] rows = new double[v.length];
        double[] part = new double[n];
        for (int from = 0; from < v.length; from += n) {
            solver.product(lambda, v, from, part);
            System.arraycopy(part, 0, rows, from, n);
        }
        return rows;
    }
}
