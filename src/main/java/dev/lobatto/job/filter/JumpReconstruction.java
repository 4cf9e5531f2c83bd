package dev.lobatto.job.filter;

import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Solver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The essentially non-oscillatory reconstruction of a Fourier series, after Cai, Gottlieb and Shu: a sawtooth for each
 * jump, plus a filtered remainder.
 *
 * <p>A jump J at s0 gives the modes c_k = J exp(-i k s0) / (2 pi i k). So the sum of i k c_k exp(i k s) over a band of k
 * peaks at s0 with a height proportional to J. A true jump has the same height in two bands, and a smooth front does not.
 * The result is a much longer series, in which each jump is a monotone ramp about one cell of the first grid wide.
 * Series are planes of cosines and of sines; spectra are pairs (re, im) of c_k.
 */
public final class JumpReconstruction {
    private static final double LOW_BAND = 0.18;
    private static final double HIGH_BAND = 0.36;
    private static final int MOST_JUMPS = 64;

    /** A series that has died away by this part of its modes is resolved, however steep it is. */
    private static final double RESOLVED_BAND = 0.6;

    /** Smaller steps than this part of the function's range are left to the filter. */
    private static final double SMALLEST_JUMP = 0.01;

    /** Within so many cells of a front the remainder is filtered at a low order, whose ringing dies soonest. */
    private static final double NEAR = 24;

    private static final int NEAR_ORDER = 4;
    private static final int FAR_ORDER = 12;

    /** A steep place; its height is zero if it is not a jump. */
    private record Front(double position, double height) {}

    private final int modes;
    private final int points;
    private final int fineModes;
    private final TransformPlan analysis;
    private final TransformPlan synthesis;

    /** Plans for series of so many modes, and results on an even number of points with so many modes. */
    public JumpReconstruction(int modes, int points, int fineModes) {
        this.modes = modes;
        this.points = points;
        this.fineModes = fineModes;
        Transform transform = Transform.of(TransformKind.REAL, points);
        analysis = transform.plan(FftBackend.JAVA);
        synthesis = transform.inverse().plan(FftBackend.JAVA);
    }

    /** Stores the reconstruction of a series, and returns whether it found a front. If not, the series is kept. */
    public boolean apply(double[] series, double[] fine) {
        double[] spectrum = new double[points + 2];
        for (int k = 0; k < modes; k++) {
            spectrum[2 * k] = k == 0 ? series[0] : series[k] / 2;
            spectrum[2 * k + 1] = -series[modes + k] / 2;
        }
        List<Front> fronts = removeJumps(spectrum);
        if (!fronts.isEmpty()) {
            spectrum = filtered(spectrum, fronts);
            for (Front front : fronts) {
                addSawtooth(spectrum, front, 1, fineModes, k -> exponential(2, (double) k / fineModes));
            }
        }
        for (int k = 0; k < fineModes; k++) {
            fine[k] = k == 0 ? spectrum[0] : 2 * spectrum[2 * k];
            fine[fineModes + k] = k == 0 ? 0 : -2 * spectrum[2 * k + 1];
        }
        return !fronts.isEmpty();
    }

    /** Takes the jumps out one by one, the highest first, and then measures each again without the others. */
    private List<Front> removeJumps(double[] spectrum) {
        double[] values = synthesis.execute(spectrum);
        double range = Arrays.stream(values).max().orElseThrow()
                - Arrays.stream(values).min().orElseThrow();
        double smallest = Math.max(SMALLEST_JUMP * range, Tolerances.SAME_NUMBER * Math.abs(spectrum[0]));
        List<Front> fronts = new ArrayList<>();
        double late = 0;
        for (int k = (int) (RESOLVED_BAND * modes); k < modes; k++) {
            late = Math.max(late, 2 * Math.PI * k * Math.hypot(spectrum[2 * k], spectrum[2 * k + 1]));
        }
        while (late > smallest / 2 && fronts.size() < MOST_JUMPS) {
            double[] heights = heights(spectrum, HIGH_BAND);
            for (Front front : fronts) {
                Arrays.setAll(heights, j -> cells(j, front) < (front.height() == 0 ? 12 : 6) ? 0 : heights[j]);
            }
            int peak = peak(heights, 0, points);
            if (!(Math.abs(heights[peak]) > smallest)) {
                break;
            }
            double[] low = heights(spectrum, LOW_BAND);
            double ratio = heights[peak] / low[peak];
            Front front = measure(heights, peak);
            fronts.add(ratio > 0.6 && ratio < 1.6 ? front : new Front(front.position(), 0));
            addSawtooth(spectrum, fronts.getLast(), -1, modes, k -> 1);
        }
        for (int pass = 0; pass < 4 * fronts.size(); pass++) {
            Front front = fronts.get(pass % fronts.size());
            if (front.height() != 0) {
                addSawtooth(spectrum, front, 1, modes, k -> 1);
                double[] heights = heights(spectrum, LOW_BAND);
                int cell = points / (2 * modes);
                int centre = (int) Math.round(front.position() / (2 * Math.PI) * points);
                Front better = measure(heights, peak(heights, centre - cell, centre + cell + 1));
                fronts.set(pass % fronts.size(), better);
                addSawtooth(spectrum, better, -1, modes, k -> 1);
            }
        }
        return fronts;
    }

