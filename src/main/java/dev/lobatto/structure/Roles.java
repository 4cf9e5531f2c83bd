package dev.lobatto.structure;

/** What each unknown and each equation does in the system. */
public record Roles(Structure structure) {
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
}
