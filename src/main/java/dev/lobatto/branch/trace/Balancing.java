package dev.lobatto.branch.trace;

import dev.lobatto.linalg.krylov.Vectors;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Finds a unit of time and a unit for each unknown from responses T v = shift (B + shift A)^-1 A v to a smooth probe v of one
 * unknown. They do not depend on the scale of any equation, and change with the other units as the answer must.
 *
 * <ul>
 *   <li>The rate of an unknown is the shift at which its own part of T v rises, from 0 towards 1.
 *   <li>Its range is the amplitude of T v at which the nonlinear terms act back on it.
 *   <li>Its unit is its range, kept near its size unless that is zero or a large offset. One without a range takes the amplitude to which the
 *       others drive it.
 * </ul>
 */
final class Balancing {
    /** Shifts are this times the powers of {@link #RUNG}. It is no round number, which might be an eigenvalue. */
    private static final double FIRST_SHIFT = 1.0173;

    private static final double RUNG = 32;

    /** Rates are sought from 1e-36 to 1e36, and ranges from 1e-30 to 1e30. */
    private static final int MOST_RUNGS = 24;

    private static final int LARGEST_EXPONENT = 100;

    /** Where factors cost nothing, rates are sought this many rungs beyond the first; further down, zero looks like one. */
    private static final int FURTHER_RUNGS = 8;

    /** A response that changes by this much between two shifts has a rate between them. */
    private static final double RISE = 0.05;

    /** An unknown that keeps less than this of its probe is held by a constraint, and its response is rounding. */
    private static final double CONSTRAINED = 1e-6;

    /** Nonlinear terms change a response by this part at about a tenth of the range, well before any of them levels off. */
    private static final double FEEDBACK = 0.01;

    /** An unknown below this part of its range, or such a change of a row, is only the error of a solve or of differences. */
    static final double VANISHED = 1e-10;

    /** A variation below this part of its offset has too few digits left to be followed on its own scale. */
    private static final double FINEST_VARIATION = 1e-6;

    /** Amplitudes within this factor serve equally well as a unit, so unknowns that are all this near to 1 keep theirs. */
    static final double LATITUDE = 128;

    /** Elimination in units that are far off loses the small unknowns, so units are found again in the better ones. */
    private static final int PASSES = 2;

    private final Linearization at;
    private final ScaledEquations equations;
    private final double[] z;
    private final double[] probe;
    private final int[] ends;
    private final double[] rates;

    private Balancing(ScaledEquations equations, double[] z, boolean matrixFree) {
        this.at = new Linearization(equations, matrixFree);
        this.equations = equations;
        this.z = z;
        this.probe = equations.plain().probe();
        this.ends = equations.unknownEnds();
        this.rates = new double[ends.length];
        at.moveTo(z, new Scales(1, 1, 1));
        if (equations.hasDynamics()) {
            findRates();
        }
        double slowest = Arrays.stream(rates).filter(rate -> rate > 0).min().orElse(FIRST_SHIFT);
        Arrays.setAll(rates, j -> rates[j] > 0 ? rates[j] : slowest);
    }

    /**
     * Gives equations the units that suit them about a place, and returns about their slowest rate.
     *
     * @param z in the plain unknowns, with a parameter that should not be a special one
     */
    static double balance(ScaledEquations equations, double[] z, boolean matrixFree) {
        for (int pass = 1; ; pass++) {
            Balancing balancing = new Balancing(equations, equations.scaled(z), matrixFree);
            if (!equations.adopt(balancing.units()) || pass == PASSES) {
                return Arrays.stream(balancing.rates).min().orElse(FIRST_SHIFT);
            }
        }
    }

    private void findRates() {
        Map<Integer, double[]> parts = new HashMap<>();
        int last = MOST_RUNGS;
        for (int distance = 0; distance <= last; distance++) {
            for (int rung : new int[] {distance, -1 - distance}) {
                double[] below = parts.computeIfAbsent(rung, this::ownParts);
                double[] above = parts.computeIfAbsent(rung + 1, this::ownParts);
                for (int j = 0; j < rates.length; j++) {
                    double rise = Math.min(1, Math.abs(above[j] - below[j]));
                    if (rise > RISE && (rates[j] == 0 || rung < 0)) {
                        rates[j] = FIRST_SHIFT * Math.pow(RUNG, rung + 1 - rise / 2);
                        last = Math.min(last, distance + (at.size() <= DenseModes.FEW ? FURTHER_RUNGS : 1));
                    }
                }
            }
        }
    }

    private double[] ownParts(int rung) {
        double shift = FIRST_SHIFT * Math.pow(RUNG, rung);
        return IntStream.range(0, ends.length)
                .mapToDouble(j -> {
                    double[] v = probeOf(j);
                    return shift * Vectors.dot(v.length, v, solve(shift, at.mass(v))) / Vectors.dot(v.length, v, v);
                })
                .toArray();
    }

