package dev.lobatto.structure;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.model.Assumption;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * Makes room for the conditions along the one walled axis, if there is one: each equation gives up as many rows as the
 * order of the field that it is paired with. These are the tau terms that users do not have to write.
 */
final class WallRows implements RowPlacement {
    private final Model model;
    private final OrderTable orders;
    private final int[] paired;
    private final int walled;
    private final int axis;
    private final int[] dropped;
    private final List<Assumption> assumptions;

    /** Adds to {@code assumptions} what its decisions rely on. */
    WallRows(Model model, OrderTable orders, int walled, List<Row> conditions, List<Assumption> assumptions) {
        this.assumptions = assumptions;
        this.model = model;
        this.orders = orders;
        this.paired = orders.pair(walled);
        this.walled = walled;
        this.axis = walled == 0 ? 0 : Integer.numberOfTrailingZeros(walled);
        this.dropped =
                walled != 0 && ends().isOpen() ? ends().dropped(paired, conditions) : orders.ofPairs(paired, walled);
    }

    private AxisEnds ends() {
        return new AxisEnds(model, orders, axis);
    }

    @Override
    public int[] paired() {
        return paired;
    }

    @Override
    public int needed() {
        return Arrays.stream(dropped).sum();
    }

    @Override
    public List<Block> place(List<Row> equations, List<Row> conditions, Function<Row, List<Symmetry>> symmetries) {
        Coupling coupling = new Coupling(model, orders, walled, conditions);
        if (!followTheInflow(conditions)) {
            excuseSingularWalls(needed() - conditions.size());
        }
        keepDefinitionsExact(coupling);
        followTheConditionsOfWavePairs(coupling);
        Partition coupled = couple(conditions);
        if (walled != 0) {
            checkCounts(conditions, coupled);
        }
        int all = model.allAxes();
        List<Block> blocks = new ArrayList<>();
        for (int equation = 0; equation < paired.length; equation++) {
            Row row = equations.get(equation);
            Orders test = Orders.NONE.plus(axis, walled == 0 ? 0 : ends().testOrder(equation));
            Orders given = Orders.NONE.plus(axis, dropped[equation]);
            blocks.add(new Block(row, false, paired[equation], all, test, given, symmetries.apply(row)));
        }
        int[] used = new int[paired.length];
        for (Row condition : conditions) {
            int field = firstField(condition);
            int host = -1;
            for (int equation = 0; equation < paired.length; equation++) {
                boolean open =
                        used[equation] < dropped[equation] && coupled.find(paired[equation]) == coupled.find(field);
                host = open && (host < 0 || paired[equation] == field) ? equation : host;
            }
            Orders place = Orders.NONE.plus(axis, used[host]++);
            blocks.add(new Block(
                    condition, true, paired[host], all & ~walled, Orders.NONE, place, symmetries.apply(condition)));
        }
        return blocks;
    }

    /**
     * An auxiliary field, such as a vorticity, has no conditions, and the field that defines it twice as many. If the
     * definition gave up rows, it would hold polynomials that nothing in time controls; so the evolving equation gives up all.
     */
    private void keepDefinitionsExact(Coupling coupling) {
        for (int evolving = 0; evolving < paired.length; evolving++) {
            for (int definition = 0; definition < paired.length; definition++) {
                if (dropped[evolving] > 0
                        && orders.hasRate(evolving)
                        && coupling.defines(definition, paired[evolving])) {
                    dropped[evolving] += dropped[definition];
                    dropped[definition] = 0;
                }
            }
        }
    }

    /**
     * In dt(u) + dx(p) = 0, dt(p) + dx(u) = 0 between rigid walls, both conditions are on u. If each equation gave up a row,
     * the last mode of p would be fixed by a hidden constraint and have no rate; so the equation for u gives up both.
     */
    private void followTheConditionsOfWavePairs(Coupling coupling) {
        for (int first = 0; first < paired.length; first++) {
            for (int second = 0; second < paired.length; second++) {
                int held = paired[second];
                int free = paired[first];
                if (first != second
                        && drivesOnly(first, held)
                        && drivesOnly(second, free)
                        && coupling.conditionsOn(held) == 2
                        && !coupling.isConditioned(free)) {
                    dropped[first] = 2;
                    dropped[second] = 0;
                }
            }
        }
    }

