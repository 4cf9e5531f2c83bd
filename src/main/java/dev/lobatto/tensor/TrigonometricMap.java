package dev.lobatto.tensor;

import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;

/** A fast cosine or sine transform between two diagonal scalings. */
public record TrigonometricMap(TrigonometricKind kind, double[] before, double[] after) implements LineMap {
    @Override
    public int size() {
        return before.length;
    }

    @Override
    public TileKernel plan(Tile from, Tile to, Workload workload) {
        int n = size();
        Tile compact = from.compact(n);
        double[] given = new double[n * from.lines()];
        double[] result = new double[to.equals(compact) ? 0 : given.length];
        TrigonometricLines lines = workload.engine().trigonometric(kind, n, n, n, from.outer(), from.inner());
        return new TileKernel() {
            @Override
            public void apply(double[] in, int inAt, double[] out, int outAt) {
                from.copy(in, inAt, compact, given, 0, n);
                if (result.length == 0) {
                    lines.apply(given, 0, before, out, outAt, after);
                } else {
                    lines.apply(given, 0, before, result, 0, after);
                    compact.copy(result, 0, to, out, outAt, n);
                }
            }

            @Override
            public void close() {
                lines.close();
            }
        };
    }
}
