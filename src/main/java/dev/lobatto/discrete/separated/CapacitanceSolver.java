package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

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

    CapacitanceSolver(
            SeparatedSpace space, SkewModes modes, List<KroneckerTerm> terms, double defectWeight, boolean manySolves) {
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
        systems = factor(modes, constant, manySolves);
        walls = new WallUnknowns(space, modes, ofRows, constant, defectWeight);
        sides = new double[space.offsets.length * space.size(shape)];
        amplitudes = new double[sides.length];
        unknowns = new double[walls.size()];
        capacitance = new CapacitanceMatrix(
                walls.placesByWave(), walls.size(), space.size(shape.with(axis, 1)), this::respond);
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
    private LineSystems factor(SkewModes modes, List<KroneckerTerm> terms, boolean manySolves) {
        int half = modes.size / 2;
        int perField = 2 * space.planes;
        LineSystems lines = new LineSystems(space, shape, perField, place -> shape.index(place, axis) < half);
        int length = shape.extent(space.lineAxis);
        for (int component = 0; component < space.equations.size() * perField; component++) {
            // The rows that a divergence gives up along the line axis set the last coefficients of its pressure to
            // zero.
            Block equation = space.equations.get(component / perField);
            int kept = space.rows(equation, space.lineAxis);
            if (space.on.structure().roles().isMultiplierConstraint(equation)) {
                AxisMatrix last = AxisMatrix.of(length - kept, length, (row, degree) -> degree == kept + row ? 1 : 0);
                lines.add(component, kept, component, last, _ -> 1);
            }
        }
        for (KroneckerTerm term : terms) {
            int order = term.orders().along(axis);
            for (int part = 0; part < perField && !term.isAcross(axis); part++) {
                boolean odd = part % 2 == 1;
                IntToDoubleFunction symbol = place ->
                        term.scale() * WaveAxis.symbol(odd, order, modes.wavenumbers[shape.index(place, axis)]);
                lines.add(term, part ^ (2 * term.turn() + order % 2), part, symbol);
            }
        }
        lines.factor(component -> component / 2 * shape.size() + component % 2 * half * shape.inner(axis), manySolves);
        return lines;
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
