package dev.lobatto.branch;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.model.Variable;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Translation along an axis that is the whole line. Its functions are not closed under it, so it is a symmetry only to the
 * error of the discretisation, and is told from the form of the equations.
 */
final class LineShift {
    private final Discretization on;
    private final int modes;
    private final int inner;
    private final DenseLu interpolation;
    /** For each node, the slope of every function there. */
    private final double[][] slopes;

    private LineShift(Discretization on, int axis) {
        Axis line = on.domain().axis(axis);
        this.on = on;
        this.modes = line.modes();
        this.inner = on.domain().modes(on.domain().after(axis));
        this.slopes = new double[modes][modes];
        double[] nodes = line.grid().nodes();
        double[] values = new double[modes * modes];
        double[] row = new double[modes];
        for (int node = 0; node < modes; node++) {
            line.evaluate(Symmetry.NONE, 0, nodes[node], row);
            System.arraycopy(row, 0, values, node * modes, modes);
            line.evaluate(Symmetry.NONE, 1, nodes[node], slopes[node]);
        }
        this.interpolation = DenseLu.factor(values, modes);
    }

    /** Returns one for each whole line on which no equation or condition singles out a position. */
    static List<LineShift> of(Discretization on) {
        return IntStream.range(0, on.domain().dimension())
                .filter(axis -> Double.isInfinite(on.domain().axis(axis).basis().from()))
                .filter(axis -> on.structure().model().rows().stream()
                        .noneMatch(row -> holdsAPosition(row.expr(), axis, new HashSet<>())))
                .mapToObj(axis -> new LineShift(on, axis))
                .toList();
    }

    private static boolean holdsAPosition(Expr node, int axis, Set<Expr> seen) {
        if (node.head() instanceof Jet jet) {
            return jet.isPinned(axis)
                    && !Double.isInfinite(
                            node.arguments().get(jet.pinIndex(axis)).constant());
        } else if (node.arguments().isEmpty()) {
            return node.variesAlong(axis);
        }
        return seen.add(node) && node.arguments().stream().anyMatch(part -> holdsAPosition(part, axis, seen));
    }

    /** Returns the derivative of a state along the line. */
    double[] direction(double[] state) {
        double[] direction = new double[state.length];
        double[] series = new double[modes];
        double[] values = new double[modes];
        for (Variable variable : on.structure().variables()) {
            int lines = variable.domain() == 0 ? 0 : on.layout().length(variable.index()) / modes;
            for (int line = 0; line < lines; line++) {
                int first = on.layout().offset(variable.index()) + line / inner * inner * modes + line % inner;
                Arrays.setAll(series, mode -> state[first + mode * inner]);
                Arrays.setAll(values, node -> Vectors.dot(modes, slopes[node], series));
                interpolation.solve(values, 0);
                for (int mode = 0; mode < modes; mode++) {
                    direction[first + mode * inner] = values[mode];
                }
            }
        }
        return direction;
    }
}
