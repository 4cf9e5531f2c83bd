package dev.lobatto.solve.box;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.Workload;
import java.util.Arrays;
import java.util.List;

/** Fixes the free constant of a singular problem by making the mean of the solution zero. */
final class MeanRemoval {
    private final Shape shape;
    /** For each axis, in the caller's form, the weights of the mean and the function 1. */
    private final double[][] weights;

    private final double[][] ones;

    MeanRemoval(HelmholtzOperator operator, Workload workload) {
        List<BoxAxis> axes = operator.axes;
        shape = operator.shape;
        weights = new double[axes.size()][];
        ones = new double[axes.size()][];
        for (int i = 0; i < axes.size(); i++) {
            BoxAxis axis = axes.get(i);
            ones[i] = axis.fromSeries().columns(1, workload)[0];
            // The mean of sines and cosines weighs the entries as the function 1 does.
            weights[i] = axis instanceof WalledAxis walled ? meansOfEntries(walled, workload) : normalised(ones[i]);
        }
    }

    void apply(double[] u, int at) {
        subtract(mean(u, at, 0), u, at, 0);
    }

    private double mean(double[] u, int at, int axis) {
        boolean last = axis == weights.length - 1;
        int inner = shape.inner(axis);
        double sum = 0;
        for (int j = 0; j < weights[axis].length; j++) {
            sum += weights[axis][j] == 0
                    ? 0
                    : weights[axis][j] * (last ? u[at + j] : mean(u, at + j * inner, axis + 1));
        }
        return sum;
    }

    private void subtract(double constant, double[] u, int at, int axis) {
        int inner = shape.inner(axis);
        for (int j = 0; j < ones[axis].length; j++) {
            if (axis == ones.length - 1) {
                u[at + j] -= constant * ones[axis][j];
            } else if (ones[axis][j] != 0) {
                subtract(constant * ones[axis][j], u, at + j * inner, axis + 1);
            }
        }
    }

    private static double[] normalised(double[] one) {
        double sum = Arrays.stream(one).sum();
        return Matrices.tabulate(one.length, j -> one[j] / sum);
    }

    private static double[] meansOfEntries(WalledAxis axis, Workload workload) {
        double[][] series = axis.toSeries().columns(axis.size(), workload.times(axis.size()));
        return Matrices.tabulate(axis.size(), j -> {
            double mean = 0;
            for (int k = axis.size() - 1; k >= 0; k--) {
                mean += axis.walls.seriesFamily().mean(k) * series[j][k];
            }
            return mean;
        });
    }
}
