package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.linalg.dense.BlockScales;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.tensor.TensorMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Fields with the same modes: every axis is diagonalised, which leaves a small matrix for each mode. That is inverted as it
 * stands, so a coupling may have complex eigenvalues or be defective. A column is one plane of one field.
 */
final class ModeBlocks implements CoupledSolver {

    private final Box box;
    private final List<FieldEquation> members;
    private final int planes;
    private final int modes;
    private final TensorMap forward;
    private final TensorMap backward;
    private final double[] amplitudes;
    private final double[] column;
    private List<BoxTerm> gauges = List.of();
    private int[] gauged = {};
    /** The planes that one matrix spans: all of them if a first derivative turns cosines into sines. */
    private int tied;

    private double[] inverses = {};

    ModeBlocks(Box box, List<FieldEquation> members) {
        this.box = box;
        this.members = members;
        planes = box.shape.extent(0);
        modes = box.shape.inner(0);
        List<ModeCache.Key> keys = members.getFirst().keys();
        forward = box.alongWalls(i -> box.modes.forward(keys.get(i)));
        backward = box.alongWalls(i -> box.modes.backward(keys.get(i)));
        amplitudes = new double[Math.multiplyExact(members.size(), box.shape.size())];
        column = new double[members.size() * planes];
    }

    @Override
    public void prepare(Task task) throws SingularOperator {
        List<BoxTerm> terms = task.group().inside();
        gauges = task.gauges();
        gauged = gauges.stream()
                .mapToInt(gauge -> CoupledFields.columnOf(members, gauge))
                .toArray();
        tied = terms.stream().anyMatch(term -> rowPlane(term, 0) != 0) ? planes : 1;
        int size = members.size() * tied;
        List<Entry> entries = new ArrayList<>();
        SeparableSymbol[] aliveRows = new SeparableSymbol[size];
        SeparableSymbol[] aliveColumns = new SeparableSymbol[size];
        double[] typical = new double[size];
        double[] rowUnits = rowUnits(terms);
        for (int plane = 0; plane < tied; plane++) {
            for (BoxTerm term : terms) {
                int row = CoupledFields.rowOf(members, term) * tied + rowPlane(term, plane);
                int field = CoupledFields.columnOf(members, term);
                entries.add(new Entry(
                        row * size + field * tied + plane, SeparableSymbol.of(box, members.get(field), term, plane)));
                typical[field * tied + plane] += SeparableSymbol.typical(box, term) / rowUnits[row / tied];
            }
            for (int i = 0; i < members.size(); i++) {
                FieldEquation member = members.get(i);
                aliveRows[i * tied + plane] = SeparableSymbol.alive(
                        box, member, box.block(member.equation()).symmetries(), plane);
                aliveColumns[i * tied + plane] =
                        SeparableSymbol.alive(box, member, box.symmetries(member.variable()), plane);
            }
        }
        int length = Math.multiplyExact(size * size, modes);
        inverses = inverses.length == length ? inverses : new double[length];
        Block block = new Block(size, rowUnits);
        for (int mode = 0; mode < modes; mode++) {
            block.load(entries, aliveRows, aliveColumns, mode);
            int singular = block.invert(inverses, mode * size * size, typical, task.lenient());
            if (singular >= 0) {
                throw SingularOperator.resonant(
                        box, members.get(singular / tied).variable());
            }
        }
    }

    /** Returns for each member a power of two near its largest term, once the units of the fields are made up for. */
    private double[] rowUnits(List<BoxTerm> terms) {
        int[] ones = new int[members.size()];
        Arrays.fill(ones, 1);
        BlockScales scales = new BlockScales(ones, ones);
        for (BoxTerm term : terms) {
            scales.include(
                    CoupledFields.rowOf(members, term),
                    CoupledFields.columnOf(members, term),
                    SeparableSymbol.typical(box, term));
        }
        double[] weights = new double[ones.length];
        Arrays.fill(weights, 1);
        scales.weigh(weights);
        double[] units = new double[ones.length];
        for (BoxTerm term : terms) {
            int row = CoupledFields.rowOf(members, term);
            units[row] = Math.max(
                    units[row], SeparableSymbol.typical(box, term) * weights[CoupledFields.columnOf(members, term)]);
        }
        return Arrays.stream(units)
                .map(unit -> unit > 0 ? Math.scalb(1.0, Math.getExponent(unit)) : 1)
                .toArray();
    }

    @Override
    public void solve(double[] rows, double[] x, double[] defects) {
        int field = box.shape.size();
        for (int i = 0; i < members.size(); i++) {
            forward.apply(rows, box.rowsAt(members.get(i).equation()), amplitudes, i * field);
        }
        for (int first = 0; first < planes; first += tied) {
            multiply(first * modes, members.size() * tied, tied == planes ? modes : field);
        }
        for (int g = 0; g < gauged.length; g++) {
            defects[gauges.get(g).variable()] = amplitudes[gauged[g] * field];
            amplitudes[gauged[g] * field] = 0;
        }
        for (int i = 0; i < members.size(); i++) {
            backward.apply(
                    amplitudes, i * field, x, box.layout.offset(members.get(i).variable()));
        }
    }

