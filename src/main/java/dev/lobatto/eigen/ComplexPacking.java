package dev.lobatto.eigen;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.model.Variable;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The live coefficients of a state as one complex vector: all real parts, then all imaginary parts. Each half of a longer
 * vector holds several such blocks. Each unknown is measured in a unit of its own.
 */
final class ComplexPacking {
    private final Discretization on;
    private final Layout layout;
    private final Packing real;
    private final Packing imaginary;
    private final int[] degrees;
    private final int[] last;
    /** For each unknown its first entry, and then their number. */
    private final int[] starts;

    private final int[] owners;
    private final double[] smooth;
    private double[] units;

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
        last = IntStream.range(0, size()).filter(i -> isLast(real.place(i))).toArray();
        starts = IntStream.concat(
                        on.structure().variables().stream()
                                .filter(variable -> variable.part() == Variable.Part.REAL)
                                .mapToInt(variable -> real.entriesBefore(layout.offset(variable.index()))),
                        IntStream.of(size()))
                .toArray();
        owners = IntStream.range(0, unknowns())
                .flatMap(unknown ->
                        IntStream.range(starts[unknown], starts[unknown + 1]).map(_ -> unknown))
                .toArray();
        SplittableRandom random = new SplittableRandom(1);
        smooth = new double[2 * size()];
        Arrays.setAll(smooth, i -> Math.scalb(random.nextDouble(-1, 1), -2 * degrees[i % size()]));
        units = new double[unknowns()];
        Arrays.fill(units, 1);
    }

    /** Returns whether a place lies in the last eighth of an axis, which has at least one mode of either parity. */
    private boolean isLast(int place) {
        return IntStream.range(0, on.domain().dimension()).anyMatch(axis -> {
            int modes = on.domain().axis(axis).modes();
            return layout.mode(axis, place) >= Math.max(2, modes - Math.max(2, modes / 8));
        });
    }

    int unknowns() {
        return starts.length - 1;
    }

    /** Returns the unknown of each entry. */
    int[] owners() {
        return owners;
    }

    double unitOf(int entry) {
        return units[owners[entry]];
    }

    /** Returns the sum of the modes of an entry along all axes. */
    int degree(int entry) {
        return degrees[entry];
    }

    int realPlace(int entry) {
        return real.place(entry);
    }

    int imaginaryPlace(int entry) {
        return imaginary.place(entry);
    }

    /** Returns one block of a vector, with each unknown as the equations measure it. */
    double[] inCommonUnit(double[] vector, int block) {
        double[] plain = new double[2 * size()];
        copy(vector, block, plain, 0);
        for (int i = 0; i < owners.length; i++) {
            plain[i] *= unitOf(i);
            plain[owners.length + i] *= unitOf(i);
        }
        return plain;
    }

    /** Sets the unit of each unknown. */
    void measureIn(double[] sizes) {
        units = sizes;
    }

    /** Returns the unit of an unknown by its name. */
    double unit(String name) {
        return units[
                on.structure().variables().stream()
                        .filter(variable -> variable.part() == Variable.Part.REAL)
                        .map(Variable::name)
                        .toList()
                        .indexOf(name)];
    }

    /** Returns a vector of one block with zeros for all unknowns but one. */
    double[] only(int unknown, double[] vector) {
        double[] own = new double[vector.length];
        for (int at : new int[] {starts[unknown], size() + starts[unknown]}) {
            System.arraycopy(vector, at, own, at, starts[unknown + 1] - starts[unknown]);
        }
        return own;
    }

    /** Returns a vector of one block with zeros for all but the last modes of each axis. */
    double[] lastModes(double[] vector) {
        double[] part = new double[vector.length];
        for (int i : last) {
            part[i] = vector[i];
            part[size() + i] = vector[size() + i];
        }
        return part;
    }

    /** Returns the share of the modes along an axis beyond which a vector of one block stays below a level. */
    double reach(double[] vector, int axis, double level) {
        int highest = 0;
        for (int i = 0; i < size(); i++) {
            if (Math.max(Math.abs(vector[i]), Math.abs(vector[size() + i])) > level) {
                highest = Math.max(highest, layout.mode(axis, real.place(i)));
            }
        }
        return (highest + 1.0) / on.domain().axis(axis).modes();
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
        int half = vector.length / 2;
        for (int unknown = 0; unknown < units.length; unknown++) {
            for (int i = starts[unknown], at = block * size() + i; i < starts[unknown + 1]; i++, at++) {
                state[real.place(i)] = units[unknown] * vector[at];
                state[imaginary.place(i)] = units[unknown] * vector[half + at];
            }
        }
    }

    /** Copies a state into the first block. */
    void pack(double[] state, double[] vector) {
        int half = vector.length / 2;
        for (int unknown = 0; unknown < units.length; unknown++) {
            double inverse = 1 / units[unknown];
            for (int i = starts[unknown]; i < starts[unknown + 1]; i++) {
                vector[i] = inverse * state[real.place(i)];
                vector[half + i] = inverse * state[imaginary.place(i)];
            }
        }
    }

    /** Returns a mode in the layout of a state, with each unknown still in its own unit. An unknown that vanishes in the mode holds only the error of the others, whose spectrum need not decay, and is left out. */
    double[] spectra(double[] vector) {
        double[] kept = vector.clone();
        double negligible = Decay.ALARM * Decay.largest(vector, 0);
        for (int unknown = 0; unknown < units.length && units.length > 1; unknown++) {
            double[] own = only(unknown, vector);
            if (Decay.largest(own, 0) < negligible) {
                Vectors.addMultiple(own.length, -1, own, kept);
            }
        }
        double[] state = real.unpacked(kept);
        imaginary.unpack(kept, size(), state);
        return state;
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
        return smooth.clone();
    }
}
