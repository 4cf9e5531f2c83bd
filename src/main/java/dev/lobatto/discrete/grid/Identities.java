package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Partition;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The linear constraints with constant coefficients, as rules that replace one derivative of a field, and all that are
 * taken of it: dx(u) by -dy(v) under a divergence, or w by lap(psi) under a definition. Polynomials that have the same
 * {@link #reduce remainder} are equal wherever the constraints hold.
 */
final class Identities {
    /**
     * What a derivative stands for.
     *
     * @param offset whether the two may differ by a constant, so that only their derivatives are equal
     */
    private record Rule(Jet jet, Polynomial value, boolean offset) {
        boolean isDefinition() {
            return jet.orders().total() == 0;
        }
    }

    /** By variable. No rule leads back to its own variable, so replacing comes to an end. */
    private final Map<Integer, Rule> rules = new LinkedHashMap<>();

    private final Partition vectors;

    /** Takes for each block what vanishes at every state, or zero. */
    Identities(Structure structure, List<Expr> constraints) {
        vectors = new Partition(structure.variables().size());
        for (int block = 0; block < constraints.size(); block++) {
            admit(structure, block, constraints.get(block));
        }
    }

    private void admit(Structure structure, int block, Expr constraint) {
        Polynomial whole = Polynomial.of(constraint, structure.model().allAxes());
        if (whole == null || whole.degree() != 1) {
            return;
        }
        Block own = structure.blocks().get(block);
        Polynomial linear = new Polynomial();
        boolean constant = structure.gauges().stream().anyMatch(gauge -> gauge.equation() == block);
        boolean feelsConstants = false;
        for (Map.Entry<Monomial, Double> term : whole.weights.entrySet()) {
            List<Jet> jets = term.getKey().jets();
            // Among sines a constant is a series that is cut short, whose derivatives do not vanish.
            if (jets.isEmpty() && own.symmetries().stream().allMatch(Symmetry::holdsConstants)) {
                constant = true;
            } else if (!jets.isEmpty() && structure.matches(jets.getFirst(), own)) {
                linear.add(term.getKey(), term.getValue());
                feelsConstants |= jets.getFirst().orders().total() == 0;
            } else {
                return;
            }
        }
        Rule best = null;
        for (Map.Entry<Monomial, Double> term : linear.weights.entrySet()) {
            Jet jet = term.getKey().jets().getFirst();
            Polynomial value = new Polynomial().add(linear, -1 / term.getValue());
            value.weights.remove(term.getKey());
            if (term.getKey().factor().equals(Expr.ONE)
                    && !rules.containsKey(jet.variable())
                    && !leadsTo(value, jet.variable())
                    && (best == null || rank(structure, jet) < rank(structure, best.jet))) {
                // A sum of derivatives has no mean, so a constant beside it alone is zero.
                best = new Rule(jet, value, constant && feelsConstants);
            }
        }
        if (best != null) {
            rules.put(best.jet.variable(), best);
            for (Monomial other : best.value.weights.keySet()) {
                if (!best.isDefinition()) {
                    vectors.join(best.jet.variable(), other.jets().getFirst().variable());
                }
            }
        }
    }

    /** The lowest derivative is replaced, and of equals one that evolves. */
    private static int rank(Structure structure, Jet jet) {
        return 2 * jet.orders().total() + (structure.roles().isDifferential(jet.variable()) ? 0 : 1);
    }

    private boolean leadsTo(Polynomial value, int variable) {
        for (Monomial term : value.weights.keySet()) {
            int own = term.jets().getFirst().variable();
            Rule rule = rules.get(own);
            if (own == variable || (rule != null && leadsTo(rule.value, variable))) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether some field is given outright by others. */
    boolean hasDefinitions() {
        return rules.values().stream().anyMatch(Rule::isDefinition);
    }

    /** Returns a number that the fields under one divergence share. */
    int vectorOf(Jet jet) {
        return vectors.find(jet.variable());
    }

    /** Returns what is left once every rule has been applied, with or without those that define a field. */
    Polynomial reduce(Polynomial polynomial, boolean definitions) {
        Polynomial rest = new Polynomial();
        for (Map.Entry<Monomial, Double> term : polynomial.weights.entrySet()) {
            rest.add(reduce(term.getKey(), definitions), term.getValue());
        }
        return rest;
    }

    private Polynomial reduce(Monomial monomial, boolean definitions) {
        for (int place = 0; place < monomial.jets().size(); place++) {
            Jet jet = monomial.jets().get(place);
            Rule rule = rules.get(jet.variable());
            if (rule != null
                    && (definitions || !rule.isDefinition())
                    && holds(jet.orders(), rule.jet.orders())
                    && !(rule.offset && jet.equals(rule.jet))) {
                List<Jet> others = new ArrayList<>(monomial.jets());
                others.remove(place);
                Polynomial value = rule.value.derivative(less(jet.orders(), rule.jet.orders()));
                return reduce(value.times(Polynomial.of(new Monomial(monomial.factor(), others), 1)), definitions);
            }
        }
        return Polynomial.of(monomial, 1);
    }

    /**
     * Returns the products that a divergence ties to a given one, whose derivatives must all stand on its first field:
     * for u v with one along y, u u with one along x.
     */
    List<Monomial> relatives(Monomial gathered) {
        List<Monomial> relatives = new ArrayList<>();
        Orders orders = gathered.orders();
        for (Rule rule : rules.values()) {
            List<Jet> tied = new ArrayList<>(List.of(rule.jet));
            rule.value.weights.keySet().forEach(term -> tied.add(term.jets().getFirst()));
            for (int place = 0; !rule.isDefinition() && place < gathered.jets().size(); place++) {
                for (Jet own : tied) {
                    if (own.variable() == gathered.jets().get(place).variable() && holds(orders, own.orders())) {
                        for (Jet other : tied) {
                            Monomial changed = gathered.with(place, other);
                            relatives.add(
                                    gather(changed, less(orders, own.orders()).plus(other.orders())));
                        }
                    }
                }
            }
        }
        return relatives;
    }

    /** Returns the product of the same fields in which the first takes the given derivative, and the others none. */
    static Monomial gather(Monomial monomial, Orders orders) {
        List<Jet> jets = new ArrayList<>();
        for (Jet jet : monomial.jets()) {
            jets.add(jet.withOrders(Orders.NONE));
        }
        List<Jet> sorted = Monomial.of(monomial.factor(), jets).jets();
        sorted.set(0, sorted.getFirst().withOrders(orders));
        return new Monomial(monomial.factor(), sorted);
    }

    /** Returns whether one derivative is a derivative of another. */
    static boolean holds(Orders whole, Orders part) {
        return whole.along(0) >= part.along(0) && whole.along(1) >= part.along(1) && whole.along(2) >= part.along(2);
    }

    static Orders less(Orders whole, Orders part) {
        return new Orders(whole.packed() - part.packed());
    }
}
