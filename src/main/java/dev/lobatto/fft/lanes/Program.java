package dev.lobatto.fft.lanes;

import java.util.List;

/** Stages with a frame of their own. The maker binds the buffers once, and the caller binds the data for each run. */
final class Program implements Stage {
    final Frame frame;
    private final Stage[] stages;

    Program(List<Stage> stages) {
        this(new Frame(), stages);
    }

    Program(Frame frame, List<Stage> stages) {
        this.frame = frame;
        this.stages = stages.toArray(new Stage[0]);
    }

    void run() {
        for (Stage stage : stages) {
            stage.run(frame);
        }
    }

    /** Runs as a step of another program, on what is bound in this one's frame. */
    @Override
    public void run(Frame outer) {
        run();
    }
}
