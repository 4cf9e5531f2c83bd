package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Orders;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Makes room for the conditions where several axes have walls or open ends. Each condition binds one field, and one equation
 * gives up a row for it along its axis. Edges belong to the earlier axis, so along the axes before its own a condition gives
 * up the rows that its equation does.
 *
 * <p>A multiplier has no conditions: its constraint gives up as many rows as the vector does, and it has as many
 * coefficients fewer. Nor has an auxiliary field: its equation takes those of the field that defines it.
 *
 * <p>On a plain box the conditions are built into the functions of the field that they bind, as in Galerkin's method, so
 * that field holds the rows. Elsewhere they are tau rows, and an equation stays with the field of its leading derivative.
 */
final class FaceRows implements RowPlacement {
    /** One order in space outweighs every other part of an affinity. */
    private static final long PER_ORDER = 1L << 20;

    /** A rate outweighs whether a field stands without a derivative. */
    private static final long PER_RATE = 10;

    private final Model model;
    private final OrderTable orders;
    private final Coupling coupling;
    private final int walled;
    private final boolean galerkin;
    private final List<Integer> axes;
    private final List<Bound> bound = new ArrayList<>();
    private final int[] paired;

    /** A condition, with the field that it binds. */
    private record Bound(Row row, WallCondition wall, int field) {}

    FaceRows(Coupling coupling) {
        this.coupling = coupling;
        this.model = coupling.model();
        this.orders = coupling.orders();
        this.walled = coupling.walled();
        this.galerkin = model.isPlain();
        this.axes = Structure.axesInOrder(model, walled);
        // Those that hold one field have no choice, so they go first.
        coupling.onWalls().stream()
                .sorted(Comparator.comparingInt(
                        row -> WallCondition.of(model, row).orders().size()))
                .forEach(this::bind);
        axes.forEach(this::checkTotal);
        this.paired = galerkin
                ? orders.pair(this::galerkinAffinity, FaceRows::unbound)
                : orders.pair(this::tauAffinity, OrderTable::undetermined);
        axes.forEach(this::checkEachField);
    }

    @Override
    public int[] paired() {
        return paired;
    }

    @Override
    public int needed() {
        return bound.size();
    }

    /**
     * A condition binds the field of its highest normal derivative. Of equals it takes the one with the fewest along its axis;
     * in Galerkin's method on its wall, since the functions of a field must meet conditions at both ends.
     */
    private void bind(Row row) {
        WallCondition wall = WallCondition.of(model, row);
        int field = wall.orders().keySet().stream()
                .min(Comparator.<Integer>comparingInt(each -> -wall.order(each))
                        .thenComparingLong(each -> along(wall.axis())
                                .filter(other ->
                                        other.field == each && (!galerkin || other.wall.upper() == wall.upper()))
                                .count()))
                .orElseThrow();
        bound.add(new Bound(row, wall, field));
    }

    private Stream<Bound> along(int axis) {
        return bound.stream().filter(condition -> condition.wall.axis() == axis);
    }

    /** A field that is bound may go with any equation. Another one needs its definition, or a constraint to enforce. */
    private long galerkinAffinity(int equation, int field) {
        int order = orders.order(equation, field, walled);
        long held = orders.weight(equation, field, jet -> PER_ORDER * order + 1 + jet.timeOrder());
        if (bound.stream().anyMatch(condition -> condition.field == field)) {
            // In a wave system of first order, a wall replaces the rate of the field that it binds.
            boolean wave = orders.order(equation, walled) == 1 && orders.holdsRate(equation, field);
            return Math.max(0, held) + (wave ? PER_ORDER : 0);
        } else if (order > 0) {
            return OrderTable.FORBIDDEN;
        }
        return coupling.isFirstOrderConstraint(equation, walled) ? Math.max(0, held) : held;
    }

    /** Second derivatives decide first and rates next. A field without conditions may enforce a constraint. */
    private long tauAffinity(int equation, int field) {
        int order = orders.order(equation, field, walled);
        long held = orders.weight(
                equation,
                field,
                jet -> (order > 1 ? PER_ORDER * order : 0)
                        + PER_RATE * jet.timeOrder()
                        + (jet.orders().total() == 0 ? 2 : 1));
        boolean mayEnforce = coupling.isFirstOrderConstraint(equation, walled) && !coupling.isConditioned(field);
        return mayEnforce ? Math.max(0, held) : held;
    }

    private static InvalidInputException unbound(Variable field) {
        return new InvalidInputException(
                "conditions",
                "too few conditions on " + field.name() + ": it has none, and no equation gives it without"
                        + " derivatives or holds a divergence for it to enforce");
    }

