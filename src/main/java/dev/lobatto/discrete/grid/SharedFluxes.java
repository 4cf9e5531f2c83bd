package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Rows as sums of derivatives of linearly independent fluxes, each of which is transformed once for all its uses. */
public final class SharedFluxes {
    /** A weight times a derivative of one of the fluxes. */
    record Use(int flux, Orders derivative, double weight) {}

    final List<Polynomial> fluxes = new ArrayList<>();
    final List<List<Symmetry>> symmetries = new ArrayList<>();

    /** By block. */
    final Map<Integer, List<Use>> rows = new LinkedHashMap<>();

    /** Takes for some blocks their fluxes, by the derivative that is taken of each. */
    SharedFluxes(Structure structure, Map<Integer, Map<Orders, Polynomial>> given) {
        Map<List<Symmetry>, Span> spans = new HashMap<>();
        for (Map.Entry<Integer, Map<Orders, Polynomial>> row : given.entrySet()) {
            List<Use> uses = new ArrayList<>();
            for (Map.Entry<Orders, Polynomial> flux : row.getValue().entrySet()) {
                List<Symmetry> own = new ArrayList<>();
                for (Symmetry symmetry : structure.blocks().get(row.getKey()).symmetries()) {
                    own.add(symmetry.derivative(flux.getKey().along(own.size())));
                }
                Map<Integer, Double> weights =
                        spans.computeIfAbsent(own, _ -> new Span()).include(flux.getValue(), fluxes.size());
                if (weights.containsKey(fluxes.size())) {
                    fluxes.add(flux.getValue());
                    symmetries.add(own);
                }
                for (Map.Entry<Integer, Double> weight : weights.entrySet()) {
                    uses.add(new Use(weight.getKey(), flux.getKey(), weight.getValue()));
                }
            }
            if (!uses.isEmpty()) {
                rows.put(row.getKey(), uses);
            }
        }
    }

    /** No rows. */
    public SharedFluxes() {}

    /** Returns the number of transforms to and from the grid. */
    public int transforms() {
        Set<Expr> inputs = new HashSet<>();
        for (Polynomial flux : fluxes) {
            for (Monomial term : flux.weights.keySet()) {
                for (Jet jet : term.jets()) {
                    inputs.add(Expr.of(jet));
                }
                for (Expr node : Rewriter.nodes(term.factor(), Expr.STATE)) {
                    if (node.head() instanceof Jet) {
                        inputs.add(node);
                    }
                }
            }
        }
        return inputs.size() + fluxes.size();
    }

    /** Returns whether a flux holds a variable. */
    public boolean holds(int variable) {
        return fluxes.stream()
                .flatMap(flux -> Rewriter.jets(flux.toExpr()).stream())
                .anyMatch(jet -> jet.variable() == variable);
    }
}
