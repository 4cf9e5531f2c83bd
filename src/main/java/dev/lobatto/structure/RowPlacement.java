package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import java.util.function.Function;

/** Decides which rows the equations give up to the conditions on the walls. */
sealed interface RowPlacement permits WallRows, FaceRows {
    /** Returns the field of each equation. */
    int[] paired();

    /** Returns the number of conditions that the equations take. */
    int needed();

    /** Returns the blocks of the equations, then those of the wall conditions. */
    List<Block> place(List<Row> equations, List<Row> conditions, Function<Row, List<Symmetry>> symmetries);

    /** Returns the refusal of the conditions that some fields are given along an axis, when they take another number. */
    static InvalidInputException miscount(Model model, int axis, List<Variable> fields, int needed, List<Row> given) {
        List<String> names = fields.stream().map(Variable::name).distinct().toList();
        // The two parts of a complex condition count as one.
        int each = fields.size() == 2 * names.size() ? 2 : 1;
        boolean shared = model.bases().size() == 1 && !model.problem().scalars().isEmpty();
        String count = "along '" + model.axisName(axis) + "' the equations for " + String.join(", ", names) + " take "
                + needed / each + ", but there " + (given.size() == each ? "is " : "are ") + given.size() / each
                + (shared ? " after each scalar has taken one" : "");
        return given.size() < needed
                ? new InvalidInputException("conditions", "too few conditions: " + count)
                : new InvalidInputException(given.getLast().place(), "too many conditions: " + count);
    }
}
