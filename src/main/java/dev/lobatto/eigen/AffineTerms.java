package dev.lobatto.eigen;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Writes a matrix polynomial as T(lambda) = the sum of f(p) lambda^k M, where each f is a number that depends on the parameters
 * p. An operator M holds only those parameters that do not factor out, as the width of a well does not.
 *
 * <p>A complex row is known from its real part, since Im(T x) = Re(T (-i x)). So the operators have only the rows that stand in
 * the places of the real parts of the unknowns.
 */
final class AffineTerms {
    /** More terms than this cost more to plan than they save, and stay together. */
    private static final int MOST_TERMS = 24;

    /** The term {@code weight} lambda^{@code power} M, with an expression of M for every block. */
    record Summand(int power, Expr weight, List<Expr> rows) {}

    private final Map<Expr, Map<Expr, Expr>> seen = new HashMap<>();

    private AffineTerms() {}

    /** Splits the Taylor coefficients of a problem whose last two parameters are the eigenvalue. */
    static List<Summand> of(Structure structure, List<List<Expr>> terms) {
        int eigenvalue = structure.model().parameterCount() - 2;
        AffineTerms splitter = new AffineTerms();
        List<Summand> summands = new ArrayList<>();
        for (int power = 0; power < terms.size(); power++) {
            List<Expr> rows = new ArrayList<>();
            Map<Expr, List<Expr>> byWeight = new LinkedHashMap<>();
            for (Expr row : terms.get(power)) {
                int index = rows.size();
                rows.add(Rewriter.replace(
                        isKept(structure, structure.blocks().get(index)) ? row : Expr.ZERO,
                        Expr.PARAMETER,
                        node -> node.head() instanceof Head.Parameter(int at) && at >= eigenvalue ? Expr.ZERO : node));
                splitter.split(rows.getLast())
                        .forEach((weight, part) -> byWeight.computeIfAbsent(
                                        weight,
                                        _ -> new ArrayList<>(Collections.nCopies(
                                                structure.blocks().size(), Expr.ZERO)))
                                .set(index, part));
            }
            for (var term : (byWeight.size() > MOST_TERMS ? Map.of(Expr.ONE, rows) : byWeight).entrySet()) {
                if (!term.getValue().stream().allMatch(Expr::isZero)) {
                    summands.add(new Summand(power, term.getKey(), term.getValue()));
                }
            }
        }
        return summands;
    }

    /** Returns whether the operators have the rows of a block. */
    static boolean isKept(Structure structure, Block block) {
        return structure.variables().get(block.owner()).part() == Variable.Part.REAL;
    }

    private static boolean isNumberOfMember(Expr e) {
        return e.axes() == 0 && !e.has(Expr.UNKNOWN);
    }

    /** Returns for each weight what it multiplies. */
    private Map<Expr, Expr> split(Expr e) {
        Map<Expr, Expr> parts = seen.get(e);
        if (parts == null) {
            parts = splitNode(e);
            seen.put(e, parts);
        }
        return parts;
    }

    private Map<Expr, Expr> splitNode(Expr e) {
        if (!e.has(Expr.PARAMETER)) {
            return Map.of(Expr.ONE, e);
        } else if (isNumberOfMember(e)) {
            return e.isMultiple() ? Map.of(e.arguments().getFirst(), Expr.of(e.weight(0))) : Map.of(e, Expr.ONE);
        }
        Map<Expr, Expr> parts = new LinkedHashMap<>();
        if (e.isSum()) {
            // The numbers stay one weight, so that what cancels among them does so exactly.
            Map<Boolean, List<Expr>> kinds =
                    e.operands().stream().collect(Collectors.partitioningBy(AffineTerms::isNumberOfMember));
            parts.putAll(split(Expr.sum(kinds.getOrDefault(true, List.of()))));
            for (int i = 0; i < e.arguments().size(); i++) {
                double factor = e.weight(i);
                if (!isNumberOfMember(e.arguments().get(i))) {
                    split(e.arguments().get(i))
                            .forEach((weight, part) -> parts.merge(weight, part.times(factor), Expr::plus));
                }
            }
        } else if (e.isProduct() && e.arguments().size() > 1) {
            return e.operands().stream()
                    .map(this::split)
                    .reduce(AffineTerms::times)
                    .orElseThrow();
        } else if (e.head() instanceof Head.Integral) {
            split(e.arguments().getFirst()).forEach((weight, part) -> parts.put(weight, Expr.of(e.head(), part)));
        } else {
            parts.put(Expr.ONE, e);
        }
        return parts;
    }

    private static Map<Expr, Expr> times(Map<Expr, Expr> first, Map<Expr, Expr> second) {
        if (first.size() * second.size() > MOST_TERMS) {
            return Map.of(Expr.ONE, whole(first).times(whole(second)));
        }
        Map<Expr, Expr> product = new LinkedHashMap<>();
        first.forEach((f, a) -> second.forEach((g, b) -> product.merge(f.times(g), a.times(b), Expr::plus)));
        return product;
    }

    private static Expr whole(Map<Expr, Expr> parts) {
        return Expr.sum(parts.entrySet().stream()
                .map(part -> part.getKey().times(part.getValue()))
                .toList());
    }
}
