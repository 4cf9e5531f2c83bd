package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.discrete.pencil.Interleaving;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Solves any system whose one modal axis is a plain interval with constant coefficients: Stokes flow, a stream function
 * with its vorticity, unlike conditions. With the skew derivative of {@link SkewModes} in place of the true one, the
 * system falls apart into banded ones, as it would on a periodic axis. What that leaves out lives on the two walls: the end
 * values that correct the derivative, and the tau terms that meet the conditions. Those {@link WallUnknowns} come from a
 * full matrix for each periodic mode, between two rounds of banded solves.
 */
final class CapacitanceSolver implements KroneckerInverse {

    private final SeparatedSpace space;
    private final int axis;
    private final Shape shape;
    private final AxisProduct[] forward;
    private final AxisProduct backward;

    private final LineSystems systems;
    private final WallUnknowns walls;
    private final CapacitanceMatrix capacitance;
    private final double[] sides;
    private final double[] amplitudes;
    private final double[] unknowns;

    CapacitanceSolver(SeparatedSpace space, SkewModes modes, List<KroneckerTerm> terms, double defectWeight) {
        this.space = space;
        axis = space.modalAxes[0];
        shape = space.shape.with(axis, modes.size);
        int n = space.shape.extent(axis);

        List<double[]> ofRows =
                space.equations.stream().map(block -> fromRows(modes, block)).toList();
        forward = new AxisProduct[space.offsets.length];
        for (int field = 0; field < forward.length; field++) {
            int kept = space.rows(space.equations.get(field), axis);
            double[] matrix = ofRows.get(field).clone();
            Arrays.setAll(matrix, at -> at % n < kept ? matrix[at] : 0);
            forward[field] = space.product(matrix, modes.size, axis);
        }
        backward = space.product(modes.backward, n, axis);
        List<KroneckerTerm> constant = terms.stream().map(this::averaged).toList();
        systems = factor(modes, constant);
        walls = new WallUnknowns(space, modes, ofRows, constant, defectWeight);
        sides = new double[space.offsets.length * space.size(shape)];
        amplitudes = new double[sides.length];
        unknowns = new double[walls.size()];
        capacitance = new CapacitanceMatrix(walls.placesByWave(), walls.size(), this::respond);
    }

    /** Returns whether the axes are those that this solver needs. */
    static boolean suits(SeparatedSpace space) {
        return space.modalAxes.length == 1
                && !AxisTraits.of(space.axis(space.modalAxes[0]).basis()).isStretched();
    }

    private KroneckerTerm averaged(KroneckerTerm term) {
        return term.varying() == axis
                ? term.times(Arrays.stream(term.samples()).average().orElseThrow())
                : term;
    }

    /** Returns the matrix from all the rows of an equation's test functions to amplitudes. */
    private double[] fromRows(SkewModes modes, Block equation) {
        int n = space.shape.extent(axis);
        double[] conversion =
                space.axis(axis).conversion(equation.testOrders().along(axis)).dense();
        return MatrixProduct.multiply(
                modes.forward, DenseLu.factor(conversion, n).inverse(), modes.size, n, n);
    }

    /** A component is one plane of one field in its even modes, or in its odd ones. */
    private LineSystems factor(SkewModes modes, List<KroneckerTerm> terms) {
        int half = modes.size / 2;
        int perField = 2 * space.planes;
        int[] systemAt = IntStream.range(0, shape.size())
                .filter(place -> shape.index(place, space.lineAxis) == 0 && shape.index(place, axis) < half)
                .toArray();
        List<LineSystems.Component> components = new ArrayList<>();
        List<Interleaving.Entry> entries = new ArrayList<>();
        for (int index = 0; index < space.offsets.length * perField; index++) {
            Block equation = space.equations.get(index / perField);
            int at = index / 2 * shape.size() + index % 2 * half * shape.inner(axis);
            components.add(new LineSystems.Component(at, space.rows(equation, space.lineAxis)));
            if (space.on.structure().roles().isMultiplierConstraint(equation)) {
                addAbsentDegrees(entries, index, equation, systemAt.length);
            }
        }
        for (KroneckerTerm term : terms) {
            int order = term.orders().along(axis);
            for (int part = 0; part < perField && !term.isAcross(axis); part++) {
                double[] ofWaves = term.symbols()[part / 2];
                double[] symbols = new double[systemAt.length];
                for (int system = 0; system < symbols.length; system++) {
                    double wavenumber = modes.wavenumbers[shape.index(systemAt[system], axis)];
                    symbols[system] = term.scale()
                            * ofWaves[space.wave(shape, systemAt[system])]
                            * WaveAxis.symbol(part % 2 == 1, order, wavenumber);
                }
                entries.add(new Interleaving.Entry(
                        space.field(term.block().owner()) * perField + (part ^ (2 * term.turn() + order % 2)),
                        space.firstRow(term.block(), space.lineAxis),
                        space.field(term.variable()) * perField + part,
                        term.matrix(space.lineAxis),
                        symbols,
                        0));
            }
        }
        return new LineSystems(space, shape, systemAt, components, entries);
    }

    /** The rows that a divergence gives up along the line axis set the last coefficients of its pressure to zero. */
    private void addAbsentDegrees(List<Interleaving.Entry> entries, int component, Block equation, int count) {
        double[] ones = new double[count];
        Arrays.fill(ones, 1);
        int length = shape.extent(space.lineAxis);
        for (int degree = space.rows(equation, space.lineAxis); degree < length; degree++) {
            double[] row = new double[length];
            row[degree] = 1;
            entries.add(new Interleaving.Entry(component, degree, component, AxisMatrix.ofRow(row), ones, 0));
        }
    }

    /** Stores what the walls lack if nothing but the given wall unknowns drives the fields. */
    private void respond(double[] given, double[] misses) {
        Arrays.fill(sides, 0);
        walls.drive(1, given, sides);
        systems.solve(sides, amplitudes);
        Arrays.fill(misses, 0);
        walls.addOwnPart(given, misses);
        walls.measure(amplitudes, misses);
    }

    @Override
    public void solve(double[] rows, double[] x) {
        for (int field = 0; field < space.offsets.length; field++) {
            forward[field].apply(rows, space.offsets[field], sides, field * space.size(shape));
        }
        systems.solve(sides, amplitudes);
        Arrays.fill(unknowns, 0);
        walls.subtractData(rows, unknowns);
        walls.measure(amplitudes, unknowns);
        capacitance.solve(unknowns);
        walls.drive(-1, unknowns, sides);
        systems.solve(sides, amplitudes);
        for (int field = 0; field < space.offsets.length; field++) {
            backward.apply(amplitudes, field * space.size(shape), x, space.offsets[field]);
        }
        walls.storeDefects(-1, unknowns, x);
    }

    @Override
    public boolean isSingular() {
        return capacitance.isSingular();
    }
}