    private void multiply(int at, int size, int stride) {
        if (size == 1) {
            for (int mode = 0; mode < modes; mode++) {
                amplitudes[at + mode] *= inverses[mode];
            }
            return;
        }
        for (int mode = 0; mode < modes; mode++) {
            for (int j = 0; j < size; j++) {
                column[j] = amplitudes[at + j * stride + mode];
            }
            for (int i = 0; i < size; i++) {
                double sum = 0;
                for (int j = 0; j < size; j++) {
                    sum += inverses[(mode * size + i) * size + j] * column[j];
                }
                amplitudes[at + i * stride + mode] = sum;
            }
        }
    }

    private int rowPlane(BoxTerm term, int plane) {
        for (int axis = 0; axis < box.domain.dimension(); axis++) {
            if (box.domain.axis(axis) instanceof WaveAxis wave) {
                return wave.partOfDerivative(term.orders().along(axis), plane);
            }
        }
        return plane;
    }

    /** A term at one place of the small matrix. */
    private record Entry(int place, SeparableSymbol symbols) {}

    /** The matrix of one mode, and beside each entry the magnitude of the terms that make it up. */
    private final class Block {
        private final int size;
        private final double[] matrix;
        private final double[] magnitudes;

        private final double[] rowUnits;

        Block(int size, double[] rowUnits) {
            this.size = size;
            this.rowUnits = rowUnits;
            matrix = new double[size * size];
            magnitudes = new double[size * size];
        }

        void load(List<Entry> entries, SeparableSymbol[] aliveRows, SeparableSymbol[] aliveColumns, int mode) {
            Arrays.fill(matrix, 0);
            Arrays.fill(magnitudes, 0);
            for (Entry entry : entries) {
                add(
                        entry.place,
                        entry.symbols.at(mode)
                                * aliveRows[entry.place / size].at(mode)
                                * aliveColumns[entry.place % size].at(mode));
            }
            for (int g = 0; mode == 0 && g < gauged.length; g++) {
                add(
                        CoupledFields.rowOf(members, gauges.get(g)) * tied * size + gauged[g] * tied,
                        gauges.get(g).coefficient());
            }
            // Each dead row takes a dead column.
            int free = 0;
            for (int row = 0; row < size; row++) {
                while (free < size && aliveColumns[free].at(mode) != 0) {
                    free++;
                }
                if (free < size && aliveRows[row].at(mode) == 0) {
                    add(row * size + free++, 1);
                }
            }
        }

        /** Inverts by Gauss-Jordan elimination. Returns the column without a pivot, or -1. */
        int invert(double[] inverse, int at, double[] typical, boolean lenient) {
            for (int i = 0; i < size * size; i++) {
                double scale = 1 / rowUnits[i / size / tied];
                matrix[i] *= scale;
                magnitudes[i] *= scale;
                inverse[at + i] = i / size == i % size ? scale : 0;
            }
            for (int k = 0; k < size; k++) {
                int best = k;
                for (int i = k + 1; i < size; i++) {
                    best = Math.abs(matrix[i * size + k]) > Math.abs(matrix[best * size + k]) ? i : best;
                }
                swap(matrix, 0, k, best);
                swap(magnitudes, 0, k, best);
                swap(inverse, at, k, best);
                double pivot = matrix[k * size + k];
                if (!(Math.abs(pivot) > Tolerances.RESONANCE * magnitudes[k * size + k])) {
                    pivot = Math.max(typical[k], magnitudes[k * size + k]);
                    if (!lenient || !(pivot > 0)) {
                        return k;
                    }
                }
                eliminate(inverse, at, k, pivot);
            }
            return -1;
        }

        private void eliminate(double[] inverse, int at, int k, double pivot) {
            for (int j = 0; j < size; j++) {
                matrix[k * size + j] /= pivot;
                magnitudes[k * size + j] /= Math.abs(pivot);
                inverse[at + k * size + j] /= pivot;
            }
            for (int i = 0; i < size; i++) {
                double factor = i == k ? 0 : matrix[i * size + k];
                for (int j = 0; j < size && factor != 0; j++) {
                    matrix[i * size + j] -= factor * matrix[k * size + j];
                    magnitudes[i * size + j] += Math.abs(factor) * magnitudes[k * size + j];
                    inverse[at + i * size + j] -= factor * inverse[at + k * size + j];
                }
            }
        }

        private void add(int place, double value) {
            matrix[place] += value;
            magnitudes[place] += Math.abs(value);
        }

        private void swap(double[] entries, int at, int first, int second) {
            for (int j = 0; j < size && first != second; j++) {
                double kept = entries[at + first * size + j];
                entries[at + first * size + j] = entries[at + second * size + j];
                entries[at + second * size + j] = kept;
            }
        }
    }
}
