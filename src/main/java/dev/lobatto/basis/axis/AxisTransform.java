package dev.lobatto.basis.axis;

/** A planned transform along one axis. Inputs are left intact, and must not overlap outputs. */
public interface AxisTransform {
    /** Stores the values of the derivative that was planned. */
    void synthesize(double[] coefficients, int from, double[] values, int to);

    /** Stores the coefficients of the interpolant; on a periodic axis, of the derivative of it that was planned. */
    default void analyze(double[] values, int from, double[] coefficients, int to) {
        throw new IllegalStateException("this transform is planned for synthesis only");
    }
}
