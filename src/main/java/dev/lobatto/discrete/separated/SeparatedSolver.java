package dev.lobatto.discrete.separated;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.structure.Gauge;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Matrix diagonalization: the data on the walls of the modal axes are lifted, the rest is expanded in their {@link
 * AxisModes}, and a banded system along the line axis remains for each mode. That is exact where coupled fields share their
 * modes and the operator separates. Otherwise the coupling between unlike fields is left out, and each matrix along a modal
 * axis is replaced by its diagonal in the modes.
 */
final class SeparatedSolver implements KroneckerInverse {
    /** The transforms of one field along one modal axis; {@code unmass} takes rows to a series. */
    private record Pass(
            AxisProduct forward, AxisProduct backward, AxisProduct unmass, AxisProduct lift, double[] peaks) {}

    private final SeparatedSpace space;
    private final Shape shape;
    private final KroneckerTerm[] terms;
    private final List<List<AxisModes>> modes = new ArrayList<>();
    private final Pass[][] passes;
    private final LineSystems systems;

    /** For each set of modes along the first modal axis that has complex pairs, the systems that tie their two parts. */
    private final LineSystems[] pairs;

    private final double[][] work;
    private final int[] gauged;
    private final double[] defects;

    /** Factors; {@code work} is four vectors that it may overwrite in any solve. */
    SeparatedSolver(
            SeparatedSpace space,
            FieldModes chooser,
            List<KroneckerTerm> terms,
            double defectWeight,
            double[][] work,
            boolean manySolves) {
        this.space = space;
        this.shape = space.shape;
        this.terms = terms.toArray(KroneckerTerm[]::new);

        this.work = work;
        gauged = space.on.structure().gauges().stream()
                .mapToInt(gauge -> space.on.layout().offset(gauge.variable()))
                .toArray();
        defects = new double[gauged.length];

        passes = new Pass[space.modalAxes.length][space.offsets.length];
        for (int index = 0; index < passes.length; index++) {
            int axis = space.modalAxes[index];
            modes.add(chooser.along(terms, axis));
            for (int field = 0; field < space.offsets.length; field++) {
                double[] conditions = chooser.conditions(terms, space.equations.get(field), axis);
                passes[index][field] =
                        pass(modes.getLast().get(field), axis, FieldModes.normalise(conditions, shape.extent(axis)));
            }
        }
        systems = new LineSystems(space, shape, space.planes, _ -> true);
        terms.forEach(this::enter);
        enterDefects(defectWeight);
        systems.factor(
                component -> space.offsets[component / space.planes] + component % space.planes * shape.size(),
                manySolves);
        pairs = modes.getFirst().stream()
                .distinct()
                .filter(AxisModes::hasPairs)
                .map(own -> tiePairs(own, manySolves))
                .toArray(LineSystems[]::new);
    }

    /** A component is one plane of a field with these modes, in the real parts of the pairs or in their imaginary parts. */
    private LineSystems tiePairs(AxisModes own, boolean manySolves) {
        int axis = space.modalAxes[0];
        int perField = 2 * space.planes;
        LineSystems lines = new LineSystems(space, shape, perField, place -> own.startsPair(shape.index(place, axis)));
        for (KroneckerTerm term : terms) {
            boolean held = isEntered(term)
                    && modes.getFirst().get(space.field(term.variable())).equals(own);
            for (int corner = 0; corner < 4 && held; corner++) {
                int row = corner / 2;
                int column = corner % 2;
                if (row == column || !term.isMassAlong(axis)) {
                    IntToDoubleFunction symbol = symbol(term, row, column);
                    for (int plane = 0; plane < space.planes; plane++) {
                        lines.add(term, 2 * (plane ^ term.turn()) + row, 2 * plane + column, symbol);
                    }
                }
            }
        }
        lines.leaveOut(field -> !modes.getFirst().get(field).equals(own));
        lines.factor(
                component -> space.offsets[component / perField]
                        + component % perField / 2 * shape.size()
                        + component % 2 * shape.inner(axis),
                manySolves);
        return lines;
    }

