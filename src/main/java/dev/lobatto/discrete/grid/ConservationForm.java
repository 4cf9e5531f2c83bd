package dev.lobatto.discrete.grid;

import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes a polynomial P as a sum of c D(m) modulo the {@link Identities}, where each D is a derivative and each m a product
 * of plainer derivatives than P holds. Every D(m) with the fields and the orders of a term of P is multiplied out and
 * reduced, the plainest m first, and the c solve a linear system. So u.grad(T) becomes div(u T) where div(u) = 0, and the
 * Jacobian of psi and lap(psi) becomes second derivatives of products of the slopes of psi (Basdevant, 1983).
 *
 * @param definitions whether a field that is defined by others is replaced by them
 * @param level the order of the derivatives that count as plainest
 */
record ConservationForm(Identities identities, boolean definitions, int level) {
    /** Terms of a higher order, or with more candidates, would take longer to search than a short run does. */
    private static final int HIGHEST_ORDER = 6;

    private static final int MOST_CANDIDATES = 600;

    private record Candidate(Orders outer, Monomial flux) {}

    /** Returns other fluxes with the same sum, by the derivative that is taken of each; null if none are plainer. */
    @Nullable
    Map<Orders, Polynomial> of(Map<Orders, Polynomial> written) {
        Polynomial expanded = new Polynomial();
        for (Map.Entry<Orders, Polynomial> flux : written.entrySet()) {
            for (Monomial term : flux.getValue().weights.keySet()) {
                if (term.orders().total() + flux.getKey().total() > HIGHEST_ORDER) {
                    return null;
                }
            }
            expanded.add(flux.getValue().derivative(flux.getKey()), 1);
        }
        Polynomial target = identities.reduce(expanded, definitions);
        List<Candidate> candidates = candidates(target);
        Span span = new Span();
        Map<Integer, Double> weights = span.express(target);
        for (int index = 0; weights == null && index < Math.min(candidates.size(), MOST_CANDIDATES); index++) {
            Candidate candidate = candidates.get(index);
            span.include(
                    identities.reduce(Polynomial.of(candidate.flux, 1).derivative(candidate.outer), definitions),
                    index);
            weights = span.express(target);
        }
        if (weights == null) {
            return null;
        }
        Map<Orders, Polynomial> fluxes = new LinkedHashMap<>();
        weights.forEach((index, weight) -> fluxes.computeIfAbsent(candidates.get(index).outer, _ -> new Polynomial())
                .add(candidates.get(index).flux, weight));
        return fluxes;
    }

    private List<Candidate> candidates(Polynomial target) {
        Set<Monomial> kinds = new LinkedHashSet<>();
        int furthest = 0;
        for (Monomial term : target.weights.keySet()) {
            if (term.orders().total() > HIGHEST_ORDER) {
                return List.of();
            }
            kinds.add(Identities.gather(term, term.orders()));
            furthest = Math.max(furthest, distance(term));
        }
        for (int round = 0; round < 2; round++) {
            for (Monomial kind : List.copyOf(kinds)) {
                kinds.addAll(identities.relatives(kind));
            }
        }
        List<Candidate> candidates = new ArrayList<>();
        for (Monomial kind : kinds) {
            Map<Monomial, Orders> found = new LinkedHashMap<>();
            distribute(kind, new ArrayList<>(), kind.orders(), furthest, found);
            found.forEach((flux, outer) -> candidates.add(new Candidate(outer, flux)));
        }
        candidates.sort(Comparator.comparingInt((Candidate each) -> distance(each.flux))
                .thenComparingInt(each -> -each.outer.total()));
        return candidates;
    }

    /** Shares out some of the derivatives among the fields that have none yet; those that are left stand outside. */
    private void distribute(Monomial kind, List<Jet> chosen, Orders left, int furthest, Map<Monomial, Orders> found) {
        if (chosen.size() == kind.jets().size()) {
            found.put(Monomial.of(kind.factor(), chosen), left);
            return;
        }
        for (int x = 0; x <= left.along(0); x++) {
            for (int y = 0; y <= left.along(1); y++) {
                for (int z = 0; z <= left.along(2); z++) {
                    if (Math.abs(x + y + z - level) < furthest) {
                        Orders own = Orders.NONE.plus(0, x).plus(1, y).plus(2, z);
                        chosen.add(kind.jets().get(chosen.size()).withOrders(own));
                        distribute(kind, chosen, Identities.less(left, own), furthest, found);
                        chosen.removeLast();
                    }
                }
            }
        }
    }

    private int distance(Monomial monomial) {
        int distance = 0;
        for (Jet jet : monomial.jets()) {
            distance = Math.max(distance, Math.abs(jet.orders().total() - level));
        }
        return distance;
    }
}
