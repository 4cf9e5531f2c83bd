package dev.lobatto.structure;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Assumption;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/** Builds a {@link Structure}: sorts the conditions by their purpose, and finds each a place. */
final class StructuralAnalysis {
    private final Model model;
    private final boolean steady;
    private final OrderTable orders;

    private final int walled;
    private final Map<Integer, Parities> parities = new HashMap<>();
    private final List<Variable> variables;
    private final List<Row> equations;
    private final List<Assumption> assumptions = new ArrayList<>();
    private List<Row> conditions;

    StructuralAnalysis(Model model, boolean steady) {
        this.model = model;
        this.steady = steady;
        this.orders = new OrderTable(model);

        this.walled = model.axesWith(AxisTraits::couplesModes);
        this.variables = new ArrayList<>(model.variables());
        this.equations = new ArrayList<>(model.equations());
        this.conditions = new ArrayList<>(model.conditions());
    }

    Structure arrange() {
        refuseRepeats();
        for (int axis = 0; axis < model.bases().size(); axis++) {
            if (model.traits(axis).hasParity()) {
                Parities chosen = new Parities(model, orders, axis);
                List<Row> left = chosen.absorb(conditions);
                for (Row absorbed : conditions) {
                    if (!left.contains(absorbed)) {
                        fixedOnWalls(absorbed, "a sincos axis takes conditions on its walls only");
                    }
                }
                conditions = left;
                parities.put(axis, chosen);
            }
        }
        for (int axis = 0; axis < model.bases().size(); axis++) {
            if (model.traits(axis).isUnbounded()) {
                conditions = new DecayConditions(model, orders, axis).settle(conditions, walled == 1 << axis);
            }
        }
        conditions.addAll(PoleConditions.of(model, orders, conditions, assumptions));
        conditions.forEach(this::checkExtent);
        if (Integer.bitCount(walled) > 1) {
            conditions.replaceAll(row -> row.expr().axes() == 0
                    ? row
                    : fixedOnWalls(row, "with several polynomial axes such a condition must lie on a wall"));
        } else if (orders.hasTangentialAdvection()) {
            conditions.replaceAll(
                    row -> fixedOnWalls(row, "the number of conditions relies on a flow that stops at the walls"));
        }
        if (Integer.bitCount(walled) > 1 && model.isPlain()) {
            conditions = new ArrayList<>(WallRewriting.of(coupling(), conditions));
        }
        RowPlacement walls = placement();
        int[] paired = walls.paired();
        int scalars = variables.size() - equations.size();
        boolean interval = walled != 0 && model.bases().size() == 1;
        int surplus = (int) global().count() - scalars - (interval ? walls.needed() : 0);

        FreeConstants free = new FreeConstants(coupling(), conditions, surplus, this::symmetries, this::symmetries);
        conditions.removeAll(free.usedConditions());
        surplus -= free.usedConditions().size();
        List<Block> ofScalars = placeGlobal(scalars, surplus, interval, paired);

        List<Block> blocks = new ArrayList<>(
                JoinRows.place(model, orders, walls.place(equations, conditions, this::symmetries), this::symmetries));
        blocks.addAll(ofScalars);
        List<Row> stated = conditions.stream()
                .filter(condition -> !Roles.isImplied(condition))
                .toList();
        Roles roles = new Roles(variables, new Coupling(model, orders, walled, stated), blocks);
        List<List<Symmetry>> symmetries =
                variables.stream().map(this::symmetries).toList();
        ofScalars.forEach(block -> conditions.add(block.row()));
        return new Structure(
                model.with(variables, equations, conditions).assuming(assumptions),
                walled,
                symmetries,
                blocks,
                free.gauges(),
                roles);
    }

