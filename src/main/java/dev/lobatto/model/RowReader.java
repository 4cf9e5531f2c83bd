package dev.lobatto.model;

import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Parser;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Syntax;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the equations, conditions, starts and reports of a problem, and checks what each may hold. */
final class RowReader {
    private final Problem problem;
    private final Resolver resolver;
    private final boolean complex;
    private final @Nullable Head eigenvalue;
    private final List<String> axes;

    /** {@code eigenvalue} is the symbol of the real part of one, if there is one. */
    RowReader(Problem problem, Resolver resolver, boolean complex, @Nullable Head eigenvalue) {
        this.eigenvalue = eigenvalue;
        this.problem = problem;
        this.resolver = resolver;
        this.complex = complex;
        this.axes = resolver.coordinates().axes().names();
    }

    List<Row> equations() {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < problem.equations().size(); i++) {
            Place place = new Place("equations[" + i + "]", problem.equations().get(i), -1);
            ComplexExpr residual = residual(Parser.equation(place), place, null);
            add(rows, residual, place);
            if ((residual.re().axes() | residual.im().axes()) != (1 << axes.size()) - 1) {
                throw new InvalidInputException(
                        place,
                        "this does not hold a field on the whole domain; if it is a condition, move it to 'conditions'");
            }
        }
        if (problem.equations().size() != problem.unknowns().size()) {
            throw new InvalidInputException(
                    "equations",
                    "each unknown needs one equation, but the unknowns number "
                            + problem.unknowns().size() + " and the equations "
                            + problem.equations().size());
        }
        return rows;
    }

    List<Row> conditions() {
        List<Row> rows = new ArrayList<>();
        for (int i = 0; i < problem.conditions().size(); i++) {
            Place place =
                    new Place("conditions[" + i + "]", problem.conditions().get(i), -1);
            Syntax syntax = Parser.equation(place);
            if (!namesWalls(syntax)) {
                add(rows, onItsWall(resolver.outsideEquations(residual(syntax, place, null), place), place), place);
                continue;
            }
            List<Boundary> walls = resolver.coordinates().walls();
            if (walls.isEmpty()) {
                throw new InvalidInputException(
                        place,
                        "there are no walls, since every axis is periodic; drop the condition or change the basis");
            }
            for (Boundary wall : walls) {
                add(rows, wall.restrict(resolver.outsideEquations(residual(syntax, place, wall), place)), place);
            }
        }
        return rows;
    }

    private ComplexExpr residual(Syntax syntax, Place place, @Nullable Boundary wall) {
        return eigenvalue == null
                ? resolver.resolve(syntax, place, wall)
                : Denominators.cleared(resolver, eigenvalue, syntax, place, wall);
    }

    private boolean namesWalls(Syntax syntax) {
        if (syntax instanceof Syntax.Call call) {
            return resolver.isWalls(call)
                    || namesWalls(call.target())
                    || call.arguments().stream().anyMatch(this::namesWalls);
        } else if (syntax instanceof Syntax.Chain chain) {
            return namesWalls(chain.first()) || chain.links().stream().anyMatch(link -> namesWalls(link.operand()));
        } else if (syntax instanceof Syntax.Power power) {
            return namesWalls(power.base()) || namesWalls(power.exponent());
        }
        return syntax instanceof Syntax.Negation negation && namesWalls(negation.operand());
    }

    /** In {@code u(x=0) = x + y}, x takes the position at which the unknowns are taken. */
    private ComplexExpr onItsWall(ComplexExpr residual, Place place) {
        ComplexExpr result = residual;
        for (int axis = 0; axis < axes.size(); axis++) {
            Set<Expr> positions = new LinkedHashSet<>();
            boolean varies = result.re().variesAlong(axis) || result.im().variesAlong(axis);
            if (!varies
                    || collectPositions(result.re(), axis, positions)
                    || collectPositions(result.im(), axis, positions)) {
                continue;
            } else if (positions.size() != 1) {
                throw new InvalidInputException(
                        place,
                        "it is not clear which value of '" + axes.get(axis) + "' is meant here; write the number");
            }
            result = Boundary.restrict(result, axis, positions.iterator().next());
        }
        return result;
    }

    /** Collects the positions of the unknowns along an axis, and returns whether one of them varies along it. */
    private static boolean collectPositions(Expr e, int axis, Set<Expr> positions) {
        boolean free = false;
        for (Expr node : Rewriter.nodes(e, Expr.UNKNOWN)) {
            if (node.head() instanceof Jet jet && jet.isPinned(axis)) {
                positions.add(node.arguments().get(jet.pinIndex(axis)));
            }
            free |= node.head() instanceof Jet && node.variesAlong(axis);
        }
        return free;
    }

    private void add(List<Row> rows, ComplexExpr residual, Place place) {
        if (!residual.re().has(Expr.UNKNOWN) && !residual.im().has(Expr.UNKNOWN)) {
            throw new InvalidInputException(place, "this holds no unknown");
        }
        for (Expr part : complex ? List.of(residual.re(), residual.im()) : List.of(residual.re())) {
            for (Expr node : Rewriter.nodes(part, Expr.UNKNOWN)) {
                if (node.head() instanceof Jet && node.has(Expr.TIME)) {
                    throw new InvalidInputException(place, "a position that moves with t is allowed in a report only");
                }
            }
            if (part.has(Expr.NOISE)) {
                throw new InvalidInputException(
                        place, "noise(...) is for starts; it has no value between the grid points");
            } else if (!part.isZero()) {
                rows.add(new Row(part, place));
            }
        }
    }

    Map<String, Row> starts() {
        Map<String, Row> starts = new LinkedHashMap<>();
        problem.initials().forEach((typed, text) -> {
            Place place = new Place("initial." + typed, text, -1);
            String name = Parser.canonical(typed.replace(" ", ""));
            ComplexExpr value = resolver.expression(place);
            if (value.re().has(Expr.UNKNOWN) || value.im().has(Expr.UNKNOWN)) {
                throw new InvalidInputException(
                        place, "an initial value cannot hold an unknown; name the shared part under [define]");
            } else if (complex) {
                starts.put("re(" + name + ")", new Row(value.re(), place));
                starts.put("im(" + name + ")", new Row(value.im(), place));
            } else {
                starts.put(name, new Row(value.re(), place));
            }
        });
        return starts;
    }

    ComplexExpr report(Place place) {
        ComplexExpr value = resolver.expression(place);
        int free = value.re().axes() | value.im().axes();
        if (free != 0) {
            String axis = axes.get(Integer.numberOfTrailingZeros(free));
            throw new InvalidInputException(
                    place,
                    "a report is one number, but this varies along " + axis + "; take it at a point, as in u(" + axis
                            + "=0), or use mean, integ, norm or max");
        }
        return value;
    }

    /** Resolves every definition, so that a slip in an unused one is found too. */
    void checkDefinitions() {
        List<Boundary> walls = resolver.coordinates().walls();
        for (String name : problem.definitions().keySet()) {
            Syntax use = new Syntax.Name(Parser.canonical(name), 0);
            if (!resolver.isUsedUnderAnIntegral(Parser.canonical(name))) {
                resolver.resolve(use, Place.of("define." + name), walls.isEmpty() ? null : walls.getFirst());
            }
        }
    }
}
