package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * An integral over a dummy, by quadrature at every point of a grid. Each subexpression is a tensor over the axes, dummies
 * and lanes that it varies with, and is computed once if it does not change between runs. So a linear Fredholm operator
 * costs one product with its kernel's matrix.
 */
final class DummyIntegration implements Source {
    private static final int COEFFICIENTS = Dummies.END;
    private static final int LANES = COEFFICIENTS + Orders.AXES;

    private final Discretization on;
    private final List<Grid> grids;
    private final int live;
    private final int points;
    private final boolean stricter;
    private final int[] sizes = new int[LANES + 1];
    private final Map<Expr, StridedArray> values = new HashMap<>();
    private final Map<Integer, UnitRule> rules = new HashMap<>();
    private final List<Runnable> onFreeze = new ArrayList<>();
    private final List<Runnable> onRun = new ArrayList<>();

    /** Plans the integral; {@code stricter} takes another and finer rule, to check the usual one against. */
    DummyIntegration(
            Discretization on, List<Grid> grids, Expr node, Sources.Target target, int live, boolean stricter) {
        this.on = on;
        this.grids = grids;
        this.live = live;
        this.stricter = stricter;
        // Enough for the product of a resolved kernel with two Fourier series; polynomials need fewer.
        points = 48 + 2 * on.domain().axes().stream().mapToInt(Axis::size).max().orElse(64);
        Arrays.fill(sizes, 1);
        for (int axis = 0; axis < grids.size(); axis++) {
            sizes[axis] = grids.get(axis).size();
            sizes[COEFFICIENTS + axis] = new CoefficientGrid(on.domain().axis(axis)).size();
        }
        sizes[LANES] = on.lanes();
        StridedArray integral = integral(node);
        StridedArray output = onGrid(target.array(), target.at(), StridedArray.members(node.axes()));
        onRun.add(output.assignment((a, b) -> a, integral, integral, sizes));
    }

    @Override
    public void freeze() {
        onFreeze.forEach(Runnable::run);
    }

    @Override
    public void fill() {
        for (int step = 0; step < onRun.size(); step++) {
            onRun.get(step).run();
        }
    }

    private StridedArray value(Expr node) {
        StridedArray known = values.get(node);
        if (known == null) {
            known = compute(node);
            values.put(node, known);
        }
        return known;
    }

    private StridedArray compute(Expr node) {
        if (node.isNumber()) {
            return StridedArray.over(new double[] {node.constant()}, 0, sizes);
        } else if (!Dummies.areIn(node)) {
            return program(node, grids, StridedArray.members(node.axes()));
        }
        List<Expr> arguments = node.arguments();
        return switch (node.head()) {
            case Head.Coordinate dummy -> StridedArray.over(rule(dummy.axis()).nodes(), 0, sizes, dummy.axis());
            case Jet jet -> series(node, jet.orders());
            case Head.Known known -> series(node, known.orders());
            case Head.Arithmetic _ -> arithmetic(node);
            case Function function
            when arguments.size() == 1 ->
                apply(node, (a, b) -> function.applyAsDouble(a), arguments.getFirst(), arguments.getFirst());
            case Function function -> apply(node, function, arguments.getFirst(), arguments.getLast());
            case Head.Integral _ -> integral(node);
            default ->
                throw new InvalidInputException("only formulas, known fields and unknowns may be taken at a dummy");
        };
    }

    private StridedArray arithmetic(Expr node) {
        List<Expr> operands = node.operands();
        if (operands.size() == 1) {
            double weight = node.weight(0);
            Expr argument = node.arguments().getFirst();
            return apply(node, node.isSum() ? (a, b) -> weight * a : (a, b) -> Math.pow(a, weight), argument, argument);
        }
        // What holds no dummy goes first, so that x - (x - tiny) is tiny; then what does not change between runs.
        operands.sort((a, b) -> Integer.compare(lateness(a), lateness(b)));
        Expr last = operands.removeLast();
        return node.isSum()
                ? apply(node, Double::sum, Expr.sum(operands), last)
                : apply(node, DummyIntegration::times, Expr.product(operands), last);
    }

    /** An empty piece of the range wins over the singularity on it. */
    private static double times(double a, double b) {
        return a == 0 || b == 0 ? 0 : a * b;
    }

    private int lateness(Expr operand) {
        return (operand.has(live) ? 2 : 0) + (Dummies.areIn(operand) ? 1 : 0);
    }

    private StridedArray apply(Expr node, DoubleBinaryOperator operation, Expr first, Expr second) {
        return apply(node.has(live), operation, value(first), value(second));
    }

    private StridedArray apply(boolean running, DoubleBinaryOperator operation, StridedArray a, StridedArray b) {
        StridedArray result = StridedArray.of(a.set() | b.set(), sizes);
        schedule(running, result.assignment(operation, a, b, sizes));
        return result;
    }

