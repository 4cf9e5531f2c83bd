package dev.lobatto.fft.lines;

/** The weights of the cosine and sine coefficients of a series, as in {@link FourierLines}, fixed when planning. */
public final class ModeWeights {
    private final double[] cosine;
    private final double[] sine;
    private final double factor;

    public ModeWeights(double[] cosine, double[] sine) {
        this(cosine.clone(), sine.clone(), 1);
    }

    private ModeWeights(double[] cosine, double[] sine, double factor) {
        this.cosine = cosine;
        this.sine = sine;
        this.factor = factor;
    }

    /** Returns the weight of the cosine (part 0) or the sine (part 1) of mode k. */
    public double of(int part, int k) {
        return factor * (part == 0 ? cosine[k] : sine[k]);
    }

    public ModeWeights times(double scale) {
        return new ModeWeights(cosine, sine, factor * scale);
    }
}
