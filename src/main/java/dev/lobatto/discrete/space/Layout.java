package dev.lobatto.discrete.space;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import dev.lobatto.simd.Lanes;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import dev.lobatto.structure.Structure;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where things lie in a vector of coefficients or of residuals: variable after variable from {@link #START}, each as
 * [parts][modes][lanes]. Places before, after and of dead modes hold zero. A {@link Packing} closes the gaps.
 */
public final class Layout {
    /** The first place in use. */
    public static final int START = Lanes.ALIGNED_START;

    /** The places in use, with their padding, divide into this many equal runs of whole lanes. */
    public static final int FOLDS = 16;

    private final Structure structure;
    private final Domain domain;
    private final int lanes;
    private final int[] offsets;
    private final int count;

    /** The number of pieces of the domain, and how far apart their constants lie. */
    private int pieces = 1;

    private int pieceStride;

    Layout(Structure structure, Domain domain, int lanes) {
        this.structure = structure;
        this.domain = domain;
        this.lanes = lanes;
        List<Variable> variables = structure.variables();
        offsets = new int[variables.size() + 1];
        offsets[0] = START;
        for (Variable variable : variables) {
            offsets[variable.index() + 1] = offsets[variable.index()] + domain.size(variable.domain()) * lanes;
        }
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (domain.axis(axis).pieces() > 1) {
                pieces = domain.axis(axis).pieces();
                pieceStride = domain.modes(domain.after(axis)) * lanes;
            }
        }
        count = Math.ceilDiv(offsets[variables.size()] - START, FOLDS * lanes) * FOLDS * lanes;
    }

    /** Returns a vector of zeros. */
    public double[] newVector() {
        return new double[START + count];
    }

    /** Returns the number of places from {@link #START} onwards. */
    public int count() {
        return count;
    }

    /** Returns the place after the last variable. */
    public int end() {
        return offsets[offsets.length - 1];
    }

    /** Returns the first place of a variable. */
    public int offset(int variable) {
        return offsets[variable];
    }

    /** Returns the number of places of a variable, in all lanes. */
    public int length(int variable) {
        return offsets[variable + 1] - offsets[variable];
    }

    /** Returns the first place of one plane of a field. */
    public int offset(int variable, int plane) {
        return offsets[variable] + plane * domain.modes(domain.all()) * lanes;
    }

    /** Returns the variable to which a place belongs. */
    public Variable variableAt(int place) {
        int found = Arrays.binarySearch(offsets, place);
        return structure.variables().get(found < 0 ? -found - 2 : found);
    }

    /** Returns the mode along an axis of the coefficient at a place; 0 for a number. */
    public int mode(int axis, int place) {
        Variable variable = variableAt(place);
        int set = variable.domain();
        int index = (place - offsets[variable.index()]) / lanes;
        return Domain.holds(set, axis) ? domain.mode(set, axis, index % domain.modes(set)) : 0;
    }

    /** Returns 1 if the coefficient at a place belongs to a sine along a periodic axis, and otherwise 0. */
    public int part(int axis, int place) {
        Variable variable = variableAt(place);
        int set = variable.domain();
        int index = (place - offsets[variable.index()]) / lanes;
        return Domain.holds(set, axis) ? domain.part(set, axis, index / domain.modes(set)) : 0;
    }

    /** Returns the sum of the modes of a place along all axes. */
    public int degree(int place) {
        int degree = 0;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            degree += mode(axis, place) / domain.axis(axis).pieces();
        }
        return degree;
    }

    /** Copies one variable between vectors. */
    public void copy(int variable, double[] from, double[] to) {
        System.arraycopy(from, offsets[variable], to, offsets[variable], length(variable));
    }

    /** Sets one variable to zero. */
    public void clear(int variable, double[] vector) {
        Arrays.fill(vector, offsets[variable], offsets[variable + 1], 0);
    }

    /** Adds a constant to the field of a gauge in one lane, and its share to each companion. Each piece has a constant. */
    public void shift(Gauge gauge, int lane, double[] state, double constant) {
        for (int piece = 0; piece < pieces; piece++) {
            int place = piece * pieceStride + lane;
            gauge.shift(state, offsets, place, constant);
        }
    }

    /** Sets the first coefficient of a field, at its place, by adding a constant to all of its pieces. */
    public void setConstant(int place, double[] state, double constant) {
        for (int piece = 1; piece < pieces; piece++) {
            state[place + piece * pieceStride] += constant - state[place];
        }
        state[place] = constant;
    }

    /** Copies one lane between vectors. */
    public void copyLane(int lane, double[] from, double[] to) {
        for (int at = START + lane; at < START + count; at += lanes) {
            to[at] = from[at];
        }
    }

    /** Returns a copy of the coefficients of a variable in one lane. */
    public double[] extract(int variable, int lane, double[] vector) {
        if (lanes == 1) {
            return Arrays.copyOfRange(vector, offsets[variable], offsets[variable + 1]);
        }
        double[] coefficients = new double[length(variable) / lanes];
        for (int i = 0; i < coefficients.length; i++) {
            coefficients[i] = vector[offsets[variable] + i * lanes + lane];
        }
        return coefficients;
    }

    /** Returns the largest magnitude of a variable in one lane; NaN if there is one. */
    public double largest(int variable, int lane, double[] vector) {
        return largestBetween(offsets[variable] + lane, offsets[variable + 1], vector);
    }

    /** Returns the largest magnitude of all variables in one lane; NaN if there is one. */
    public double largest(int lane, double[] vector) {
        return largestBetween(START + lane, end(), vector);
    }

    /** Returns the largest magnitude in the lane of a first place, up to an end; NaN if there is one. */
    public double largestBetween(int first, int end, double[] vector) {
        // Magnitudes are ordered as their bits are, with NaN above all, and integers compare faster.
        long largest = 0;
        int at = first;
        // Four at a time, since each comparison with the largest waits for the one before it.
        for (int step = lanes; at < end - 3 * step; at += 4 * step) {
            long near = Math.max(magnitude(vector[at]), magnitude(vector[at + step]));
            long far = Math.max(magnitude(vector[at + 2 * step]), magnitude(vector[at + 3 * step]));
            largest = Math.max(largest, Math.max(near, far));
        }
        for (; at < end; at += lanes) {
            largest = Math.max(largest, magnitude(vector[at]));
        }
        return Double.longBitsToDouble(largest);
    }

    private static long magnitude(double value) {
        return Double.doubleToRawLongBits(value) & Long.MAX_VALUE;
    }

    /** Returns the largest magnitude of the rows of a block in lane 0. */
    public double largestRow(Block block, double[] rows) {
        double largest = 0;
        for (int place : places(block)) {
            largest = Math.max(largest, place < 0 ? 0 : Math.abs(rows[place]));
        }
        return largest;
    }

    /** Computes y += a x in all lanes. */
    public void addMultiple(double a, double[] x, double[] y) {
        for (int at = START, end = end(); at < end; at++) {
            y[at] += a * x[at];
        }
    }

    /** Returns the places, in lane 0, of the coefficients that are alive. */
    public int[] aliveColumns() {
        // A pressure in a box lacks the coefficients whose places its equation gives up.
        BitSet absent = new BitSet();
        for (Block block : structure.blocks()) {
            if (structure.roles().isMultiplierConstraint(block)) {
                absent.set(offsets[block.owner()], offsets[block.owner() + 1]);
                Arrays.stream(places(block)).filter(place -> place >= 0).forEach(absent::clear);
            }
        }
        IntStream.Builder places = IntStream.builder();
        for (Variable variable : structure.variables()) {
            List<Symmetry> symmetries = structure.symmetries().get(variable.index());
            for (int i = 0; i < domain.size(variable.domain()); i++) {
                if (isAlive(variable.domain(), symmetries, i)) {
                    places.add(offsets[variable.index()] + i * lanes);
                }
            }
        }
        return places.build().filter(place -> !absent.get(place)).toArray();
    }

    /** Returns the places, in lane 0, of the rows that are alive. */
    public int[] aliveRows() {
        IntStream.Builder places = IntStream.builder();
        for (Block block : structure.blocks()) {
            int[] rows = places(block);
            for (int i = 0; i < rows.length; i++) {
                if (rows[i] >= 0 && isAlive(block.axes(), block.symmetries(), i)) {
                    places.add(rows[i]);
                }
            }
        }
        return places.build().sorted().toArray();
    }

    private boolean isAlive(int set, List<Symmetry> symmetries, int index) {
        int modes = domain.modes(set);
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (Domain.holds(set, axis)
                    && !domain.axis(axis)
                            .isAlive(
                                    symmetries.get(axis),
                                    domain.part(set, axis, index / modes),
                                    domain.mode(set, axis, index % modes))) {
                return false;
            }
        }
        return true;
    }

    /** Returns for each coefficient of a series on the axes of a block its place in lane 0, or -1 if it is dropped. */
    public int[] places(Block block) {
        int owned = structure.variables().get(block.owner()).domain();
        int[] places = new int[domain.parts(block.axes())];
        for (int plane = 0; plane < places.length; plane++) {
            places[plane] = offset(block.owner(), plane);
        }
        for (int axis = 0; axis < domain.dimension() && owned != 0; axis++) {
            int kept = domain.axis(axis).modes() - block.leftOut(axis);
            boolean free = Domain.holds(block.axes(), axis);
            int modes = free ? domain.axis(axis).modes() : 1;
            int stride = domain.modes(domain.after(axis)) * lanes;
            int[] finer = new int[places.length * modes];
            for (int i = 0, at = 0; i < places.length; i++) {
                for (int mode = free ? 0 : kept - 1, end = mode + modes; mode < end; mode++) {
                    finer[at++] = places[i] < 0 || mode >= kept ? -1 : places[i] + mode * stride;
                }
            }
            places = finer;
        }
        return places;
    }
}
