package dev.lobatto.branch.trace;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.krylov.Arnoldi;
import dev.lobatto.linalg.krylov.GramSchmidt;
import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The leading modes of a large system, by block Arnoldi on T = (B + shift A)^-1 A, whose eigenvalues are
 * theta = 1 / (shift - lambda). The space grows until every Ritz value within a few shifts of zero is known to lie on one
 * side of the imaginary axis, which takes far less than converging them all. A block of b vectors sees an eigenvalue at
 * most b times, so one that is seen that often calls for a larger block.
 */
final class ArnoldiModes {

    /** The accuracy of each solve. Only signs are wanted here, and a mode near the axis is polished afterwards. */
    private static final double INNER_TOLERANCE = 1e-5;

    private static final int FEWEST = 24;
    private static final int MOST = 320;
    private static final int LARGEST_BLOCK = 32;

    /** Ritz values within this many shifts of zero must be settled. */
    private static final double HORIZON = 4;

    /** The shift is at least the size of the eigenvalue of this rank, counted from zero outwards. */
    private static final int RANK_OF_SHIFT = 10;

    /** An image that adds less than this part to the space would enter it with too few digits. */
    private static final double BREAKDOWN = 1e-10;

    /** A smoothed start keeps this much noise, so that it can leave a space that holds all smooth vectors. */
    private static final double NOISE_KEPT = 1e-12;

    /** A Ritz value too near the axis for its sign to be told is converged at this relative error. */
    private static final double ON_THE_AXIS = 1e-4;

    /** A Ritz value with a larger relative error need not be near any eigenvalue. */
    private static final double LOOSEST_RITZ_VALUE = 1e-2;

    private static final double[] NO_VECTOR = {};

    private final Linearization at;
    private final ShiftedSolver solver;
    private final double shift;
    private final int block;
    private final SplittableRandom random = new SplittableRandom(1);
    private final Arnoldi space;

    private ArnoldiModes(Linearization at, ShiftedSolver solver, double shift, int block) {
        this.at = at;
        this.solver = solver;
        this.shift = shift;
        this.block = block;
        this.space = new Arnoldi(GramSchmidt.REAL, block, BREAKDOWN, this::randomVector);
    }

    /** Returns the modes, with eigenvalues that are only as accurate as their signs require. */
    static Spectrum of(Linearization at, BorderedSolver solver, double shift) throws StepFailure {
        ShiftedSolver shifted = new ShiftedSolver(at, solver, shift, INNER_TOLERANCE);
        for (int block = 2; ; block *= 2) {
            Spectrum spectrum = new ArnoldiModes(at, shifted, shift, block).search();
            if (multiplicity(spectrum, shift) < block || !spectrum.certain()) {
                return spectrum;
            } else if (block == LARGEST_BLOCK || 8 * block > at.size()) {
                return new Spectrum(spectrum.modes(), spectrum.rate(), false);
            }
        }
    }

    private static int multiplicity(Spectrum spectrum, double shift) {
        long most = 0;
        for (Mode mode : spectrum.modes()) {
            if (mode.re() > -mode.error()) {
                double near = mode.error() + INNER_TOLERANCE * shift;
                most = Math.max(
                        most,
                        spectrum.modes().stream()
                                .filter(other -> mode.distance(other) <= near + other.error())
                                .count());
            }
        }
        return (int) most;
    }

    private Spectrum search() throws StepFailure {
        int most = Math.min(MOST, at.size() - block - at.symmetries().size());

        for (int size = Math.min(most, Math.max(FEWEST, 6 * block));
                ;
                size = Math.min(most, size + Math.max(6, size / 6))) {
            space.expand(this::image, size);
            Eigensystem ritz = Eigensystem.ofReal(space.projection(), size, true);
            List<Mode> values = new ArrayList<>();
            for (int k = 0; k < size; k++) {
                Complex theta = new Complex(ritz.real()[k], ritz.imaginary()[k]);
                double residual = Math.hypot(
                        space.residual(DenseModes.row(ritz.vectorsReal(), k, size)),
                        space.residual(DenseModes.row(ritz.vectorsImaginary(), k, size)));
                values.add(Mode.ofInverse(theta, shift, residual, NO_VECTOR, NO_VECTOR));
            }
            boolean settled = values.stream().allMatch(this::isSettled);
            if (settled || size == most) {
                return spectrum(ritz, values, settled);
            }
        }
    }

