package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PinnedGrid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownSeries;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** A derivative of an unknown or of a known field, by transforms along its free axes and sums at its positions along the others. */
final class Synthesis implements Source {
    private final Supplier<double[]> coefficients;
    private final int offset;
    private final TensorTransform transform;
    private final Sources.Target target;
    private final List<GridProgram> positions = new ArrayList<>();

    Synthesis(Discretization on, List<Grid> grids, Expr node, Sources.Target target, int live) {
        this.target = target;
        List<Grid> own = new ArrayList<>(grids);
        for (int index = 0; index < node.arguments().size(); index++) {
            Expr position = node.arguments().get(index);
            int axis = axisOf(node, index);
            if (position.axes() == 0) {
                GridProgram program =
                        GridProgram.ofNumbers(on, List.of(position), position.has(live) ? live : GridProgram.FROZEN);
                positions.add(program);
                String name = on.domain().names().get(axis);
                own.set(
                        axis,
                        new PinnedGrid(on.domain().axis(axis), name, program.output(0), GridProgram.START, on.lanes()));
            } else if (!position.head().equals(new Head.Coordinate(axis))) {
                throw new InvalidInputException(
                        "data", "a known field cannot be taken at a position that varies in space");
            }
        }
        if (node.head() instanceof Jet jet) {
            coefficients = () -> on.arguments().vectorOf(jet);
            offset = on.layout().offset(jet.variable());
            transform = on.transform(jet.domain(), symmetries(on, node), jet.orders(), own);
        } else {
            Head.Known known = (Head.Known) node.head();
            coefficients = KnownSeries.of(on, known)::coefficients;
            offset = 0;
            transform = on.transform(known.domain(), symmetries(on, node), known.orders(), own);
        }
    }

    /** Returns the axis along which an argument of an unknown or of a known field is the position. */
    static int axisOf(Expr field, int argument) {
        return field.head() instanceof Jet jet
                ? StridedArray.members(jet.pinned())[argument]
                : ((Head.Known) field.head()).axisOf(argument);
    }

    /** Returns the functions of such a field along each axis. */
    static List<Symmetry> symmetries(Discretization on, Expr field) {
        return field.head() instanceof Jet jet
                ? on.structure().symmetries().get(jet.variable())
                : KnownSeries.of(on, (Head.Known) field.head()).symmetries();
    }

    @Override
    public void freeze() {
        positions.forEach(GridProgram::freeze);
    }

    @Override
    public void fill() {
        for (int index = 0; index < positions.size(); index++) {
            positions.get(index).run();
        }
        transform.synthesize(coefficients.get(), offset, target.array(), target.at());
    }
}
