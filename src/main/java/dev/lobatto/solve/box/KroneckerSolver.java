package dev.lobatto.solve.box;

import dev.lobatto.ffi.NativeMemory;
import dev.lobatto.linalg.dense.WideBandLu;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.TensorMap;
import dev.lobatto.tensor.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * The quasi-inverse method: factors the sparse system
 *
 * <pre>
 * (a_0 A x C x C + a_1 C x A x C + a_2 C x C x A - s C x C x C) v = (T x T x T) f
 * </pre>
 *
 * as one band matrix for each combination of parities and Fourier modes. In d dimensions the factors take O(n^(2d-1))
 * memory and O(n^(3d-2)) time. Coupled fields are interleaved, with such a sum in each block.
 * It is here to be compared with {@link DiagonalSolver}.
 */
public final class KroneckerSolver implements HomogeneousSolver {
    /** Operations beyond which the factorisation is refused: minutes. */
    private static final double MOST_WORK = 5e12;

    /** The operator from each field to each equation; the first has the axes of all. */
    private final HelmholtzOperator[][] blocks;

    private final HelmholtzOperator operator;
    private final int fields;
    private final double[][] amplitudes;
    private final double[] interleaved;
    private final AxisPencil[] pencils;
    private final Shape shape;
    private final Shape unknowns;
    private final Shape classes;
    private final TensorMap toSeries;
    private final TensorMap fromSeries;
    private final List<Part> parts = new ArrayList<>();
    private double[] current;
    private double[] spare;

    /** One independent system, and the place of each of its unknowns among all. */
    private record Part(int[] places, WideBandLu factors) {}

    KroneckerSolver(HelmholtzOperator operator, Workload workload) {
        this(new HelmholtzOperator[][] {{operator}}, workload);
    }

    private KroneckerSolver(HelmholtzOperator[][] blocks, Workload workload) {
        this.blocks = blocks;
        operator = blocks[0][0];
        fields = blocks.length;
        List<BoxAxis> axes = operator.axes;
        shape = operator.shape;

        pencils = axes.stream().map(BoxAxis::pencil).toArray(AxisPencil[]::new);
        unknowns =
                new Shape(Arrays.stream(pencils).mapToInt(AxisPencil::unknowns).toArray());
        classes = new Shape(Arrays.stream(pencils).mapToInt(AxisPencil::parts).toArray());
        requireAffordable();
        toSeries = new TensorMap(shape, -1, axis -> axes.get(axis).toSeries(), workload);
        fromSeries = new TensorMap(shape, -1, axis -> axes.get(axis).fromSeries(), workload);
        current = new double[shape.size()];
        spare = new double[shape.size()];
        amplitudes = new double[fields][unknowns.size()];
        interleaved = new double[fields * unknowns.size()];
    }

    /** Plans for coupled equations with no free constant; the a and s of field j in equation i are at [i][j]. */
    public static KroneckerSolver ofSystem(
            List<BoxAxis> axes, double[][][] weights, double[][] shifts, Workload workload) {
        HelmholtzOperator[][] blocks = new HelmholtzOperator[shifts.length][shifts.length];
        for (int i = 0; i < shifts.length; i++) {
            for (int j = 0; j < shifts.length; j++) {
                blocks[i][j] = new HelmholtzOperator(axes, weights[i][j], shifts[i][j]);
            }
        }
        return new KroneckerSolver(blocks, workload);
    }

    private boolean isSingular() {
        return fields == 1 && operator.isSingular();
    }

    @Override
    public void prepare() {
        if (operator.shift < 0
                || operator.axes.stream().anyMatch(axis -> axis instanceof WalledAxis && !axis.isSweepable())) {
            new LineShifts(0, operator).refuseResonance();
        }
        factor();
    }

    /** Factors the system, without looking for a resonance. */
    public void factor() {
        releaseFactors();
        for (int which = 0; which < classes.size(); which++) {
            parts.add(factor(which));
        }
    }

    @Override
    public double solve(double[] f, int fAt, double[] u, int uAt) {
        load(f, fAt, 0);
        substitute();
        double imbalance = isSingular() ? amplitudes[0][0] : 0;
        amplitudes[0][0] -= imbalance;
        store(0, u, uAt);
        return imbalance;
    }

    /** Solves a system whose right-hand sides and fields begin at the given places, plus an offset. */
    public void solve(double[] f, int[] fAt, double[] u, int[] uAt, int offset) {
        for (int field = 0; field < fields; field++) {
            load(f, fAt[field] + offset, field);
        }
        substitute();
        for (int field = 0; field < fields; field++) {
            store(field, u, uAt[field] + offset);
        }
    }

    private void load(double[] f, int at, int field) {
        toSeries.apply(f, at, current, 0);
        applyAlongEachAxis(true);
        System.arraycopy(current, 0, amplitudes[field], 0, unknowns.size());
    }