    /** Returns whether this solver has the form of an operator, as far as that shows without its numbers. */
    static boolean suits(SeparatedSpace space, FieldModes chooser, List<KroneckerTerm> terms) {
        return canLift(space, terms)
                && terms.stream()
                        .allMatch(term -> IntStream.of(space.modalAxes)
                                .allMatch(axis -> separates(space, chooser, terms, term, axis)));
    }

    private static boolean separates(
            SeparatedSpace space, FieldModes chooser, List<KroneckerTerm> terms, KroneckerTerm term, int axis) {
        if (term.isAcross(axis)) {
            return term.isNormalCondition(term.block(), axis);
        }
        int order = term.orders().along(axis);
        boolean ownAxis = order == 1 && term.varying() == axis;
        return (order == 0 || order == 2 || ownAxis)
                && chooser.areAlike(terms, space.equation(term.block().owner()), space.equation(term.variable()), axis);
    }

    /** Returns whether every row that an equation gives up along a modal axis goes to a condition on its own field. */
    static boolean canLift(SeparatedSpace space, List<KroneckerTerm> terms) {
        return space.equations.stream()
                .allMatch(equation -> IntStream.of(space.modalAxes)
                        .allMatch(axis -> terms.stream()
                                        .filter(term -> term.isNormalCondition(equation, axis))
                                        .map(KroneckerTerm::block)
                                        .distinct()
                                        .count()
                                == equation.dropped().along(axis)));
    }

    private Pass pass(AxisModes own, int axis, double[] peaks) {
        int n = shape.extent(axis);
        int first = n - peaks.length;
        AxisMatrix lift = AxisMatrix.of(n, peaks.length, (row, wall) -> own.lift[row * n + first + wall] / peaks[wall]);
        boolean earlier = axis != space.modalAxes[space.modalAxes.length - 1];
        return new Pass(
                space.product(own.forward, n, axis),
                space.product(own.backward, n, axis),
                space.product(
                        earlier ? MatrixProduct.multiply(own.backward, own.forward, n, n, n) : own.forward, n, axis),
                AxisProduct.of(lift, space.outer(shape, axis), shape.inner(axis)),
                peaks);
    }

    /** A term is left out of the systems if it lies on a wall or ties unlike fields. */
    private boolean isEntered(KroneckerTerm term) {
        int row = space.field(term.block().owner());
        int column = space.field(term.variable());
        return IntStream.of(space.modalAxes).noneMatch(term::isAcross)
                && modes.stream().allMatch(ofField -> ofField.get(row).equals(ofField.get(column)));
    }

    private void enter(KroneckerTerm term) {
        if (isEntered(term)) {
            IntToDoubleFunction symbol = symbol(term, 0, 0);
            for (int plane = 0; plane < space.planes; plane++) {
                systems.add(term, plane ^ term.turn(), plane, symbol);
            }
        }
    }

    /** Returns the diagonal of a term's matrices in the modes, or along the first modal axis the entry so far from it. */
    private IntToDoubleFunction symbol(KroneckerTerm term, int down, int right) {
        IntToDoubleFunction symbol = _ -> term.scale();
        for (int index = 0; index < passes.length; index++) {
            int axis = space.modalAxes[index];
            if (!term.isMassAlong(axis)) {
                IntToDoubleFunction earlier = symbol;
                AxisModes own = modes.get(index).get(space.field(term.variable()));
                double[] along = own.symbols(term.matrix(axis), index == 0 ? down : 0, index == 0 ? right : 0);
                symbol = place -> earlier.applyAsDouble(place) * along[shape.index(place, axis)];
            }
        }
        return symbol;
    }

