package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.model.Row;
import java.util.List;
import java.util.function.Function;

/** Decides which rows the equations give up to the conditions on the walls. */
sealed interface RowPlacement permits WallRows, BoxRows, TensorRows {
    /** Returns the field of each equation. */
    int[] paired();

    /** Returns the number of conditions that the equations take. */
    int needed();

    /** Returns the blocks of the equations, then those of the wall conditions. */
    List<Block> place(List<Row> equations, List<Row> conditions, Function<Row, List<Symmetry>> symmetries);
}
