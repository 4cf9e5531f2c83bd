package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;

/** The propagator where modes couple, in one lane: dense matrices over all coefficients, so for small systems only. */
final class DensePropagator implements Propagator {
    private static final int MOST_COEFFICIENTS = 1100;

    private final Rates rates;
    private final Layout layout;
    private final int[] places;
    private final PhiFunctions phi;
    private final double[] matrix;
    private final double[] combined;
    private double[][] functions = {};
    private double currentStep;
    private boolean probed;

    DensePropagator(SplitSystem system) {
        this.layout = system.on().layout();
        if (!fits(layout)) {
            throw new InvalidInputException(
                    "time.scheme",
                    "where walls or coefficients couple the modes, an exponential scheme needs dense matrices, which are limited"
                            + " to " + MOST_COEFFICIENTS + " coefficients; choose an implicit scheme such as ars443");
        }
        this.rates = system.rates();
        this.places = layout.aliveColumns();
        this.phi = new PhiFunctions(places.length);
        this.matrix = new double[places.length * places.length];
        this.combined = new double[places.length];
    }

    static boolean fits(Layout layout) {
        return layout.count() <= MOST_COEFFICIENTS;
    }

    @Override
    public void restart() {
        probed = false;
    }

    @Override
    public void setStep(double[] step) {
        if (!probed) {
            probe();
        }
        if (step[0] != currentStep) {
            currentStep = step[0];
            functions = phi.compute(matrix, currentStep);
        }
    }

    private void probe() {
        double[] unit = layout.newVector();
        double[] response = layout.newVector();
        for (int column = 0; column < places.length; column++) {
            unit[places[column]] = 1;
            rates.linear(unit, response);
            unit[places[column]] = 0;
            for (int row = 0; row < places.length; row++) {
                matrix[row * places.length + column] = response[places[row]];
            }
        }
        currentStep = Double.NaN;
        probed = true;
    }

    @Override
    public Sum sum(int count, List<Part> parts) {
        Part[] all = parts.toArray(Part[]::new);
        return (vectors, result) -> {
            Arrays.fill(result, 0);
            for (Part part : all) {
                add(part, vectors, result);
            }
        };
    }

    @SuppressWarnings("EnumOrdinal")
    private void add(Part part, double[][] vectors, double[] result) {
        int n = places.length;
        Arrays.fill(combined, 0);
        for (int vector = 0; vector < part.weights().length; vector++) {
            for (int i = 0; i < n && part.weights()[vector] != 0; i++) {
                combined[i] += part.weights()[vector] * vectors[vector][places[i]];
            }
        }
        double[] function = functions[part.function().ordinal()];
        for (int row = 0; row < n; row++) {
            double sum = 0;
            for (int column = 0; column < n; column++) {
                sum += function[row * n + column] * combined[column];
            }
            result[places[row]] += sum;
        }
    }
}
