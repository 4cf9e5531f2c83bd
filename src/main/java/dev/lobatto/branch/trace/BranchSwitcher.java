package dev.lobatto.branch.trace;

import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds the branches that leave a branch point. The null space of [B, dF/dp] holds the tangent and m more directions. A
 * short step along one of them, corrected in the plane normal to it, lands on a branch: this covers pitchforks and
 * transcritical points alike. For m > 1 the branches may leave in any mixture, so many are tried.
 */
final class BranchSwitcher {
    private static final int ANGLES = 16;
    private static final int MOST_TRIALS = 120;

    /** The angle within which two directions are the same. */
    private static final double SAME_RAY = 0.04;

    /** A direction that keeps more than this beside the tangent and the earlier ones is a new one. */
    private static final double INDEPENDENT = 1e-6;

    /** The same where the tangent is itself a steady mode, and known only from a cubic. */
    private static final double INDEPENDENT_AT_A_TURN = 1e-2;

    /** A ray is the image of a step of this length: short, but far above the error of a branch point. */
    private static final double RAY_LENGTH = 1e-2;

    /** The unit of a new branch changes by no more than this factor at a time. */
    private static final double LARGEST_RESCALING = 100;

    /** An unknown with less than this part of a step off the branch takes no part in it. */
    private static final double UNMOVED = 1e-3;

    /** The first point of a branch, with the direction in which it left and the scales that suit it. */
    record Departure(double[] direction, Point first, Scales scales) {}

    private final PointSolvers solvers;
    private final Sample branching;
    private final Scales scales;
    private final double step;
    private final List<String> troubles = new ArrayList<>();

    BranchSwitcher(PointSolvers solvers, Sample branching, Scales scales, double step) {
        this.solvers = solvers;
        this.branching = branching;
        this.scales = scales;
        this.step = step;
    }

    /** Returns a direction as it looks whatever the continuous symmetries have done to it. */
    static double[] ray(Equations equations, double[] z, double[] direction, Scales scales) {
        double[] ahead = Vectors.plus(z, RAY_LENGTH, scales.unit(direction));
        return Vectors.plus(equations.signature(ahead), -1, equations.signature(z));
    }

    static boolean holds(List<double[]> rays, double[] ray, Scales scales) {
        return rays.stream().anyMatch(known -> scales.angle(known, ray) < SAME_RAY);
    }

    /** Returns why trials failed. */
    List<String> troubles() {
        return troubles;
    }

    /** Returns the departures that were found, of which some may be the same. */
    List<Departure> departures() {
        List<Departure> found = new ArrayList<>();
        try {
            List<double[]> basis = directions();
            // Most mixtures lead nowhere, so they get short steps only if the branches prove far smaller than expected.
            found.addAll(departures(basis, basis.size() == 1 ? 14 : 3));
            if (found.isEmpty() && basis.size() > 1) {
                found.addAll(departures(basis, 7));
            }
        } catch (StepFailure failure) {
            troubles.add(failure.reason());
        }
        return found;
    }

    private List<Departure> departures(List<double[]> basis, int attempts) {
        List<Departure> found = new ArrayList<>();
        List<double[]> tried = new ArrayList<>();
        for (double[] trial : trials(basis)) {
            double[] ray = ray(solvers.equations(), branching.z(), trial, scales);
            if (scales.norm(ray) > 0 && !holds(tried, ray, scales) && tried.size() < MOST_TRIALS) {
                tried.add(ray);
                depart(trial, attempts).ifPresent(found::add);
            }
        }
        return found;
    }

    /** Returns an orthonormal basis of the null space, less the tangent. */
    private List<double[]> directions() throws StepFailure {
        List<double[]> spanning = new ArrayList<>();
        sparse(branching.kernel()).forEach(mode -> spanning.add(Point.place(mode, 0)));
        if (branching.isTurning()) {
            spanning.add(solvers.corrector().alongParameter(branching.z(), branching.kernel(), scales));
        }
        List<double[]> basis =
                new ArrayList<>(List.of(scales.unit(branching.point().tangent())));
        for (double[] direction : spanning) {
            double[] rest = scales.unit(direction);
            for (double[] known : basis) {
                rest = Vectors.plus(rest, -scales.dot(known, rest), known);
            }
            if (scales.norm(rest) > (branching.isTurning() ? INDEPENDENT_AT_A_TURN : INDEPENDENT)) {
                basis.add(scales.unit(rest));
            }
        }
        return basis.subList(1, basis.size());
    }

    /** Gauss-Jordan elimination unmixes a kernel into modes that each have a symmetry, and a sign that is reproducible. */
    private static List<double[]> sparse(List<double[]> kernel) {
        List<double[]> modes = new ArrayList<>(kernel);
        for (int k = 0; k < modes.size(); k++) {
            double[] mode = modes.get(k);
            double largest = Decay.largest(mode, 0);
            int pivot = 0;
            while (Math.abs(mode[pivot]) < 0.99 * largest) {
                pivot++;
            }
            modes.set(k, Vectors.times(1 / mode[pivot], mode));
            for (int other = 0; other < modes.size(); other++) {
                if (other != k) {
                    modes.set(other, Vectors.plus(modes.get(other), -modes.get(other)[pivot], modes.get(k)));
                }
            }
        }
        return modes;
    }

