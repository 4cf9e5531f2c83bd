package dev.lobatto.basis.family;

/** The first Hermite or Laguerre functions of y = (x - origin) / scale. */
public record ScaledFunctions(DecayingFunctions unit, double origin, double scale, int modes)
        implements StretchedFunctions {
    /** Returns the Laguerre functions from a finite {@code from}, and otherwise the Hermite functions. */
    public static ScaledFunctions on(double from, double scale, int modes) {
        return Double.isFinite(from)
                ? new ScaledFunctions(new LaguerreFunctions(), from, scale, modes)
                : new ScaledFunctions(new HermiteFunctions(), 0, scale, modes);
    }

    /** Returns the x of each y. */
    public double[] positions(double[] unitNodes) {
        return Tables.of(unitNodes.length, j -> origin + scale * unitNodes[j]);
    }

    /** Turns weights against dy into weights against dx. */
    public double[] weights(double[] unitWeights) {
        return Tables.of(unitWeights.length, j -> scale * unitWeights[j]);
    }

    @Override
    public void evaluate(int derivative, double position, double[] row) {
        double[] longer = derivative == 0 ? row : new double[modes + derivative];
        unit.evaluate((position - origin) / scale, longer, modes + derivative);
        for (int order = 0; order < derivative; order++) {
            unit.slopes(longer);
        }
        double factor = Math.pow(scale, -derivative);
        for (int k = 0; k < modes; k++) {
            row[k] = factor * longer[k];
        }
    }
}
