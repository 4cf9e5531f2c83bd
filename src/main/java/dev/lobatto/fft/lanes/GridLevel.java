package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.codegen.PassBuilder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * The pointwise step of {@link FourierProducts}, at the foot of the ladders of all fields. Input i and output i share a
 * place in the work array. A short kernel goes into one pass with the last butterflies of the first input and the first
 * butterflies of the first output, so that those values never leave the registers.
 */
final class GridLevel {
    static final int UNIFORMS = Frame.SPARE;

    /** The most operations that a kernel may add to the pass before the compiler would box its vectors. */
    private static final int INLINE_LIMIT = 150;

    private final Ladder ladder;
    private final KernelBuilder kernel;
    private final int inputs;
    private final boolean inlined;
    private final double[] factors;
    private final Program program;

    GridLevel(Ladder ladder, KernelBuilder kernel, int inputs, int outputs) {
        this.ladder = ladder;
        this.kernel = kernel;
        this.inputs = inputs;
        int radix = ladder.radix(ladder.bottom());
        // The first load and the first store are those of the butterflies.
        inlined = radix <= 8 && 2L * radix * (kernel.inlineSize() - 2) <= INLINE_LIMIT;
        factors = new double[outputs];
        Arrays.fill(factors, 1);
        double[] work = Frame.buffer(placeOf(Math.max(inputs, outputs)));
        program = new Program(List.of(inlined ? fusedPass() : separateKernel(work)));
        program.frame.bind(Frame.WORK, work);
    }

    Program program() {
        return program;
    }

    /** Returns where the ladder of an input or an output starts in the work array. */
    int placeOf(int field) {
        return Math.multiplyExact(field, ladder.sequences() * ladder.sequenceStride());
    }

    /** Returns whether this step does the bottom level of an input or an output. */
    boolean takesBottomOf(int field) {
        return inlined && field == 0;
    }

    /** Returns the constant factor that this step leaves out of an output. */
    double factorOf(int output) {
        return factors[output];
    }

    private Stage fusedPass() {
        int bottom = ladder.bottom();
        int radix = ladder.radix(bottom);
        int lanes = ladder.lanes();
        PassDraft draft = new PassDraft(lanes, ladder.sequences() * (ladder.length() / radix));
        PassBuilder code = draft.code;
        Butterflies butterflies = new Butterflies(draft);
        int work = draft.stream(Frame.WORK, i -> ladder.workPosition(bottom, i));
        int uniforms = draft.stream(UNIFORMS, i -> 0);
        Rows rows = new Rows(work, work, lanes, 2 * lanes);
        ComplexTerm[] values = new ComplexTerm[radix];
        Arrays.setAll(values, q -> rows.load(draft, q));
        values = butterflies.transform(values, 1);
        for (int q = 0; q < radix; q++) {
            Term[] parts = {values[q].re(), values[q].im()};
            for (int part = 0; part < 2; part++) {
                int at = (2 * q + part) * lanes;
                int own = butterflies.value(parts[part]);
                Map<Integer, Integer> stored =
                        code.inline(kernel, slot -> slot == 0 ? own : code.load(work, placeOf(slot) + at), uniforms);
                for (int output = 0; output < factors.length; output++) {
                    int row = Objects.requireNonNull(stored.get(inputs + output));
                    // An output that is the first input itself may end in a product of the butterfly's, not the
                    // kernel's.
                    PassBuilder.Multiple result = row == own ? new PassBuilder.Multiple(1, row) : code.asMultiple(row);
                    factors[output] = result.factor();
                    if (output == 0) {
                        parts[part] = Term.of(result.row());
                    } else {
                        code.store(work, placeOf(output) + at, result.row());
                    }
                }
            }
            values[q] = new ComplexTerm(parts[0], parts[1]);
        }
        values = butterflies.transform(values, -1);
        for (int q = 0; q < radix; q++) {
            rows.store(draft, butterflies, q, values[q]);
        }
        return draft.build(ladder.backend());
    }

    private Stage separateKernel(double[] work) {
        Kernel pointwise = kernel.build(ladder.backend());
        double[][] arrays = new double[inputs + factors.length][];
        Arrays.fill(arrays, work);
        int[] offsets = new int[arrays.length];
        int run = ladder.runLength();
        int runs = ladder.length() / run;
        int[] starts = new int[ladder.sequences() * runs];
        Arrays.setAll(starts, i -> i / runs * ladder.sequenceStride() + ladder.position(i % runs * run));
        return frame -> {
            for (int start : starts) {
                for (int slot = 0; slot < offsets.length; slot++) {
                    offsets[slot] = frame.offsets[Frame.WORK] + placeOf(slot < inputs ? slot : slot - inputs) + start;
                }
                pointwise.run(arrays, offsets, frame.arrays[UNIFORMS], 2 * ladder.lanes() * run);
            }
        };
    }
}