    /** Returns a condition with numbers for its positions on walls, and notes that no parameter may move them. */
    private Row fixedOnWalls(Row condition, String because) {
        return condition.with(Rewriter.replaceJets(condition.expr(), (jet, node) -> {
            List<Expr> positions = new ArrayList<>(node.arguments());
            for (int axis = 0; node.has(Expr.PARAMETER) && axis < model.bases().size(); axis++) {
                Boundary wall = model.wall(node, axis).orElse(null);
                if (wall != null) {
                    Expr position = positions.set(jet.pinIndex(axis), Expr.of(wall.position()));
                    assumptions.add(
                            Assumption.onWall(model.coordinates().axes(), wall, position, condition.place(), because));
                }
            }
            return node.withArguments(positions);
        }));
    }

    /** Returns the coupling with the conditions that hold along a wall; on an interval those are not known yet. */
    private Coupling coupling() {
        return new Coupling(
                model,
                orders,
                walled,
                conditions.stream().filter(row -> row.expr().axes() != 0).toList());
    }

    private RowPlacement placement() {
        Solver.Method method = model.problem().solver().method();
        if (!model.isPlain() && method != Solver.Method.AUTO && method != Solver.Method.ITERATIVE) {
            throw new InvalidInputException(
                    "solver.method",
                    method.name().toLowerCase(Locale.ROOT).replace('_', '-')
                            + " is not supported on an unbounded, mapped, broken or cylindrical domain; use \"auto\"");
        }
        return Integer.bitCount(walled) > 1
                ? new FaceRows(coupling())
                : new WallRows(model, orders, walled, conditions, assumptions);
    }

    private void refuseRepeats() {
        Map<Expr, Row> seen = new HashMap<>();
        for (Row condition : conditions) {
            Row earlier = seen.put(condition.expr(), condition);
            if (earlier != null) {
                throw new InvalidInputException(
                        condition.place(),
                        "the conditions are dependent: this one repeats \""
                                + earlier.place().text() + "\"");
            }
        }
    }

    /** A condition holds on a wall, for every point of it, or is a single number. */
    private void checkExtent(Row condition) {
        int fixed = model.allAxes() & ~condition.expr().axes();
        if (fixed == model.allAxes() || (Integer.bitCount(fixed) == 1 && (fixed & walled) != 0)) {
            return;
        } else if (fixed == 0) {
            throw new InvalidInputException(
                    condition.place(),
                    "a condition holds on a wall, at a point or for an integral, but this one holds everywhere; say where,"
                            + " as in u(" + model.axisName(0) + "=0)");
        }
        if ((fixed & ~walled) == 0) {
            throw new InvalidInputException(
                    condition.place(),
                    "this condition holds along a line, but it must hold on a whole wall or be a single number");
        }
        throw periodic(condition, Integer.numberOfTrailingZeros(fixed & ~walled));
    }

    private InvalidInputException periodic(Row condition, int axis) {
        return new InvalidInputException(
                condition.place(),
                model.traits(axis).isPeriodic()
                        ? "'" + model.axisName(axis)
                                + "' is periodic, so it has no walls and takes no condition; drop the"
                                + " condition, or use basis = \"chebyshev\""
                        : "'" + model.axisName(axis) + "' is a sincos axis, which takes conditions on its walls only");
    }

    private Stream<Row> global() {
        return conditions.stream().filter(condition -> condition.expr().axes() == 0);
    }

    /** Gives each scalar a condition, and each surplus integral condition a slack variable. */
    private List<Block> placeGlobal(int scalars, int surplus, boolean interval, int[] paired) {
        List<Row> global = new ArrayList<>(global().toList());
        // What is left on an interval must be a sound set of wall conditions, so the least wall-like go first.
        global.sort(Comparator.comparing(this::purpose)
                .thenComparing(StructuralAnalysis::order, Comparator.reverseOrder()));
        List<Block> blocks = new ArrayList<>();
        for (Variable variable : model.variables()) {
            if (variable.kind() == Variable.Kind.SCALAR) {
                if (global.isEmpty()) {
                    throw new InvalidInputException(
                            "conditions",
                            "too few conditions: each of the " + scalars + " scalars takes one that is a single number,"
                                    + " such as integ(u^2) = 1"
                                    + (model.problem().isComplex()
                                            ? ". A complex scalar counts as two, and a real condition as one"
                                            : ""));
                }
                blocks.add(single(global.removeFirst(), variable));
            }
        }
        for (int left = surplus; left > 0; left--) {
            Row condition = global.removeFirst();
            if (steady && condition.expr().has(Expr.REDUCTION)) {
                blocks.add(single(condition, addSlack(condition, paired)));
            } else if (!interval) {
                throw surplus(condition);
            }
        }
        blocks.forEach(block -> conditions.remove(block.row()));
        return blocks;
    }

