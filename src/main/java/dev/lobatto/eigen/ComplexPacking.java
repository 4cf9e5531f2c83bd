package dev.lobatto.eigen;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The live coefficients of a state as one complex vector: all real parts, then all imaginary parts. */
final class ComplexPacking {
    private final Discretization on;
    private final int[] places;
    private final int[] degrees;
    private final int[] waves;

    ComplexPacking(Discretization on) {
        this.on = on;
        Layout layout = on.layout();
        int[] alive = layout.aliveColumns();
        IntStream.Builder re = IntStream.builder();
        IntStream.Builder im = IntStream.builder();
        IntStream.Builder modes = IntStream.builder();
        IntStream.Builder keys = IntStream.builder();
        for (Variable variable : on.structure().variables()) {
            int first = layout.offset(variable.index());
            int length = layout.length(variable.index());
            // The place of a free constant holds the defect of an equation, which is no part of a mode.
            boolean gauged = on.structure().gauges().stream().anyMatch(gauge -> gauge.variable() == variable.index());
            for (int place : alive) {
                if (variable.part() == Variable.Part.REAL
                        && place >= first + (gauged ? 1 : 0)
                        && place < first + length) {
                    re.add(place);
                    im.add(place + length);
                    modes.add(degree(variable.domain(), place - first));
                    keys.add(wave(variable.domain(), place - first));
                }
            }
        }
        places = IntStream.concat(re.build(), im.build()).toArray();
        degrees = modes.build().toArray();
        waves = keys.build().toArray();
    }

    /** Returns the number of complex coefficients. */
    int size() {
        return degrees.length;
    }

    /** Returns for each coefficient a number that stands for its modes along the axes without walls. */
    int[] waves() {
        return waves;
    }

    /** Copies block {@code block} of a longer complex vector into a state. */
    void unpack(double[] vector, int block, double[] state) {
        for (int i = 0; i < places.length; i++) {
            state[places[i]] = vector[index(vector, block, i)];
        }
    }

    void pack(double[] state, double[] vector, int block) {
        for (int i = 0; i < places.length; i++) {
            vector[index(vector, block, i)] = state[places[i]];
        }
    }

    double[] toState(double[] vector) {
        double[] state = on.layout().newVector();
        unpack(vector, 0, state);
        return state;
    }

    /** Copies one block between complex vectors of any number of blocks. */
    void copy(double[] from, int fromBlock, double[] to, int toBlock) {
        System.arraycopy(from, index(from, fromBlock, 0), to, index(to, toBlock, 0), size());
        System.arraycopy(from, index(from, fromBlock, size()), to, index(to, toBlock, size()), size());
    }

    /** Returns a fixed random vector whose coefficients fall by a factor of four with each mode. */
    double[] smoothVector() {
        SplittableRandom random = new SplittableRandom(1);
        double[] vector = new double[places.length];
        Arrays.setAll(vector, i -> Math.scalb(random.nextDouble(-1, 1), -2 * degrees[i % size()]));
        return vector;
    }

    private int index(double[] vector, int block, int i) {
        return block * size() + (i < size() ? i : vector.length / 2 + i - size());
    }

    private int wave(int set, int index) {
        Domain domain = on.domain();
        int wave = 0;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (Domain.holds(set & ~on.structure().walled(), axis)) {
                wave = wave * domain.axis(axis).modes() + domain.mode(set, axis, index % domain.modes(set));
            }
        }
        return wave;
    }

    private int degree(int set, int index) {
        Domain domain = on.domain();
        int degree = 0;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            degree += Domain.holds(set, axis) ? domain.mode(set, axis, index % domain.modes(set)) : 0;
        }
        return degree;
    }
}
