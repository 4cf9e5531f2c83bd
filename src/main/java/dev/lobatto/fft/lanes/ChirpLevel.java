package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.List;

/** The level of a {@link RadixLadder} that holds its large prime factors: a {@link Chirp} on each run of adjacent rows. */
final class ChirpLevel implements Stage {
    private final int[] starts;
    private final Program program;

    /** Plans transforms in place of {@code length} rows from each of the {@code starts} in the work array. */
    ChirpLevel(int length, int sign, int[] starts, int lanes, Backend backend) {
        this.starts = starts;
        Chirp chirp = new Chirp(length, sign);
        Radices radices = new Radices();
        int padded = radices.smoothAtLeast(Math.toIntExact(2L * length - 1));
        RadixLadder ladder =
                new RadixLadder(padded, 1, lanes, backend, radices.of(padded).radices());
        Object work = ladder.newWork();
        List<Stage> forward = ladder.inPlace(0, ladder.bottom() + 1, -1, true);
        RowMap.Side outside = new RowMap.Side(Bindings.IN, lanes);
        RowMap.Side inside = new RowMap.Side(Bindings.WORK, lanes);
        RowMap enter = new RowMap(outside, inside);
        RowMap leave = new RowMap(inside, outside);
        for (int j = 0; j < length; j++) {
            int row = ladder.position(j) / lanes;
            enter.multiply(2 * j, 2 * j + 1, row, row + 1, chirp.re(j), chirp.im(j));
            leave.multiply(row, row + 1, 2 * j, 2 * j + 1, chirp.re(j), chirp.im(j));
        }
        List<Stage> stages = new ArrayList<>();
        stages.add(frame -> Precision.clear(work));
        stages.add(enter.build(lanes, backend));
        stages.addAll(forward);
        stages.add(filter(chirp, ladder, forward, work));
        stages.addAll(ladder.inPlace(0, ladder.bottom() + 1, 1, false));
        stages.add(leave.build(lanes, backend));
        program = new Program(stages);
        program.frame.bind(Bindings.WORK, work);
    }

    /** Returns the product with the spectrum of the conjugate chirp, in the order in which the ladder leaves it. */
    private static GeneratedPass filter(Chirp chirp, RadixLadder ladder, List<Stage> forward, Object work) {
        int padded = ladder.length;
        int lanes = ladder.lanes;
        for (int j = 1 - chirp.length(); j < chirp.length(); j++) {
            int at = Lanes.ALIGNED_START + ladder.position(Math.floorMod(j, padded));
            Precision.set(work, at, chirp.re(j));
            Precision.set(work, at + lanes, -chirp.im(j));
        }
        Program spectrum = new Program(forward);
        spectrum.frame.bind(Bindings.WORK, work);
        spectrum.run();
        RowMap.Side inside = new RowMap.Side(Bindings.WORK, lanes);
        RowMap filter = new RowMap(inside, inside);
        for (int k = 0; k < padded; k++) {
            int at = Lanes.ALIGNED_START + ladder.position(k);
            int row = ladder.position(k) / lanes;
            filter.multiply(
                    row,
                    row + 1,
                    row,
                    row + 1,
                    Precision.get(work, at) / padded,
                    Precision.get(work, at + lanes) / padded);
        }
        return filter.build(lanes, ladder.backend);
    }

    @Override
    public void run(Bindings frame) {
        for (int start : starts) {
            program.frame.bind(Bindings.IN, frame, Bindings.WORK, start);
            program.run();
        }
    }
}
