package dev.lobatto.jmh;

import dev.lobatto.fft.BatchLayout;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Consumer;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.DoubleFFT_2D;
import pl.edu.icm.jlargearrays.ConcurrencyUtils;

/** Forward transforms, alone or in batches that stay in the second cache. The answer is each member's spectrum in turn. */
final class Transforms {
    private static final int MEMBERS = 16;

    private Transforms() {}

    /**
     * Plans a batch by the Java FFT with the members {@code innermost} or {@code outermost}; or one transform by the
     * {@code java} FFT, by the {@code default} plan or by {@code jtransforms}.
     */
    static Workload of(boolean real, int[] shape, String contender) {
        Transform one = Transform.of(real ? TransformKind.REAL : TransformKind.COMPLEX, shape);
        return switch (contender) {
            case "innermost", "outermost" -> {
                BatchLayout layout = BatchLayout.valueOf(contender.toUpperCase(Locale.ROOT));
                Transform batch = one.batched(MEMBERS, layout);
                yield lobatto(real, batch, batch.plan(FftBackend.JAVA), MEMBERS, layout);
            }
            case "java" -> lobatto(real, one, one.plan(FftBackend.JAVA), 1, BatchLayout.OUTERMOST);
            case "default" -> lobatto(real, one, one.plan(), 1, BatchLayout.OUTERMOST);
            case "jtransforms" -> jtransforms(real, shape, one);
            default -> throw new IllegalArgumentException("no contender is named " + contender);
        };
    }

    private static Workload lobatto(
            boolean real, Transform transform, TransformPlan plan, int members, BatchLayout layout) {
        int start = Lanes.ALIGNED_START;
        double[] input = new double[start + transform.inputLength()];
        double[] output = new double[start + transform.outputLength()];
        for (int i = 0; i < transform.inputLength(); i++) {
            input[start + place(i, transform.inputLength(), real ? 1 : 2, layout)] = Workload.datum(i);
        }
        return new Workload(members, () -> plan.execute(input, start, output, start), () -> {
            double[] spectra = new double[transform.outputLength()];
            Arrays.setAll(spectra, i -> output[start + place(i, spectra.length, 2, layout)]);
            return spectra;
        });
    }

    /** Returns where double i of the members, laid one after another, lies in a layout. */
    private static int place(int i, int length, int parts, BatchLayout layout) {
        int member = i / (length / MEMBERS);
        int number = i % (length / MEMBERS) / parts;
        return layout == BatchLayout.OUTERMOST ? i : (number * MEMBERS + member) * parts + i % parts;
    }

    /** JTransforms works in place, so it needs a copy to keep its input as the others do. */
    private static Workload jtransforms(boolean real, int[] shape, Transform transform) {
        if (shape.length > (real ? 1 : 2)) {
            throw new IllegalArgumentException("JTransforms is run on real lines, and on complex lines and planes");
        }
        double[] input = new double[transform.inputLength()];
        double[] output = new double[transform.outputLength()];
        Arrays.setAll(input, Workload::datum);
        ConcurrencyUtils.setNumberOfThreads(1);
        DoubleFFT_1D line = new DoubleFFT_1D(shape[0]);
        Consumer<double[]> forward = shape.length == 2
                ? new DoubleFFT_2D(shape[0], shape[1])::complexForward
                : real ? line::realForward : line::complexForward;
        Runnable run = () -> {
            System.arraycopy(input, 0, output, 0, input.length);
            forward.accept(output);
            if (real) {
                // It packs the Nyquist mode in place of the first imaginary part.
                output[input.length] = output[1];
                output[1] = 0;
            }
        };
        return new Workload(1, run, () -> output);
    }
}
