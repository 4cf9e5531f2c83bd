package dev.lobatto.evolve;

import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Tells after every step which lanes are finite. Kernels fold the vector first, which leaves the scalar loop short. */
final class FiniteCheck {
    private static final double[] NO_UNIFORMS = {};

    private static final int[] OFFSETS = {Layout.START, Layout.START};

    /** A kernel that sums the parts of the first array, each of {@code count} numbers, into the second. */
    private record Fold(Kernel kernel, double[][] arrays, int count) {}

    private final Fold[] folds;
    private final double[] folded;
    private final int lanes;

    FiniteCheck(Discretization on) {
        lanes = on.lanes();
        List<Fold> planned = new ArrayList<>();
        double[] input = {};
        int count = on.layout().count();
        do {
            count = Math.ceilDiv(count, Layout.FOLDS * lanes) * lanes;
            // The zeros at the end make whole parts for the next fold.
            double[] output = new double[Layout.START + count + Layout.FOLDS * lanes];
            planned.add(new Fold(sumOfParts(on, count), new double[][] {input, output}, count));
            input = output;
        } while (count > 2 * Layout.FOLDS);
        folds = planned.toArray(Fold[]::new);
        folded = input;
    }

    private static Kernel sumOfParts(Discretization on, int count) {
        KernelBuilder builder = new KernelBuilder(on.lanes());
        int[] sums = new int[Layout.FOLDS];
        Arrays.setAll(sums, fold -> builder.load(0, fold * count));
        for (int half = Layout.FOLDS / 2; half > 0; half /= 2) {
            for (int i = 0; i < half; i++) {
                sums[i] = builder.add(sums[i], sums[i + half]);
            }
        }
        builder.store(1, sums[0]);
        return builder.build(on.route().backend(), on.crew());
    }

    /** Looks at a state. */
    void load(double[] state) {
        folds[0].arrays[0] = state;
        for (Fold fold : folds) {
            fold.kernel.run(fold.arrays, OFFSETS, NO_UNIFORMS, fold.count);
        }
    }

    boolean isFinite(int lane) {
        double sum = 0;
        for (int at = Layout.START + lane; at < Layout.START + folds[folds.length - 1].count; at += lanes) {
            sum += folded[at];
        }
        return Double.isFinite(sum);
    }
}
