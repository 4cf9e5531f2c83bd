package dev.lobatto.discrete.separated;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Chooses the modes of each field along each modal axis. Fields with the same conditions and tests share theirs. */
final class FieldModes {
    private static final int MOST_KEPT = 16;

    /** Modes that amplify rounding by more than this are not made exact by one refinement. */
    private static final double MOST_AMPLIFICATION = 1e8;

    /** Of entries that differ by rounding alone, the first must count as the largest, so that like rows get like signs. */
    private static final double CLEARLY_LARGER = 1 + 1e-9;

    /** Not a round number, so that the shift meets no eigenvalue of a model problem. */
    private static final double SHIFT = 1.37;

    private final SeparatedSpace space;
    private final List<AxisModes> kept = new ArrayList<>();

    FieldModes(SeparatedSpace space) {
        this.space = space;
    }

    /** Returns the rows of a field's conditions across an axis, in the order of their places, as they stand. */
    double[] conditions(List<KroneckerTerm> terms, Block equation, int axis) {
        int n = space.shape.extent(axis);
        int first = space.rows(equation, axis);
        double[] rows = new double[(n - first) * n];
        for (KroneckerTerm term : terms) {
            if (term.isNormalCondition(equation, axis)) {
                int at = (space.firstRow(term.block(), axis) - first) * n;
                Matrices.addMultiple(term.scale(), term.matrix(axis).dense(), 0, rows, at, n);
            }
        }
        return rows;
    }

    /** Returns the entry of largest magnitude of each row, by which the rows are divided. */
    static double[] normalise(double[] rows, int n) {
        double[] peaks = new double[rows.length / n];
        for (int at = 0; at < rows.length; at++) {
            peaks[at / n] = Math.abs(rows[at]) > CLEARLY_LARGER * Math.abs(peaks[at / n]) ? rows[at] : peaks[at / n];
        }
        Arrays.setAll(rows, at -> rows[at] / peaks[at / n]);
        return peaks;
    }

    /** Returns whether two fields have the same test functions and the same conditions along an axis. */
    boolean areAlike(List<KroneckerTerm> terms, Block one, Block other, int axis) {
        double[] first = conditions(terms, one, axis);
        double[] second = conditions(terms, other, axis);
        normalise(first, space.shape.extent(axis));
        normalise(second, space.shape.extent(axis));
        return one.equals(other)
                || (one.testOrders().along(axis) == other.testOrders().along(axis) && AxisModes.agree(first, second));
    }

    /** Returns the modes of each equation along an axis. */
    List<AxisModes> along(List<KroneckerTerm> terms, int axis) {
        List<AxisModes> modes = new ArrayList<>();
        for (Block equation : space.equations) {
            List<Block> alike = space.equations.stream()
                    .filter(other -> areAlike(terms, equation, other, axis))
                    .toList();
            int first = space.equations.indexOf(alike.getFirst());
            modes.add(first < modes.size() ? modes.get(first) : find(terms, alike, axis));
        }
        return modes;
    }

    /** An advection belongs to the modes unless it is so strong that they are nearly parallel. */
    private AxisModes find(List<KroneckerTerm> terms, List<Block> alike, int axis) {
        List<KroneckerTerm> all = terms.stream()
                .filter(term -> alike.contains(term.block()) && !term.isMassAlong(axis))
                .toList();
        List<KroneckerTerm> even = all.stream()
                .filter(term -> term.orders().along(axis) % 2 == 0 || term.varying() == axis)
                .toList();
        Optional<KroneckerTerm> leading =
                even.stream().max(Comparator.comparingInt(term -> term.orders().along(axis)));
        if (all.size() > even.size()) {
            AxisModes advected = find(terms, alike.getFirst(), axis, all, leading);
            if (!advected.singular && advected.amplification() < MOST_AMPLIFICATION) {
                return advected;
            }
        }
        return find(terms, alike.getFirst(), axis, even, leading);
    }

    /** Returns the modes of those of some terms that differ from the leading one along the axis alone. */
    private AxisModes find(
            List<KroneckerTerm> terms,
            Block equation,
            int axis,
            List<KroneckerTerm> chosen,
            Optional<KroneckerTerm> leading) {

        int n = space.shape.extent(axis);
        double[] mass = space.axis(axis)
                .operator(new double[] {1}, 0, equation.testOrders().along(axis))
                .leadingRows(space.rows(equation, axis))
                .dense();
        double[] conditions = conditions(terms, equation, axis);
        normalise(conditions, n);
        double[] stiffness = new double[mass.length];
        for (KroneckerTerm term : chosen) {
            if (leading.isPresent() && differOnlyAlong(term, leading.orElseThrow(), axis)) {
                double weight = term.scale() / leading.orElseThrow().scale();
                Matrices.addMultiple(weight, term.matrix(axis).dense(), 0, stiffness, 0, stiffness.length);
            }
        }
        AxisModes modes = kept.stream()
                .filter(known -> known.isOf(mass, stiffness, conditions))
                .findFirst()
                .orElseGet(() -> new AxisModes(
                        n,
                        mass,
                        stiffness,
                        conditions,
                        leading.map(term -> shift(term, axis)).orElse(1.0)));
        kept.remove(modes);
        kept.add(modes);
        if (kept.size() > MOST_KEPT) {
            kept.removeFirst();
        }
        return modes;
    }

    private boolean differOnlyAlong(KroneckerTerm one, KroneckerTerm other, int axis) {
        return one.block().equals(other.block())
                && one.variable() == other.variable()
                && IntStream.range(0, space.shape.rank())
                        .filter(index -> index != axis)
                        .allMatch(index ->
                                one.orders().along(index) == other.orders().along(index)
                                        && (one.varying() == index) == (other.varying() == index)
                                        && (one.varying() != index || Arrays.equals(one.samples(), other.samples())));
    }

    /** Returns a shift of the size of the smallest eigenvalues, on the other side of zero. */
    private double shift(KroneckerTerm leading, int axis) {
        Basis basis = space.axis(axis).basis();
        double length = AxisTraits.of(basis).isUnbounded() ? basis.scale() : basis.to() - basis.from();
        int order = leading.orders().along(axis);
        double size = leading.varying() == axis ? leading.samples()[leading.samples().length / 3] : 1;
        return (order % 4 == 2 ? SHIFT : -SHIFT) * size * Math.pow(length, -order);
    }
}
