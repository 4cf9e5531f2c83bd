package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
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
 * and lanes that it varies with, and is computed once if it does not change between runs. So a linear Fredholm operator costs one product with a matrix.
 */
final class DummyIntegration implements Source {
    private static final int COEFFICIENTS = Dummies.END;
    private static final int LANES = COEFFICIENTS + Orders.AXES;

    private final Discretization on;
    private final List<Grid> grids;
    private final int live;
    private final int points;
    private final boolean stricter;
    private final SymbolWatch symbols;

    /** Whether what is frozen depends on more than the parameters and the time. */
    private final boolean alwaysStale;

    private final Map<List<Object>, StridedArray> matrices = new HashMap<>();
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
        symbols = new SymbolWatch(on, List.of(node));
        alwaysStale =
                node.has((Expr.UNKNOWN | Expr.RATE) & ~live) || grids.stream().anyMatch(MovableGrid.class::isInstance);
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
        boolean stale = alwaysStale;
        for (int lane = 0; lane < on.lanes(); lane++) {
            stale |= symbols.hasMoved(lane);
        }
        try {
            for (int step = 0; stale && step < onFreeze.size(); step++) {
                onFreeze.get(step).run();
            }
        } catch (RuntimeException e) {
            symbols.forget();
            throw e;
        }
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

    private StridedArray integral(Expr node) {
        return integral(node.arguments().getFirst(), ((Head.Integral) node.head()).axis());
    }

    /** The weights join the factors that are frozen, and the sum takes the last product with it. */
    private StridedArray integral(Expr integrand, int dummy) {
        double number = integrand.isMultiple() ? integrand.weight(0) : 1;
        Expr bare = integrand.isMultiple() ? integrand.arguments().getFirst() : integrand;
        List<Expr> factors = bare.isProduct() ? bare.operands() : List.of(bare);
        Expr frozen = Expr.product(
                factors.stream().filter(factor -> !factor.has(live)).toList());
        Expr running =
                Expr.product(factors.stream().filter(factor -> factor.has(live)).toList());
        if (running.isSum()
                && running.terms().size() > 1
                && running.terms().stream().allMatch(term -> isFredholm(term, dummy))) {
            return running.terms().stream()
                    .map(term -> integral(term.times(frozen).times(number), dummy))
                    .reduce((a, b) -> apply(true, Double::sum, a, b))
                    .orElseThrow();
        } else if (isFredholm(integrand, dummy)) {
            StridedArray product = fredholm(frozen, running, dummy);
            return apply(true, (a, b) -> number * a, product, product);
        }
        StridedArray weights = StridedArray.over(rule(dummy).weights(), 0, sizes, dummy);
        StridedArray kernel = apply(false, (w, k) -> number * w * k, weights, value(frozen));
        StridedArray density = value(running);
        StridedArray result = StridedArray.of((kernel.set() | density.set()) & ~(1 << dummy), sizes);
        schedule(integrand.has(live), result.contraction(kernel, density, dummy, sizes));
        return result;
    }

    /** Returns whether a term is a frozen kernel times a live unknown, of whose positions one moves, and with the dummy alone. */
    private boolean isFredholm(Expr term, int dummy) {
        List<Expr> running = Summands.factors(term, ~0, true);
        running.removeIf(factor -> !factor.has(live));
        if (on.lanes() > 1
                || term.axes() >> (dummy + 1) != 0
                || running.size() != 1
                || !(running.getFirst().head() instanceof Jet)) {
            return false;
        }
        List<Expr> moving = running.getFirst().arguments().stream()
                .filter(position -> position.axes() != 0)
                .toList();
        return moving.size() == 1
                && moving.getFirst().axes() == 1 << dummy
                && !moving.getFirst().has(live);
    }

    /** The matrix is M[k][x] = the sum over s of phi_k(s) w(s) K(x, s). */
    private StridedArray fredholm(Expr frozen, Expr unknown, int dummy) {
        Map<Integer, Expr> movers = new LinkedHashMap<>();
        Orders orders = ((Jet) unknown.head()).orders();
        StridedArray series = coefficients(unknown, orders, movers);
        int axis = movers.keySet().iterator().next();
        Expr position = movers.values().iterator().next();
        MovingPoints.Functions functions = functions(unknown, orders, axis);
        int dimension = COEFFICIENTS + axis;
        StridedArray matrix = matrices.get(List.of(frozen, position, functions));
        if (matrix == null) {
            StridedArray weights = StridedArray.over(rule(dummy).weights(), 0, sizes, dummy);
            StridedArray kernel = apply(false, (w, k) -> w * k, weights, value(frozen));
            StridedArray positions = value(position);
            int free = kernel.set() & ~(1 << dummy);
            double[] entries = StridedArray.of(free | 1 << dimension, sizes).data();
            int modes = sizes[dimension];
            MatrixProduct product =
                    MatrixProduct.plan(ProductShape.of(modes, sizes[dummy], entries.length / modes, true, true), 1);
            onFreeze.add(() -> product.execute(functions.at(positions.data(), modes), 0, kernel.data(), 0, entries, 0));
            matrix = StridedArray.over(
                    entries,
                    0,
                    sizes,
                    IntStream.concat(IntStream.of(dimension), IntStream.of(StridedArray.members(free)))
                            .toArray());
            matrices.put(List.of(frozen, position, functions), matrix);
        }
        StridedArray result = StridedArray.of((matrix.set() | series.set()) & ~(1 << dimension), sizes);
        onRun.add(result.combination(matrix, series, dimension, sizes));
        return result;
    }

    private MovingPoints.Functions functions(Expr field, Orders orders, int axis) {
        return new MovingPoints.Functions(
                on.domain().axis(axis),
                on.domain().names().get(axis),
                Synthesis.symmetries(on, field).get(axis),
                orders.along(axis));
    }

    /** Sums an unknown or a known field at the positions that move. */
    private StridedArray series(Expr node, Orders orders) {
        Map<Integer, Expr> movers = new LinkedHashMap<>();
        StridedArray series = coefficients(node, orders, movers);
        for (Map.Entry<Integer, Expr> mover : movers.entrySet()) {
            series = sumAlong(
                    mover.getKey(), mover.getValue(), functions(node, orders, mover.getKey()), node.has(live), series);
        }
        return series;
    }

    /** Takes such a field to the grid along the axes on which its position does not move, and notes the other positions. */
    private StridedArray coefficients(Expr node, Orders orders, Map<Integer, Expr> movers) {
        List<Grid> own = new ArrayList<>(grids);
        List<Expr> positions = new ArrayList<>();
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
        return program(freed, own, dimensions(freed.axes(), moving));
    }

    private static int[] dimensions(int axes, int inCoefficients) {
        return IntStream.of(StridedArray.members(axes))
                .map(axis -> Domain.holds(inCoefficients, axis) ? COEFFICIENTS + axis : axis)
                .toArray();
    }

    private StridedArray sumAlong(
            int axis, Expr position, MovingPoints.Functions functions, boolean running, StridedArray series) {
        StridedArray positions = value(position);
        StridedArray result = StridedArray.of((series.set() | positions.set()) & ~(1 << (COEFFICIENTS + axis)), sizes);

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
        boolean differs = node.has(Expr.PARAMETER | Expr.TIME | Expr.UNKNOWN | Expr.DATA)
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
