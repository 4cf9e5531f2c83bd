package dev.lobatto.discrete.space;

import dev.lobatto.structure.Block;
import java.util.Optional;
import java.util.function.ObjIntConsumer;

/** How a linear method turns the series of a residual into rows, beyond the conversions that each axis makes. */
public interface RowReduction extends AutoCloseable {
    /** The rows are the leading terms of the series. */
    RowReduction TRUNCATION = _ -> Optional.empty();

    /** Returns what reduces a series on the axes of a block, in place from an offset; nothing if it is only truncated. */
    Optional<ObjIntConsumer<double[]>> of(Block block);

    /** Lets go of the arrays that it needs only while an operator is applied. */
    default void dropScratch() {}

    @Override
    default void close() {}
}