    private static List<double[]> trials(List<double[]> basis) {
        List<double[]> trials = new ArrayList<>(basis);
        int m = basis.size();
        for (int i = 0; i < m; i++) {
            for (int j = 0; j < i; j++) {
                trials.add(Vectors.plus(basis.get(i), 1, basis.get(j)));
                trials.add(Vectors.plus(basis.get(i), -1, basis.get(j)));
            }
        }
        for (int k = 1; m == 2 && k < ANGLES / 2; k += 2) {
            trials.add(Vectors.plus(basis.get(0), Math.tan(2 * Math.PI * k / ANGLES), basis.get(1)));
        }
        // Equal parts of any set of modes, and for a few modes with every choice of signs.
        int digits = Math.min(m, 8);
        int base = m <= 4 ? 3 : 2;
        for (int code = 1; m > 2 && code < Math.powExact(base, digits); code++) {
            double[] weights = new double[m];
            for (int i = 0, rest = code; rest > 0; i++, rest /= base) {
                weights[i] = rest % base == 2 ? -1 : rest % base;
            }
            trials.add(Vectors.combine(basis, weights));
        }
        return trials.stream()
                .flatMap(trial -> Stream.of(trial, Vectors.times(-1, trial)))
                .toList();
    }

    /** Steps off, and again in other units if the first try shows that the new branch has another size. */
    private Optional<Departure> depart(double[] trial, int attempts) {
        try {
            Departure departure = stepOff(trial, scales, attempts);
            for (int round = 0; round < 4 && !branching.isTurning(); round++) {
                double ratio = naturalScale(departure) / departure.scales.state();
                if (ratio > 0.5 && ratio < 2) {
                    break;
                }
                try {
                    Scales fitted = departure.scales.withState(
                            departure.scales.state() * Math.clamp(ratio, 1 / LARGEST_RESCALING, LARGEST_RESCALING));
                    departure = stepOff(across(departure.direction, fitted), fitted, attempts);
                } catch (StepFailure worse) {
                    break;
                }
            }
            return Optional.of(departure);
        } catch (StepFailure failure) {
            troubles.add(failure.reason());
            return Optional.empty();
        }
    }

    private double[] across(double[] direction, Scales units) {
        double[] tangent = units.unit(branching.point().tangent());
        return Vectors.plus(direction, -units.dot(tangent, direction), tangent);
    }

    /** Returns how far the state would move over the whole range, if the branch went on as it begins. */
    private double naturalScale(Departure departure) {
        double[] chord = Vectors.plus(departure.first.z(), -1, branching.z());
        double[] tangent = departure.first.tangent();
        int n = chord.length - 1;
        double part = Math.abs(chord[n]) / scales.parameter();
        double power = tangent[n] / Point.stateNorm(tangent) * Point.stateNorm(chord) / chord[n];
        if (part < Tolerances.SAME_NUMBER || !Double.isFinite(power) || power > 2.5) {
            return departure.scales.state();
        }
        double natural = Point.stateNorm(chord) * Math.pow(part, -1 / Math.clamp(power, 1, 2));
        boolean parentMoves = Math.abs(branching.point().slope(scales)) < 1 - Tolerances.SAME_NUMBER;
        return parentMoves ? Math.clamp(natural, scales.state() / LARGEST_RESCALING, scales.state()) : natural;
    }

    /** A branch that differs from its parent in a small unknown alone seems to run along it, until that has its own unit. */
    private Scales toldApart(Scales units, double[] chord, double[] offset) {
        double angle = units.angle(chord, branching.point().tangent());
        return Math.min(angle, Math.PI - angle) > 0.3
                ? units
                : units.fitted(offset, solvers.equations().unknownEnds(), UNMOVED * Point.stateNorm(offset));
    }

    private Departure stepOff(double[] trial, Scales units, int attempts) throws StepFailure {
        double[] direction = units.unit(trial);
        double length = step;
        for (int attempt = 1; ; attempt++, length /= 4) {
            solvers.heartbeat().run();
            try {
                Point first = solvers.corrector()
                        .across(new Point(Vectors.plus(branching.z(), length, direction), direction), units);
                double[] chord = Vectors.plus(first.z(), -1, branching.z());
                Scales own = toldApart(units, chord, Vectors.times(length, direction));
                // On a parabola the tangents at the ends lie on either side of the chord.
                Point start = new Point(
                        branching.z(), Vectors.plus(Vectors.times(2, own.unit(chord)), -1, own.unit(first.tangent())));
                boolean turned = start.slope(own) * first.slope(own) < 0
                        && Math.abs(start.slope(own)) > 0.1 * Math.abs(first.slope(own));
                if (units.norm(chord) < 3 * step
                        && own.angle(chord, first.tangent()) < 0.1
                        && (!turned || attempt > 2)) {
                    return new Departure(start.tangent(), first, own);
                }
                throw StepFailure.recoverable("no branch was found near it");
            } catch (StepFailure failure) {
                if (failure.isFatal() || attempt == attempts) {
                    throw failure;
                }
            }
        }
    }
}