    private void substitute() {
        for (Part part : parts) {
            for (int i = 0; i < fields * part.places.length; i++) {
                interleaved[i] = amplitudes[i % fields][part.places[i / fields]];
            }
            part.factors.solve(interleaved);
            for (int i = 0; i < fields * part.places.length; i++) {
                amplitudes[i % fields][part.places[i / fields]] = interleaved[i];
            }
        }
    }

    private void store(int field, double[] u, int at) {
        System.arraycopy(amplitudes[field], 0, current, 0, unknowns.size());
        applyAlongEachAxis(false);
        fromSeries.apply(current, 0, u, at);
    }

    @Override
    public String describe() {
        return "LU factors of the sparse Kronecker system, as " + parts.size() + " band matrices";
    }

    @Override
    public void close() {
        releaseFactors();
        toSeries.close();
        fromSeries.close();
    }

    private void releaseFactors() {
        parts.forEach(part -> part.factors.close());
        parts.clear();
    }

    private void applyAlongEachAxis(boolean test) {
        Shape done = test ? unknowns : shape;
        Shape waiting = test ? shape : unknowns;
        for (int axis = 0; axis < pencils.length; axis++) {
            Arrays.fill(spare, 0);
            (test ? pencils[axis].test() : pencils[axis].trial())
                    .addProduct(1, current, 0, spare, 0, done.outer(axis), waiting.inner(axis));
            double[] result = spare;
            spare = current;
            current = result;
        }
    }

    private Shape shapeOf(int which) {
        int[] extents = new int[pencils.length];
        Arrays.setAll(
                extents,
                axis -> Math.ceilDiv(unknowns.extent(axis) - classes.index(which, axis), classes.extent(axis)));
        return new Shape(extents);
    }

    private int bandwidth(Shape part, boolean lower) {
        int width = 0;
        for (int axis = 0; axis < pencils.length; axis++) {
            int diagonals = lower ? pencils[axis].lower() : pencils[axis].upper();
            width += Math.min(diagonals, part.extent(axis) - 1) * part.inner(axis);
        }
        return fields * width + fields - 1;
    }

    private Part factor(int which) {
        Shape part = shapeOf(which);
        int[] places = new int[part.size()];
        Assembly assembly = new Assembly(which, part);
        for (int row = 0; row < places.length; row++) {
            for (int axis = 0; axis < pencils.length; axis++) {
                places[row] += assembly.global(axis, part.index(row, axis)) * unknowns.inner(axis);
            }
            for (int block = 0; block < fields * fields; block++) {
                assembly.addRow(block / fields, block % fields, row, 0, 0, 1, 0);
            }
        }
        assembly.matrix.factor();
        return new Part(places, assembly.matrix);
    }

    private final class Assembly {
        private final int which;
        private final Shape part;
        private final WideBandLu matrix;

        private final boolean singular;

        Assembly(int which, Shape part) {
            this.which = which;
            this.part = part;
            singular = which == 0 && isSingular();
            matrix = new WideBandLu(fields * part.size(), bandwidth(part, true), bandwidth(part, false));
        }

        int global(int axis, int local) {
            return classes.index(which, axis) + classes.extent(axis) * local;
        }

        /** Descends through the axes, carrying the products of the masses and the sum of the terms with a stiffness. */
        void addRow(int equation, int field, int row, int axis, int column, double mass, double stiffness) {
            HelmholtzOperator block = blocks[equation][field];
            if (axis == pencils.length) {
                // The column of the constant is zero in a singular problem. Its unknown becomes the imbalance instead.
                matrix.set(
                        row * fields + equation,
                        column * fields + field,
                        singular && column == 0 ? mass : stiffness - block.shift * mass);
                return;
            }
            int i = part.index(row, axis);
            int end = Math.min(part.extent(axis), i + pencils[axis].upper() + 1);
            for (int j = Math.max(0, i - pencils[axis].lower()); j < end; j++) {
                double a = block.weights[axis] * pencils[axis].stiffness().at(global(axis, i), global(axis, j));
                double c = pencils[axis].mass().at(global(axis, i), global(axis, j));
                addRow(
                        equation,
                        field,
                        row,
                        axis + 1,
                        column * part.extent(axis) + j,
                        mass * c,
                        stiffness * c + mass * a);
            }
        }
    }

    private void requireAffordable() {
        Shape largest = shapeOf(0);
        double lower = bandwidth(largest, true);
        double upper = bandwidth(largest, false);
        double bytes = Double.BYTES * (2 * lower + upper + 1) * fields * unknowns.size();
        if (2 * lower * (lower + upper) * fields * unknowns.size() > MOST_WORK) {
            throw new InvalidInputException(String.format(
                    Locale.ROOT,
                    "the quasi-inverse method would need %.1f GB and many minutes for its factors; use qimd, which"
                            + " gives the same solution",
                    bytes / 1e9));
        }
        NativeMemory.require(bytes, "the quasi-inverse method, unlike qimd,");
    }
}
