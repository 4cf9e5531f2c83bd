package dev.lobatto.plot;

import dev.lobatto.field.Complex;
import dev.lobatto.io.text.Wording;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Solution;
import java.math.BigDecimal;
import java.math.MathContext;

/**
 * One solution of a series.
 *
 * @param label its name in a legend, such as {@code t = 0.5}
 * @param position its time, or its value of the swept parameter
 * @param solution the solution
 */
record LabelledSolution(String label, double position, Solution solution) {
    /** Returns a number with the few digits that a label has room for. */
    static String rounded(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        boolean moderate = Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6;
        return Wording.decimal(BigDecimal.valueOf(value).round(new MathContext(5)), !moderate);
    }

    static String rounded(Complex value) {
        boolean real = Math.abs(value.im()) <= Tolerances.SAME_NUMBER * Math.abs(value.re());
        return Wording.complex(value.re(), real ? 0 : value.im(), LabelledSolution::rounded);
    }
}
