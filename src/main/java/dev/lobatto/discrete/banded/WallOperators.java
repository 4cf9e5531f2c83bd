package dev.lobatto.discrete.banded;

import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Group;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Decay;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.TauOrder;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What each modal term does along the walled axis, in each lane: a band for an equation, a full row for a condition. */
final class WallOperators {
    /** A band times a number, so that lanes which differ by a constant factor share their band. */
    record Scaled(AxisMatrix band, double factor) {}

    private static final double[] ONE = {1};
    private static final double EXACT_LEVEL = 4e-16;
    private static final double APPROXIMATE_LEVEL = 1e-10;

    /** A preconditioner's series are kept so short that factoring it takes about this many operations. */
    private static final double APPROXIMATE_WORK = 5e7;

    private final Discretization on;
    private final List<Group.Placed> terms;
    private final int axisIndex;
    private final BandedAxis axis;
    private final boolean exact;
    private final int[] tauOrders;
    private final GridProgram numbers;
    private final List<Expr> varying = new ArrayList<>();
    private final List<GridProgram> sampler = new ArrayList<>();
    private final double[][][] series;

    WallOperators(Discretization on, List<Group.Placed> terms, boolean exact) {
        this.on = on;
        this.terms = terms;
        this.exact = exact;
        this.axisIndex = Integer.numberOfTrailingZeros(on.structure().walled());
        this.axis = (BandedAxis) on.domain().axis(axisIndex);
        this.tauOrders = on.structure().blocks().stream()
                .mapToInt(block -> TauOrder.of(on.structure(), block, axisIndex))
                .toArray();
        List<Expr> constants = new ArrayList<>();
        for (Group.Placed placed : terms) {
            Term term = placed.term();
            boolean varies = term.coefficient().axes() != 0;
            constants.add(varies ? Expr.ONE : term.coefficient());
            constants.add(term.jet().isPinned(axisIndex) ? term.position(axisIndex) : Expr.ZERO);
            if (varies && !varying.contains(term.coefficient())) {
                varying.add(term.coefficient());
            }
        }
        this.numbers = GridProgram.ofNumbers(on, constants, GridProgram.FROZEN);
        if (!varying.isEmpty()) {
            List<Grid> grids = on.domain().grids(each -> each.equals(axis) ? axis.seriesGrid() : each.grid());
            sampler.add(new GridProgram(on, grids, 1 << axisIndex, varying, GridProgram.FROZEN));
        }
        this.series = new double[varying.size()][on.lanes()][];
    }

    /** Evaluates the coefficients from the current arguments. */
    void evaluate() {
        numbers.freeze();
        int lanes = on.lanes();
        for (GridProgram program : sampler) {
            program.freeze();
            AxisTransform transform = axis.seriesTransform(lanes, on.lines());
            double[] all = new double[program.count()];
            for (int index = 0; index < series.length; index++) {
                transform.analyze(program.output(index), GridProgram.START, all, 0);
                for (int lane = 0; lane < lanes; lane++) {
                    double[] own = new double[all.length / lanes];
                    for (int k = 0; k < own.length; k++) {
                        own[k] = all[k * lanes + lane];
                    }
                    series[index][lane] = shortened(own);
                }
            }
        }
    }

    private double[] shortened(double[] full) {
        double peak = Decay.largest(full, 0);
        if (!Double.isFinite(peak)) {
            return new double[] {Double.NaN};
        }
        if (axis.takesSamples()) {
            return full;
        }
        // Rounding in the samples leaves a plateau, which may lie above the level asked for.
        double plateau = Decay.largest(full, full.length * 3 / 4);
        double level =
                Math.max((exact ? EXACT_LEVEL : APPROXIMATE_LEVEL) * peak, plateau < 1e-14 * peak ? 3 * plateau : 0);
        int length = Decay.significant(full, level);
        if (!exact) {
            double coupled = on.structure().variables().size();
            length = Math.min(
                    length, 4 + (int) Math.sqrt(APPROXIMATE_WORK / (on.layout().count() * coupled * coupled)));
        }
        return Arrays.copyOf(full, length);
    }

    private double[] series(int term, int lane) {
        int index = varying.indexOf(terms.get(term).term().coefficient());
        return index < 0 ? ONE : series[index][lane];
    }

    /** Returns whether every coefficient is finite in a lane. */
    boolean isFinite(int lane) {
        for (int term = 0; term < terms.size(); term++) {
            if (!Double.isFinite(numbers.number(2 * term, lane) * series(term, lane)[0])) {
                return false;
            }
        }
        return true;
    }

    /** Returns for each lane the matrix of a term of an equation. */
    Scaled[] bands(int term) {
        Group.Placed placed = terms.get(term);
        Block block = on.structure().blocks().get(placed.block());
        Scaled[] bands = new Scaled[on.lanes()];
        for (int lane = 0; lane < bands.length; lane++) {
            boolean same = lane > 0 && Arrays.equals(series(term, lane), series(term, lane - 1));
            AxisMatrix band = same
                    ? bands[lane - 1].band
                    : axis.tauOperator(
                            series(term, lane),
                            placed.term().jet().orders().along(axisIndex),
                            block.testOrders().along(axisIndex),
                            tauOrders[placed.block()]);
            bands[lane] = new Scaled(band, numbers.number(2 * term, lane));
        }
        return bands;
    }

    /** Returns the row of a term of a condition. */
    double[] row(int term, int lane) {
        Term own = terms.get(term).term();
        double[] row = new double[axis.modes()];
        if (own.integrated() != 0) {
            row = axis.integrals(series(term, lane));
        } else {
            double position = numbers.number(2 * term + 1, lane);
            if (!Ranges.contains(axis.basis(), position)) {
                throw new InvalidInputException(
                        on.structure()
                                .blocks()
                                .get(terms.get(term).block())
                                .row()
                                .place(),
                        Ranges.outside(on.domain().names().get(axisIndex), axis.basis(), position));
            }
            axis.evaluate(Symmetry.NONE, own.jet().orders().along(axisIndex), position, row);
        }
        for (int k = 0; k < row.length; k++) {
            row[k] *= numbers.number(2 * term, lane);
        }
        return row;
    }
}