    /** The constant is the first mode on every axis, so its place in the first system takes the defect. */
    private void enterDefects(double weight) {
        AxisMatrix corner = AxisMatrix.ofRow(1);
        for (Gauge gauge : space.on.structure().gauges()) {
            for (int plane = 0; plane < space.planes; plane++) {
                int column = space.field(gauge.variable()) * space.planes + plane;
                systems.add(
                        gauge.equation() * space.planes + plane, 0, column, corner, place -> place == 0 ? weight : 0);
            }
        }
    }

    @Override
    public void solve(double[] rows, double[] x) {
        double[] lifted = work[0];
        double[] left = rows;
        boolean lifting = false;
        for (int index = 0; index < passes.length; index++) {
            if (hasData(left, index)) {
                lift(left, index, lifted, lifting);
                lifting = true;
                System.arraycopy(rows, 0, work[1], 0, rows.length);
                space.add(terms, -1, lifted, work[1]);
                left = work[1];
            }
        }
        double[] amplitudes = transform(left, true, work[2], work[3]);
        double[] solved = passes.length == 1 ? work[3] : x;
        systems.solve(amplitudes, solved);
        for (LineSystems tied : pairs) {
            tied.solve(amplitudes, solved);
        }
        for (int i = 0; i < gauged.length; i++) {
            defects[i] = solved[gauged[i]];
        }
        transform(solved, false, passes.length == 1 ? x : work[3], x);
        if (lifting) {
            Matrices.addMultiple(1, lifted, 0, x, 0, x.length);
        }
        for (int i = 0; i < gauged.length; i++) {
            space.on.layout().setConstant(gauged[i], x, defects[i]);
        }
    }

    /** Transforms every field along one modal axis into {@code first}, and along a second into {@code second}. */
    private double[] transform(double[] input, boolean forward, double[] first, double[] second) {
        double[] source = input;
        for (int index = 0; index < passes.length; index++) {
            double[] target = index == 0 ? first : second;
            for (int field = 0; field < space.offsets.length; field++) {
                Pass pass = passes[index][field];
                (forward ? pass.forward : pass.backward)
                        .apply(source, space.offsets[field], target, space.offsets[field]);
            }
            source = target;
        }
        return source;
    }

    private boolean hasData(double[] rows, int index) {
        int axis = space.modalAxes[index];
        int inner = shape.inner(axis);
        int slab = shape.extent(axis) * inner;
        for (int field = 0; field < space.offsets.length; field++) {
            int count = passes[index][field].peaks.length * inner;
            for (int end = space.offsets[field] + slab; end <= space.offsets[field] + space.size(shape); end += slab) {
                for (int at = end - count; at < end; at++) {
                    if (rows[at] != 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Stores, or adds, the functions that meet the rows of the conditions across one axis. */
    private void lift(double[] rows, int index, double[] lifted, boolean adding) {
        int axis = space.modalAxes[index];
        int inner = shape.inner(axis);
        int outer = space.outer(shape, axis);
        int slab = shape.extent(axis) * inner;
        for (int field = 0; field < space.offsets.length; field++) {
            Pass pass = passes[index][field];
            double[] series = rows;
            if (index > 0) {
                passes[0][field].unmass.apply(rows, space.offsets[field], work[2], space.offsets[field]);
                series = work[2];
            }
            int count = pass.peaks.length * inner;
            for (int o = 0; o < outer; o++) {
                System.arraycopy(series, space.offsets[field] + (o + 1) * slab - count, work[3], o * count, count);
            }
            pass.lift.apply(work[3], 0, work[2], 0);
            if (!adding) {
                Arrays.fill(lifted, space.offsets[field], space.offsets[field] + space.size(shape), 0);
            }
            Matrices.addMultiple(1, work[2], 0, lifted, space.offsets[field], space.size(shape));
        }
    }

    @Override
    public boolean isSingular() {
        return modes.stream().flatMap(List::stream).anyMatch(each -> each.singular)
                || systems.isSingular()
                || Arrays.stream(pairs).anyMatch(LineSystems::isSingular);
    }
}
