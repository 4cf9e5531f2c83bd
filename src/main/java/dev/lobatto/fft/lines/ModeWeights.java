package dev.lobatto.fft.lines;

import java.util.Arrays;

/** The factors on the cosine and sine coefficients of a series, as in {@link FourierLines}. They are not copied. */
public record ModeWeights(double[] cosine, double[] sine) {
    public static ModeWeights ones(int modes) {
        double[] ones = new double[modes];
        Arrays.fill(ones, 1);
        return new ModeWeights(ones, ones);
    }

    /** Returns the weight of the cosine (part 0) or the sine (part 1) of mode k. */
    public double of(int part, int k) {
        return part == 0 ? cosine[k] : sine[k];
    }

    public ModeWeights times(double factor) {
        ModeWeights scaled = new ModeWeights(cosine.clone(), sine.clone());
        for (int k = 0; k < cosine.length; k++) {
            scaled.cosine[k] *= factor;
            scaled.sine[k] *= factor;
        }
        return scaled;
    }
}
