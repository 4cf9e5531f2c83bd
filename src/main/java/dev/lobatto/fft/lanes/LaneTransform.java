package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.lines.ArrayTransform;
import dev.lobatto.fft.lines.TransformProblem;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A {@link TransformProblem} by the Java FFT: one {@link LineSweep} along each axis, from the last to the first.
 * A backward real transform takes them the other way, since its last axis must meet the real values.
 */
public final class LaneTransform extends ArrayTransform {
    /** Slabs of more doubles than this are transformed one by one, so that each stays in cache between its axes. */
    private static final int LARGE_SLAB = 4096;

    /** Beyond this many doubles a buffer would crowd the input and the output out of the second cache. */
    private static final int CACHED_SLAB = 1 << 15;

    private final TransformProblem transform;
    private final Backend backend;
    private final int[] shape;
    private final int[] axes;
    private final Stage whole;
    private final @Nullable Program direct;
    private final Bindings frame;

    public LaneTransform(TransformProblem transform, Backend backend) {
        super(transform);
        this.transform = transform;
        this.backend = backend;
        shape = transform.shape();
        axes = transform.axes();
        whole = plan(0, transform.interleaved() ? 1 : transform.members(), 0);
        // Finding the one block of a short transform would take as long as transforming it.
        direct = whole instanceof LineSweep sweep ? sweep.onlyProgram() : null;
        frame = direct == null ? new Bindings() : direct.frame;
        double[] ones = new double
                [transform.kind() instanceof TrigonometricKind
                        ? Arrays.stream(shape).max().orElseThrow()
                        : 0];
        Arrays.fill(ones, 1);
        frame.bind(Bindings.WEIGHTS, backend.precision().of(ones), 0);
        frame.bind(Bindings.WEIGHTS_SECOND, frame, Bindings.WEIGHTS, 0);
    }

    /** Plans the axes from {@code axes[step]} on, for {@code count} arrays that have the axes from {@code first} on. */
    private Stage plan(int step, int count, int first) {
        int axis = axes[step];
        int outer = count;
        for (int idle = first; idle < axis; idle++) {
            outer *= shape[idle];
        }
        int inner = entries(axis + 1, true);
        if (step == axes.length - 1) {
            return sweep(axis, outer, inner);
        }
        int slab = entries(axis, true) * transform.width(true);
        if (outer > 1 && slab > LARGE_SLAB) {
            int values = entries(axis, false) * transform.width(false);
            boolean forward = transform.forward();
            return new Slabs(plan(step, 1, axis), outer, forward ? values : slab, forward ? slab : values);
        }
        Stage rest = plan(step + 1, outer * shape[axis], axis + 1);
        LineSweep own = sweep(axis, outer, inner);
        boolean ownFirst = transform.isHermitian() && !transform.forward();
        if (!ownFirst && (own.worksInPlace() || (outer == 1 && slab > CACHED_SLAB))) {
            return new Overwrite(rest, own.overwriting());
        }
        Object buffer = Bindings.buffer(backend, (long) outer * slab);
        return ownFirst ? new Relay(own, buffer, rest) : new Relay(rest, buffer, own);
    }

    /** Returns the entries of a spectrum, or of the values, over the axes from one on and any interleaved members. */
    private int entries(int first, boolean spectrum) {
        int entries = transform.interleaved() ? transform.members() : 1;
        for (int axis = first; axis < shape.length; axis++) {
            entries *= spectrum ? transform.modes(axis) : shape[axis];
        }
        return entries;
    }

    /** One stage on each of several slabs in turn. */
    private record Slabs(Stage stage, int count, int inputLength, int outputLength) implements Stage {
        @Override
        public void run(Bindings frame) {
            int inputAt = frame.offsets[Bindings.IN];
            int outputAt = frame.offsets[Bindings.OUT];
            for (int slab = 0; slab < count; slab++) {
                frame.offsets[Bindings.IN] = inputAt + slab * inputLength;
                frame.offsets[Bindings.OUT] = outputAt + slab * outputLength;
                stage.run(frame);
            }
            frame.offsets[Bindings.IN] = inputAt;
            frame.offsets[Bindings.OUT] = outputAt;
        }
    }

    /** One stage into the output, and another that works there. */
    private record Overwrite(Stage first, Stage second) implements Stage {
        @Override
        public void run(Bindings frame) {
            first.run(frame);
            second.run(frame);
        }
    }

    /** Two stages with a buffer between them. The frame is left as it was. */
    private record Relay(Stage first, Object buffer, Stage second) implements Stage {
        @Override
        public void run(Bindings frame) {
            runWithBuffer(first, frame, Bindings.OUT);
            runWithBuffer(second, frame, Bindings.IN);
        }

        private void runWithBuffer(Stage stage, Bindings frame, int slot) {
            Object array = frame.arrays[slot];
            int at = frame.offsets[slot];
            frame.bind(slot, buffer);
            stage.run(frame);
            frame.bind(slot, array, at);
        }
    }

    private LineSweep sweep(int axis, int outer, int inner) {
        int n = shape[axis];
        Operand values = new Operand(n, Operand.Packing.REAL);
        Operand pairs = new Operand(transform.modes(axis), Operand.Packing.PAIRED);
        if (transform.isHalved(axis)) {
            RealSeries series = RealSeries.ofSums(n, transform.forward());
            return transform.forward()
                    ? new LineSweep(outer, inner, values, pairs, backend, series.prefersSolitude(), series::analysis)
                    : new LineSweep(outer, inner, pairs, values, backend, series.prefersSolitude(), series::synthesis);
        }
        if (transform.kind() instanceof TrigonometricKind kind) {
            return new LineSweep(
                    outer,
                    inner,
                    values,
                    values,
                    backend,
                    false,
                    block -> TrigonometricProgram.of(kind, n, n, n, block));
        }
        int sign = transform.forward() ? -1 : 1;
        return new LineSweep(
                outer,
                inner,
                pairs,
                pairs,
                backend,
                FoldedLine.isNative(n),
                block -> ComplexProgram.of(n, sign, block));
    }

    @Override
    public void execute(Object input, int inputAt, Object output, int outputAt) {
        frame.bind(Bindings.IN, input, inputAt);
        frame.bind(Bindings.OUT, output, outputAt);
        if (direct == null) {
            whole.run(frame);
        } else {
            direct.run();
        }
    }

    @Override
    public boolean worksInPlace() {
        return worksInPlace(whole);
    }

    private static boolean worksInPlace(Stage stage) {
        return switch (stage) {
            case LineSweep sweep -> sweep.worksInPlace();
            case Slabs slabs -> slabs.inputLength == slabs.outputLength && worksInPlace(slabs.stage);
            case Overwrite overwrite -> worksInPlace(overwrite.first);
            default -> stage instanceof Relay;
        };
    }

    @Override
    public String describe() {
        return "Java FFT, " + (backend.isVector() ? Lanes.describe() : "scalar");
    }
}
