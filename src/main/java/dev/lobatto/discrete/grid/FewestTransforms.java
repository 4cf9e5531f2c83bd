package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Searches for the form of the explicit terms that takes the fewest transforms, where every axis is one of waves and so
 * any derivative of a flux is free. The products in each row are grouped by their fields, and each group stays as written
 * or takes a {@link ConservationForm}. A multiplier p with the terms G p takes up any G f in the rows, so f is chosen to
 * make one flux vanish.
 *
 * <p>The forms agree to rounding only if the constraints hold and the products are free of aliases. A product that the grid
 * does not take exactly, or that is not made of the sines or cosines of its row, stays as it was written.
 */
public final class FewestTransforms {
    private static final int LIVE = Expr.STATE | Expr.TIME;

    /**
     * The rows as a sum of three parts.
     *
     * @param rest for each block, what is not in the fluxes
     * @param absorbed what changes nothing but the multipliers
     */
    public record Form(List<Expr> rest, SharedFluxes fluxes, SharedFluxes absorbed) {}

    /** Some terms of a block, by the derivative that is taken of them. */
    private record Group(int block, Map<Orders, Polynomial> fluxes) {}

    /** One term of G. */
    private record Push(int block, Orders derivative, double weight) {}

    private record Trial(SharedFluxes fluxes, List<Group> absorbed, int transforms) {}

    private final Structure structure;
    private final Identities identities;
    private final int exactDegree;
    private final List<List<Push>> gradients = new ArrayList<>();
    private final List<Group> products = new ArrayList<>();
    private final List<Group> others = new ArrayList<>();

    private FewestTransforms(Structure structure, Identities identities, int exactDegree) {
        this.structure = structure;
        this.identities = identities;
        this.exactDegree = exactDegree;
    }

    /**
     * Returns the cheapest form; it has no fluxes unless they take fewer transforms than the rows do as they are.
     *
     * @param constraints for each block what vanishes at every state that the rows are taken at, or zero
     * @param gradients for each multiplier whose value is of no use, its terms in each block
     */
    public static Form find(Discretization on, List<Expr> rows, List<Expr> constraints, List<List<Expr>> gradients) {
        Structure structure = on.structure();
        Form unchanged = new Form(rows, new SharedFluxes(), new SharedFluxes());
        if (structure.walled() != 0 || on.dealias() == Solver.Dealias.NONE) {
            return unchanged;
        }
        int periodic = structure.model().axesWith(AxisTraits::isPeriodic);
        List<Expr> rest = new ArrayList<>(rows);
        Map<Integer, Map<Orders, Expr>> written = new LinkedHashMap<>();
        for (int block = 0; block < rows.size(); block++) {
            if (rows.get(block).has(LIVE) && !structure.blocks().get(block).condition()) {
                List<Expr> fixed = new ArrayList<>(rows.get(block).terms());
                fixed.removeIf(term -> term.has(LIVE));
                rest.set(block, Expr.sum(fixed));
                written.put(block, Fluxes.asWritten(rows.get(block).minus(rest.get(block)), periodic));
            }
        }
        boolean exact = on.dealias() == Solver.Dealias.EXACT;
        int usual = distinctTransforms(Fluxes.cheaper(List.copyOf(written.values()), exact ? periodic : 0, LIVE));
        Set<Integer> fields = new HashSet<>();
        rows.forEach(row -> Rewriter.jets(row).forEach(jet -> fields.add(jet.variable())));
        if (usual <= fields.size() + 1 || !holdsDerivatives(written)) {
            return unchanged;
        }
        FewestTransforms search =
                new FewestTransforms(structure, new Identities(structure, constraints), exact ? Integer.MAX_VALUE : 2);
        written.forEach(search::sort);
        gradients.forEach(search::admitGradient);
        Trial best = search.cheapest();
        return best.transforms < usual ? new Form(rest, best.fluxes, search.share(best.absorbed)) : unchanged;
    }

