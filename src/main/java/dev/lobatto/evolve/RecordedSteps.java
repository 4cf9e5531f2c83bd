package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.codegen.Shadows;
import dev.lobatto.codegen.WarmUp;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The step of a one-step scheme as a {@link Script}. In single precision it runs on {@link Shadows} of all its vectors and
 * tables, between one rounding of the state and one widening of the result, unless some part of it works on doubles only.
 */
final class RecordedSteps {
    /** Appends the step from one vector to another. */
    interface Recorder {
        void record(Script script, double[] from, double[] to);
    }

    private static final int MOST_RECORDINGS = 16;

    /** The step between two vectors. A run alternates among a few such pairs. */
    private record Recording(double[] from, double[] to, Script script) {}

    /** The step between two arrays of floats, in each direction. */
    private record InFloats(Object from, Object to, Script forth, Script back, Shadows shadows) {}

    private final SplitSystem system;
    private final Discretization on;
    private final Recorder recorder;
    private final List<Recording> recordings = new ArrayList<>();
    private boolean floatsUntried;
    private @Nullable InFloats floats;
    private boolean tablesChanged;
    private long freezes;

    RecordedSteps(SplitSystem system, Recorder recorder) {
        this.system = system;
        this.on = system.on();
        this.recorder = recorder;
        floatsUntried = on.precision() == Precision.SINGLE;
    }

    /** Drops what has been recorded, since the scheme has other kernels or tables. */
    void forget() {
        recordings.clear();
        floats = null;
        floatsUntried = on.precision() == Precision.SINGLE;
    }

    /** Notes that the tables or the weights have other values. */
    void noteChange() {
        tablesChanged = true;
    }

    /** Returns whether the results are floats as they are. */
    boolean areInFloats() {
        return floats != null;
    }

    void run(double[] from, double[] to) {
        if (floatsUntried) {
            floats = WarmUp.foresee(() -> recordInFloats(from, to));
            floats = floats.shadows.areBypassed() ? null : floats;
            floatsUntried = false;
            tablesChanged = true;
        }
        if (floats == null) {
            scriptFor(from, to).run();
            return;
        }
        if (tablesChanged || freezes != system.freezes()) {
            freezes = system.freezes();
            floats.shadows.load();
            // What a step does not write is to be zero.
            Precision.clear(floats.to);
            tablesChanged = false;
        }
        repeat(from, 1, to);
    }

    /** Takes steps in floats with the tables of the last {@link #run}. */
    void repeat(double[] from, int count, double[] to) {
        InFloats step = Objects.requireNonNull(floats);
        Precision.copy(from, Layout.START, step.from, Layout.START, on.layout().count());
        for (int taken = 0; taken < count; taken++) {
            (taken % 2 == 0 ? step.forth : step.back).run();
        }
        Precision.copy(
                count % 2 == 0 ? step.from : step.to,
                Layout.START,
                to,
                Layout.START,
                on.layout().count());
    }

    private InFloats recordInFloats(double[] from, double[] to) {
        Shadows shadows = new Shadows();
        InFloats step =
                new InFloats(shadows.of(from), shadows.of(to), new Script(shadows), new Script(shadows), shadows);
        recorder.record(step.forth, from, to);
        recorder.record(step.back, to, from);
        return step;
    }

    @SuppressWarnings("ReferenceEquality")
    private Script scriptFor(double[] from, double[] to) {
        for (int index = 0; index < recordings.size(); index++) {
            Recording recording = recordings.get(index);
            if (recording.from == from && recording.to == to) {
                return recording.script;
            }
        }
        if (recordings.size() == MOST_RECORDINGS) {
            recordings.removeFirst();
        }
        Script script = new Script();
        recorder.record(script, from, to);
        recordings.add(new Recording(from, to, script));
        return script;
    }
}
