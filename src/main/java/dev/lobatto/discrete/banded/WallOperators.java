package dev.lobatto.discrete.banded;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.IntegralRow;
import dev.lobatto.discrete.pencil.CoefficientSeries;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.TauOrder;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What each modal term does along the walled axis, in each lane: a band for an equation, a full row for a condition. */
final class WallOperators {
    /** A matrix times a number, so that lanes which differ by a constant factor share their matrix. */
    record Scaled(AxisMatrix matrix, double factor) {}

    private static final double[] ONE = {1};

    /** The terms of a coefficient that are dropped change no entry of the band by more than its own rounding. */
    private static final double EXACT_LEVEL = 4e-16;

    /** A preconditioner that is this near its operator still converges in one or two iterations. */
    private static final double APPROXIMATE_LEVEL = 1e-10;

    /** A preconditioner's series are kept so short that factoring it takes about this many operations. */
    private static final double APPROXIMATE_WORK = 5e7;

    private final Discretization on;
    private final List<PlacedTerm> terms;
    private final int axisIndex;
    private final BandedAxis axis;
    private final boolean exact;
    private final int[] tauOrders;
    private final GridProgram numbers;
    private final List<Expr> varying = new ArrayList<>();
    private final @Nullable CoefficientSeries sampler;
    private final Map<Integer, IntegralRow> integrals = new HashMap<>();
    private double[][][] series = {};

    /** What the band of a term is made of. The series counts by its identity. */
    private record Band(double[] series, int order, int testOrder, int tauOrder) {}

    /** Terms with the same band share it, and that of a constant coefficient is kept for good. */
    private final Map<Band, AxisMatrix> bands = new HashMap<>();

    WallOperators(Discretization on, List<PlacedTerm> terms, boolean exact) {
        this.on = on;
        this.terms = terms;
        this.exact = exact;
        this.axisIndex = Integer.numberOfTrailingZeros(on.structure().walled());
        this.axis = (BandedAxis) on.domain().axis(axisIndex);
        this.tauOrders = on.structure().blocks().stream()
                .mapToInt(block -> TauOrder.of(on.structure(), block, axisIndex))
                .toArray();
        List<Expr> constants = new ArrayList<>();
        for (PlacedTerm placed : terms) {
            Term term = placed.term();
            boolean varies = term.coefficient().axes() != 0;
            if (varies && isIntegral(term)) {
                integrals.put(constants.size() / 2, new IntegralRow(on, term, axisIndex));
            }
            constants.add(varies ? Expr.ONE : term.coefficient());
            constants.add(term.jet().isPinned(axisIndex) ? term.position(axisIndex) : Expr.ZERO);
            if (varies && !varying.contains(term.coefficient())) {
                varying.add(term.coefficient());
            }
        }
        this.numbers = GridProgram.ofNumbers(on, constants, GridProgram.FROZEN);
        this.sampler = varying.isEmpty() ? null : new CoefficientSeries(on, axisIndex, varying);
    }

    private boolean isIntegral(Term term) {
        return Domain.holds(term.integrated(), axisIndex);
    }

    /** Evaluates the coefficients from the current arguments. */
    @SuppressWarnings("ReferenceEquality")
    void evaluate() {
        bands.keySet().removeIf(band -> band.series != ONE);
        numbers.freeze();
        integrals.values().forEach(IntegralRow::evaluate);
        if (sampler != null) {
            double coupled = on.structure().variables().size();
            int affordable = 4 + (int) Math.sqrt(APPROXIMATE_WORK / (on.layout().count() * coupled * coupled));
            sampler.sample();
            series = exact
                    ? sampler.series(EXACT_LEVEL, Integer.MAX_VALUE)
                    : sampler.series(APPROXIMATE_LEVEL, affordable);
        }
    }

    /** Returns the row of an integral whose weight no series holds. */
    private Optional<double[]> row(int term, int lane) {
        IntegralRow integral = integrals.get(term);
        return integral == null ? Optional.empty() : integral.of(lane);
    }

