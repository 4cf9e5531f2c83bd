package dev.lobatto.fft.lines;

import dev.lobatto.fft.lanes.UnitRoots;
import java.util.Arrays;

/** {@link TrigonometricLines} by the sums that define it: T_kj = 2 f(2 pi (2j + p)(2k + q)/period), f = cos or sin. */
public final class MatrixTrigonometricLines implements TrigonometricLines {
    private final TrigonometricKind kind;
    private final int length;
    private final int inputs;
    private final int outputs;
    private final int outer;
    private final int inner;
    private final int inputShift;
    private final int outputShift;
    private final double[] wave;

    public MatrixTrigonometricLines(TrigonometricKind kind, int length, int inputs, int outputs, int outer, int inner) {
        this.kind = kind;
        this.length = length;
        this.inputs = inputs;
        this.outputs = outputs;
        this.outer = outer;
        this.inner = inner;
        inputShift = switch (kind) {
            case DCT1, DCT3 -> 0;
            case DCT2, DCT4, DST2, DST4 -> 1;
            case DST1, DST3 -> 2;
        };
        outputShift = switch (kind) {
            case DCT1, DCT2 -> 0;
            case DCT3, DCT4, DST3, DST4 -> 1;
            case DST1, DST2 -> 2;
        };
        int intervals = switch (kind) {
            case DCT1 -> length - 1;
            case DST1 -> length + 1;
            default -> length;
        };
        boolean cosine = switch (kind) {
            case DCT1, DCT2, DCT3, DCT4 -> true;
            case DST1, DST2, DST3, DST4 -> false;
        };
        wave = new double[8 * intervals];
        for (int j = 0; j < wave.length; j++) {
            wave[j] = cosine ? UnitRoots.cos(j, wave.length) : UnitRoots.sin(j, wave.length);
        }
    }

    private double entry(int k, int j) {
        boolean halved = switch (kind) {
            case DCT1 -> j == 0 || j == length - 1;
            case DCT3 -> j == 0;
            case DST3 -> j == length - 1;
            default -> false;
        };
        return (halved ? 1 : 2) * wave[(int) ((2L * j + inputShift) * (2L * k + outputShift) % wave.length)];
    }

    @Override
    public void apply(double[] in, int inAt, double[] inWeights, double[] out, int outAt, double[] outWeights) {
        Arrays.fill(out, outAt, outAt + outer * outputs * inner, 0);
        for (int slab = 0; slab < outer; slab++) {
            for (int k = 0; k < outputs; k++) {
                int to = outAt + (slab * outputs + k) * inner;
                for (int j = 0; j < inputs; j++) {
                    double factor = outWeights[k] * entry(k, j) * inWeights[j];
                    MatrixFourierLines.accumulate(factor, in, inAt + (slab * inputs + j) * inner, out, to, inner);
                }
            }
        }
    }
}
