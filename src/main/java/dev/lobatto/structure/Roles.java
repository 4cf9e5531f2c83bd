package dev.lobatto.structure;

import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What each unknown and each equation does in the system. A role follows from the orders and the coupling of the equations,
 * so it does not depend on how a term is spelt or scaled, nor on whether a number is a parameter.
 *
 * <p>In time an unknown is <em>differential</em> if it has a rate, <em>algebraic</em> if it has none but stands in a
 * constraint, and otherwise a <em>multiplier</em>, which enforces one.
 */
public final class Roles {
    private final List<Variable> variables;
    private final Coupling coupling;
    private final List<Block> blocks;
    private final boolean[] differential;
    private final boolean[] algebraic;
    private final boolean[] hasConditions;
    private final int[] hiddenOrder;
    private final boolean evolves;
    private final Map<Integer, Integer> diagnostics = new LinkedHashMap<>();

    Roles(List<Variable> variables, Coupling coupling, List<Block> blocks) {
        this.variables = variables;
        this.coupling = coupling;
        this.blocks = blocks;
        differential = new boolean[variables.size()];
        algebraic = new boolean[variables.size()];
        hasConditions = new boolean[variables.size()];
        hiddenOrder = new int[variables.size()];
        evolves = blocks.stream().anyMatch(block -> block.row().hasRate());
        for (Block block : blocks) {

            hasConditions[block.owner()] |= block.condition();
            for (Jet jet : Rewriter.jets(block.expr())) {
                differential[jet.variable()] |= jet.timeOrder() > 0;
            }
        }

        if (evolves) {
            findDiagnostics();
        }
        for (int index = 0; index < blocks.size(); index++) {
            if (evolves && isConstraint(index)) {
                noteAlgebraic(blocks.get(index), diagnostics.getOrDefault(index, -1));
            }
        }
    }

    /** A field that only one constraint holds is what that constraint determines, and then it counts for no other. */
    private void findDiagnostics() {
        if (variables.stream().allMatch(variable -> differential[variable.index()])) {
            return;
        }
        List<Set<Integer>> holders = new ArrayList<>();
        variables.forEach(_ -> holders.add(new HashSet<>()));
        for (int index = 0; index < blocks.size(); index++) {
            for (Jet jet : blocks.get(index).row().jets()) {
                holders.get(jet.variable()).add(index);
            }
        }
        for (int found = -1; found < diagnostics.size(); ) {
            found = diagnostics.size();
            for (Variable variable : variables) {
                Set<Integer> own = holders.get(variable.index());
                own.removeAll(diagnostics.keySet());
                int block = own.size() == 1 ? own.iterator().next() : -1;
                if (block >= 0
                        && variable.kind() == Variable.Kind.FIELD
                        && isConstraint(block)
                        && !blocks.get(block).condition()) {
                    diagnostics.put(block, variable.index());
                }
            }
        }
    }

    /**
     * Returns by the block that determines it each diagnostic: a field without a rate on which nothing depends but
     * diagnostics that come earlier in the map.
     */
    public Map<Integer, Integer> diagnostics() {
        return Collections.unmodifiableMap(diagnostics);
    }

    /** A constraint determines the fields without a rate that it holds; a condition does so only for a single number. */
    private void noteAlgebraic(Block constraint, int diagnostic) {
        Map<Integer, Integer> own = new HashMap<>();
        int source = 0;
        for (Jet jet : constraint.row().jets()) {
            if (differential[jet.variable()]) {
                source = Math.max(source, jet.orders().total());
            } else if (diagnostic >= 0 ? jet.variable() == diagnostic : !constraint.condition() || jet.domain() == 0) {
                own.merge(jet.variable(), jet.orders().total(), Math::max);
            }
        }
        for (Map.Entry<Integer, Integer> order : own.entrySet()) {
            algebraic[order.getKey()] = true;
            hiddenOrder[order.getKey()] = source - order.getValue();
        }
    }

    public boolean evolves() {
        return evolves;
    }

    public boolean isDifferential(int variable) {
        return differential[variable];
    }

    /**
     * Returns whether a variable has no rate and stands in no constraint, but enforces one. Without time every equation is
     * a constraint, and a multiplier is one that {@link #constraintOf enforces} an equation which does not hold it.
     */
    public boolean isMultiplier(int variable) {
        return evolves
                ? !differential[variable] && !algebraic[variable]
                : constraintOf(variable).isPresent();
    }

