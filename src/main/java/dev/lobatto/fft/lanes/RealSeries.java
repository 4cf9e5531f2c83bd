package dev.lobatto.fft.lanes;

import dev.lobatto.fft.lines.ModeWeights;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A real Fourier series {@code x_t = sum_k a_k cos(2 pi k t/points) + b_k sin(2 pi k t/points)}, for k below {@code
 * modes}. A synthesis multiplies the coefficients by their weights first. An analysis returns the weights times {@code
 * scale * points} times the coefficients. Weights that are fixed when planning cost less.
 */
record RealSeries(
        int modes, int points, double scale, @Nullable ModeWeights weights) {
    /** Describes a series whose weights are in the frame of each run. */
    RealSeries(int modes, int points, double scale) {
        this(modes, points, scale, null);
    }

    /** Returns the series whose weighted coefficients are the parts of the unnormalised complex sums, in one direction. */
    static RealSeries ofSums(int points, boolean forward) {
        // Forward, the halving is in the scale, which leaves most weights mere signs.
        RealSeries series = new RealSeries(points / 2 + 1, points, 0.5);
        double real = forward ? 2 : 1;
        double[] cosine = new double[series.modes()];
        double[] sine = new double[series.modes()];
        Arrays.setAll(cosine, k -> series.isReal(k) ? real : 2 / real);
        Arrays.fill(sine, -2 / real);
        return series.weighted(new ModeWeights(cosine, sine));
    }

    RealSeries weighted(ModeWeights fixed) {
        return new RealSeries(modes, points, scale, fixed);
    }

    /** Returns whether mode k is its own mirror image, and so has no sine. */
    boolean isReal(int k) {
        return k == 0 || 2 * k == points;
    }

    /** Returns whether a contiguous line is best transformed by itself, however many there are. */
    boolean prefersSolitude() {
        return points % 2 == 0 && FoldedLine.isNative(points / 2);
    }

    Program synthesis(LineBlock block) {
        if (block.alone() && DecimatedRealLine.suits(this)) {
            return new DecimatedRealLine(this, block).synthesis();
        }
        return block.alone() && FoldedRealLine.suits(this)
                ? new FoldedRealLine(this, block.backend(), weights).synthesis(block)
                : new RealProgram(this, block.lanes(), block.backend()).synthesis(block);
    }

    Program analysis(LineBlock block) {
        if (block.alone() && DecimatedRealLine.suits(this)) {
            return new DecimatedRealLine(this, block).analysis();
        }
        return block.alone() && FoldedRealLine.suits(this)
                ? new FoldedRealLine(this, block.backend(), weights).analysis(block)
                : new RealProgram(this, block.lanes(), block.backend()).analysis(block);
    }
}
