package dev.lobatto.plot;

import dev.lobatto.field.Complex;
import dev.lobatto.problem.Summary;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * A real number to follow through a series of results.
 *
 * @param label its name on an axis
 * @param value reads it from a result
 */
record Quantity(String label, ToDoubleFunction<Summary> value) {
    /** Returns the reported numbers of results like this one. */
    static List<Quantity> reports(Summary example) {
        List<Quantity> all = new ArrayList<>();
        for (String name : example.reportNames()) {
            all.addAll(parts(name, example.isComplexReport(name), summary -> summary.complexReport(name)));
        }
        return all;
    }

    /** Returns the parts of the eigenvalue at an index, which are NaN where fewer were found. */
    static List<Quantity> eigenvalue(String name, int index) {
        return parts(
                name,
                true,
                summary -> index < summary.eigenvalues().size()
                        ? summary.eigenvalues().get(index)
                        : new Complex(Double.NaN, Double.NaN));
    }

    private static List<Quantity> parts(String name, boolean complex, Function<Summary, Complex> number) {
        ToDoubleFunction<Summary> real = summary -> number.apply(summary).re();
        return complex
                ? List.of(
                        new Quantity(View.REAL.label(name), real),
                        new Quantity(
                                View.IMAGINARY.label(name),
                                summary -> number.apply(summary).im()))
                : List.of(new Quantity(name, real));
    }
}
