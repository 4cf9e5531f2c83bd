package dev.lobatto.fft.fftw;

import dev.lobatto.fft.fftw.LineStaging.Slots;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.fft.lines.SumKind;
import dev.lobatto.fft.lines.TransformProblem;
import java.util.Arrays;

/**
 * {@link FourierLines} by FFTW's real transforms, whose spectrum is {@code X_k = (a_k - i b_k)/2}, and {@code a_k} alone
 * at k = 0 and at the Nyquist mode.
 *
 * <p>Spectra are packed in a heap array and moved in one bulk copy. That is as fast as writing native memory entry by
 * entry once the code is compiled, and far faster before.
 */
public final class FftwFourierLines implements FourierLines {
    private final int modes;
    private final int points;
    private final int pitch;
    private final boolean hasNyquist;
    private final LineStaging blocks;
    private final double[] ones;
    private final Slots values;
    /** The spectra to synthesize. Modes that are not kept are never written, and stay zero. */
    private final double[] padded;

    private final Slots paddedReal;
    private final Slots paddedImaginary;
    private final double[] spectra;
    private final Slots real;
    private final Slots imaginary;
    private final FftwPlan forward;
    private final FftwPlan backward;

    /** Plans what {@code LineEngine.fourier} describes. */
    public FftwFourierLines(int modes, int points, int outer, int inner, boolean measured) {
        this.modes = modes;
        this.points = points;
        pitch = 2 * (points / 2 + 1);
        hasNyquist = 2 * (modes - 1) == points;
        blocks = new LineStaging(points, outer, inner);
        TransformProblem transform = TransformProblem.ofLines(SumKind.Exponential.REAL, points, blocks.block, true);
        ones = new double[inner == 1 ? 0 : points];
        Arrays.fill(ones, 1);
        values = new Slots(new double[inner == 1 ? 0 : transform.inputLength()], 0, points, 1);
        padded = new double[transform.outputLength()];
        paddedReal = new Slots(padded, 0, pitch, 2);
        paddedImaginary = new Slots(padded, 1, pitch, 2);
        spectra = new double[transform.outputLength()];
        real = new Slots(spectra, 0, pitch, 2);
        imaginary = new Slots(spectra, 1, pitch, 2);
        forward = new FftwPlan(transform, measured);
        backward = new FftwPlan(TransformProblem.ofLines(transform.kind(), points, blocks.block, false), measured);
    }

    @Override
    public void synthesize(double[] series, int cosAt, int sinAt, ModeWeights weights, double[] grid, int gridAt) {
        for (int first = 0; first < blocks.lines; first += blocks.block) {
            int count = blocks.count(first);
            if (blocks.isContiguous()) {
                for (int line = 0; line < count; line++) {
                    int mode = (first + line) * modes;
                    pack(series, cosAt + mode, sinAt + mode, weights, line * pitch);
                }
            } else {
                blocks.gather(series, cosAt, modes, first, weights.cosine(), 0.5, paddedReal);
                blocks.gather(series, sinAt, modes, first, weights.sine(), -0.5, paddedImaginary);
            }
            scaleRealModes(padded, count, 2);
            backward.load(padded, 0, padded.length);
            backward.execute();
            if (blocks.isContiguous()) {
                backward.store(grid, gridAt + first * points, count * points);
            } else {
                backward.store(values.stage(), 0, count * points);
                blocks.scatter(grid, gridAt, points, first, ones, 1, values);
            }
        }
    }

    @Override
    public void analyze(double[] grid, int gridAt, double[] series, int cosAt, int sinAt, ModeWeights weights) {
        for (int first = 0; first < blocks.lines; first += blocks.block) {
            int count = blocks.count(first);
            if (blocks.isContiguous()) {
                forward.load(grid, gridAt + first * points, count * points);
            } else {
                blocks.gather(grid, gridAt, points, first, ones, 1, values);
                forward.load(values.stage(), 0, count * points);
            }
            forward.execute();
            forward.store(spectra, 0, (count - 1) * pitch + 2 * modes);
            scaleRealModes(spectra, count, 0.5);
            if (blocks.isContiguous()) {
                for (int line = 0; line < count; line++) {
                    int mode = (first + line) * modes;
                    unpack(line * pitch, series, cosAt + mode, sinAt + mode, weights);
                }
            } else {
                blocks.scatter(series, cosAt, modes, first, weights.cosine(), 2.0 / points, real);
                blocks.scatter(series, sinAt, modes, first, weights.sine(), -2.0 / points, imaginary);
            }
        }
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
    }

    private void pack(double[] series, int cosAt, int sinAt, ModeWeights weights, int at) {
        double[] cosine = weights.cosine();
        double[] sine = weights.sine();
        for (int k = 0; k < modes; k++) {
            padded[at + 2 * k] = 0.5 * cosine[k] * series[cosAt + k];
            padded[at + 2 * k + 1] = -0.5 * sine[k] * series[sinAt + k];
        }
    }

    private void unpack(int at, double[] series, int cosAt, int sinAt, ModeWeights weights) {
        double[] cosine = weights.cosine();
        double[] sine = weights.sine();
        double scale = 2.0 / points;
        for (int k = 0; k < modes; k++) {
            series[cosAt + k] = scale * cosine[k] * spectra[at + 2 * k];
            series[sinAt + k] = -scale * sine[k] * spectra[at + 2 * k + 1];
        }
    }

    /** The mean and the Nyquist mode are their own conjugates: they count once, and have no sine. */
    private void scaleRealModes(double[] stage, int count, double factor) {
        for (int at = 0; at < count * pitch; at += pitch) {
            stage[at] *= factor;
            stage[at + 1] = 0;
            if (hasNyquist) {
                stage[at + points] *= factor;
                stage[at + points + 1] = 0;
            }
        }
    }
}
