package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;

/** The propagator where modes couple, in one lane: dense matrices over all coefficients, so for small systems only. */
final class DensePropagator implements Propagator {

    private final Rates rates;

    private final int[] places;
    private final PhiFunctions phi;

    private final double[] combined;
    private double[] matrix = {};
    private double[][] functions = {};
    private double currentStep;

    /** Plans the matrices, or refuses a system that is too large for them, for the given reason. */
    DensePropagator(SplitSystem system, String refusal) {
        Layout layout = system.on().layout();
        if (!DenseWork.EXPONENTIAL.isAffordable(layout.count(), 1)) {
            throw new InvalidInputException("time.scheme", refusal + " an implicit scheme such as ars443");
        }
        this.rates = system.rates();
        this.places = layout.aliveColumns();
        this.phi = new PhiFunctions(places.length);

        this.combined = new double[places.length];
    }

    @Override
    public void restart() {
        matrix = rates.linearMatrix(places);
        currentStep = Double.NaN;
    }

    @Override
    public void setStep(double[] step) {

        if (step[0] != currentStep) {
            currentStep = step[0];
            functions = phi.compute(matrix, currentStep);
        }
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
