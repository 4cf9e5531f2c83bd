package dev.lobatto.linalg.band;

/**
 * The QR factors of one block of systems, each array packed in the order in which a solve reads it.
 *
 * @param scales the factor that each row was scaled by
 * @param reflectors for each column the vector u of the reflection I - u u^T
 * @param triangle the rows of R, as {@link Envelope#rowSlots} describes them
 * @param border the unscaled nonzeros of the dense rows, by columns
 */
record QrBlock(double[] scales, double[] reflectors, double[] triangle, double[] border) {
    static QrBlock allocate(BandShape shape, LaneBlocks blocks) {
        long size = shape.size();
        return new QrBlock(
                blocks.allocate(size),
                blocks.allocate(size * (shape.lower() + 1)),
                blocks.allocate(size * (shape.diagonals() + shape.dense())),
                blocks.allocate(size * shape.dense()));
    }

    static long slots(BandShape shape) {
        return shape.size() * (2L + shape.lower() + shape.diagonals() + 2L * shape.dense());
    }
}
