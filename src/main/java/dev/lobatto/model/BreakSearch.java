package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Parser;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Sweep;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the breaks of an axis whose size is automatic: the fixed places where a known function in an equation switches. */
public final class BreakSearch {
    private static final List<String> SWITCHING =
            List.of("heaviside", "sign", "abs", "min", "max", "delta", "floor", "ceil", "mod");

    /** Each member of a sweep pays for the breaks of all, so a jump that it moves may have only so many places. */
    private static final int MOST_SWEPT = 256;

    private BreakSearch() {}

    /**
     * Returns the problem with more breaks on one axis, if there are any.
     *
     * @param eigenvalue its name, if there is one
     * @param sweep whose members each get the breaks that they need, unless they are too many
     * @param continued the parameter of a continuation; a place that moves with it is not fixed
     */
    public static Optional<Problem> broken(
            Problem problem, @Nullable String eigenvalue, @Nullable Sweep sweep, @Nullable String continued) {
        boolean open = false;
        for (Basis basis : problem.axes().values()) {
            open |= isOpen(basis);
        }
        if (!open || !namesSwitch(problem)) {
            return Optional.empty();
        }
        try {
            return search(problem, eigenvalue, sweep, continued);
        } catch (InvalidInputException _) {
            // Planning meets the same fault, and reports it.
            return Optional.empty();
        }
    }

    private static boolean isOpen(Basis basis) {
        return basis.size().isEmpty() && AxisTraits.of(basis).takesBreaks();
    }

    private static boolean namesSwitch(Problem problem) {
        String text = String.join(" ", problem.equations())
                + String.join(" ", problem.definitions().values());
        for (String name : SWITCHING) {
            if (text.contains(name)) {
                return true;
            }
        }
        return false;
    }

    private static Optional<Problem> search(
            Problem problem, @Nullable String eigenvalue, @Nullable Sweep sweep, @Nullable String continued) {
        Resolver resolver = new Resolver(problem, MovingRanges.extents(problem), true);
        boolean complex = problem.isComplex() || eigenvalue != null;
        Model.declareUnknowns(problem, complex, resolver);
        Parameters parameters = new Parameters(problem, resolver);
        KnownFields.declare(problem, resolver);
        if (eigenvalue != null) {
            resolver.declare(
                    eigenvalue,
                    ComplexExpr.of(Expr.of(new Head.Parameter(parameters.names().size()))));
        }
        KnownJumps jumps = resolver.jumps();
        List<Row> equations = new RowReader(problem, resolver, complex, null).equations();
        Set<Expr> cusps = new HashSet<>();
        Set<Expr> seen = new HashSet<>();
        equations.forEach(row -> addCusps(row.expr(), seen, cusps));
        List<Expr> switches = equations.stream()
                .flatMap(row -> jumps.switches(row.expr()).stream())
                .distinct()
                .filter(jump -> jumps.isHeld(jump) || !cusps.contains(jump))
                .toList();
        // On three axes, only the solvers of a plain box take every system.
        if (problem.axes().size() == Orders.AXES
                && problem.unknowns().size() > 1
                && Integer.bitCount(resolver.coordinates().axes().with(AxisTraits::couplesModes)) == Orders.AXES
                && switches.stream().noneMatch(jumps::isHeld)) {
            return Optional.empty();
        }
        List<String> names = List.copyOf(problem.axes().keySet());

        for (int axis = 0; axis < names.size(); axis++) {
            Basis basis = resolver.coordinates().axes().bases().get(axis);
            int along = axis;
            List<Double> places = switches.stream()
                    .filter(jump -> isOpen(basis) && jump.variesAlong(along))
                    .flatMap(jump -> places(jump, jumps, parameters, sweep, continued).stream())
                    .filter(place -> !place.isNaN() && Breaks.indexAt(basis, place) < 0)
                    .toList();
            if (!places.isEmpty()) {
                double[] breaks = Breaks.merged(
                        basis,
                        Stream.concat(basis.breaks().stream(), places.stream()).toList());
                return Optional.of(problem.toBuilder()
                        .axis(names.get(axis), basis.withBreaks(breaks))
                        .build());
            }
        }
        return Optional.empty();
    }

    /** Adds the switch of each abs under a root or a logarithm. No break makes that smooth, and one would hide its error. */
    private static void addCusps(Expr node, Set<Expr> seen, Set<Expr> cusps) {
        if (!seen.add(node)) {
            return;
        }
        for (int i = 0; i < node.arguments().size(); i++) {
            Expr argument = node.arguments().get(i);
            boolean root = node.isProduct()
                    ? node.weight(i) != Math.rint(node.weight(i))
                    : node.head().equals(Function.LOG);
            if (root && argument.head().equals(Function.ABS)) {
                cusps.add(KnownJumps.switchOf(argument));
            }
            addCusps(argument, seen, cusps);
        }
    }

    /** A jump that is differentiated needs its break; a value that moves it is then refused by name. */
    private static List<Double> places(
            Expr jump, KnownJumps jumps, Parameters parameters, @Nullable Sweep sweep, @Nullable String continued) {
        Set<String> reached = parameters.reachedFrom(jump);
        List<Double> own = jumps.isHeld(jump) ? jumps.places(jump) : List.of();
        if (continued != null && reached.contains(Parser.canonical(continued))) {
            return own;
        } else if (sweep == null
                || sweep.names().stream().map(Parser::canonical).noneMatch(reached::contains)) {
            return jumps.places(jump);
        }
        Set<Expr> distinct = new HashSet<>();
        Set<Double> all = new HashSet<>(own);
        for (int member = 0; member < sweep.size() && all.size() <= MOST_SWEPT; member++) {
            double[] values = parameters.values(sweep.parameters(member));
            if (distinct.add(Parameters.substitute(jump, values))) {
                all.addAll(jumps.places(jump, values));
            }
        }
        return all.size() <= MOST_SWEPT ? List.copyOf(all) : own;
    }
}
