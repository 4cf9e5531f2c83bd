package dev.lobatto.fft.lanes;

/**
 * Complex sequences in their natural order, outside the work array. Element t of sequence s has its real part at {@code
 * s * sequenceStep + t * step} of one slot, and its imaginary part {@code imaginaryShift} further on in another slot,
 * or in the same one, or in {@link Frame#NONE}.
 */
record Port(int realSlot, int imaginarySlot, int imaginaryShift, int sequenceStep, int step) {
    /** Returns one sequence whose parts are in the slot given and the next. */
    static Port split(int realSlot, int step) {
        return new Port(realSlot, realSlot + 1, 0, 0, step);
    }
}
