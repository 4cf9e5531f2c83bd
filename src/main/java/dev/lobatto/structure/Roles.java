package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Variable;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/** What each unknown and each equation does in the system. */
public record Roles(Structure structure) {
    /** Returns whether the system gives the rate of a variable. */
    public boolean isDifferential(int variable) {
        return structure.blocks().stream()
                .flatMap(block -> Rewriter.jets(block.expr()).stream())
                .anyMatch(jet -> jet.variable() == variable && jet.timeOrder() > 0);
    }

    /** Returns whether a variable has no rate and stands in no constraint, but enforces one. */
    public boolean isMultiplier(int variable) {
        boolean scalar = structure.variables().get(variable).domain() == 0;
        return !isDifferential(variable)
                && structure.blocks().stream()
                        .filter(block -> !block.expr().has(Expr.RATE) && (scalar || !block.condition()))
                        .flatMap(block -> Rewriter.jets(Calculus.expand(block.expr())).stream())
                        .noneMatch(jet -> jet.variable() == variable);
    }

    /** Returns whether a block has no rate. */
    public boolean isConstraint(int block) {
        return !structure.blocks().get(block).expr().has(Expr.RATE);
    }

    /** Returns whether a block is a constraint that gives up rows to its multiplier, as a divergence does to a pressure. */
    public boolean isMultiplierConstraint(Block block) {
        return Integer.bitCount(structure.walled()) > 1
                && !block.condition()
                && block.dropped().total() > 0
                && structure.blocks().stream().noneMatch(other -> other.condition() && other.owner() == block.owner());
    }

    /** Returns whether any block {@link #isMultiplierConstraint is such a constraint}. */
    public boolean hasMultiplierConstraint() {
        return structure.blocks().stream().anyMatch(this::isMultiplierConstraint);
    }

    /** Returns the roles in words, starting with "roles: ". */
    public String describe() {
        return "roles: evolving: " + names(this::isDifferential) + "; multipliers: " + names(this::isMultiplier);
    }

    private String names(IntPredicate role) {
        String names = structure.variables().stream()
                .filter(variable -> role.test(variable.index()))
                .map(Variable::name)
                .distinct()
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? "none" : names;
    }
}
