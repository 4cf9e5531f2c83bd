package dev.lobatto.basis.axis;

/** An axis of sines and cosines, along which a derivative does not couple modes. */
public interface WaveAxis extends Axis {
    /** Returns the plane in which the derivative of a plane lies. */
    default int partOfDerivative(int derivative, int part) {
        return parts() == 1 ? 0 : part ^ (derivative & 1);
    }

    /** Returns the factor that a derivative gives to a coefficient of the given plane. */
    double symbol(Symmetry symmetry, int derivative, int part, int mode);

    /** Returns the factor of the derivative of a sine, or of a cosine, of wavenumber k. */
    static double symbol(boolean sine, int derivative, double k) {
        boolean negative = (derivative + (sine ? 0 : 1)) / 2 % 2 == 1;
        return (negative ? -1 : 1) * Math.pow(k, derivative);
    }
}
