package dev.lobatto.basis.axis;

import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.TrigonometricKind;
import dev.lobatto.fft.lines.TrigonometricLines;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Lanes;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The fast transforms and scratch arrays of one thread, shared among all that need the same shape. */
public final class LineCache implements AutoCloseable {
    /** Where the data of a scratch array begins. */
    public static final int START = Lanes.ALIGNED_START;

    /** The uses of a scratch array that can be live at once. */
    public enum Scratch {
        WITHIN_AXIS,
        BETWEEN_AXES,
        BETWEEN_AXES_AGAIN
    }

    private final LineEngine engine;
    private final Crew crew;
    private final Map<List<Object>, FourierLines> fourier = new HashMap<>();
    private final Map<List<Object>, TrigonometricLines> trigonometric = new HashMap<>();
    private final double[][] scratch = new double[Scratch.values().length][0];

    public LineCache(LineEngine engine) {
        this(engine, new Crew(1));
    }

    /** Creates an empty cache whose large transforms are shared among a crew. */
    public LineCache(LineEngine engine, Crew crew) {
        this.engine = engine;
        this.crew = crew;
    }

    /** Returns who computes the transforms. */
    public LineEngine engine() {
        return engine;
    }

    FourierLines fourier(int modes, int points, int outer, int inner) {
        return fourier.computeIfAbsent(
                List.of(modes, points, outer, inner), key -> engine.fourier(modes, points, outer, inner, crew));
    }

    TrigonometricLines trigonometric(
            TrigonometricKind kind, int length, int inputs, int outputs, int outer, int inner) {
        return trigonometric.computeIfAbsent(
                List.of(kind, length, inputs, outputs, outer, inner),
                key -> engine.trigonometric(kind, length, inputs, outputs, outer, inner, crew));
    }

    /** Returns an array with room for {@code length} values from {@link #START}, valid until it is asked for again. */
    @SuppressWarnings("EnumOrdinal")
    public double[] scratch(Scratch use, int length) {
        if (scratch[use.ordinal()].length < START + length) {
            scratch[use.ordinal()] = new double[START + length];
        }
        return scratch[use.ordinal()];
    }

    /** Lets go of the scratch arrays, and of the Java transforms, which remember their last operands and need no closing. */
    public void dropScratch() {
        if (engine.isJava()) {
            fourier.clear();
            trigonometric.clear();
        }
        Arrays.fill(scratch, new double[0]);
    }

    @Override
    public void close() {
        fourier.values().forEach(FourierLines::close);
        trigonometric.values().forEach(TrigonometricLines::close);
        fourier.clear();
        trigonometric.clear();
        dropScratch();
    }
}