    /** Returns at every point the height of the jump there that would explain a band of modes. */
    private double[] heights(double[] spectrum, double centre) {
        double[] band = new double[spectrum.length];
        double total = 0;
        for (int k = 1; k < modes; k++) {
            double offset = ((double) k / modes - centre) / LOW_BAND;
            double weight = Math.abs(offset) < 1 ? Math.pow(Math.cos(Math.PI / 2 * offset), 4) : 0;
            band[2 * k] = -k * weight * spectrum[2 * k + 1];
            band[2 * k + 1] = k * weight * spectrum[2 * k];
            total += weight / Math.PI;
        }
        double[] heights = synthesis.execute(band);
        double scale = 1 / total;
        Arrays.setAll(heights, j -> scale * heights[j]);
        return heights;
    }

    private int peak(double[] heights, int from, int to) {
        int peak = Math.floorMod(from, points);
        for (int j = from; j < to; j++) {
            int at = Math.floorMod(j, points);
            peak = Math.abs(heights[at]) > Math.abs(heights[peak]) ? at : peak;
        }
        return peak;
    }

    /** Takes the top of the parabola through a peak and its neighbours. */
    private Front measure(double[] heights, int peak) {
        double before = heights[Math.floorMod(peak - 1, points)];
        double after = heights[(peak + 1) % points];
        double bend = before - 2 * heights[peak] + after;
        double shift = bend == 0 ? 0 : Math.clamp((before - after) / (2 * bend), -1, 1);
        return new Front(2 * Math.PI * (peak + shift) / points, heights[peak] + (after - before) * shift / 4);
    }

    private static void addSawtooth(double[] spectrum, Front front, int sign, int count, IntToDoubleFunction factor) {
        for (int k = 1; k < count; k++) {
            double size = sign * front.height() * factor.applyAsDouble(k) / (2 * Math.PI * k);
            spectrum[2 * k] -= size * Math.sin(k * front.position());
            spectrum[2 * k + 1] -= size * Math.cos(k * front.position());
        }
    }

    private double[] filtered(double[] spectrum, List<Front> fronts) {
        double[] near = values(spectrum, NEAR_ORDER);
        double[] blend = values(spectrum, FAR_ORDER);
        for (int j = 0; j < points; j++) {
            double far = 1;
            for (Front front : fronts) {
                far *= 1 - exponential(8, Math.min(1, cells(j, front) / Math.min(2 * NEAR, modes)));
            }
            blend[j] = (far * blend[j] + (1 - far) * near[j]) / points;
        }
        return analysis.execute(blend);
    }

    private double[] values(double[] spectrum, int order) {
        double[] damped = new double[spectrum.length];
        for (int at = 0; at < 2 * modes; at++) {
            int k = at / 2;
            damped[at] = spectrum[at] * exponential(order, (double) k / modes);
        }
        return synthesis.execute(damped);
    }

    /** Returns the distance of a fine point from a front, in cells of the first grid. */
    private double cells(int point, Front front) {
        return Math.abs(Math.IEEEremainder(2 * Math.PI * point / points - front.position(), 2 * Math.PI))
                * modes
                / Math.PI;
    }

    private static double exponential(int order, double eta) {
        return Filters.factor(Solver.Filter.EXPONENTIAL, order, eta);
    }
}