    /** Returns whether an equation gives the rate of a field from the slope of its own, and holds no other slope. */
    private boolean drivesOnly(int equation, int field) {
        return dropped[equation] == 1
                && orders.holdsRate(equation, field)
                && orders.jets(equation).stream()
                        .allMatch(jet -> jet.orders().along(axis) == 0 || jet.variable() == paired[equation]);
    }

    /** Checks each advected field that has a condition of its own; returns whether a lone one has settled the count. */
    private boolean followTheInflow(List<Row> conditions) {
        boolean lone = model.variables().size() == 1;
        double[] own = model.parameters().ownValues();
        for (int equation = 0;
                equation < paired.length && paired.length == model.variables().size();
                equation++) {
            int field = paired[equation];
            List<Row> given = dropped[equation] == 1
                    ? conditions.stream().filter(row -> row.holds(field)).toList()
                    : List.of();
            boolean advected = dropped[equation] == 1
                    && !ends().isOpen()
                    && (lone || (given.size() == 1 && needed() == conditions.size()));
            Inflow inflow = advected
                    ? Inflow.of(model, orders, equation, field, axis, given).orElse(null)
                    : null;
            if (inflow != null) {
                assumptions.addAll(inflow.assumptions(own));
                if (lone) {
                    dropped[0] = inflow.taken(own);
                    return true;
                }
            }
        }
        return false;
    }

    /**
     * Where the leading coefficient vanishes on a wall, as in Legendre's equation, or another has a pole there, regularity
     * is the condition.
     */
    private void excuseSingularWalls(int missing) {
        int left = missing;
        for (int equation = 0; equation < paired.length && left > 0; equation++) {
            if (dropped[equation] == 0) {
                continue;
            }
            Basis basis = model.bases().get(axis);
            Expr leading = orders.leadingCoefficient(equation, paired[equation], axis);
            WallPoles poles = new WallPoles(model, axis);
            for (double wall : new double[] {basis.from(), basis.to()}) {
                if (left > 0
                        && dropped[equation] > 0
                        && ends().isWall(Ranges.side(basis, wall))
                        && poles.isSingular(model.equations().get(equation), leading, wall)) {
                    poles.staysSingular(model.equations().get(equation), leading, wall)
                            .ifPresent(assumptions::add);
                    dropped[equation]--;
                    left--;
                }
            }
        }
    }

    /** Groups the fields that an equation or a condition ties together. */
    private Partition couple(List<Row> conditions) {
        Partition coupled = new Partition(model.variables().size());
        for (int equation = 0; equation < paired.length; equation++) {
            for (Jet jet : orders.jets(equation)) {
                coupled.join(paired[equation], jet.variable());
            }
        }
        for (Row condition : conditions) {
            for (Jet jet : condition.jets()) {
                coupled.join(firstField(condition), jet.variable());
            }
        }
        return coupled;
    }

    private static int firstField(Row condition) {
        return condition.jets().iterator().next().variable();
    }

    private void checkCounts(List<Row> conditions, Partition coupled) {
        for (int group : paired) {
            int needed = 0;
            List<Variable> fields = new ArrayList<>();
            for (int equation = 0; equation < paired.length; equation++) {
                if (coupled.find(paired[equation]) == coupled.find(group)) {
                    needed += dropped[equation];
                    fields.add(model.variables().get(paired[equation]));
                }
            }
            List<Row> given = new ArrayList<>(conditions);
            given.removeIf(condition -> coupled.find(firstField(condition)) != coupled.find(group));
            if (given.size() != needed) {
                throw RowPlacement.miscount(model, axis, fields, needed, given);
            }
        }
    }
}
