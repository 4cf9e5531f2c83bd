package dev.lobatto.branch.trace;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.GramSchmidt;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.DenseWork;
import java.util.ArrayList;
import java.util.List;

/** Finds the modes of a steady state: from matrices if it is small, and otherwise by Arnoldi's and Newton's methods. */
record Stability(Linearization operators, BorderedSolver solver) {
    /** Matrices settle what Arnoldi's method cannot, at about so many points of a diagram. */
    private static final int UNSETTLED_POINTS = 8;

    /** Without damping every mode is in doubt, so matrices are needed at all points of a branch: about so many. */
    private static final int ALL_POINTS = 80;

    /** A reciprocal condition that only an exactly singular matrix has; a stiff system may come near it. */
    private static final double UNDETERMINED = 1e-15;

    /** Two polished modes of one eigenvalue are the same if their vectors have this cosine. */
    private static final double SAME_VECTOR = 0.99;

    private static final int MOST_POLISHED = 40;

    private static final int MOST_CALIBRATIONS = 8;

    /** Returns whether one mode is much cheaper to follow than the whole spectrum is to find. */
    boolean followsModes() {
        return !operators.isDirect();
    }

    /** Returns the spectrum where nothing is known of the size of its eigenvalues. */
    Spectrum calibrated(double[] z, Scales scales) throws StepFailure {
        operators.moveTo(z, scales);
        double shift = scales.rate();
        if (operators.isDirect() && isSingular(shift) && isSingular(37 * shift)) {
            throw StepFailure.fatal(
                    "the linearised equations leave an unknown undetermined, whatever the rate of growth; a"
                            + " constraint may be singular there, or repeat another");
        }
        for (int pass = 0; pass < MOST_CALIBRATIONS; pass++) {
            double next = (operators.isDirect() ? DenseModes.of(operators, shift) : rough(shift)).rate();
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
        if (operators.isDirect()
                || !affords(ALL_POINTS)
                || !operators.equations().hasDynamics()) {
            return false;
        }
        operators.moveTo(z, scales);
        double rate = scales.rate();
        return DenseModes.all(operators, rate).stream()
                .anyMatch(mode -> Math.abs(mode.im()) > 3 * rate && -mode.re() < Math.min(4 * rate, 0.2 * mode.size()));
    }

    private boolean affords(int times) {
        return DenseWork.EIGENSYSTEM.isAffordable(operators.size(), times);
    }

    private boolean isSingular(double shift) {
        return DenseLu.factor(operators.matrix(shift), operators.size()).reciprocalCondition() < UNDETERMINED;
    }

    /** Returns the spectrum at a place. A mode that it calls neutral is so to near rounding. */
    Spectrum at(double[] z, Scales scales) throws StepFailure {
        operators.moveTo(z, scales);
        Spectrum spectrum = search(scales);
        if (!operators.equations().isConservative()) {
            return spectrum;
        }
        List<Mode> changing =
                spectrum.nearest(0).skip(operators.symmetries().size()).toList();
        return Spectrum.of(changing, spectrum.rate(), spectrum.certain());
    }

    private Spectrum search(Scales scales) throws StepFailure {
        if (operators.isDirect() || ((scales.undamped() || scales.ringing()) && affords(ALL_POINTS))) {
            return DenseModes.of(operators, scales.rate());
        }
        Spectrum rough = rough(scales.rate());
        long doubtful = rough.modes().stream()
                .filter(mode -> isDoubtful(mode) && mode.im() >= 0)
                .count();
        if ((!rough.certain() || doubtful > MOST_POLISHED) && affords(UNSETTLED_POINTS)) {
            return new Spectrum(DenseModes.of(operators, scales.rate()).modes(), rough.rate(), true);
        }
        List<Mode> modes = new ArrayList<>();
        for (Mode mode : rough.modes()) {
            if (!isDoubtful(mode) || doubtful > MOST_POLISHED) {
                modes.add(mode);
            } else if (mode.im() >= 0) {
                modes.addAll(polished(mode, modes, scales));
            }
        }
        return Spectrum.of(modes, rough.rate(), rough.certain() && doubtful <= MOST_POLISHED);
    }

    private Spectrum rough(double shift) throws StepFailure {
        try {
            return ArnoldiModes.of(operators, solver, shift);
        } catch (StepFailure shiftNearAnEigenvalue) {
            return ArnoldiModes.of(operators, solver, 2.3 * shift);
        }
    }

    private static boolean isDoubtful(Mode mode) {
        return Math.abs(mode.re()) <= 5 * mode.error();
    }

    /** Returns a mode and its conjugate, polished. A pair that is all but real is a double real eigenvalue. */
    private List<Mode> polished(Mode mode, List<Mode> earlier, Scales scales) {
        try {
            if (mode.im() > mode.error()) {
                Mode better = ModeEquations.polish(operators, solver, mode, List.of(), scales.rate(), 0);
                return List.of(better, better.conjugate());
            }
            List<Mode> known = new ArrayList<>(earlier);
            for (double[] vector : GramSchmidt.REAL.basis(List.of(mode.real(), mode.imaginary()), 0)) {
                known.add(another(
                        new Mode(mode.re(), 0, mode.error(), vector, new double[vector.length]), known, scales));
            }
            return known.subList(earlier.size(), known.size());
        } catch (StepFailure defective) {
            return mode.im() == 0 ? List.of(mode) : List.of(mode, mode.conjugate());
        }
    }

    /** Polishes a real mode. Of two eigenvalues that are nearer than their errors, Newton's method may find one twice. */
    private Mode another(Mode guess, List<Mode> known, Scales scales) throws StepFailure {
        Mode found = ModeEquations.polish(operators, solver, guess, List.of(), scales.rate(), 0);
        List<Mode> cluster = known.stream()
                .filter(other -> other.im() == 0 && other.distance(found) <= guess.error())
                .toList();
        if (cluster.stream()
                .noneMatch(other -> other.distance(found) <= other.error() && other.overlap(found) > SAME_VECTOR)) {
            return found;
        }
        List<double[]> basis =
                GramSchmidt.REAL.basis(cluster.stream().map(Mode::real).toList(), 0);
        double[] rest = guess.real().clone();
        GramSchmidt.REAL.remove(basis, rest);
        Mode apart = new Mode(guess.re(), 0, guess.error(), Vectors.unit(rest), guess.imaginary());
        return ModeEquations.polish(operators, solver, apart, basis, scales.rate(), 0);
    }

    /** Returns the mode at a place that continues one from nearby, to a tolerance relative to the leading rates. */
    Mode follow(double[] z, Mode near, Scales scales, double tolerance) throws StepFailure {
        operators.moveTo(z, scales);
        if (operators.isDirect()) {
            return DenseModes.of(operators, scales.rate())
                    .mostLike(near)
                    .orElseThrow(() -> StepFailure.recoverable("a mode has vanished"));
        }
        return ModeEquations.polish(operators, solver, near, List.of(), scales.rate(), tolerance);
    }
}
