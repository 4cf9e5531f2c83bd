package dev.lobatto.basis.axis;

/** A grid whose analysis first multiplies the values by a factor at each point. */
final class WeightedGrid extends AbstractGrid {
    private final Grid plain;
    private final double[] factors;

    WeightedGrid(Grid plain, double[] factors) {
        super(plain.size(), plain::nodes, null);
        this.plain = plain;
        this.factors = factors;
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        AxisTransform transform = plain.transform(symmetry, derivative, outer, inner, lines);
        double[] weighted = new double[LineCache.START + outer * factors.length * inner];
        return new AxisTransform() {
            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                transform.synthesize(coefficients, from, values, to);
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                int at = 0;
                for (int o = 0; o < outer; o++) {
                    for (double factor : factors) {
                        for (int end = at + inner; at < end; at++) {
                            weighted[LineCache.START + at] = factor * values[from + at];
                        }
                    }
                }
                transform.analyze(weighted, LineCache.START, coefficients, to);
            }
        };
    }
}
