package dev.lobatto.eigen;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.model.Variable;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The live coefficients of a state as one complex vector: all real parts, then all imaginary parts. Each half of a longer
 * vector holds several such blocks.
 */
final class ComplexPacking {
    private final Discretization on;
    private final Layout layout;
    private final Packing real;
    private final Packing imaginary;
    private final int[] degrees;

    ComplexPacking(Discretization on) {
        this.on = on;
        layout = on.layout();
        // The place of a free constant holds the defect of an equation, which is no part of a mode.
        real = new Packing(
                layout,
                Arrays.stream(layout.aliveColumns())
                        .filter(place -> layout.variableAt(place).part() == Variable.Part.REAL)
                        .filter(place -> on.structure().gauges().stream()
                                .noneMatch(gauge -> place == layout.offset(gauge.variable()))));
        imaginary = new Packing(
                layout,
                real.places()
                        .map(place ->
                                place + layout.length(layout.variableAt(place).index())));
        degrees = real.places().map(layout::degree).toArray();
    }

    /** Returns the number of complex coefficients. */
    int size() {
        return real.size();
    }

    /** Returns for each coefficient a number that stands for its modes along the axes that do not couple them. */
    int[] waves() {
        int[] waves = new int[size()];
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            for (int i = 0; i < waves.length && !on.domain().axis(axis).traits().couplesModes(); i++) {
                waves[i] = waves[i] * on.domain().axis(axis).modes() + layout.mode(axis, real.place(i));
            }
        }
        return waves;
    }

    void unpack(double[] vector, int block, double[] state) {
        real.unpack(vector, block * size(), state);
        imaginary.unpack(vector, vector.length / 2 + block * size(), state);
    }

    /** Copies a state into the first block. */
    void pack(double[] state, double[] vector) {
        real.pack(state, vector);
        imaginary.pack(state, vector, vector.length / 2);
    }

    double[] toState(double[] vector) {
        double[] state = layout.newVector();
        unpack(vector, 0, state);
        return state;
    }

    /** Copies one block between vectors of any number of blocks. */
    void copy(double[] from, int fromBlock, double[] to, int toBlock) {
        System.arraycopy(from, fromBlock * size(), to, toBlock * size(), size());
        System.arraycopy(from, from.length / 2 + fromBlock * size(), to, to.length / 2 + toBlock * size(), size());
    }

    /** Returns a fixed random vector whose coefficients fall by a factor of four with each mode. */
    double[] smoothVector() {
        SplittableRandom random = new SplittableRandom(1);
        double[] vector = new double[2 * size()];
        Arrays.setAll(vector, i -> Math.scalb(random.nextDouble(-1, 1), -2 * degrees[i % size()]));
        return vector;
    }
}
