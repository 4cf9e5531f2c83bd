package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Makes room for the conditions where several axes have walls or open ends, and not all are plain intervals. The equation
 * of a field gives up a row for each of its conditions. Edges belong to the earlier axis, the line axis counting as the
 * last, and along the earlier axes a condition is tested as its equation is.
 *
 * <p>A pressure has no conditions: its divergence gives up as many rows as the velocities do, and it has as many
 * coefficients fewer. Nor has a vorticity: its equation takes those of the stream function.
 */
final class TensorRows implements RowPlacement {
    private static final long FORBIDDEN = -(1L << 40);
    private static final long PER_ORDER = 1L << 20;

    private final Model model;
    private final OrderTable orders;
    private final int walled;
    private final List<Integer> axes;
    private final List<Row> onFaces;
    private final int[] paired;
    private final Orders[] dropped;
    private final List<Placed> placed = new ArrayList<>();

    private record Placed(Row row, WallCondition wall, int equation, int slot) {}

    TensorRows(Model model, OrderTable orders, int walled, List<Row> conditions) {
        this.model = model;
        this.orders = orders;
        this.walled = walled;
        this.axes = Structure.axesInOrder(model.problem(), walled);
        this.onFaces = conditions.stream().filter(row -> row.expr().axes() != 0).toList();
        this.paired = pair();
        this.dropped = new Orders[paired.length];
        Arrays.fill(dropped, Orders.NONE);
        axes.forEach(this::checkCount);
        onFaces.stream()
                .sorted(Comparator.comparingInt(
                        row -> WallCondition.of(model, row).orders().size()))
                .forEach(this::host);
        checkEachField();
    }

    @Override
    public int[] paired() {
        return paired;
    }

    @Override
    public int needed() {
        return placed.size();
    }

    private int[] pair() {
        return Assignment.ofFields(
                model,
                this::affinity,
                FORBIDDEN,
                field -> new InvalidInputException(
                        "equations",
                        "no equation is left to determine '" + field.name()
                                + "'; each unknown needs one that holds it"));
    }

    /** Second derivatives decide first and rates next; a divergence goes to a field that it does not hold. */
    private long affinity(int equation, int field) {
        int order = orders.order(equation, field, walled);
        long affinity = isDivergence(equation) && !isConditioned(field) ? 0 : FORBIDDEN;
        for (Jet jet : orders.jets(equation)) {
            if (jet.variable() == field) {
                int plain = jet.orders().total() == 0 ? 2 : 1;
                affinity = Math.max(affinity, (order > 1 ? PER_ORDER * order : 0) + 10L * jet.timeOrder() + plain);
            }
        }
        return affinity;
    }

    private boolean isDivergence(int equation) {
        return orders.order(equation, walled) == 1
                && !model.equations().get(equation).expr().has(Expr.RATE);
    }

    private boolean isPressure(int equation) {
        return orders.jets(equation).stream().noneMatch(jet -> jet.variable() == paired[equation]);
    }

    private boolean isConditioned(int field) {
        return onFaces.stream()
                .flatMap(row -> OrderTable.jetsOf(row).stream())
                .anyMatch(jet -> jet.variable() == field);
    }

    private int equationOf(int field) {
        return IntStream.range(0, paired.length)
                .filter(equation -> paired[equation] == field)
                .findFirst()
                .orElseThrow();
    }

    private void host(Row row) {
        WallCondition wall = WallCondition.of(model, row);
        int own = wall.orders().keySet().stream()
                .sorted(Comparator.<Integer>comparingInt(field -> -wall.order(field))
                        .thenComparingInt(field -> dropped[equationOf(field)].along(wall.axis())))
                .map(this::equationOf)
                .findFirst()
                .orElseThrow();
        int equation = orders.jets(own).stream()
                .filter(jet -> jet.domain() != 0 && isVorticity(jet.variable(), own))
                .map(jet -> equationOf(jet.variable()))
                .findFirst()
                .orElse(own);
        placed.add(new Placed(row, wall, equation, dropped[equation].along(wall.axis())));
        dropped[equation] = dropped[equation].plus(wall.axis(), 1);
    }

