package dev.lobatto.linalg.band;

/** How much each column counts when the rows are scaled, which makes up for unknowns in different units. */
public interface ColumnWeights {
    /** Every column counts alike. */
    ColumnWeights EQUAL = new ColumnWeights() {
        @Override
        public boolean areEqual() {
            return true;
        }

        @Override
        public double of(int system, int column) {
            return 1;
        }
    };

    /** Returns whether every weight is 1. */
    boolean areEqual();

    /** Returns the weight of a column of one system. */
    double of(int system, int column);
}
