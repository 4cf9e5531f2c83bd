package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.StretchedFunctions;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.tensor.AxisMatrix;

/**
 * An axis with Galerkin's method by quadrature: the matrix of c D^d is the test of the values of c times each function's
 * derivative. No node lies on an end, so a coefficient may have a pole there that only the solution cancels.
 */
abstract class QuadratureAxis<F extends StretchedFunctions> extends SampledAxis {
    final F functions;

    QuadratureAxis(Basis basis, Padding padding, F functions) {
        super(basis, padding);
        this.functions = functions;
        StretchedFunctions.requireRoom(size(), basis);
    }

    /** Returns the series grid, with its matrices. */
    abstract MatrixGrid samplingGrid();

    @Override
    public final void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        functions.evaluate(derivative, position, row);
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