    /** Returns whether a field has derivatives of second order but no conditions, and a link gives it outright. */
    private boolean isVorticity(int field, int link) {
        return !isConditioned(field)
                && orders.order(equationOf(field), field, walled) > 1
                && orders.order(link, field, walled) == 0
                && !model.equations().get(link).expr().has(Expr.RATE);
    }

    private void checkCount(int axis) {
        OpenEnds ends = new OpenEnds(model, orders, axis);
        List<Row> given = ends.across(onFaces);
        int taken = ends.taken(onFaces);
        if (given.size() != taken) {
            throw miscount(axis, "the equations take", taken, given);
        }
    }

    private void checkEachField() {
        for (int equation = 0; equation < paired.length; equation++) {
            int field = paired[equation];
            boolean lent = placed.stream()
                    .anyMatch(each -> each.wall.order(field) >= 0 && each.wall.order(paired[each.equation]) < 0);
            for (int axis : axes) {
                OpenEnds ends = new OpenEnds(model, orders, axis);
                int walls = (ends.isWall(-1) ? 1 : 0) + (ends.isWall(1) ? 1 : 0);
                int least = orders.order(equation, field, 1 << axis) / 2 * walls;
                if (!lent && dropped[equation].along(axis) < least) {
                    List<Row> given = ends.across(onFaces).stream()
                            .filter(row -> ends.side(row, field) != 0)
                            .toList();
                    throw miscount(axis, model.variables().get(field).name() + " takes", least, given);
                }
            }
        }
    }

    private InvalidInputException miscount(int axis, String taker, int needed, List<Row> given) {
        return BoxRows.miscount(model, axis, taker, needed, given);
    }

    @Override
    public List<Block> place(List<Row> equations, List<Row> conditions, Function<Row, List<Symmetry>> symmetries) {
        int all = (1 << model.problem().axes().size()) - 1;
        List<Block> blocks = new ArrayList<>();
        for (int equation = 0; equation < paired.length; equation++) {
            Row row = equations.get(equation);
            Orders given = isPressure(equation) ? droppedByVelocities(equation) : dropped[equation];
            blocks.add(new Block(row, false, paired[equation], all, tests(equation), given, symmetries.apply(row)));
        }
        for (Placed condition : placed) {
            Block host = blocks.get(condition.equation);
            int normal = condition.wall.axis();
            Orders given = Orders.NONE.plus(normal, condition.slot);
            Orders tests = Orders.NONE;
            for (int axis : axes) {
                boolean earlier = axes.indexOf(axis) < axes.indexOf(normal);
                given = given.plus(axis, earlier ? host.dropped().along(axis) : 0);
                tests = tests.plus(axis, earlier ? host.testOrders().along(axis) : tangentialOrder(condition, axis));
            }
            blocks.add(new Block(
                    condition.row,
                    true,
                    host.owner(),
                    all & ~(1 << normal),
                    tests,
                    given,
                    symmetries.apply(condition.row)));
        }
        return blocks;
    }

    private Orders tests(int equation) {
        Orders tests = Orders.NONE;
        for (int axis : axes) {
            int order = new OpenEnds(model, orders, axis).testOrder(equation);
            for (Placed condition : placed) {
                order = Math.max(order, condition.equation == equation ? tangentialOrder(condition, axis) : 0);
            }
            tests = tests.plus(axis, order);
        }
        return tests;
    }

    private static int tangentialOrder(Placed condition, int axis) {
        return !Domain.holds(condition.row.expr().axes(), axis)
                ? 0
                : OrderTable.jetsOf(condition.row).stream()
                        .mapToInt(jet -> jet.orders().along(axis))
                        .max()
                        .orElse(0);
    }

    private Orders droppedByVelocities(int divergence) {
        Orders most = Orders.NONE;
        for (int axis : axes) {
            most = most.plus(
                    axis,
                    orders.jets(divergence).stream()
                            .filter(jet -> jet.domain() != 0)
                            .mapToInt(jet -> dropped[equationOf(jet.variable())].along(axis))
                            .max()
                            .orElse(0));
        }
        return most;
    }
}
