package dev.lobatto.model;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Builtins;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Parser;
import dev.lobatto.expr.Syntax;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.model.geometry.Extent;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SequencedSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Gives the names in an expression their meaning. A user's own name hides a constant or a function. */
final class Resolver {
    private static final int MOST_DEPTH = 600;

    private final Problem problem;
    private final CoordinateSystem coordinates;
    private final Operators operators;
    private final Map<String, ComplexExpr> symbols = new LinkedHashMap<>();
    private final Map<String, Place> definitions = new LinkedHashMap<>();
    private final Map<List<Object>, ComplexExpr> expanded = new HashMap<>();
    private final SequencedSet<String> expanding = new LinkedHashSet<>();
    private final List<String> functions = new ArrayList<>();
    private final List<String> dummies = new ArrayList<>();
    private final Set<String> usedUnderIntegrals = new HashSet<>();
    private final List<Assumption> assumptions = new ArrayList<>();
    private final boolean seeking;
    private double[] parameters = {};
    private KnownJumps jumps;
    private int depth;

    /** Knows the axes and definitions of the problem; unknowns and parameters are added by {@link #declare}. */
    Resolver(Problem problem) {
        this(problem, MovingRanges.extents(problem), false);
    }

    /** With {@code seeking}, jumps need not lie on breaks, since those are still to be found. */
    Resolver(Problem problem, List<Extent> extents, boolean seeking) {
        this.problem = problem;
        this.seeking = seeking;
        for (String name : problem.functions()) {
            functions.add(Parser.canonical(name));
        }
        this.coordinates = CoordinateSystem.of(problem, extents);
        assumptions.addAll(MovingRanges.assumptions(problem, coordinates));
        this.operators = new Operators(coordinates, this::jumps);
        this.jumps = new KnownJumps(coordinates.axes(), parameters, assumptions, seeking);
        List<String> axes = coordinates.axes().names();
        for (int axis = 0; axis < axes.size(); axis++) {
            symbols.put(axes.get(axis), ComplexExpr.of(coordinates.axes().coordinate(axis)));
        }
        problem.definitions()
                .forEach(
                        (name, text) -> definitions.put(Parser.canonical(name), new Place("define." + name, text, -1)));
    }

    void declare(String name, ComplexExpr meaning) {
        symbols.put(Parser.canonical(name), meaning);
    }

    /** Takes the values at which a position is compared with the walls. */
    void takeValues(double[] own) {
        parameters = own;
        jumps = new KnownJumps(coordinates.axes(), own, assumptions, seeking);
    }

    KnownJumps jumps() {
        return jumps;
    }

    /** Returns what the expressions so far rely on. */
    List<Assumption> assumptions() {
        return assumptions;
    }

    /** Makes a name that was declared stand for an expression. */
    void redefine(String name, Place place) {
        symbols.remove(Parser.canonical(name));
        definitions.put(Parser.canonical(name), place);
        expanded.clear();
    }

    boolean isDeclared(String name) {
        return symbols.containsKey(name) || definitions.containsKey(name);
    }

    /** Returns whether a definition has been read under an integral, whose dummy it may hold. */
    boolean isUsedUnderAnIntegral(String name) {
        return usedUnderIntegrals.contains(name);
    }

    CoordinateSystem coordinates() {
        return coordinates;
    }

    ComplexExpr expression(Place place) {
        return outsideEquations(resolve(Parser.expression(place), place, null), place);
    }

    /** Returns a value that no join accounts for as it is between the breaks, or refuses a point load in it. */
    ComplexExpr outsideEquations(ComplexExpr value, Place place) {
        try {
            return value.map(jumps::withoutImpulses);
        } catch (InvalidInputException e) {
            throw new InvalidInputException(place, e.reason());
        }
    }

    /** Resolves a node; the wall, if there is one, is what u(walls) and dn(u) refer to. */
    ComplexExpr resolve(Syntax syntax, Place place, @Nullable Boundary wall) {
        try {
            if (++depth > MOST_DEPTH) {
                throw new InvalidInputException("definitions are nested too deeply");
            }
            return resolveNode(syntax, place, wall);
        } catch (InvalidInputException e) {
            throw e.place().isPresent() ? e : new InvalidInputException(place.at(syntax.offset()), e.reason());
        } finally {
            depth--;
        }
    }

    private ComplexExpr resolveNode(Syntax syntax, Place place, @Nullable Boundary wall) {
        if (syntax instanceof Syntax.Literal literal) {
            return ComplexExpr.of(literal.value());
        } else if (syntax instanceof Syntax.Name name) {
            return name(name.name(), wall);
        } else if (syntax instanceof Syntax.Negation negation) {
            return resolve(negation.operand(), place, wall).times(-1);
        } else if (syntax instanceof Syntax.Power power) {
            return resolve(power.base(), place, wall).power(resolve(power.exponent(), place, wall));
        } else if (syntax instanceof Syntax.Chain chain) {
            return chain(chain, place, wall);
        } else if (syntax instanceof Syntax.Call call) {
            return call(call, place, wall);
        }
        throw new InvalidInputException("a position such as x=0 belongs in brackets after a field, as in u(x=0)");
    }

