package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Arguments;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import java.util.Arrays;
import java.util.List;

/** The ways in which an input of a {@link GridProgram} is filled. */
final class Sources {
    /** Where values go: [points of the set][lanes] from an offset. */
    record Target(double[] array, int at, int set) {}

    private static final int START = GridProgram.START;

    private Sources() {}

    /** Returns the source of a node that is not arithmetic and spans the axes of its target. */
    static Source ofLeaf(
            Discretization on, List<Grid> grids, Expr node, Target target, int live, Refinement refinement) {
        Arguments arguments = on.arguments();
        int lanes = on.lanes();
        Head head = node.head();
        if (head instanceof Jet || head instanceof Head.Sampled) {
            return new Synthesis(on, grids, node, target, live);
        } else if (Dummies.isIntegral(node)) {
            return overDummy(on, grids, node, target, live);
        } else if (refinement.equals(Refinement.FIXED) && SeriesIntegral.applies(on, node)) {
            return new SeriesIntegral(on, node, target);
        } else if (head instanceof Head.Integral) {
            return ParsevalSum.attempt(on, grids, node, target, live, refinement)
                    .orElseGet(() -> refinement.reports != null && (!refinement.watched || node.axes() == 0)
                            ? new ConvergedIntegral(on, grids, node, target, refinement.reports)
                            : alongAxis(on, grids, node, target, live, refinement));
        } else if (head instanceof Head.Maximum maximum) {
            return maximum(
                    on, node.arguments().getFirst(), maximum.betweenNodes(), target, live, refinement.unwatched());
        } else if (head instanceof Head.Parameter parameter) {
            return () ->
                    System.arraycopy(arguments.parameters, parameter.index() * lanes, target.array, target.at, lanes);
        } else if (head instanceof Head.Time) {
            return () -> System.arraycopy(arguments.time, 0, target.array, target.at, lanes);
        }
        double[] positions = MovableGrid.positions(grids.get(((Head.Coordinate) head).axis()), lanes);
        return () -> System.arraycopy(positions, 0, target.array, target.at, positions.length);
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

    /** Returns the source of an integral along an axis, by the rule that a refinement asks for. */
    static Source alongAxis(
            Discretization on, List<Grid> grids, Expr node, Target target, int live, Refinement refinement) {
        return refinement.adaptive
                ? new AdaptiveIntegral(on, grids, node, target, refinement)
                : new AxisIntegral(on, grids, node, target, live, refinement);
    }

    private static Source overDummy(Discretization on, List<Grid> grids, Expr node, Target target, int live) {
        if (live != GridProgram.MOVING) {
            return new DummyIntegration(on, grids, node, target, live, false);
        }
        Source frozen = new DummyIntegration(on, grids, node, target, GridProgram.FROZEN, false);
        return () -> {
            frozen.freeze();
            frozen.fill();
        };
    }

    /** The largest value on the user's grid and the walls, and if asked between them. Noise has none between them. */
    private static Source maximum(
            Discretization on, Expr argument, boolean between, Target target, int live, Refinement refinement) {
        List<Grid> grids = OffAxis.grids(on, on.domain().grids(Axis::closedGrid), List.of(argument));
        GridProgram program = new GridProgram(on, grids, argument.axes(), List.of(argument), live, refinement);
        double[] values = program.output(0);
        int lanes = on.lanes();
        Source onGrid = new Reduction(program, () -> {
            for (int lane = 0; lane < lanes; lane++) {
                double largest = Double.NEGATIVE_INFINITY;
                for (int at = START + lane; at < START + program.count(); at += lanes) {
                    largest = Math.max(largest, values[at]);
                }
                target.array[target.at + lane] = largest;
            }
        });
        return between && !argument.has(Expr.NOISE) && ConvergedNumbers.holdsBetweenNodes(on)
                ? new Extremum(on, grids, argument, onGrid, target, live, refinement)
                : onGrid;
    }
}