    private static boolean holdsDerivatives(Map<Integer, Map<Orders, Expr>> rows) {
        for (Map<Orders, Expr> row : rows.values()) {
            for (Map.Entry<Orders, Expr> flux : row.entrySet()) {
                if (isDifferentiated(flux.getKey(), flux.getValue())) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean isDifferentiated(Orders outer, Expr flux) {
        int order = outer.total();
        for (Jet jet : Rewriter.jets(flux)) {
            order += jet.orders().total();
        }
        return order > 0;
    }

    /** Counts once a flux that enters several rows under the same derivative. */
    private static int distinctTransforms(List<Map<Orders, Expr>> rows) {
        Set<List<Object>> distinct = new HashSet<>();
        int repeated = 0;
        for (Map<Orders, Expr> row : rows) {
            for (Map.Entry<Orders, Expr> flux : row.entrySet()) {
                Expr value = flux.getValue();
                Expr bare = value.isMultiple() ? value.arguments().getFirst() : value;
                repeated += distinct.add(List.of(flux.getKey().packed(), bare)) ? 0 : 1;
            }
        }
        return Fluxes.transforms(rows, LIVE) - repeated;
    }

    private void sort(int block, Map<Orders, Expr> row) {
        Map<List<Integer>, Group> byFields = new LinkedHashMap<>();
        Group other = new Group(block, new LinkedHashMap<>());
        row.forEach((outer, flux) -> {
            for (Expr term : flux.terms()) {
                Polynomial polynomial = isDifferentiated(outer, term)
                        ? Polynomial.of(term, structure.model().allAxes())
                        : null;
                if (polynomial == null || !isExact(polynomial, outer, block)) {
                    Expr bare = term.isMultiple() ? term.arguments().getFirst() : term;
                    fluxOf(other.fluxes, outer)
                            .add(new Monomial(bare, List.of()), term.isMultiple() ? term.weight(0) : 1);
                    continue;
                }
                polynomial.weights.forEach((monomial, weight) -> {
                    List<Integer> fields = new ArrayList<>();
                    monomial.jets().forEach(jet -> fields.add(identities.vectorOf(jet)));
                    fields.sort(null);
                    Group group = byFields.computeIfAbsent(fields, _ -> new Group(block, new LinkedHashMap<>()));
                    fluxOf(group.fluxes, outer).add(monomial, weight);
                });
            }
        });
        products.addAll(byFields.values());
        others.add(other);
    }

    private static Polynomial fluxOf(Map<Orders, Polynomial> fluxes, Orders outer) {
        return fluxes.computeIfAbsent(outer, _ -> new Polynomial());
    }

    /** Returns whether the grid gives the exact series of a derivative of a flux in the functions of a block. */
    private boolean isExact(Polynomial flux, Orders outer, int index) {
        Block block = structure.blocks().get(index);
        for (Monomial term : flux.weights.keySet()) {
            if (term.jets().isEmpty() || term.jets().size() > exactDegree) {
                return false;
            }
            for (int axis = 0; axis < block.symmetries().size(); axis++) {
                Symmetry wanted = block.symmetries().get(axis).derivative(outer.along(axis));
                boolean odd = wanted.isOddBelow();
                boolean shifted = wanted.shift() != 0;
                for (Jet jet : term.jets()) {
                    Symmetry own = structure.symmetries().get(jet.variable()).get(axis);
                    odd ^= own.derivative(jet.orders().along(axis)).isOddBelow();
                    shifted ^= own.shift() != 0;
                }
                if (odd || shifted) {
                    return false;
                }
            }
        }
        return true;
    }

    /** A gradient serves if each block holds one derivative, and their coefficients differ by numbers alone. */
    private void admitGradient(List<Expr> column) {
        List<Push> pushes = new ArrayList<>();
        Set<Expr> factors = new HashSet<>();
        for (int block = 0; block < column.size(); block++) {
            Polynomial terms =
                    Polynomial.of(column.get(block), structure.model().allAxes());
            if (terms == null || terms.weights.size() > 1) {
                return;
            }
            for (Map.Entry<Monomial, Double> term : terms.weights.entrySet()) {
                factors.add(term.getKey().factor());
                pushes.add(new Push(block, term.getKey().orders(), term.getValue()));
            }
        }
        if (factors.size() == 1) {
            gradients.add(pushes);
        }
    }

    private Trial cheapest() {
        List<ConservationForm> forms = new ArrayList<>(List.of(new ConservationForm(identities, false, 0)));
        if (identities.hasDefinitions()) {
            forms.add(new ConservationForm(identities, true, 0));
            forms.add(new ConservationForm(identities, true, 1));
        }
        Trial best = trial(products);
        for (ConservationForm form : forms) {
            List<Group> groups = new ArrayList<>();
            List<Integer> doubtful = new ArrayList<>();
            for (Group group : products) {
                Map<Orders, Polynomial> fluxes = form.of(group.fluxes);
                Group changed = fluxes == null ? group : new Group(group.block, fluxes);
                if (fluxes != null && !isPlain(changed)) {
                    doubtful.add(groups.size());
                }
                groups.add(changed);
            }
            Trial trial = trial(groups);
            // Groups gain together, as the rows of a vector do, but each may lose alone.
            for (int index : doubtful) {
                Group changed = groups.set(index, products.get(index));
                Trial undone = trial(groups);
                if (undone.transforms < trial.transforms) {
                    trial = undone;
                } else {
                    groups.set(index, changed);
                }
            }
            best = trial.transforms < best.transforms ? trial : best;
        }
        return best;
    }

    /** Returns whether a group takes only the fields themselves to the grid. */
    private static boolean isPlain(Group group) {
        for (Polynomial flux : group.fluxes.values()) {
            for (Monomial term : flux.weights.keySet()) {
                if (term.orders().total() > 0) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Tries each direction in turn as the one whose flux the multipliers take up. */
    private Trial trial(List<Group> groups) {
        List<Group> all = new ArrayList<>(groups);
        all.addAll(others);
        SharedFluxes whole = share(all);
        Trial best = new Trial(whole, List.of(), whole.transforms());
        for (int direction = 0; !gradients.isEmpty() && direction < Orders.AXES; direction++) {
            List<Group> absorbed = new ArrayList<>();
            List<Group> left = new ArrayList<>(all);
            for (List<Push> gradient : gradients) {
                Polynomial potential = potential(groups, gradient.get(Math.max(0, gradient.size() - 1 - direction)));
                for (int i = 0; !potential.isZero() && i < gradient.size(); i++) {
                    absorbed.add(pushed(gradient.get(i), potential, 1));
                    left.add(pushed(gradient.get(i), potential, -1));
                }
            }
            SharedFluxes fluxes = absorbed.isEmpty() ? whole : share(left);
            if (fluxes.transforms() < best.transforms && !fluxes.fluxes.isEmpty()) {
                return new Trial(fluxes, absorbed, fluxes.transforms());
            }
        }
        return best;
    }

    private static Polynomial potential(List<Group> groups, Push push) {
        Polynomial potential = new Polynomial();
        for (Group group : groups) {
            Polynomial flux = group.block == push.block ? group.fluxes.get(push.derivative) : null;
            if (flux != null) {
                potential.add(flux, 1 / push.weight);
            }
        }
        return potential;
    }

    private static Group pushed(Push push, Polynomial potential, double sign) {
        return new Group(push.block, Map.of(push.derivative, new Polynomial().add(potential, sign * push.weight)));
    }

    private SharedFluxes share(List<Group> groups) {
        Map<Integer, Map<Orders, Polynomial>> rows = new LinkedHashMap<>();
        for (Group group : groups) {
            Map<Orders, Polynomial> row = rows.computeIfAbsent(group.block, _ -> new LinkedHashMap<>());
            for (Map.Entry<Orders, Polynomial> flux : group.fluxes.entrySet()) {
                fluxOf(row, flux.getKey()).add(flux.getValue(), 1);
            }
        }
        return new SharedFluxes(structure, rows);
    }
}
