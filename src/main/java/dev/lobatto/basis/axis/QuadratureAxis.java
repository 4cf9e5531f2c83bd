package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.AxisMatrix;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * An axis with Galerkin's method by quadrature: the matrix of c D^d is the test of the values of c times each function's
 * derivative. No node lies on an end, so a coefficient may have a pole there that only the solution cancels.
 */
public abstract class QuadratureAxis extends SampledAxis {
    private final Basis basis;
    private final Padding padding;
    private final int modes;
    private final Map<List<Object>, Grid> grids = new HashMap<>();

    QuadratureAxis(Basis basis, Padding padding) {
        this.basis = basis;
        this.padding = padding;
        int size = basis.size().orElseThrow();
        this.modes = padding.modesOnInterval(size);
        // The matrices of a few derivatives, on a grid of two to three times the size, and their products.
        if (200.0 * size * size > Runtime.getRuntime().maxMemory() || size > 20_000) {
            throw new InvalidInputException(
                    "domain",
                    "the transforms of " + basis + " are full matrices, which would not fit in memory; lower n");
        }
    }

    /** Returns the Gauss rule of the family with so many nodes, less any at which every function has vanished. */
    public abstract Grid gauss(int points);

    /** Returns the series grid, with its matrices. */
    abstract MatrixGrid samplingGrid();

    @Override
    public final Basis basis() {
        return basis;
    }

    @Override
    public final int modes() {
        return modes;
    }

    final Padding padding() {
        return padding;
    }

    /** Returns a grid that is made only once, since it holds matrices. */
    final synchronized Grid kept(String kind, int number, Supplier<Grid> maker) {
        List<Object> key = List.of(kind, number);
        Grid grid = grids.get(key);
        if (grid == null) {
            grid = maker.get();
            grids.put(key, grid);
        }
        return grid;
    }

    /** Returns the full matrix of an operator. */
    final AxisMatrix byQuadrature(double[] samples, int derivative, int testOrder) {
        double[] values = samplingGrid().synthesis(derivative).clone();
        for (int at = 0; at < values.length; at++) {
            values[at] *= sample(samples, at / modes);
        }
        double[] rows = new double[modes * modes];
        try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
            testing(seriesGrid(), testOrder)
                    .transform(Symmetry.NONE, 0, 1, modes, lines)
                    .analyze(values, 0, rows, 0);
        }
        AxisMatrix full = AxisMatrix.zero(modes, modes - 1, modes - 1);
        for (int at = 0; at < rows.length; at++) {
            full.add(at / modes, at % modes, rows[at]);
        }
        return conversion(testOrder).times(full);
    }

    @Override
    public final double[] integrals(double[] samples) {
        MatrixGrid grid = samplingGrid();
        double[] values = grid.synthesis(0);
        double[] integrals = new double[modes];
        for (int j = 0; j < grid.size(); j++) {
            for (int k = 0; k < modes; k++) {
                integrals[k] += grid.weights()[j] * sample(samples, j) * values[j * modes + k];
            }
        }
        return integrals;
    }
}