    private int equationOf(int field) {
        return coupling.equations()
                .filter(equation -> paired[equation] == field)
                .findFirst()
                .orElseThrow();
    }

    /** Returns the equation that gives up rows for the conditions on a field: its own, unless that defines an auxiliary. */
    private int host(int field) {
        int own = equationOf(field);
        return orders.jets(own).stream()
                .filter(jet -> !galerkin && jet.domain() != 0 && coupling.defines(own, jet.variable()))
                .map(jet -> equationOf(jet.variable()))
                .filter(equation -> orders.order(equation, paired[equation], walled) > 1)
                .findFirst()
                .orElse(own);
    }

    private List<Bound> hosted(int equation) {
        return bound.stream()
                .filter(condition -> host(condition.field) == equation)
                .toList();
    }

    private void checkTotal(int axis) {
        int taken = new AxisEnds(model, orders, axis).taken(coupling.onWalls());
        List<Row> given = along(axis).map(Bound::row).toList();
        if (given.size() != taken) {
            throw RowPlacement.miscount(model, axis, orders.fields(), taken, given);
        }
    }

    /** An equation of second order or more needs a full set of its own, unless it has passed its conditions on. */
    private void checkEachField(int axis) {
        AxisEnds ends = new AxisEnds(model, orders, axis);
        for (int equation = 0; equation < paired.length; equation++) {
            int field = paired[equation];
            int order = orders.order(equation, field, 1 << axis);
            int least = ends.isOpen() ? (ends.hasWall() ? order / 2 : 0) : order;
            List<Row> given = hosted(equation).stream()
                    .filter(each -> each.wall.axis() == axis)
                    .map(Bound::row)
                    .toList();
            if (order > 1 && given.size() < least && host(field) == equation) {
                throw RowPlacement.miscount(
                        model, axis, List.of(model.variables().get(field)), least, given);
            }
        }
    }

    @Override
    public List<Block> place(List<Row> equations, List<Row> conditions, Function<Row, List<Symmetry>> symmetries) {
        int all = model.allAxes();
        List<Block> blocks = new ArrayList<>();
        for (int equation = 0; equation < paired.length; equation++) {
            Row row = equations.get(equation);
            Orders dropped = droppedBy(equation);
            if (dropped.total() == 0 && !orders.holds(equation, paired[equation])) {
                dropped = droppedByConstraint(equation);
            }
            blocks.add(
                    new Block(row, false, paired[equation], all, testOrders(equation), dropped, symmetries.apply(row)));
        }
        int[][] used = new int[paired.length][Orders.AXES];
        for (Bound condition : bound) {
            int equation = host(condition.field);
            Block host = blocks.get(equation);
            int normal = condition.wall.axis();
            Orders dropped = Orders.NONE.plus(normal, used[equation][normal]++);
            Orders tests = Orders.NONE;
            for (int axis : axes) {
                boolean earlier = axes.indexOf(axis) < axes.indexOf(normal);
                dropped = dropped.plus(axis, earlier ? host.dropped().along(axis) : 0);
                tests = tests.plus(axis, earlier ? host.testOrders().along(axis) : tangentialOrder(condition, axis));
            }
            Row row = condition.row;
            blocks.add(new Block(row, true, host.owner(), all & ~(1 << normal), tests, dropped, symmetries.apply(row)));
        }
        return blocks;
    }

    private Orders droppedBy(int equation) {
        Orders count = Orders.NONE;
        for (Bound condition : hosted(equation)) {
            count = count.plus(condition.wall.axis(), 1);
        }
        return count;
    }

    /** Galerkin's method takes a multiplier two degrees lower, whatever the conditions on the vector are. */
    private Orders droppedByConstraint(int constraint) {
        Orders dropped = Orders.NONE;
        for (int axis : axes) {
            int most = orders.highest(
                    constraint,
                    jet -> jet.domain() == 0
                            ? 0
                            : droppedBy(equationOf(jet.variable())).along(axis));
            dropped = dropped.plus(axis, galerkin ? 2 : most);
        }
        return dropped;
    }

    private Orders testOrders(int equation) {
        Orders tests = Orders.NONE;
        for (int axis : axes) {
            int order = galerkin ? 0 : new AxisEnds(model, orders, axis).testOrder(equation);
            for (Bound condition : hosted(equation)) {
                order = Math.max(order, tangentialOrder(condition, axis));
            }
            tests = tests.plus(axis, order);
        }
        return tests;
    }

    private int tangentialOrder(Bound condition, int axis) {
        return galerkin || axis == condition.wall.axis()
                ? 0
                : condition.row.highest(jet -> jet.orders().along(axis));
    }
}