    /** Returns whether a block has no rate. */
    public boolean isConstraint(int block) {
        return !blocks.get(block).row().hasRate();
    }

    /**
     * Returns how many derivatives of the differential variables an algebraic one stands for: -2 for a stream function under
     * lap(psi) = w. It is 0 for any other variable.
     */
    public int hiddenOrder(int variable) {
        return hiddenOrder[variable];
    }

    /** Returns the block that a variable enforces without standing in it, as a pressure does a divergence. */
    public OptionalInt constraintOf(int variable) {
        if (variables.get(variable).kind() == Variable.Kind.FIELD) {
            return coupling.constraintOf(variable);
        }
        return IntStream.range(0, blocks.size())
                .filter(block -> blocks.get(block).owner() == variable
                        && !blocks.get(block).row().holds(variable))
                .findFirst();
    }

    /** Returns whether a field has derivatives of second order between walls, but a definition in place of conditions. */
    boolean isAuxiliary(int variable) {
        return !coupling.onWalls().isEmpty()
                && coupling.equations().anyMatch(equation -> coupling.defines(equation, variable))
                && coupling.equations()
                        .anyMatch(equation -> coupling.orders().order(equation, variable, coupling.walled()) > 1);
    }

    /** Returns whether a field is a component of a vector: a multiplier drives it, or it behaves as one at a pole. */
    boolean isComponent(int variable) {
        for (Variable multiplier : coupling.orders().fields()) {
            OptionalInt constraint = coupling.constraintOf(multiplier.index());
            if (constraint.isPresent()
                    && coupling.driven(constraint.getAsInt(), multiplier.index())
                            .contains(variable)) {
                return true;
            }
        }
        return PoleConditions.isComponent(coupling.model(), coupling.orders(), variable);
    }

    /** Returns whether a block is a constraint that gives up rows to its multiplier, as a divergence does to a pressure. */
    public boolean isMultiplierConstraint(Block block) {
        return Integer.bitCount(coupling.walled()) > 1 && block.dropped().total() > 0 && !hasConditions[block.owner()];
    }

    /** Returns whether any block {@link #isMultiplierConstraint is such a constraint}. */
    public boolean hasMultiplierConstraint() {
        return blocks.stream().anyMatch(this::isMultiplierConstraint);
    }

    /** Returns the roles, and the places of the conditions, as one line that starts with "roles: ". */
    public String describe() {
        Set<String> clauses = new LinkedHashSet<>();
        clauses.add(clause(names(this::isDifferential), "evolves", "evolve"));
        clauses.add(clause(names(v -> algebraic[v]), "follows from the constraints", "follow from the constraints"));
        clauses.add(clause(names(this::isAuxiliary), "is auxiliary", "are auxiliary"));
        clauses.add(clause(names(this::isComponent), "is a vector component", "are vector components"));
        for (Variable variable : variables) {
            OptionalInt constraint = constraintOf(variable.index());
            if (constraint.isPresent() && variable.kind() != Variable.Kind.SLACK) {
                clauses.add(variable.name() + " is the multiplier of " + label(blocks.get(constraint.getAsInt())));
            } else if (evolves && isMultiplier(variable.index())) {
                clauses.add(variable.name() + " is a multiplier");
            }
        }
        for (Block equation : blocks.subList(0, coupling.model().equations().size())) {
            Stream<String> conditions = blocks.stream()
                    .filter(block -> block.condition() && block.owner() == equation.owner())
                    .map(Roles::label);
            clauses.add(clause(conditions, "takes rows of " + label(equation), "take rows of " + label(equation)));
        }
        clauses.remove("");
        return "roles: "
                + (clauses.isEmpty() ? "each equation determines its own unknown" : String.join("; ", clauses));
    }

    private Stream<String> names(IntPredicate role) {
        return variables.stream()
                .filter(variable -> role.test(variable.index()))
                .map(Variable::name);
    }

    private static String clause(Stream<String> subjects, String singular, String plural) {
        List<String> names = subjects.distinct().toList();
        return names.isEmpty() ? "" : String.join(", ", names) + " " + (names.size() == 1 ? singular : plural);
    }

    /** Returns whether a row is one that the domain implies, at a pole or at infinity; it has no entry in a list. */
    static boolean isImplied(Row row) {
        return !row.place().key().endsWith("]");
    }

    private static String label(Block block) {
        Place place = block.row().place();
        return isImplied(block.row()) ? "\"" + place.text() + "\"" : place.key();
    }
}
