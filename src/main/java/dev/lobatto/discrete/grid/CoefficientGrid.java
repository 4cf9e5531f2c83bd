package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;

/** Stands in for a grid where an axis is to stay in coefficients: its values are the planes, one after another. */
record CoefficientGrid(Axis axis) implements Grid {
    @Override
    public int size() {
        return axis.parts() * axis.modes();
    }

    @Override
    public double[] nodes() {
        throw new IllegalStateException("coefficients have no positions");
    }

    @Override
    public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
        int run = axis.modes() * inner;
        return new AxisTransform() {
            @Override
            public void synthesize(double[] coefficients, int from, double[] values, int to) {
                for (int line = 0; line < axis.parts() * outer; line++) {
                    int place = line % outer * axis.parts() + line / outer;
                    System.arraycopy(coefficients, from + line * run, values, to + place * run, run);
                }
            }

            @Override
            public void analyze(double[] values, int from, double[] coefficients, int to) {
                throw new IllegalStateException("coefficients are planned for synthesis only");
            }
        };
    }
}
