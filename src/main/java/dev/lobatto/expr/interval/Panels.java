package dev.lobatto.expr.interval;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.numerics.Tolerances;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * A range cut into panels on each of which some known functions are smooth and slow: {@link #GAUSS_POINTS} points in each
 * panel see all that they do, and integrate them to rounding. The panels are found by bisection in interval arithmetic, so no
 * pulse, layer or lattice is too narrow to be found.
 *
 * @param edges rising, with both ends of the range
 * @param breaks those edges, the ends included, at which a function jumps, kinks or is singular
 * @param complete false if the functions need more panels than were allowed, so that some of these are too long
 */
public record Panels(double[] edges, double[] breaks, boolean complete) {
    /** The points of a Gauss rule that suffice for one panel. */
    public static final int GAUSS_POINTS = 20;

    /** Near zero, where doubles crowd, a break is located to this part of the range. */
    private static final double FINEST_SHARE = 0x1p-64;

    /** Elsewhere it is located to this many doubles. */
    private static final int FINEST_ULPS = 8;

    /** The values that the symbols other than the variable may take. */
    public interface Symbols {
        /** Returns the range of a coordinate or of the time, or the value of a parameter. */
        Interval range(Head symbol);

        /** Returns the share of its peak below which the tail of a pulse or a layer is not followed. */
        default double negligibleTail() {
            return Tolerances.EPSILON;
        }

        /** Returns whether a jump or a pole whose place varies over these ranges is let pass, since no edge could hold it. */
        default boolean movesZeros() {
            return true;
        }
    }

    /** Returns the largest parts of expressions that are formulas without unknowns or data, and hold a variable. */
    public static List<Expr> knownParts(List<Expr> expressions, Head variable) {
        Set<Expr> parts = new LinkedHashSet<>();
        Map<Expr, Boolean> seen = new HashMap<>();
        expressions.stream().filter(e -> collect(e, variable, seen, parts)).forEach(parts::add);
        parts.removeIf(part -> !Smoothness.varies(part, variable) || part.head().equals(variable));
        return List.copyOf(parts);
    }

    /** Returns whether a node is a formula; if it is not, notes those of its arguments that are. */
    private static boolean collect(Expr node, Head variable, Map<Expr, Boolean> seen, Set<Expr> parts) {
        Boolean formula = seen.get(node);
        if (formula == null) {
            List<Expr> known = node.arguments().stream()
                    .filter(part -> collect(part, variable, seen, parts))
                    .toList();
            Head head = node.head();
            formula = known.size() == node.arguments().size()
                    && !node.has(Expr.NOISE | Expr.REDUCTION | Expr.DEFERRED)
                    && !(head instanceof Jet || head instanceof Head.Sampled || head.equals(Function.SCRAMBLE));
            if (!formula && Smoothness.varies(node, variable)) {
                // A factor keeps its power, which is where a pole is.
                boolean powers = node.isProduct();
                known.forEach(part -> parts.add(
                        powers ? part.power(node.weight(node.arguments().indexOf(part))) : part));
            }
            seen.put(node, formula);
        }
        return formula;
    }

    /**
     * Cuts a range.
     *
     * @param functions as {@link #knownParts} gives them
     * @param variable a coordinate or the time
     * @param first finite, rising edges to start from: the two ends, or more if the range spans many scales
     * @param most about how many panels are allowed
     */
    public static Panels of(List<Expr> functions, Head variable, double[] first, Symbols symbols, int most) {
        Bisection bisection =
                new Bisection(functions, new Smoothness(variable, symbols), FINEST_SHARE * (first[1] - first[0]), most);
        TreeSet<Double> breaks = new TreeSet<>();
        Panels panels = bisection.cut(first, breaks);
        // The search for a jump leaves ever shorter panels around it, which are not needed once it is an edge.
        return breaks.isEmpty() || !panels.complete() ? panels : bisection.cut(first, breaks);
    }

    private record Bisection(List<Expr> functions, Smoothness smoothness, double floor, int most) {
        /** Cuts level by level, so that a peak is seen before its tails are judged. It adds the breaks that it finds. */
        Panels cut(double[] first, TreeSet<Double> breaks) {
            TreeSet<Double> edges = new TreeSet<>(breaks);
            Arrays.stream(first).forEach(edge -> edges.add(edge + 0.0));
            List<Interval> open = new ArrayList<>();
            edges.headSet(edges.last())
                    .forEach(edge -> open.add(
                            new Interval(edge, edges.tailSet(edge, false).first())));
            List<Interval> shortest = new ArrayList<>();
            while (!open.isEmpty() && edges.size() <= most) {
                List<Interval> level = List.copyOf(open);
                open.clear();
                for (Interval piece : level) {
                    boolean slow = smoothness.isSlow(functions, inside(piece, breaks));
                    if (!slow && piece.width() <= finest(piece.middle())) {
                        shortest.add(piece);
                    } else if (!slow) {
                        edges.add(piece.middle());
                        open.add(new Interval(piece.low(), piece.middle()));
                        open.add(new Interval(piece.middle(), piece.high()));
                    }
                }
            }
            if (breaks.isEmpty()) {
                addBreaks(shortest, breaks);
            }
            return new Panels(array(edges), array(breaks), open.isEmpty());
        }

        private double finest(double position) {
            return Math.max(floor, FINEST_ULPS * Math.ulp(position));
        }

        /** Returns a piece without the doubt about where its breaks are. */
        private Interval inside(Interval piece, Set<Double> breaks) {
            double low = piece.low() + (breaks.contains(piece.low()) ? 4 * finest(piece.low()) : 0);
            double high = piece.high() - (breaks.contains(piece.high()) ? 4 * finest(piece.high()) : 0);
            return low < high ? new Interval(low, high) : Interval.of(piece.middle());
        }

        /** Each run of shortest pieces holds one break, which is put at its number with the fewest digits. */
        private void addBreaks(List<Interval> shortest, Set<Double> breaks) {
            shortest.sort(Comparator.comparingDouble(Interval::low));
            for (int i = 0; i < shortest.size(); ) {
                Interval run = shortest.get(i++);
                while (i < shortest.size() && shortest.get(i).low() <= run.high() + 4 * finest(run.high())) {
                    run = run.hull(shortest.get(i++));
                }
                double place = 0;
                for (int digits = 1; !run.contains(place); digits++) {
                    place = new BigDecimal(run.middle(), new MathContext(digits)).doubleValue();
                }
                breaks.add(place);
            }
        }

        private static double[] array(Set<Double> numbers) {
            return numbers.stream().mapToDouble(Double::doubleValue).toArray();
        }
    }
}
