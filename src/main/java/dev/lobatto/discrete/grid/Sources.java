package dev.lobatto.discrete.grid;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Arguments;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The ways in which an input of a {@link GridProgram} is filled. */
final class Sources {
    /** Where values go: [points of the set][lanes] from an offset. */
    record Target(double[] array, int at, int set) {}

    private static final int START = GridProgram.START;

    private Sources() {}

    /** Returns the source of a node that is not arithmetic and spans the axes of its target. */
    static Source ofLeaf(Discretization on, List<Grid> grids, Expr node, Target target, int live) {
        Arguments arguments = on.arguments();
        int lanes = on.lanes();
        Head head = node.head();
        if (head instanceof Jet || head instanceof Head.Known) {
            return new Synthesis(on, grids, node, target, live);
        } else if (head instanceof Head.Integral integral) {
            return integral(on, grids, node, integral.axis(), target, live);
        } else if (head instanceof Head.Maximum) {
            return maximum(on, node.arguments().getFirst(), target, live);
        } else if (head instanceof Head.Parameter parameter) {
            return () ->
                    System.arraycopy(arguments.parameters, parameter.index() * lanes, target.array, target.at, lanes);
        } else if (head instanceof Head.Time) {
            return () -> System.arraycopy(arguments.time, 0, target.array, target.at, lanes);
        }
        double[] nodes = grids.get(((Head.Coordinate) head).axis()).nodes();
        return () -> {
            for (int i = 0; i < nodes.length * lanes; i++) {
                target.array[target.at + i] = nodes[i / lanes];
            }
        };
    }

    /** Returns the source that runs a program on the axes of {@code set} and repeats its outputs along the others. With {@code bySlabs}, a target that is not a number holds only one slab along the first axis. */
    static Source ofProgram(
            Discretization on, List<Grid> grids, int set, GridProgram program, List<Target> targets, boolean bySlabs) {
        int[] sizes = grids.stream().mapToInt(Grid::size).toArray();
        int lanes = on.lanes();
        return new Source() {
            @Override
            public void freeze() {
                program.freeze();
            }

            @Override
            public void fill() {
                program.run();
                for (int i = 0; i < targets.size(); i++) {
                    if (!bySlabs || set == 0) {
                        spread(program.output(i), START, targets.get(i), targets.get(i).at, 0);
                    }
                }
            }

            @Override
            public void fillSlab(int slab) {
                int from = START + (Domain.holds(set, 0) ? slab * length(set, 1) : 0);
                for (int i = 0; set != 0 && i < targets.size(); i++) {
                    spread(program.output(i), from, targets.get(i), targets.get(i).at, 1);
                }
            }

            private int length(int axes, int fromAxis) {
                int length = lanes;
                for (int axis = fromAxis; axis < sizes.length; axis++) {
                    length *= Domain.holds(axes, axis) ? sizes[axis] : 1;
                }
                return length;
            }

            private void spread(double[] values, int from, Target target, int to, int axis) {
                if ((target.set & ~set) >> axis == 0) {
                    System.arraycopy(values, from, target.array, to, length(set, axis));
                    return;
                }
                int points = Domain.holds(target.set, axis) ? sizes[axis] : 1;
                int sourceStep = Domain.holds(set, axis) ? length(set, axis + 1) : 0;
                int targetStep = length(target.set, axis + 1);
                if (set >> axis == 0 && lanes == 1) {
                    Arrays.fill(target.array, to, to + points * targetStep, values[from]);
                    return;
                }
                for (int j = 0; j < points; j++) {
                    spread(values, from + j * sourceStep, target, to + j * targetStep, axis + 1);
                }
            }
        };
    }

    /** Runs a program, and then reduces its output. */
    private record Reduction(GridProgram program, Runnable reduce) implements Source {
        @Override
        public void freeze() {
            program.freeze();
        }

        @Override
        public void fill() {
            program.run();
            reduce.run();
        }
    }

    /** An integral along one axis, by a quadrature that is exact for the degree of the integrand. */
    private static Source integral(Discretization on, List<Grid> grids, Expr node, int axis, Target target, int live) {
        Expr argument = node.arguments().getFirst();
        int degree = argument.has(Expr.UNKNOWN) ? Math.max(1, Degree.of(argument, axis)) : 4;
        List<Grid> own = new ArrayList<>(grids);
        own.set(axis, on.domain().axis(axis).quadratureGrid(degree));
        GridProgram integrand = new GridProgram(on, own, node.axes() | 1 << axis, List.of(argument), live);
        double[] values = integrand.output(0);
        double[] weights = own.get(axis).weights();
        int outer = Domain.points(own, node.axes() & Domain.before(axis));
        int inner = Domain.points(own, node.axes() & on.domain().after(axis)) * on.lanes();
        Basis basis = on.domain().axis(axis).basis();
        // Only what is reported is cleaned, since an operator must stay smooth in its unknowns.
        if (!AxisTraits.of(basis).hasLimitsAtInfinity() || !argument.has(Expr.STATE) || live != GridProgram.FROZEN) {
            AxisProduct sum = AxisProduct.of(AxisMatrix.ofRow(weights), outer, inner);
            return new Reduction(integrand, () -> sum.apply(values, START, target.array, target.at));
        }
        return new Reduction(integrand, () -> {
            for (int line = 0; line < outer * inner; line++) {
                int first = START + line / inner * weights.length * inner + line % inner;
                double[] terms = Matrices.tabulate(weights.length, j -> weights[j] * values[first + j * inner]);
                QuadratureTail.remove(terms, 1);
                if (Double.isInfinite(basis.from())) {
                    QuadratureTail.remove(terms, -1);
                }
                target.array[target.at + line] = Arrays.stream(terms).sum();
            }
        });
    }

    /** The largest value on the user's grid and the walls. */
    private static Source maximum(Discretization on, Expr argument, Target target, int live) {
        List<Grid> grids = OffAxis.grids(on, on.domain().grids(Axis::closedGrid), List.of(argument));
        GridProgram program = new GridProgram(on, grids, argument.axes(), List.of(argument), live);
        double[] values = program.output(0);
        int lanes = on.lanes();
        return new Reduction(program, () -> {
            for (int lane = 0; lane < lanes; lane++) {
                double largest = Double.NEGATIVE_INFINITY;
                for (int at = START + lane; at < START + program.count(); at += lanes) {
                    largest = Math.max(largest, values[at]);
                }
                target.array[target.at + lane] = largest;
            }
        });
    }
}
