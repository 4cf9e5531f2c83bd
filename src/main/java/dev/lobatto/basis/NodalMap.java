package dev.lobatto.basis;

/** One way to pass between a series and its values at the nodes. Input and output are different arrays. */
sealed interface NodalMap permits MatrixNodalMap, CosineNodalMap, RecurrenceNodalMap {

    void toCoefficients(double[] values, double[] series);

    void toValues(double[] series, double[] values);

    String describe();

    default void close() {}
}
