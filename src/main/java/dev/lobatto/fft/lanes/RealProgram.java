package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import java.util.ArrayList;
import java.util.List;

/**
 * Plans a {@link RealSeries} for a block of lines. With n = r m points, the values {@code x_(p + r t)} for each p are a
 * real series of m points. The {@link HermitianLevel} gives their spectra two at a time, as the real and imaginary part
 * of a complex sequence, and a {@link RadixLadder} sums those.
 */
final class RealProgram {
    private final RealSeries series;
    private final int radix;
    private final RadixLadder ladder;
    private final HermitianLevel level;

    RealProgram(RealSeries series, int lanes, Backend backend) {
        this.series = series;
        radix = new Radices().ofRealPass(series.points());
        ladder = new RadixLadder(
                series.points() / radix,
                (radix + 1) / 2,
                lanes,
                backend,
                new Radices().of(series.points() / radix).radices());
        level = new HermitianLevel(series, radix, ladder);
    }

    Program synthesis(LineBlock block) {
        List<Stage> stages = new ArrayList<>(level.passes(true, block.in(), series.weights()));
        stages.addAll(ladder.inPlace(0, ladder.bottom(), 1, true));
        stages.addAll(gridPasses(true, block.out()));
        return program(stages);
    }

    Program analysis(LineBlock block) {
        List<Stage> stages = new ArrayList<>(gridPasses(false, block.in()));
        stages.addAll(ladder.inPlace(0, ladder.bottom(), -1, false));
        stages.addAll(level.passes(false, block.out(), series.weights()));
        return program(stages);
    }

    private List<Stage> gridPasses(boolean synthesis, Port grid) {
        int slot = grid.realSlot();
        int step = grid.step();
        int pairs = radix / 2;
        List<Stage> stages = new ArrayList<>();
        if (pairs > 0) {
            stages.add(gridPass(synthesis, new Port(slot, slot, step, 1, radix * step, 2 * step), 0, pairs));
        }
        if (radix % 2 == 1) {
            stages.add(
                    gridPass(synthesis, new Port(slot, Bindings.NONE, 0, 1, radix * step, 2 * step), pairs, pairs + 1));
        }
        return stages;
    }

    private GeneratedPass gridPass(boolean synthesis, Port grid, int first, int end) {
        return synthesis
                ? ladder.pass(ladder.bottom(), 1, true, null, grid, first, end)
                : ladder.pass(ladder.bottom(), -1, false, grid, null, first, end);
    }

    private Program program(List<Stage> stages) {
        Program program = new Program(stages);
        program.frame.bind(Bindings.WORK, ladder.newWork());
        return program;
    }
}
