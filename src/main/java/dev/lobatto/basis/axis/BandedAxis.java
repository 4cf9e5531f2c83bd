package dev.lobatto.basis.axis;

import dev.lobatto.tensor.AxisMatrix;

/**
 * An axis along which derivatives couple modes, but stay banded if the equation is written in a family of test
 * functions that depends on its order (the ultraspherical method of Olver and Townsend). Order 0 is the basis itself.
 */
public interface BandedAxis extends Axis {
    /**
     * Returns the square matrix that takes the coefficients of u to those of c times a derivative of u.
     *
     * @param series the function c, as a series made by {@link #seriesGrid}
     * @param derivative the order of the derivative
     * @param testOrder the test functions; at least the order of the derivative
     */
    AxisMatrix operator(double[] series, int derivative, int testOrder);

    /**
     * Returns {@link #operator} for an equation that gives up {@code testOrder} rows and whose residual is to lie in the
     * last members of the family of a lower order, which keeps waves from growing. Only the last rows differ. An axis
     * whose test functions are stable as they are ignores that.
     */
    default AxisMatrix tauOperator(double[] series, int derivative, int testOrder, int tauOrder) {
        return operator(series, derivative, testOrder);
    }

    /** Returns {@link #conversion} to the rows of {@link #tauOperator}. */
    default AxisMatrix tauConversion(int testOrder, int tauOrder) {
        return conversion(testOrder);
    }

    /** Returns the integral of c times each function over the range, for a series made by {@link #seriesGrid}. */
    double[] integrals(double[] series);

    @Override
    default BandedAxis piece(int piece) {
        return this;
    }

    /** Returns for each {@link #piece} the series that it takes of a coefficient. */
    default double[][] seriesByPiece(double[] series) {
        return new double[][] {series};
    }

    /** Returns the points at which a coefficient is sampled. */
    Grid seriesGrid();

    /** Plans the transform whose analysis turns samples on {@link #seriesGrid} into as many terms of a series. */
    AxisTransform seriesTransform(int inner, LineCache lines);

    /** Returns whether the "series" of a coefficient are its samples as they stand, which must not be shortened. */
    default boolean takesSamples() {
        return false;
    }

    /** Returns the grid whose analysis, followed by {@link #conversion}, takes values on a product grid to rows. */
    default Grid testing(Grid grid, int testOrder) {
        return grid;
    }

    /** Returns the last step from values to the rows of the test functions of an order. */
    default AxisMatrix conversion(int testOrder) {
        return operator(new double[] {1}, 0, testOrder);
    }
}
