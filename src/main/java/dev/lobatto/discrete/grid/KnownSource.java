package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PinnedGrid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownSeries;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** A derivative of a known field, by transforms along its free axes and sums at its positions along the others. */
final class KnownSource implements Source {
    private final double[] coefficients;
    private final TensorTransform transform;
    private final Sources.Target target;
    private final GridProgram[] positions;

    KnownSource(Discretization on, List<Grid> grids, Expr node, Head.Known known, Sources.Target target, int live) {
        this.target = target;
        List<Grid> own = new ArrayList<>(grids);
        List<GridProgram> programs = new ArrayList<>();
        for (int index = 0; index < node.arguments().size(); index++) {
            Expr position = node.arguments().get(index);
            int axis = known.axisOf(index);
            if (position.axes() == 0) {
                GridProgram program =
                        GridProgram.ofNumbers(on, List.of(position), position.has(live) ? live : GridProgram.FROZEN);
                programs.add(program);
                String name = on.domain().names().get(axis);
                own.set(
                        axis,
                        new PinnedGrid(on.domain().axis(axis), name, program.output(0), GridProgram.START, on.lanes()));
            } else if (!position.head().equals(new Head.Coordinate(axis))) {
                throw new InvalidInputException(
                        "data", "a known field cannot be taken at a position that varies in space");
            }
        }
        positions = programs.toArray(GridProgram[]::new);
        KnownSeries series = KnownSeries.of(on, known);
        coefficients = series.coefficients();
        transform = on.transform(known.domain(), series.symmetries(), known.orders(), own);
    }

    @Override
    public void freeze() {
        for (GridProgram position : positions) {
            position.freeze();
        }
    }

    @Override
    public void fill() {
        for (GridProgram position : positions) {
            position.run();
        }
        transform.synthesize(coefficients, 0, target.array(), target.at());
    }
}
