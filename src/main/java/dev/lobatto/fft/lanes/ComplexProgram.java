package dev.lobatto.fft.lanes;

import java.util.ArrayList;
import java.util.List;

/** Plans {@code y_k = sum_j x_j exp(sign 2 pi i j k/n)} for a block of lines. */
final class ComplexProgram {
    private ComplexProgram() {}

    static Program of(int length, int sign, LineBlock block) {
        if (block.alone() && FoldedLine.suits(length)) {
            Bindings frame = new Bindings();
            return new Program(frame, FoldedLine.stages(length, sign, block, frame));
        }
        List<Integer> radices = new ArrayList<>(new Radices().of(length).radices());
        if (radices.isEmpty() && length > 1) {
            // A chirp works in place, so a copy brings the data in.
            radices.add(1);
        }
        RadixLadder ladder = new RadixLadder(length, 1, block.lanes(), block.backend(), radices);
        Port in = block.in();
        Port out = block.out();
        int bottom = ladder.bottom();
        List<Stage> stages = new ArrayList<>();
        if (bottom > 0) {
            stages.add(ladder.pass(0, sign, true, in, null, 0, 1));
            stages.addAll(ladder.inPlace(1, bottom, sign, true));
        }
        stages.add(ladder.pass(bottom, sign, true, bottom > 0 ? null : in, out, 0, 1));
        Program program = new Program(stages);
        program.frame.bind(Bindings.WORK, ladder.newWork());
        return program;
    }
}
