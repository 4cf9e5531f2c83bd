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
 * place in the work array. A short kernel goes into one pass with the last butterflies of its inputs and the first
 * butterflies of its outputs, as many as fit, so that those grid values never leave the registers.
 */
final class GridLevel {
    static final int UNIFORMS = Bindings.WEIGHTS;

    /** The values of the known fields, which lie as those of the inputs do. */
    static final int KNOWNS = Bindings.SPARE;

    /** The most operations in the pass; some way beyond this the compiler boxes its vectors. */
    private static final int LONGEST_PASS = 260;

    /** The most rows of inputs or outputs that the pass may hold at once. */
    private static final int MOST_ROWS = 24;

    private final RadixLadder ladder;
    private final KernelBuilder kernel;
    private final int inputs;
    private final int knowns;
    private final double[] factors;
    private final Stage stage;
    private final Object work;

    /** How many of the inputs, and of the outputs, have their bottom level here. */
    private final int taken;

    GridLevel(RadixLadder ladder, KernelBuilder kernel, int inputs, int outputs, int knowns) {
        this.ladder = ladder;
        this.kernel = kernel;
        this.inputs = inputs;
        this.knowns = knowns;
        int radix = ladder.radix(ladder.bottom());
        double butterfly = radix * (1 + 2 * StrictMath.log(radix) / StrictMath.log(2));
        int fields = Math.min(Math.max(inputs, outputs), fieldsHeld(radix));
        double room = LONGEST_PASS - 2.0 * radix * kernel.inlineSize();
        while (fields > 0 && butterfly * (Math.min(fields, inputs) + Math.min(fields, outputs)) > room) {
            fields--;
        }
        taken = fields;
        factors = new double[outputs];
        Arrays.fill(factors, 1);
        work = Bindings.buffer(ladder.backend, placeOf(Math.max(inputs, outputs)));
        stage = taken > 0 ? fusedPass() : separateKernel();
    }

    /** Returns of how many fields the registers hold a butterfly. */
    static int fieldsHeld(int radix) {
        return MOST_ROWS / (2 * radix);
    }

    Program program() {
        Program program = new Program(List.of(stage));
        program.frame.bind(Bindings.WORK, work);
        return program;
    }

    /** Returns where the ladder of an input or an output starts in the work array. */
    int placeOf(int field) {
        return Math.multiplyExact(field, ladder.sequences * ladder.sequenceStride);
    }

    /** Returns whether this step does the bottom level of an input or an output. */
    boolean takesBottomOf(int field) {
        return field < taken;
    }

    /** Returns the constant factor that this step leaves out of an output. */
    double factorOf(int output) {
        return factors[output];
    }

    /** Returns which input, output or known field is in a slot of the kernel. */
    private int fieldOf(int slot) {
        return slot < inputs ? slot : slot < inputs + factors.length ? slot - inputs : slot - inputs - factors.length;
    }

    private Stage fusedPass() {
        int bottom = ladder.bottom();
        int radix = ladder.radix(bottom);
        int lanes = ladder.lanes;
        PassDraft draft = new PassDraft(lanes, ladder.sequences * (ladder.length / radix));
        PassBuilder code = draft.code;
        Butterflies butterflies = new Butterflies(draft);
        int stream = draft.stream(Bindings.WORK, i -> ladder.workPosition(bottom, i));
        int table = knowns == 0 ? Bindings.NONE : draft.stream(KNOWNS, i -> ladder.workPosition(bottom, i));
        int uniforms = draft.stream(UNIFORMS, i -> 0);
        ScaledValue[][] grids = new ScaledValue[inputs][2 * radix];
        for (int input = 0; input < inputs; input++) {
            int start = placeOf(input);
            Arrays.setAll(grids[input], row -> ScaledValue.of(code.load(stream, start + row * lanes)));
            grids[input] = takesBottomOf(input) ? butterflies.transformRows(grids[input], 1) : grids[input];
        }
        ScaledValue[][] results = new ScaledValue[factors.length][2 * radix];
        for (int row = 0; row < 2 * radix; row++) {
            int[] values = new int[inputs];
            for (int input = 0; input < inputs; input++) {
                values[input] = butterflies.value(grids[input][row]);
            }
            int at = row * lanes;
            Map<Integer, Integer> stored = code.inline(
                    kernel,
                    slot -> slot < inputs ? values[slot] : code.load(table, placeOf(fieldOf(slot)) + at),
                    uniforms);
            for (int output = 0; output < factors.length; output++) {
                int value = Objects.requireNonNull(stored.get(inputs + output));
                // An output that is an input itself may end in a product of the butterfly's, not the kernel's.
                boolean copied = Arrays.stream(values).anyMatch(input -> input == value);
                PassBuilder.Multiple result = copied ? new PassBuilder.Multiple(1, value) : code.asMultiple(value);
                factors[output] = result.factor();
                results[output][row] = ScaledValue.of(result.row());
            }
        }
        for (int output = 0; output < factors.length; output++) {
            ScaledValue[] rows =
                    takesBottomOf(output) ? butterflies.transformRows(results[output], -1) : results[output];
            for (int row = 0; row < rows.length; row++) {
                code.store(stream, placeOf(output) + row * lanes, butterflies.value(rows[row]));
            }
        }
        return draft.build(ladder.backend);
    }

    private Stage separateKernel() {
        Kernel pointwise = kernel.build(ladder.backend);
        Object[] arrays = new Object[inputs + factors.length + knowns];
        Arrays.fill(arrays, work);
        int[] offsets = new int[arrays.length];
        int run = ladder.runLength();
        int runs = ladder.length / run;
        int[] starts = new int[ladder.sequences * runs];
        Arrays.setAll(starts, i -> i / runs * ladder.sequenceStride + ladder.place(i % runs * run));
        return frame -> {
            int firstKnown = arrays.length - knowns;
            Arrays.fill(arrays, firstKnown, arrays.length, frame.arrays[KNOWNS]);
            for (int start : starts) {
                for (int slot = 0; slot < offsets.length; slot++) {
                    offsets[slot] =
                            frame.offsets[slot < firstKnown ? Bindings.WORK : KNOWNS] + placeOf(fieldOf(slot)) + start;
                }
                pointwise.run(arrays, offsets, frame.arrays[UNIFORMS], 2 * ladder.lanes * run);
            }
        };
    }
}
