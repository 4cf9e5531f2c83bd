package dev.lobatto.discrete.grid;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The linear span of some numbered polynomials, in echelon form. Of those that are dependent, the earlier are used. */
final class Span {
    /** A polynomial that holds no pivot of the earlier ones, and the members that it is made of. */
    private record Reduced(Monomial pivot, Polynomial value, Map<Integer, Double> members) {}

    private final List<Reduced> echelon = new ArrayList<>();

    /** Returns a polynomial as weights of the members. One that is not in the span joins it under a number. */
    Map<Integer, Double> include(Polynomial polynomial, int number) {
        Map<Integer, Double> members = new LinkedHashMap<>();
        Polynomial rest = reduce(polynomial, members);
        Monomial pivot = null;
        double largest = 0;
        for (Map.Entry<Monomial, Double> term : rest.weights.entrySet()) {
            if (pivot == null || Math.abs(term.getValue()) > largest) {
                pivot = term.getKey();
                largest = Math.abs(term.getValue());
            }
        }
        if (pivot == null) {
            return members;
        }
        members.replaceAll((_, weight) -> -weight);
        members.put(number, 1.0);
        echelon.add(new Reduced(pivot, rest, members));
        return Map.of(number, 1.0);
    }

    /** Returns a polynomial as weights of the members, or null if it is not in the span. */
    @Nullable
    Map<Integer, Double> express(Polynomial polynomial) {
        Map<Integer, Double> members = new LinkedHashMap<>();
        return reduce(polynomial, members).isZero() ? members : null;
    }

    private Polynomial reduce(Polynomial polynomial, Map<Integer, Double> members) {
        Polynomial rest = new Polynomial().add(polynomial, 1);
        for (Reduced row : echelon) {
            Double weight = rest.weights.get(row.pivot);
            if (weight != null) {
                double multiple = weight / row.value.weights.getOrDefault(row.pivot, 1.0);
                rest.add(row.value, -multiple).weights.remove(row.pivot);
                for (Map.Entry<Integer, Double> member : row.members.entrySet()) {
                    Polynomial.accumulate(members, member.getKey(), multiple * member.getValue());
                }
            }
        }
        return rest;
    }
}
