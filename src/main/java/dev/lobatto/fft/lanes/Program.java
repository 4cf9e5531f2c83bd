package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Chain;
import java.util.ArrayList;
import java.util.List;

/** Stages with a frame of their own. The maker binds the buffers once, and the caller binds the data for each run. */
final class Program implements Stage {
    /** The runs after which successive passes are worth joining into a {@link Chain}. */
    private static final int RUNS_BEFORE_CHAINING = 2000;

    final Frame frame;
    private Stage[] stages;
    private int unchainedRuns = RUNS_BEFORE_CHAINING;

    Program(List<Stage> stages) {
        this(new Frame(), stages);
    }

    Program(Frame frame, List<Stage> stages) {
        this.frame = frame;
        this.stages = stages.toArray(new Stage[0]);
    }

    void run() {
        if (unchainedRuns > 0 && --unchainedRuns == 0) {
            chain();
        }
        for (Stage stage : stages) {
            if (stage instanceof Chained chained) {
                chained.run(frame);
            } else {
                stage.run(frame);
            }
        }
    }

    /** Runs as a step of another program, on what is bound in this one's frame. */
    @Override
    public void run(Frame outer) {
        run();
    }

    private void chain() {
        List<Stage> joined = new ArrayList<>();
        List<Chain.Link> links = new ArrayList<>();
        for (int index = 0; index < stages.length; index++) {
            if (stages[index] instanceof Pass pass) {
                links.add(pass.link());
                if (index + 1 == stages.length || !(stages[index + 1] instanceof Pass)) {
                    joined.add(new Chained(links));
                    links.clear();
                }
            } else {
                joined.add(stages[index]);
            }
        }
        stages = joined.toArray(new Stage[0]);
    }

    private static final class Chained implements Stage {
        private final Chain chain;
        private final Chain.Link[] links;

        Chained(List<Chain.Link> links) {
            this.chain = Chain.of(links);
            this.links = links.toArray(new Chain.Link[0]);
        }

        @Override
        public void run(Frame frame) {
            chain.run(links, frame.arrays, frame.offsets);
        }
    }
}