    private ComplexExpr chain(Syntax.Chain chain, Place place, @Nullable Boundary wall) {
        ComplexExpr first = resolve(chain.first(), place, wall);
        List<Expr> re = new ArrayList<>();
        List<Expr> im = new ArrayList<>();
        for (Syntax.Link link : chain.links()) {
            ComplexExpr operand = resolve(link.operand(), place, wall);
            if (link.operator() == '*') {
                first = first.times(operand);
            } else if (link.operator() != '/') {
                re.add(operand.re().times(link.operator() == '-' ? -1 : 1));
                im.add(operand.im().times(link.operator() == '-' ? -1 : 1));
            } else if (operand.isReal() && operand.re().isZero()) {
                throw new InvalidInputException(place.at(link.operand().offset()), "this divides by zero");
            } else {
                first = first.over(operand);
            }
        }
        re.addFirst(first.re());
        im.addFirst(first.im());
        return new ComplexExpr(Expr.sum(re), Expr.sum(im));
    }

    private ComplexExpr name(String name, @Nullable Boundary wall) {
        ComplexExpr symbol = symbols.get(name);
        if (symbol != null) {
            return symbol;
        }
        Place definition = definitions.get(name);
        if (definition != null) {
            return definition(name, definition, wall);
        } else if (name.equals("i") && problem.isComplex()) {
            return ComplexExpr.I;
        }
        return switch (name) {
            case "pi", "\u03C0" -> ComplexExpr.of(Math.PI);
            case "e" -> ComplexExpr.of(Math.E);
            case "inf" -> ComplexExpr.of(Double.POSITIVE_INFINITY);
            case "t" -> ComplexExpr.of(Expr.of(new Head.Time()));
            default -> throw new InvalidInputException(explainUnknown(name));
        };
    }

    private ComplexExpr definition(String name, Place place, @Nullable Boundary wall) {
        List<Object> key = List.of(name, Optional.ofNullable(wall), List.copyOf(dummies));
        if (!dummies.isEmpty()) {
            usedUnderIntegrals.add(name);
        }
        ComplexExpr value = expanded.get(key);
        if (value == null) {
            if (!expanding.add(name)) {
                List<String> chain = new ArrayList<>(expanding);
                throw new InvalidInputException("'" + name + "' is defined in terms of itself: "
                        + String.join(" -> ", chain.subList(chain.indexOf(name), chain.size())) + " -> " + name);
            }
            try {
                value = resolve(Parser.expression(place), place, wall);
            } finally {
                expanding.remove(name);
            }
            expanded.put(key, value);
        }
        return value;
    }

    private String explainUnknown(String name) {
        int mark = name.lastIndexOf('_');
        if (name.equals("i")) {
            return "'i' is not defined; set complex = true for the imaginary unit";
        } else if (operators.knows(name) || functions.contains(name)) {
            return "'" + name + "' is a function; give its argument in brackets, as in " + name + "(...)";
        } else if (mark > 0 && isDeclared(name.substring(0, mark)) && operators.knows("d" + name.substring(mark + 1))) {
            return "unknown name '" + name + "'; write the derivative as d" + name.substring(mark + 1) + "("
                    + name.substring(0, mark) + ")";
        }
        List<String> known = new ArrayList<>(symbols.keySet());
        known.addAll(definitions.keySet());
        known.add("pi");
        String hint = NearNames.hint(name, known);
        return "unknown name '" + name + "'" + (hint.isEmpty() ? "; give it a value under [parameters]" : hint);
    }

    private ComplexExpr call(Syntax.Call call, Place place, @Nullable Boundary wall) {
        if (call.target() instanceof Syntax.Name own && functions.contains(own.name())) {
            return ownFunction(own.name(), call.arguments(), place);
        } else if (call.arguments().isEmpty()) {
            throw new InvalidInputException(
                    "the brackets are empty, which only those of a function of the program's own may be");
        }
        Syntax first = call.arguments().getFirst();
        if (first instanceof Syntax.Binding) {
            return atPoint(call, place, wall);
        } else if (isWalls(call)) {
            if (wall == null) {
                throw new InvalidInputException(
                        place.at(first.offset()), "'walls' belongs in a condition; name one wall, as in u(x=0)");
            }
            return wall.restrict(resolve(call.target(), place, wall).map(jumps::withoutImpulses));
        }
        if (!(call.target() instanceof Syntax.Name target)
                || (isDeclared(target.name()) && !operators.knows(target.name()))) {
            throw new InvalidInputException(
                    place.at(first.offset()),
                    "for a product write '*' before the bracket; for the value at a point name the axis, as in u(x=0)");
        } else if (target.name().equals("delta") && call.arguments().size() == 1) {
            return ComplexExpr.of(jumps.delta(Builtins.real("delta", resolve(first, place, wall)), place));
        } else if (!operators.knows(target.name())) {
            throw new InvalidInputException(operators.explainUnknown(target.name()));
        } else if (target.name().equals("integ") && call.arguments().size() == 4) {
            return overDummy(call.arguments(), place, wall);
        }
        return operators.apply(
                target.name(), call.arguments(), place, argument -> resolve(argument, place, wall), wall);
    }

