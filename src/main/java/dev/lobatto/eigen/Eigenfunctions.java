package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.Reporter;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/**
 * Turns eigenpairs into results. A mode is scaled so that the largest grid value of its first unknown is 1; an unknown
 * that vanishes in the mode passes that role on to the next. If the problem and all eigenvalues are real, so are the
 * fields and the reports.
 */
record Eigenfunctions(DiscreteEigenproblem discrete, Reporter reporter) {

    /** An unknown below this part of the largest, each in its own unit, may be only error, and cannot set the scale. */
    private static final double VANISHING = 1e-8;

    /** Peaks this near in height count as equal and the first is taken, so that rounding does not decide the sign. */
    private static final double EQUAL_PEAKS = 1e-6;

    /** Returns the first mode, with all eigenvalues and all modes attached. */
    Outcome read(List<Candidate> pairs, List<Warning> warnings) {
        List<Outcome> outcomes = new ArrayList<>();
        for (Candidate pair : pairs) {
            discrete.operator.setEigenvalue(pair.value());
            Complex factor = ComplexVectors.quotient(1, peak(read(pair.vector()).fields()));
            outcomes.add(read(ComplexVectors.times(factor, pair.vector())));
        }
        List<Complex> values = pairs.stream().map(Candidate::value).toList();
        boolean realProblem = !discrete.on.structure().model().problem().isComplex();
        boolean real = realProblem && values.stream().allMatch(value -> value.im() == 0);
        Outcome.ReportNames names =
                real ? realNames(outcomes) : outcomes.getFirst().names();
        List<Solution> modes = new ArrayList<>();
        for (int k = 0; k < outcomes.size(); k++) {
            modes.add(outcome(outcomes.get(k), real, names, List.of(values.get(k)), List.of()));
        }
        return outcome(outcomes.getFirst(), real, names, values, List.copyOf(modes))
                .withWarnings(warnings);
    }

    private Outcome read(double[] vector) {
        reporter.load(discrete.packing.toState(vector));
        return reporter.read(0, OptionalDouble.empty(), 0, List.of());
    }

    private static Outcome outcome(
            Outcome mode, boolean real, Outcome.ReportNames names, List<Complex> values, List<Solution> modes) {
        Map<String, Field> fields = new LinkedHashMap<>(mode.fields());
        fields.replaceAll((name, field) -> real ? field.real() : field);
        return new Outcome(fields, names, mode.values(), mode.warnings(), OptionalDouble.empty(), 0, values, modes);
    }

    /** A report of real modes can still be complex, as the root of a negative eigenvalue is. */
    private static Outcome.ReportNames realNames(List<Outcome> outcomes) {
        List<String> all = outcomes.getFirst().names().all();
        List<String> complex = IntStream.range(0, all.size())
                .filter(i -> outcomes.stream()
                        .anyMatch(mode -> Math.abs(mode.values()[2 * i + 1])
                                > Tolerances.ELIMINATION_NOISE * Math.abs(mode.values()[2 * i])))
                .mapToObj(all::get)
                .toList();
        return new Outcome.ReportNames(all, complex);
    }

    private Complex peak(Map<String, Field> fields) {
        List<Complex> peaks = new ArrayList<>();
        List<Double> sizes = new ArrayList<>();
        fields.forEach((name, field) -> {
            peaks.add(peak(field));
            sizes.add(peaks.getLast().abs() / discrete.packing.unit(name));
        });
        double highest = Collections.max(sizes);
        return peaks.get(IntStream.range(0, peaks.size())
                .filter(i -> sizes.get(i) >= VANISHING * highest)
                .findFirst()
                .orElse(0));
    }

    private static Complex peak(Field field) {
        double[] re = field.real().values();
        double[] im = field.imaginary().values();
        double[] sizes = IntStream.range(0, re.length)
                .mapToDouble(i -> ComplexVectors.modulus(re[i], im[i]))
                .toArray();
        double highest = Decay.largest(sizes, 0);
        int at = 0;
        while (sizes[at] < (1 - EQUAL_PEAKS) * highest) {
            at++;
        }
        return new Complex(re[at], im[at]);
    }
}