    private boolean isSettled(Mode value) {
        if (!(value.size() <= HORIZON * shift)) {
            boolean suspect = value.re() > 0 && value.size() <= 4 * HORIZON * shift && space.columns() < MOST / 2;
            return !suspect || isConverged(value);
        }
        double share = value.re() > -0.1 * shift ? 0.05 : 0.5;
        return value.error() <= Math.max(share * Math.abs(value.re()), 10 * INNER_TOLERANCE * shift);
    }

    private static boolean isConverged(Mode value) {
        return value.error() <= Math.max(0.05 * Math.abs(value.re()), ON_THE_AXIS * value.size())
                && value.error() <= LOOSEST_RITZ_VALUE * value.size();
    }

    private Spectrum spectrum(Eigensystem ritz, List<Mode> values, boolean settled) {
        int size = values.size();
        List<Integer> order = IntStream.range(0, size)
                .filter(k -> values.get(k).size() <= HORIZON * shift
                        || (values.get(k).size() * INNER_TOLERANCE < 0.01 * shift && isConverged(values.get(k))))
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -values.get(k).re()))
                .toList();
        List<Mode> modes = new ArrayList<>();
        int stable = 0;
        for (int k : order) {
            Mode value = values.get(k);
            double error = value.error() + 10 * INNER_TOLERANCE * Math.pow(shift + value.size(), 2) / shift;
            if (value.re() >= -error || stable++ < Spectrum.STABLE_KEPT) {
                Mode mode = new Mode(
                        value.re(),
                        value.im(),
                        error,
                        space.lift(DenseModes.row(ritz.vectorsReal(), k, size)),
                        space.lift(DenseModes.row(ritz.vectorsImaginary(), k, size)));
                if (!DenseModes.isArtefact(at, mode, shift)) {
                    modes.add(mode);
                }
            }
        }
        return Spectrum.of(modes, nextShift(values, modes), settled);
    }

    /** The shift lies beyond all that grows, and keeps the slower oscillations that are weakly damped well in sight. */
    private double nextShift(List<Mode> values, List<Mode> modes) {
        double[] sizes = values.stream().mapToDouble(Mode::size).sorted().toArray();
        double next = sizes[RANK_OF_SHIFT];
        for (Mode mode : modes) {
            if (mode.grows()) {
                next = Math.max(next, Math.max(1.5 * mode.re(), 0.7 * mode.size()));
            } else if (!mode.isNeutral()
                    && -mode.re() < 0.2 * mode.size()
                    && mode.size() <= sizes[Math.min(sizes.length - 1, 40)]) {
                next = Math.max(next, 0.5 * mode.size());
            }
        }
        return Double.isFinite(next) && next > 0 ? Math.min(1.013 * next, 1e3 * shift) : shift;
    }

    private double[] image(double[] v) throws StepFailure {
        double[] image = solver.solve(at.mass(v));
        GramSchmidt.REAL.remove(at.symmetries(), image);
        return image;
    }

    /** Smoothing by the preconditioner gives the leading modes a head start. */
    private double[] randomVector() {
        double[] noise = random.doubles(at.size(), -1, 1).toArray();
        double[] smooth = new double[noise.length];
        at.inverse(shift).apply(at.mass(noise), smooth);
        double[] next = Vectors.norm(smooth) > 0 ? Vectors.plus(Vectors.unit(smooth), NOISE_KEPT, noise) : noise;
        GramSchmidt.REAL.remove(at.symmetries(), next);
        return next;
    }
}
