package dev.lobatto.plot;

import dev.lobatto.field.Complex;
import dev.lobatto.io.text.Wording;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Solution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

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
        BigDecimal number = BigDecimal.valueOf(value).round(new MathContext(5)).stripTrailingZeros();
        boolean moderate = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e6);
        return moderate
                ? number.toPlainString()
                : String.format(Locale.ROOT, "%.4e", value).replaceAll("\\.?0*e\\+?(-?)0*", "e$1");
    }

    static String rounded(Complex value) {
        boolean real = Math.abs(value.im()) <= Tolerances.SAME_NUMBER * Math.abs(value.re());
        return Wording.complex(value.re(), real ? 0 : value.im(), LabelledSolution::rounded);
    }
}
