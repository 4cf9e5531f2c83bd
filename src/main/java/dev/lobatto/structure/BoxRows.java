package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/**
 * Makes room for the conditions where several axes have walls. Each condition is given to one field, and the equation
 * that is paired with that field gives up a row for it along that axis. Edges belong to the earlier axis, so a condition
 * gives up the same rows along the axes before its own.
 *
 * <p>A field without conditions is paired with an equation that gives it without any derivative between walls, or else it
 * is a pressure: its equation, which does not hold it, gives up two rows along each walled axis, and it has as many
 * coefficients fewer.
 */
final class BoxRows implements RowPlacement {
    private static final long FORBIDDEN = -(1L << 50);
    private static final long PER_ORDER = 1L << 20;

    private final Model model;
    private final OrderTable orders;
    private final int walled;
    private final int dimension;
    private final List<Placed> placed = new ArrayList<>();
    private final Orders[] dropped;
    private final int[] paired;

    private record Placed(Row row, WallCondition wall, int host, int slot) {}

    BoxRows(Model model, OrderTable orders, int walled, List<Row> conditions) {
        this.model = model;
        this.orders = orders;
        this.walled = walled;
        this.dimension = model.problem().axes().size();
        dropped = new Orders[model.variables().size()];
        Arrays.fill(dropped, Orders.NONE);
        List<Row> onFaces = new ArrayList<>(conditions);
        onFaces.removeIf(row -> row.expr().axes() == 0);
        // Those that hold one field have no choice, so they go first.
        onFaces.sort(Comparator.comparingInt(
                row -> WallCondition.of(model, row).orders().size()));
        onFaces.forEach(this::host);
        checkTotals();
        paired = pair();
        checkEachField();
    }

    @Override
    public int needed() {
        return placed.size();
    }

    @Override
    public int[] paired() {
        return paired;
    }

    @Override
    public List<Block> place(List<Row> equations, List<Row> conditions, Function<Row, List<Symmetry>> symmetries) {
        int all = (1 << dimension) - 1;
        List<Block> blocks = new ArrayList<>();
        for (int equation = 0; equation < paired.length; equation++) {
            Orders given = dropped[paired[equation]];
            for (int axis = 0; axis < dimension && isPressure(equation); axis++) {
                given = given.plus(axis, Domain.holds(walled, axis) ? 2 : 0);
            }
            Row row = equations.get(equation);
            blocks.add(new Block(row, false, paired[equation], all, Orders.NONE, given, symmetries.apply(row)));
        }
        for (Placed condition : placed) {
            int axis = condition.wall.axis();
            Orders given = Orders.NONE.plus(axis, condition.slot);
            for (int earlier = 0; earlier < axis; earlier++) {
                given = given.plus(earlier, dropped[condition.host].along(earlier));
            }
            blocks.add(new Block(
                    condition.row,
                    true,
                    condition.host,
                    all & ~(1 << axis),
                    Orders.NONE,
                    given,
                    symmetries.apply(condition.row)));
        }
        return blocks;
    }

    /** Gives a condition to the field of its highest normal derivative; of equals, to the one with the fewest on that wall. */
    private void host(Row row) {
        WallCondition wall = WallCondition.of(model, row);
        int host = wall.orders().keySet().stream()
                .min(Comparator.<Integer>comparingInt(field -> -wall.order(field))
                        .thenComparingLong(field -> count(field, wall)))
                .orElseThrow();
        placed.add(new Placed(row, wall, host, dropped[host].along(wall.axis())));
        dropped[host] = dropped[host].plus(wall.axis(), 1);
    }

    private long count(int field, WallCondition wall) {
        return placed.stream()
                .filter(other ->
                        other.host == field && other.wall.axis() == wall.axis() && other.wall.upper() == wall.upper())
                .count();
    }

    private int[] pair() {
        return Assignment.ofFields(
                model,
                this::affinity,
                FORBIDDEN,
                field -> new InvalidInputException(
                        "conditions",
                        "too few conditions on " + field.name() + ": it has none, and no equation gives it without"
                                + " derivatives or holds a divergence for it to enforce"));
    }

    private long affinity(int equation, int field) {
        int order = orders.order(equation, field, walled);
        boolean bound = dropped[field].total() > 0;
        long affinity = 0;
        for (Jet jet : orders.jets(equation)) {
            if (jet.variable() == field) {
                affinity = Math.max(affinity, PER_ORDER * order + 1 + jet.timeOrder());
            }
        }
        if (bound) {
            // In a wave system of first order, a wall replaces the rate of the field that it binds.
            boolean wave = orders.order(equation, walled) == 1
                    && orders.jets(equation).stream().anyMatch(jet -> jet.variable() == field && jet.timeOrder() > 0);
            return wave ? affinity + PER_ORDER : affinity;
        }
        boolean divergence = orders.order(equation, walled) == 1
                && orders.jets(equation).stream().allMatch(jet -> jet.timeOrder() == 0);
        return order == 0 && (affinity > 0 || divergence) ? affinity : FORBIDDEN;
    }

    private boolean isPressure(int equation) {
        return dropped[paired[equation]].total() == 0 && affinity(equation, paired[equation]) == 0;
    }

    private void checkTotals() {
        for (int axis = 0; axis < dimension; axis++) {
            int normal = axis;
            List<Placed> given = placed.stream()
                    .filter(condition -> condition.wall.axis() == normal)
                    .toList();
            int needed = Domain.holds(walled, axis) ? orders.systemOrder(axis) : 0;
            if (given.size() != needed) {
                throw miscount(axis, "the equations take", needed, given);
            }
        }
    }

    /** Where every field that is differentiated has conditions, one of second order or more needs its own full set. */
    private void checkEachField() {
        for (int equation = 0; equation < paired.length; equation++) {
            for (Jet jet : orders.jets(equation)) {
                if (dropped[jet.variable()].total() == 0 && jet.orders().total() > 1) {
                    return;
                }
            }
        }
        for (int equation = 0; equation < paired.length; equation++) {
            int field = paired[equation];
            for (int axis = 0; axis < dimension; axis++) {
                int normal = axis;
                int needed = orders.order(equation, field, walled & 1 << axis);
                if (needed >= 2 && dropped[field].along(axis) < needed) {
                    List<Placed> given = placed.stream()
                            .filter(c -> c.host == field && c.wall.axis() == normal)
                            .toList();
                    throw miscount(axis, model.variables().get(field).name() + " takes", needed, given);
                }
            }
        }
    }

    private InvalidInputException miscount(int axis, String taker, int needed, List<Placed> given) {
        return miscount(
                model, axis, taker, needed, given.stream().map(Placed::row).toList());
    }

    static InvalidInputException miscount(Model model, int axis, String taker, int needed, List<Row> given) {
        // The two parts of a complex condition count as one.
        int each = model.variables().getFirst().part() == Variable.Part.WHOLE ? 1 : 2;
        String count = "along '" + model.axisName(axis) + "' " + taker + " " + needed / each + ", but there "
                + (given.size() == each ? "is " : "are ") + given.size() / each;
        return given.size() < needed
                ? new InvalidInputException("conditions", "too few conditions: " + count)
                : new InvalidInputException(given.getLast().place(), "too many conditions: " + count);
    }
}