    private InvalidInputException surplus(Row condition) {
        for (Jet jet : condition.jets()) {
            if ((jet.pinned() & ~walled) != 0) {
                return periodic(condition, Integer.numberOfTrailingZeros(jet.pinned() & ~walled));
            }
        }
        return new InvalidInputException(
                condition.place(),
                "too many conditions: nothing is left free for this one to fix; drop it, or add a scalar");
    }

    /** What a condition that is a single number does, from the surest to belong to a scalar to the least. */
    private enum Purpose {
        /** It holds an integral, or no field at all. */
        GLOBAL,
        /** It gives the rate of a scalar, as that of a moving boundary. */
        MOTION,
        /** It takes a value between the walls, as one that pins a front does. */
        INTERIOR,
        WALL
    }

    private Purpose purpose(Row condition) {
        if (isGlobal(condition)) {
            return Purpose.GLOBAL;
        } else if (condition.hasRate() && condition.jets().stream().anyMatch(jet -> jet.domain() == 0)) {
            return Purpose.MOTION;
        }
        return isInterior(condition) ? Purpose.INTERIOR : Purpose.WALL;
    }

    private static boolean isGlobal(Row condition) {
        return condition.expr().has(Expr.REDUCTION) || condition.jets().stream().allMatch(jet -> jet.domain() == 0);
    }

    /** Returns the highest derivative that a condition takes at a point. */
    private static int order(Row condition) {
        return isGlobal(condition) ? 0 : condition.highest(jet -> jet.orders().total() + jet.timeOrder());
    }

    private boolean isInterior(Row condition) {
        return model.bases().size() == 1
                && Rewriter.nodes(condition.expr(), Expr.STATE).stream()
                        .filter(node -> node.head() instanceof Jet jet && jet.pinned() != 0)
                        .anyMatch(node -> Numeric.isConstant(node.arguments().getFirst()) && model.side(node, 0) == 0);
    }

    private Variable addSlack(Row condition, int[] paired) {
        Variable slack =
                new Variable(variables.size(), condition.place().text(), Variable.Part.WHOLE, 0, Variable.Kind.SLACK);
        variables.add(slack);
        int field = condition.jets().iterator().next().variable();
        int equation = 0;
        while (equation < paired.length - 1 && paired[equation] != field) {
            equation++;
        }
        Row row = equations.get(equation);
        equations.set(equation, row.with(row.expr().plus(slack.toExpr())));
        return slack;
    }

    private Block single(Row condition, Variable owner) {
        return new Block(
                condition, true, owner.index(), 0, Orders.NONE, Orders.NONE, alongEachAxis(_ -> Symmetry.NONE));
    }

    private List<Symmetry> symmetries(Variable variable) {
        return alongEachAxis(chosen -> variable.domain() == 0 ? Symmetry.NONE : chosen.of(variable));
    }

    private List<Symmetry> symmetries(Row row) {
        return alongEachAxis(chosen -> chosen.of(row));
    }

    private List<Symmetry> alongEachAxis(Function<Parities, Symmetry> choice) {
        List<Symmetry> symmetries = new ArrayList<>();
        for (int axis = 0; axis < model.bases().size(); axis++) {
            Parities chosen = parities.get(axis);
            symmetries.add(chosen == null ? Symmetry.NONE : choice.apply(chosen));
        }
        return List.copyOf(symmetries);
    }
}
