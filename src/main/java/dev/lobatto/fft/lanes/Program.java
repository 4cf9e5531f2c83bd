package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Script;
import java.util.List;

/** Stages with a frame of their own. The maker binds the buffers once, and the caller binds the data for each run. */
final class Program implements Stage {
    final Bindings frame;
    private final List<Stage> stages;
    private final Script script = new Script();

    Program(List<Stage> stages) {
        this(new Bindings(), stages);
    }

    Program(Bindings frame, List<Stage> stages) {
        this.frame = frame;
        this.stages = List.copyOf(stages);
        record(script, frame);
    }

    void run() {
        script.run();
    }

    /** Runs as a step of another program, on what is bound in this one's frame. */
    @Override
    public void run(Bindings outer) {
        run();
    }

    @Override
    public void record(Script other, Bindings outer) {
        for (Stage stage : stages) {
            stage.record(other, frame);
        }
    }

    /** Appends a run on what is bound now. */
    void recordAsBound(Script other) {
        Bindings settled = frame.copy();
        for (Stage stage : stages) {
            stage.record(other, settled);
        }
    }
}
