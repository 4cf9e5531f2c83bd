package dev.lobatto.fft.fftw;

import dev.lobatto.fft.BatchLayout;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.fftw.LineBlocks.Slots;
import dev.lobatto.fft.lines.FourierLines;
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
    private final LineBlocks blocks;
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
    public FftwFourierLines(int modes, int points, int outer, int inner, PlanningEffort effort) {
        this.modes = modes;
        this.points = points;
        pitch = 2 * (points / 2 + 1);
        hasNyquist = 2 * (modes - 1) == points;
        blocks = new LineBlocks(points, outer, inner);
        Transform transform = Transform.of(TransformKind.REAL, points).batched(blocks.block(), BatchLayout.OUTERMOST);
        ones = new double[inner == 1 ? 0 : points];
        Arrays.fill(ones, 1);
        values = new Slots(new double[inner == 1 ? 0 : transform.inputLength()], 0, points, 1);
        padded = new double[transform.outputLength()];
        paddedReal = new Slots(padded, 0, pitch, 2);
        paddedImaginary = new Slots(padded, 1, pitch, 2);
        spectra = new double[transform.outputLength()];
        real = new Slots(spectra, 0, pitch, 2);
        imaginary = new Slots(spectra, 1, pitch, 2);
        forward = new FftwPlan(transform, effort);
        backward = new FftwPlan(transform.inverse(), effort);
    }

    @Override
    public void synthesize(
            double[] a,
            int aAt,
            double[] cosWeights,
            double[] b,
            int bAt,
            double[] sinWeights,
            double[] grid,
            int gridAt) {
        for (int first = 0; first < blocks.lines(); first += blocks.block()) {
            int count = blocks.count(first);
            if (blocks.isContiguous()) {
                for (int line = 0; line < count; line++) {
                    int mode = (first + line) * modes;
                    pack(a, aAt + mode, cosWeights, b, bAt + mode, sinWeights, line * pitch);
                }
            } else {
                blocks.gather(a, aAt, modes, first, cosWeights, 0.5, paddedReal);
                blocks.gather(b, bAt, modes, first, sinWeights, -0.5, paddedImaginary);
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
    public void analyze(
            double[] grid,
            int gridAt,
            double[] a,
            int aAt,
            double[] cosWeights,
            double[] b,
            int bAt,
            double[] sinWeights) {
        for (int first = 0; first < blocks.lines(); first += blocks.block()) {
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
                    unpack(line * pitch, a, aAt + mode, cosWeights, b, bAt + mode, sinWeights);
                }
            } else {
                blocks.scatter(a, aAt, modes, first, cosWeights, 2.0 / points, real);
                blocks.scatter(b, bAt, modes, first, sinWeights, -2.0 / points, imaginary);
            }
        }
    }

    @Override
    public void close() {
        forward.close();
        backward.close();
    }

    private void pack(double[] a, int aAt, double[] cosWeights, double[] b, int bAt, double[] sinWeights, int at) {
        for (int k = 0; k < modes; k++) {
            padded[at + 2 * k] = 0.5 * cosWeights[k] * a[aAt + k];
            padded[at + 2 * k + 1] = -0.5 * sinWeights[k] * b[bAt + k];
        }
    }

    private void unpack(int at, double[] a, int aAt, double[] cosWeights, double[] b, int bAt, double[] sinWeights) {
        double scale = 2.0 / points;
        for (int k = 0; k < modes; k++) {
            a[aAt + k] = scale * cosWeights[k] * spectra[at + 2 * k];
            b[bAt + k] = -scale * sinWeights[k] * spectra[at + 2 * k + 1];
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
