package dev.lobatto.solve.walls;

/** The functional {@code value u + derivative du/dn} at a wall, where n is the outward normal. */
public record Robin(double value, double derivative) {
    public static final Robin DIRICHLET = new Robin(1, 0);

    public boolean isDirichlet() {
        return derivative == 0;
    }

    /** Returns the factor of u in -du/dn, which is zero for a Dirichlet wall. */
    public double conductance() {
        return isDirichlet() ? 0 : value / derivative;
    }

    @Override
    public String toString() {
        return value + " u " + (derivative < 0 ? "- " : "+ ") + Math.abs(derivative) + " du/dn";
    }
}
