package dev.lobatto.fft.lanes;

/**
 * The grid of a real series, as it lies at the foot of an unordered {@link RadixLadder} under a {@link HermitianLevel} of
 * an even radix r. Part c of element t of sequence s is the point {@code 2 s + c + r t}. Rows are counted as they lie.
 */
record LadderRows(RadixLadder ladder) {
    int count() {
        return 2 * ladder.sequences * ladder.length;
    }

    /** Returns the room that the rows take, with their gaps. */
    int size() {
        return ladder.sequences * ladder.sequenceStride;
    }

    int place(int row) {
        return row / 2 / ladder.length * ladder.sequenceStride
                + ladder.place(row / 2 % ladder.length)
                + row % 2 * ladder.lanes;
    }

    int point(int row) {
        int rest = row / 2 % ladder.length;
        int element = 0;
        for (int level = ladder.bottom(); level >= 0; level--) {
            element = element * ladder.radix(level) + rest % ladder.radix(level);
            rest /= ladder.radix(level);
        }
        int last = ladder.radix(ladder.bottom());
        int above = ladder.length / last;
        if (Radices.areCoprime(last, above)) {
            // The prime-factor rule gives the element by its two remainders.
            int remainder = element / above;
            element %= above;
            while (element % last != remainder) {
                element += above;
            }
        }
        return 2 * (row / 2 / ladder.length + ladder.sequences * element) + row % 2;
    }
}
