package dev.lobatto.evolve;

import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.Layout;
import java.util.Arrays;

/** Tells after every step which lanes are finite. A kernel folds the vector first, which leaves the scalar loop short. */
final class FiniteCheck {
    private static final double[] NO_UNIFORMS = {};

    private final Kernel kernel;
    private final double[][] arrays = new double[2][];
    private final int[] offsets = {Layout.START, Layout.START};
    private final double[] folded;
    private final int count;
    private final int lanes;

    FiniteCheck(Discretization on) {
        lanes = on.lanes();
        count = on.layout().count() / Layout.FOLDS;
        KernelBuilder builder = new KernelBuilder(lanes);
        int[] sums = new int[Layout.FOLDS];
        Arrays.setAll(sums, fold -> builder.load(0, fold * count));
        for (int half = Layout.FOLDS / 2; half > 0; half /= 2) {
            for (int i = 0; i < half; i++) {
                sums[i] = builder.add(sums[i], sums[i + half]);
            }
        }
        builder.store(1, sums[0]);
        kernel = builder.build(on.route().backend(), on.crew());
        folded = new double[Layout.START + count];
        arrays[1] = folded;
    }

    /** Looks at a state. */
    void load(double[] state) {
        arrays[0] = state;
        kernel.run(arrays, offsets, NO_UNIFORMS, count);
    }

    boolean isFinite(int lane) {
        double sum = 0;
        for (int at = Layout.START + lane; at < folded.length; at += lanes) {
            sum += folded[at];
        }
        return Double.isFinite(sum);
    }
}
