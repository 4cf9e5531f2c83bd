package dev.lobatto.basis.axis;

/** A grid whose analysis first multiplies the values by a factor at each point. */
record WeightedGrid(Grid plain, double[] factors) implements Grid {
    @Override
    public int size() {
        return plain.size();
    }

    @Override
    public double[] nodes() {
        return plain.nodes();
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
