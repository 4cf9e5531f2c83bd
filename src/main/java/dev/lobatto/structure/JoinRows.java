package dev.lobatto.structure;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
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
 * Makes room for the joins of a broken axis. On each further piece an equation gives up as many rows as it does to the walls,
 * and one more if a pole or a singular wall on the first piece has excused a condition.
 */
record JoinRows(Model model, OrderTable orders, int axis, Function<Row, List<Symmetry>> symmetries) {
    /** Returns the blocks of the equations and of the wall conditions, followed by those of any joins. */
    static List<Block> place(
            Model model, OrderTable orders, List<Block> blocks, Function<Row, List<Symmetry>> symmetries) {
        int broken = model.axesWith(AxisTraits::isBroken);
        return broken == 0
                ? blocks
                : new JoinRows(model, orders, Integer.numberOfTrailingZeros(broken), symmetries).place(blocks);
    }

    private List<Block> place(List<Block> whole) {
        List<Double> breaks = model.bases().get(axis).breaks();
        List<List<Row>> joins =
                breaks.stream().<List<Row>>map(_ -> new ArrayList<>()).toList();
        model.joins().forEach(join -> joins.get(breakOf(join)).add(join));
        int[] hosted = hosted(whole, joins.getFirst().size());
        List<Block> blocks = new ArrayList<>(whole);
        for (int equation = 0; equation < hosted.length; equation++) {
            Block block = whole.get(equation);
            int each = Math.max(hosted[equation], block.dropped().along(axis));
            blocks.set(equation, block.with(new Block.Joining(axis, each * breaks.size(), -1)));
        }
        for (int index = 0; index < breaks.size(); index++) {
            if (joins.get(index).size() != Arrays.stream(hosted).sum()) {
                throw miscount(
                        breaks.get(index),
                        joins.get(index).size(),
                        Arrays.stream(hosted).sum());
            }
            int[] used = new int[hosted.length];
            List<Row> left = new ArrayList<>(joins.get(index));
            for (boolean own : new boolean[] {true, false}) {
                for (Row join : List.copyOf(left)) {
                    int host = IntStream.range(0, hosted.length)
                            .filter(equation -> used[equation] < hosted[equation]
                                    && (!own || whole.get(equation).owner() == leadingField(join)))
                            .findFirst()
                            .orElse(-1);
                    if (host >= 0) {
                        left.remove(join);
                        blocks.add(block(join, whole.get(host), index * hosted[host] + used[host]++, index));
                    }
                }
            }
        }
        return blocks;
    }

    /** Returns how many of the joins at one break each equation takes. */
    private int[] hosted(List<Block> blocks, int joins) {
        int[] hosted = new int[model.equations().size()];
        Arrays.setAll(hosted, equation -> (int) blocks.stream()
                .filter(block -> block.condition()
                        && block.owner() == blocks.get(equation).owner()
                        && (block.axes() >> axis & 1) == 0)
                .count());
        for (int equation = 0; equation < hosted.length && Arrays.stream(hosted).sum() < joins; equation++) {
            int field = blocks.get(equation).owner();
            if (hosted[equation] < orders.order(equation, field, 1 << axis) && startsSingular(equation, field)) {
                hosted[equation]++;
            }
        }
        return hosted;
    }

    private boolean startsSingular(int equation, int field) {
        return model.coordinates().isPolar(axis)
                || new WallPoles(model, axis)
                        .isSingular(
                                model.equations().get(equation),
                                orders.leadingCoefficient(equation, field, axis),
                                model.bases().get(axis).from());
    }

    private int breakOf(Row join) {
        Expr node = Rewriter.nodes(join.expr(), Expr.UNKNOWN).stream()
                .filter(each -> each.head() instanceof Jet jet
                        && jet.isPinned(axis)
                        && each.arguments().get(jet.pinIndex(axis)).isNumber()
                        && isBeside(each.arguments().get(jet.pinIndex(axis)).constant()))
                .findFirst()
                .orElseThrow(() -> new InvalidInputException(join.place(), "a join holds no unknown field"));
        double position =
                node.arguments().get(((Jet) node.head()).pinIndex(axis)).constant();
        return Breaks.indexAt(model.bases().get(axis), position);
    }

    private boolean isBeside(double position) {
        return Breaks.indexAt(model.bases().get(axis), position) >= 0;
    }

    private int leadingField(Row join) {
        return join.jets().stream()
                .max(Comparator.comparingInt(jet -> jet.orders().along(axis)))
                .orElseThrow()
                .variable();
    }

    private Block block(Row join, Block host, int place, int index) {
        Orders tests = host.testOrders().plus(axis, -host.testOrders().along(axis));
        return new Block(
                join,
                true,
                host.owner(),
                host.axes() & ~(1 << axis),
                tests,
                host.dropped(),
                symmetries.apply(join),
                new Block.Joining(axis, place, index));
    }

    private InvalidInputException miscount(double position, int joins, int taken) {
        String name = model.axisName(axis);
        return new InvalidInputException(
                "domain." + name + ".breaks",
                "at " + name + " = " + position + " the equations as written keep " + joins
                        + " quantities continuous, but the"
                        + " walls take " + taken
                        + " conditions, and the numbers must agree. Write each term that holds a jump"
                        + " as the derivative of a flux, as in dx(k*dx(u)). Breaks are not supported beside a singular upper"
                        + " wall, or in a flow that enters through both walls or neither");
    }
}