    /** Returns the unit of each entry of the state. */
    private double[] units() {
        int count = ends.length;
        double[] rows = new double[at.size()];
        equations.residual(z, rows);
        double[] sizes = sizes(z);
        double[] ranges = new double[count];
        double[][] responses = new double[count][];
        for (int j = 0; j < count; j++) {
            sizes[j] = larger(sizes[j], sizes(solve(rates[j], rows))[j]);
            double[] response = solve(rates[j], at.mass(probeOf(j)));
            responses[j] = rates[j] * sizes(response)[j] > CONSTRAINED ? response : probeOf(j);
            responses[j] = Vectors.times(1 / sizes(responses[j])[j], responses[j]);
            ranges[j] = range(j, responses[j]);
        }
        double[] felt = new double[count];
        Arrays.setAll(felt, j -> ranges[j] > 0 ? Math.max(ranges[j], sizes[j]) : 0);
        double[] units = new double[count];
        double[] driven = new double[count];
        for (int j = 0; j < count; j++) {
            ranges[j] = Math.min(ranges[j], LATITUDE * amplitudeToReach(felt, responses[j]));
            boolean offset = ranges[j] > 0 && sizes[j] > LATITUDE * ranges[j];
            units[j] = offset ? Math.max(8 * ranges[j], FINEST_VARIATION * sizes[j]) : near(sizes[j], ranges[j]);
            drive(j, responses[j], ranges[j] > 0 ? Math.min(ranges[j], units[j]) : units[j], driven);
        }
        Arrays.setAll(units, j -> ranges[j] > 0 ? units[j] : near(sizes[j], driven[j]));
        for (int j = 0; j < count; j++) {
            if (units[j] == 0) {
                double amplitude = driven[j] > 0 ? driven[j] : amplitudeToReach(units, responses[j]);
                units[j] = Double.isFinite(amplitude) ? amplitude : 1;
                drive(j, responses[j], units[j], driven);
            }
        }
        Arrays.setAll(units, j -> Math.max(units[j], driven[j] / LATITUDE));
        return entries(units);
    }

    private static double near(double size, double range) {
        return size > VANISHED * range ? Math.clamp(range, size, 8 * size) : range;
    }

    private double[] entries(double[] units) {
        double[] entries = new double[at.size()];
        for (int j = 0; j < ends.length; j++) {
            Arrays.fill(entries, start(j), ends[j], units[j]);
        }
        double[] plain = equations.unscaled(entries);
        boolean ordinary = IntStream.range(0, plain.length)
                .noneMatch(i -> probe[i] != 0 && (plain[i] > LATITUDE || plain[i] < 1 / LATITUDE));
        Arrays.setAll(
                entries,
                i -> ordinary || !(plain[i] > 0 && Double.isFinite(plain[i]))
                        ? 1
                        : Math.scalb(1.0, Math.getExponent(plain[i])));
        equations.plain().completeUnits(entries);
        return entries;
    }

    /** Returns the least amplitude at which a response reaches one of some sizes, of which zeros do not count. */
    private double amplitudeToReach(double[] limits, double[] response) {
        double[] parts = sizes(response);
        return IntStream.range(0, parts.length)
                .filter(i -> limits[i] > 0 && parts[i] > 0)
                .mapToDouble(i -> limits[i] / parts[i])
                .min()
                .orElse(Double.POSITIVE_INFINITY);
    }

    private void drive(int j, double[] response, double amplitude, double[] driven) {
        double[] change = Vectors.times(amplitude, response);
        double[] linear = sizes(change);
        double[] nonlinear = sizes(nonlinearPart(j, change));
        Arrays.setAll(driven, i -> i == j ? driven[i] : larger(larger(driven[i], linear[i]), nonlinear[i]));
    }

    /** Returns the range of an unknown, or 0 if it has none. The terms may act back through another, hence two rounds. */
    private double range(int j, double[] response) {
        int linear = -LARGEST_EXPONENT;
        int nonlinear = LARGEST_EXPONENT;
        while (nonlinear - linear > 1) {
            int exponent = (linear + nonlinear) / 2;
            double amplitude = Math.scalb(1.0, exponent);
            double[] change = Vectors.times(amplitude, response);
            double[] first = nonlinearPart(j, change);
            if (sizes(first)[j] < FEEDBACK * amplitude
                    && sizes(nonlinearPart(j, Vectors.plus(change, -1, first)))[j] < FEEDBACK * amplitude) {
                linear = exponent;
            } else {
                nonlinear = exponent;
            }
        }
        return linear == -LARGEST_EXPONENT || nonlinear == LARGEST_EXPONENT ? 0 : Math.scalb(8.0, nonlinear);
    }

    /** Returns the response to (B(x + d) - B(x)) d, whose rounding, unlike that of differences of F, shrinks with d. */
    private double[] nonlinearPart(int j, double[] change) {
        double[] there = new double[at.size()];
        double[] here = new double[at.size()];
        equations.linearize(Vectors.plus(z, 1, change));
        equations.jacobian(change, there);
        equations.linearize(z);
        equations.jacobian(change, here);
        Arrays.setAll(there, i -> Math.abs(there[i] - here[i]) < VANISHED * Math.abs(here[i]) ? 0 : there[i] - here[i]);
        return solve(rates[j], there);
    }

    private double[] solve(double shift, double[] rows) {
        double[] x = new double[rows.length];
        double length = Vectors.norm(rows);
        if (!Double.isFinite(length)) {
            Arrays.fill(x, Double.NaN);
        } else if (length > 0) {
            at.inverse(shift).apply(rows, x);
        }
        return x;
    }

    private double[] probeOf(int j) {
        double[] v = new double[probe.length];
        System.arraycopy(probe, start(j), v, start(j), ends[j] - start(j));
        return v;
    }

    /** Returns the largest entry of each unknown in a vector. */
    private double[] sizes(double[] x) {
        double[] sizes = new double[ends.length];
        for (int j = 0; j < ends.length; j++) {
            for (int i = start(j); i < ends[j]; i++) {
                sizes[j] = probe[i] == 0 ? sizes[j] : Math.max(sizes[j], Math.abs(x[i]));
            }
        }
        return sizes;
    }

    private int start(int j) {
        return j == 0 ? 0 : ends[j - 1];
    }

    /** Where the equations do not exist, a response says nothing. */
    private static double larger(double size, double other) {
        return Double.isFinite(other) ? Math.max(size, other) : size;
    }
}
