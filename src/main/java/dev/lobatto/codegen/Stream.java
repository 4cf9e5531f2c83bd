package dev.lobatto.codegen;

/**
 * A position that moves through the array of one slot.
 *
 * @param laneStep the distance from one lane of a row to the next
 * @param step how far a pass moves the stream in each iteration, or {@link PassBuilder#TABLED}
 */
record Stream(int slot, int laneStep, int step) {
    boolean isTabled() {
        return step == PassBuilder.TABLED;
    }
}
