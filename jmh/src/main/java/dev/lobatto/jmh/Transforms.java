package dev.lobatto.jmh;

import dev.lobatto.fft.BatchLayout;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import org.jtransforms.fft.DoubleFFT_1D;

/** Batches of forward transforms that stay in the second cache. The answer is each member's spectrum in turn. */
final class Transforms {
    private static final int MEMBERS = 16;

    private Transforms() {}

    /** Plans the Java FFT with the members {@code innermost} or {@code outermost}, or {@code jtransforms}. */
    static Workload of(boolean real, int n, String contender) {
        return switch (contender) {
            case "innermost" -> lobatto(real, n, BatchLayout.INNERMOST);
            case "outermost" -> lobatto(real, n, BatchLayout.OUTERMOST);
            case "jtransforms" -> jtransforms(real, n);
            default -> throw new IllegalArgumentException("no contender is named " + contender);
        };
    }

    private static Workload lobatto(boolean real, int n, BatchLayout layout) {
        Transform transform = Transform.of(real ? TransformKind.REAL : TransformKind.COMPLEX, n)
                .batched(MEMBERS, layout);
        TransformPlan plan = transform.plan(FftBackend.JAVA);
        int start = Lanes.ALIGNED_START;
        double[] input = new double[start + transform.inputLength()];
        double[] output = new double[start + transform.outputLength()];
        for (int i = 0; i < transform.inputLength(); i++) {
            input[start + place(i, transform.inputLength(), real ? 1 : 2, layout)] = Workload.datum(i);
        }
        return new Workload(MEMBERS, () -> plan.execute(input, start, output, start), () -> {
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
    private static Workload jtransforms(boolean real, int n) {
        DoubleFFT_1D fft = new DoubleFFT_1D(n);
        int length = real ? n : 2 * n;
        int stride = real ? n + 2 : length;
        double[] input = new double[MEMBERS * length];
        double[] output = new double[MEMBERS * stride];
        Arrays.setAll(input, Workload::datum);
        Runnable run = () -> {
            for (int member = 0; member < MEMBERS; member++) {
                int at = member * stride;
                System.arraycopy(input, member * length, output, at, length);
                if (real) {
                    fft.realForward(output, at);
                    // It packs the Nyquist mode in place of the first imaginary part.
                    output[at + n] = output[at + 1];
                    output[at + 1] = 0;
                } else {
                    fft.complexForward(output, at);
                }
            }
        };
        return new Workload(MEMBERS, run, () -> output);
    }
}
