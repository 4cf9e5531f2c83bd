package dev.lobatto.solve.box;

import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.TrigonometricMap;

/**
 * The second difference {@code (u_(j-1) - 2 u_j + u_(j+1))/h^2} on the n points between two walls where u is zero. Its
 * eigenfunctions are sines, with the eigenvalues {@code -(2 sin(k pi/(2n + 2))/h)^2}. Its series are the values.
 */
public record DifferenceAxis(int size, double spacing) implements BoxAxis {
    @Override
    public LineMap toSeries() {
        return new LineMap.Identity(size);
    }

    @Override
    public LineMap fromSeries() {
        return toSeries();
    }

    @Override
    public AxisPencil pencil() {
        return AxisPencil.of(AxisMatrix.banded(size, size, 1, 1, (i, j) -> (i == j ? -2 : 1) / (spacing * spacing)), 1);
    }

    @Override
    public AxisEigenfunctions modes() {
        double[] ones = Matrices.tabulate(size, k -> 1);
        return new AxisEigenfunctions(
                Matrices.tabulate(
                        size, k -> -Math.pow(2 * Math.sin(Math.PI * (k + 1) / (2.0 * size + 2)) / spacing, 2)),
                new TrigonometricMap(TrigonometricKind.DST1, ones, Matrices.tabulate(size, k -> 0.5 / (size + 1))),
                new TrigonometricMap(TrigonometricKind.DST1, ones, ones));
    }

    @Override
    public boolean isSweepable() {
        return true;
    }

    @Override
    public boolean holdsConstant() {
        return false;
    }
}