    /** The weights join the factors that are frozen, and the sum takes the last product with it. */
    private StridedArray integral(Expr node) {
        int dummy = ((Head.Integral) node.head()).axis();
        Expr integrand = node.arguments().getFirst();
        double number = integrand.isMultiple() ? integrand.weight(0) : 1;
        Expr bare = integrand.isMultiple() ? integrand.arguments().getFirst() : integrand;
        List<Expr> factors = bare.isProduct() ? bare.operands() : List.of(bare);
        Expr frozen = Expr.product(
                factors.stream().filter(factor -> !factor.has(live)).toList());
        Expr running =
                Expr.product(factors.stream().filter(factor -> factor.has(live)).toList());
        StridedArray weights = StridedArray.over(rule(dummy).weights(), 0, sizes, dummy);
        StridedArray kernel = apply(false, (w, k) -> number * w * k, weights, value(frozen));
        StridedArray density = value(running);
        StridedArray result = StridedArray.of((kernel.set() | density.set()) & ~(1 << dummy), sizes);
        schedule(node.has(live), result.contraction(kernel, density, dummy, sizes));
        return result;
    }

    /** Takes an unknown or a known field to the grid along its other axes, and sums it at the positions that move. */
    private StridedArray series(Expr node, Orders orders) {
        List<Grid> own = new ArrayList<>(grids);
        List<Expr> positions = new ArrayList<>();
        Map<Integer, Expr> movers = new LinkedHashMap<>();
        Orders rest = orders;
        int moving = 0;
        for (int index = 0; index < node.arguments().size(); index++) {
            Expr position = node.arguments().get(index);
            int axis = Synthesis.axisOf(node, index);
            boolean known = node.head() instanceof Head.Known;
            if (known ? !Dummies.areIn(position) : position.axes() == 0) {
                positions.add(position);
                continue;
            } else if (known) {
                positions.add(Expr.of(new Head.Coordinate(axis)));
            }
            movers.put(axis, position);
            moving |= 1 << axis;
            rest = rest.plus(axis, -rest.along(axis));
            own.set(axis, new CoefficientGrid(on.domain().axis(axis)));
        }
        Head head = node.head() instanceof Jet jet
                ? new Jet(
                        jet.variable(), jet.domain(), jet.timeOrder(), rest, jet.pinned() & ~moving, jet.perturbation())
                : ((Head.Known) node.head()).withOrders(rest);
        Expr freed = Expr.of(head, positions);
        StridedArray series = program(freed, own, dimensions(freed.axes(), moving));
        for (Map.Entry<Integer, Expr> mover : movers.entrySet()) {
            int axis = mover.getKey();
            series = sumAlong(
                    axis, mover.getValue(), Synthesis.symmetries(on, node).get(axis), orders, node.has(live), series);
        }
        return series;
    }

    private static int[] dimensions(int axes, int inCoefficients) {
        return IntStream.of(StridedArray.members(axes))
                .map(axis -> Domain.holds(inCoefficients, axis) ? COEFFICIENTS + axis : axis)
                .toArray();
    }

    private StridedArray sumAlong(
            int axis, Expr position, Symmetry symmetry, Orders orders, boolean running, StridedArray series) {
        StridedArray positions = value(position);
        StridedArray result = StridedArray.of((series.set() | positions.set()) & ~(1 << (COEFFICIENTS + axis)), sizes);
        MovingPoints.Functions functions = new MovingPoints.Functions(
                on.domain().axis(axis), on.domain().names().get(axis), symmetry, orders.along(axis));
        MovingPoints sums = new MovingPoints(functions, positions, series, COEFFICIENTS + axis, result, sizes);
        schedule(position.has(live), sums::move);
        schedule(running, sums::sum);
        return result;
    }

    private StridedArray program(Expr node, List<Grid> own, int[] dimensions) {
        GridProgram program =
                new GridProgram(on, own, node.axes(), List.of(node), node.has(live) ? live : GridProgram.FROZEN);
        onFreeze.add(program::freeze);
        if (node.has(live)) {
            onRun.add(program::run);
        }
        // Where every lane holds the same, the first stands for all.
        boolean differs = node.has(Expr.PARAMETER | Expr.TIME | Expr.UNKNOWN)
                || own.stream().anyMatch(MovableGrid.class::isInstance);
        StridedArray tensor = onGrid(program.output(0), GridProgram.START, dimensions);
        tensor.strides()[LANES] = on.lanes() > 1 && differs ? 1 : 0;
        return tensor;
    }

    private StridedArray onGrid(double[] array, int at, int[] dimensions) {
        int[] withLanes = Arrays.copyOf(dimensions, dimensions.length + 1);
        withLanes[dimensions.length] = LANES;
        return StridedArray.over(array, at, sizes, withLanes);
    }

    private UnitRule rule(int dummy) {
        UnitRule rule = rules.computeIfAbsent(dummy, axis -> UnitRule.of(points, Dummies.isGraded(axis), stricter));
        sizes[dummy] = rule.nodes().length;
        return rule;
    }

    private void schedule(boolean running, Runnable step) {
        (running ? onRun : onFreeze).add(step);
    }
}
