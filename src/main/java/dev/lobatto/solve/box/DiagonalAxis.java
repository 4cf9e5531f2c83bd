package dev.lobatto.solve.box;

import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.FourierMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.TrigonometricMap;
import java.util.function.IntToDoubleFunction;

/** An axis of sines and cosines, whose series are already sums of eigenfunctions. */
public record DiagonalAxis(AxisEigenfunctions modes) implements BoxAxis {
    /** Returns the axis of coefficients on which the second derivative has the given symbols. */
    public static DiagonalAxis ofCoefficients(double[] eigenvalues) {
        LineMap identity = new LineMap.Identity(eigenvalues.length);
        return new DiagonalAxis(new AxisEigenfunctions(eigenvalues, identity, identity));
    }

    /** Returns the axis of n periodic values, with the coefficients of {@link FourierMap}. */
    public static DiagonalAxis periodic(int n, double length) {
        double[] eigenvalues =
                Matrices.tabulate(n, k -> -Math.pow(2 * Math.PI / length * FourierMap.wavenumber(n, k), 2));
        return new DiagonalAxis(new AxisEigenfunctions(eigenvalues, new FourierMap(n, true), new FourierMap(n, false)));
    }

    /** Returns the axis of values at the midpoints of n cells. At each end the value or else the slope vanishes. */
    public static DiagonalAxis midpoints(int n, double length, boolean zeroBelow, boolean zeroAbove) {
        double lowest = (zeroBelow ? 0.5 : 0) + (zeroAbove ? 0.5 : 0);
        double[] eigenvalues = Matrices.tabulate(n, k -> -Math.pow(Math.PI / length * (k + lowest), 2));
        TrigonometricKind forward = zeroBelow ? TrigonometricKind.DST4 : TrigonometricKind.DCT4;
        TrigonometricKind backward = forward;
        if (zeroBelow == zeroAbove) {
            forward = zeroBelow ? TrigonometricKind.DST2 : TrigonometricKind.DCT2;
            backward = zeroBelow ? TrigonometricKind.DST3 : TrigonometricKind.DCT3;
        }
        // The constant and the sine of wavenumber n have twice the mean square of the others.
        IntToDoubleFunction square = k -> k + lowest == 0 || k + lowest == n ? 1 : 0.5;
        double[] ones = Matrices.tabulate(n, k -> 1);
        return new DiagonalAxis(new AxisEigenfunctions(
                eigenvalues,
                new TrigonometricMap(forward, ones, Matrices.tabulate(n, k -> 0.5 / (n * square.applyAsDouble(k)))),
                new TrigonometricMap(backward, Matrices.tabulate(n, square), ones)));
    }

    @Override
    public int size() {
        return modes.eigenvalues().length;
    }

    @Override
    public LineMap toSeries() {
        return modes.forward();
    }

    @Override
    public LineMap fromSeries() {
        return modes.backward();
    }

    @Override
    public AxisPencil pencil() {
        return AxisPencil.of(AxisMatrix.banded(size(), size(), 0, 0, (i, j) -> modes.eigenvalues()[i]), size());
    }

    @Override
    public boolean isSweepable() {
        return false;
    }

    @Override
    public boolean holdsConstant() {
        return modes.eigenvalues()[0] == 0;
    }
}
