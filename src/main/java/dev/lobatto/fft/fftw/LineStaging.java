package dev.lobatto.fft.fftw;

/**
 * Cuts the lines of an array [outer][length][inner] into blocks that stay in cache, and copies a block to and from a
 * stage where each line is contiguous: FFTW's vector code for real data needs unit strides.
 *
 * <p>Lines are numbered {@code slab * inner + column}. Entry j of line l of a block lies at {@code start + l * pitch + j
 * * step} in the stage.
 */
final class LineStaging {
    private static final int BLOCK_DOUBLES = 1 << 11;
    private static final int COLUMNS_PER_CACHE_LINE = 8;

    private final int inner;
    final int lines;

    /** The number of lines in every block but the last. */
    final int block;

    LineStaging(int length, int outer, int inner) {
        this.inner = inner;
        lines = Math.multiplyExact(outer, inner);
        int fitting = Math.max(1, BLOCK_DOUBLES / length);
        int wholeCacheLines = Math.ceilDiv(fitting, COLUMNS_PER_CACHE_LINE) * COLUMNS_PER_CACHE_LINE;
        block = FftwTransform.evenBlock(lines, inner == 1 ? fitting : wholeCacheLines);
    }

    /** Returns the number of lines in the block that starts with line {@code first}. */
    int count(int first) {
        return Math.min(block, lines - first);
    }

    boolean isContiguous() {
        return inner == 1;
    }

    /** Where a block lies in its stage. */
    record Slots(double[] stage, int start, int pitch, int step) {}

    /** Stages {@code factor * weights[j]} times entry j of each line of a block, for j below {@code length}. */
    void gather(double[] array, int at, int length, int first, double[] weights, double factor, Slots slots) {
        int count = count(first);
        int line = 0;
        while (line < count) {
            int from = at + origin(first + line, length);
            int to = slots.start + line * slots.pitch;
            if (fourAreAdjacent(first + line, count - line)) {
                gatherFour(array, from, length, weights, factor, slots, to);
                line += 4;
            } else {
                copy(array, from, inner, slots.stage, to, slots.step, length, weights, factor);
                line++;
            }
        }
    }

    /** Sets entry j of each line of a block to {@code factor * weights[j]} times its staged value. */
    void scatter(double[] array, int at, int length, int first, double[] weights, double factor, Slots slots) {
        int count = count(first);
        int line = 0;
        while (line < count) {
            int from = slots.start + line * slots.pitch;
            int to = at + origin(first + line, length);
            if (fourAreAdjacent(first + line, count - line)) {
                scatterFour(array, to, length, weights, factor, slots, from);
                line += 4;
            } else {
                copy(slots.stage, from, slots.step, array, to, inner, length, weights, factor);
                line++;
            }
        }
    }

    private int origin(int line, int length) {
        return line / inner * length * inner + line % inner;
    }

    private boolean fourAreAdjacent(int line, int remaining) {
        return remaining >= 4 && line % inner + 4 <= inner;
    }

    /** Four lines share each cache line that is fetched, and are still few enough streams for the cache's ways. */
    private void gatherFour(
            double[] array, int from, int length, double[] weights, double factor, Slots slots, int to) {
        double[] stage = slots.stage;
        int pitch = slots.pitch;
        for (int j = 0; j < length; j++) {
            double weight = factor * weights[j];
            int entry = from + j * inner;
            int slot = to + j * slots.step;
            stage[slot] = weight * array[entry];
            stage[slot + pitch] = weight * array[entry + 1];
            stage[slot + 2 * pitch] = weight * array[entry + 2];
            stage[slot + 3 * pitch] = weight * array[entry + 3];
        }
    }

    private void scatterFour(
            double[] array, int to, int length, double[] weights, double factor, Slots slots, int from) {
        double[] stage = slots.stage;
        int pitch = slots.pitch;
        for (int j = 0; j < length; j++) {
            double weight = factor * weights[j];
            int entry = to + j * inner;
            int slot = from + j * slots.step;
            array[entry] = weight * stage[slot];
            array[entry + 1] = weight * stage[slot + pitch];
            array[entry + 2] = weight * stage[slot + 2 * pitch];
            array[entry + 3] = weight * stage[slot + 3 * pitch];
        }
    }

    private static void copy(
            double[] source,
            int from,
            int sourceStep,
            double[] target,
            int to,
            int targetStep,
            int length,
            double[] weights,
            double factor) {
        // Constant strides let the compiler drop the bounds checks.
        if (sourceStep == 1 && targetStep == 1) {
            for (int j = 0; j < length; j++) {
                target[to + j] = factor * weights[j] * source[from + j];
            }
            return;
        }
        for (int j = 0; j < length; j++) {
            target[to + j * targetStep] = factor * weights[j] * source[from + j * sourceStep];
        }
    }
}