    private ComplexExpr ownFunction(String name, List<Syntax> arguments, Place place) {
        List<Expr> operands = new ArrayList<>();
        for (Syntax argument : arguments) {
            operands.add(jumps.withoutImpulses(Builtins.real(name, resolve(argument, place, null))));
        }
        return ComplexExpr.of(OwnFunctions.call(problem, functions.indexOf(name), operands));
    }

    private ComplexExpr overDummy(List<Syntax> arguments, Place place, @Nullable Boundary wall) {
        if (!(arguments.get(1) instanceof Syntax.Name dummy) || isDeclared(dummy.name())) {
            throw new InvalidInputException(
                    place.at(arguments.get(1).offset()),
                    "the dummy of an integral needs a name of its own, as s in integ(u(x=s), s, 0, x)");
        }
        Expr from = Builtins.real("a limit", resolve(arguments.get(2), place, wall));
        Expr to = Builtins.real("a limit", resolve(arguments.get(3), place, wall));
        int level = dummies.size();
        symbols.put(dummy.name(), ComplexExpr.of(DummyIntegral.variable(level)));
        dummies.add(dummy.name());
        try {
            return resolve(arguments.getFirst(), place, wall)
                    .map(part -> DummyIntegral.of(
                            jumps.withoutImpulses(part),
                            level,
                            from,
                            to,
                            openScale(),
                            coordinates.axes().bases()));
        } finally {
            symbols.remove(dummies.removeLast());
        }
    }

    /** Returns the greatest scale of an unbounded axis, or 1. */
    private double openScale() {
        return coordinates.axes().traits().stream()
                .filter(AxisTraits::isUnbounded)
                .mapToDouble(traits -> traits.basis().scale())
                .max()
                .orElse(1);
    }

    /** Returns whether a call has the form {@code f(walls)}. */
    boolean isWalls(Syntax.Call call) {
        return call.arguments().size() == 1
                && call.arguments().getFirst() instanceof Syntax.Name name
                && name.name().equals("walls")
                && !isDeclared("walls");
    }

    /** A position that holds parameters must stay on its wall only if the value depends on which way that faces. */
    private ComplexExpr onMovableWall(Syntax target, Place place, Boundary wall, Expr position) {
        ComplexExpr value = resolve(target, place, wall);
        if (!value.equals(resolve(target, place, new Boundary(wall.axis(), wall.position(), -wall.outward())))) {
            assumptions.add(
                    Assumption.onWall(coordinates.axes(), wall, position, place, "dn has a direction only on a wall"));
        }
        return value;
    }

    private ComplexExpr atPoint(Syntax.Call call, Place place, @Nullable Boundary outer) {
        Map<Integer, Expr> positions = new LinkedHashMap<>();
        List<Boundary> walls = new ArrayList<>();
        List<Boundary> movable = new ArrayList<>();
        for (Syntax argument : call.arguments()) {
            Place here = place.at(argument.offset());
            if (!(argument instanceof Syntax.Binding binding)) {
                throw new InvalidInputException(here, "name the axis of each coordinate, as in u(x=0, y=1)");
            }
            int axis = operators.axis(binding.name(), here);
            Extent extent = coordinates.axes().extents().get(axis);
            Expr position = extent.toPlanned(Builtins.real("a position", resolve(binding.value(), place, outer)));
            boolean mayMove = Dummies.areIn(position)
                    && (call.arguments().size() == 1
                            || (position.axes() & ~(1 << axis) & ((1 << Orders.AXES) - 1)) == 0);
            if ((position.axes() != 0 && !mayMove) || position.has(Expr.UNKNOWN)) {
                throw new InvalidInputException(here, "a position must not depend on the axes or on the unknowns");
            } else if (positions.put(axis, position) != null) {
                throw new InvalidInputException(here, "'" + binding.name() + "' is given twice");
            }
            if (extent.moves()) {
                assumptions.add(MovingRanges.inside(coordinates.axes(), axis, position, here));
            }
            operators.wallAt(axis, position, parameters, here).ifPresent((position.isNumber() ? walls : movable)::add);
        }
        ComplexExpr value = walls.isEmpty() && movable.size() == 1
                ? onMovableWall(
                        call.target(),
                        place,
                        movable.getFirst(),
                        Objects.requireNonNull(positions.get(movable.getFirst().axis())))
                : resolve(call.target(), place, walls.size() == 1 ? walls.getFirst() : outer);
        for (Map.Entry<Integer, Expr> position : positions.entrySet()) {
            value = value.map(part -> jumps.at(part, position.getKey(), position.getValue()));
        }
        return value;
    }
}
