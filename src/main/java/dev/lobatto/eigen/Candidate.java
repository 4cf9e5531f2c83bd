package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * An eigenpair of one discretization, which may or may not be one of the problem. A whole spectrum has very many, so
 * the vector is built only when it is asked for.
 */
final class Candidate {
    /** The tail up to which an eigenfunction is taken to be no artefact of the grid. */
    static final double PLAUSIBLE = 1e-3;

    private final Complex value;
    private final Supplier<double[]> vector;
    private final ToDoubleFunction<double[]> measure;
    private final boolean rough;
    private double tail = Double.NaN;
    private double @Nullable [] built;

    Candidate(Complex value, Supplier<double[]> vector, ToDoubleFunction<double[]> measure, boolean rough) {
        this.value = value;
        this.vector = vector;
        this.measure = measure;
        this.rough = rough;
    }

    Candidate refined(Complex value, double[] vector) {
        return new Candidate(value, () -> vector, measure, false);
    }

    Complex value() {
        return value;
    }

    /** Returns the packed coefficients, at length 1. */
    double[] vector() {
        if (built == null) {
            built = vector.get();
        }
        return built;
    }

    /** Returns whether it lay so far from the shift that rounding has cost it digits. */
    boolean rough() {
        return rough;
    }

    /** Returns its last coefficients relative to its largest, or zero if they are too small to worry about. */
    double tail() {
        if (Double.isNaN(tail)) {
            tail = measure.applyAsDouble(vector());
        }
        return tail;
    }
}