    /** Returns what a term's matrix is made of: such a row, or the series of its coefficient. */
    private double[] series(int term, int lane) {
        int index = varying.indexOf(terms.get(term).term().coefficient());
        return index < 0 ? ONE : row(term, lane).orElse(series[index][lane]);
    }

    /** Returns whether every coefficient is finite in a lane. */
    boolean isFinite(int lane) {
        return whereNotFinite(lane).isEmpty();
    }

    /** Names the first coefficient of a lane that is not finite, and where, in words that follow those; else is empty. */
    String whereNotFinite(int lane) {
        for (int term = 0; term < terms.size(); term++) {
            if (!Double.isFinite(numbers.number(2 * term, lane) * series(term, lane)[0])) {
                Term own = terms.get(term).term();
                String name = on.domain().names().get(axisIndex);
                int order = own.jet().orders().along(axisIndex);
                String unknown =
                        on.structure().variables().get(own.jet().variable()).name();
                int index = varying.indexOf(own.coefficient());
                double position = sampler == null || index < 0 ? Double.NaN : sampler.firstNotFinite(index, lane);
                return ": that of " + (order == 0 ? unknown : "d(" + unknown + ", " + name + ", " + order + ")")
                        + " in "
                        + on.structure()
                                .blocks()
                                .get(terms.get(term).block())
                                .row()
                                .place()
                                .key()
                        + (Double.isNaN(position) ? "" : String.format(Locale.ROOT, ", at %s = %.6g", name, position));
            }
        }
        return "";
    }

    /** Returns for each lane the matrix of a term. Its rows and columns run through one piece of the axis after another. */
    Scaled[] matrices(int term) {
        Scaled[] matrices = new Scaled[on.lanes()];
        for (int lane = 0; lane < matrices.length; lane++) {
            boolean same = lane > 0
                    && Arrays.equals(series(term, lane), series(term, lane - 1))
                    && position(term, lane) == position(term, lane - 1);
            matrices[lane] =
                    new Scaled(same ? matrices[lane - 1].matrix : matrix(term, lane), numbers.number(2 * term, lane));
        }
        return matrices;
    }

    private double position(int term, int lane) {
        return numbers.number(2 * term + 1, lane);
    }

    private AxisMatrix build(Band band) {
        double[][] byPiece = axis.seriesByPiece(band.series);
        AxisMatrix[] blocks = new AxisMatrix[byPiece.length];
        Arrays.setAll(
                blocks,
                piece -> axis.piece(piece).tauOperator(byPiece[piece], band.order, band.testOrder, band.tauOrder));
        return AxisMatrix.blockDiagonal(blocks);
    }

    private AxisMatrix matrix(int term, int lane) {
        PlacedTerm placed = terms.get(term);
        Block block = on.structure().blocks().get(placed.block());
        int order = placed.term().jet().orders().along(axisIndex);
        int degrees = axis.piece(0).modes();
        if (!block.condition()) {
            return bands.computeIfAbsent(
                    new Band(series(term, lane), order, block.testOrders().along(axisIndex), tauOrders[placed.block()]),
                    this::build);
        } else if (isIntegral(placed.term())) {
            double[] byMode = row(term, lane).orElseGet(() -> axis.integrals(series(term, lane)));
            return AxisMatrix.ofRow(
                    Tables.of(byMode.length, at -> byMode[at % degrees * axis.pieces() + at / degrees]));
        }
        double position = position(term, lane);
        if (!Ranges.contains(axis.basis(), position)) {
            String name = on.domain().names().get(axisIndex);
            throw new InvalidInputException(block.row().place(), Ranges.outside(name, axis.basis(), position));
        }
        double[] row = new double[degrees];
        int piece = Breaks.pieceOf(axis.basis(), position);
        axis.piece(piece).evaluate(Symmetry.NONE, order, position, row);
        return AxisMatrix.ofRun(axis.modes(), piece * degrees, row);
    }
}
