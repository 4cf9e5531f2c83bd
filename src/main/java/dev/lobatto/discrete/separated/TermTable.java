package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Summands;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Turns the terms of one operator into numbers and matrices. Matrices are kept while their coefficients stay the same. */
final class TermTable {
    private static final double[] ONE = {1};
    private static final double ROUNDING = 1e-15;

    /** A summand of a term, with the program of its function if it has one. */
    private record Source(Block block, Term term, int varying, List<GridProgram> sampler) {}

    private final TensorSpace space;
    private final Discretization on;
    private final List<Source> sources = new ArrayList<>();
    private final GridProgram numbers;
    private KroneckerTerm[] terms = {};

    /** Plans the terms of each block, whose coefficients must {@link Summands#separate}. */
    TermTable(TensorSpace space, List<List<Term>> byBlock) {
        this.space = space;
        this.on = space.on;
        List<Expr> constants = new ArrayList<>();
        List<Grid> grids =
                on.domain().grids(axis -> axis instanceof BandedAxis banded ? banded.seriesGrid() : axis.grid());
        for (int index = 0; index < byBlock.size(); index++) {
            for (Term term : byBlock.get(index)) {
                for (Expr summand : Summands.of(term.coefficient())) {
                    constants.add(Expr.product(Summands.factors(summand, 0, true)));
                    List<Expr> function = List.of(Expr.product(Summands.factors(summand, 0, false)));
                    boolean varies = summand.axes() != 0;
                    sources.add(new Source(
                            on.structure().blocks().get(index),
                            term,
                            varies ? Integer.numberOfTrailingZeros(summand.axes()) : TensorSpace.NO_AXIS,
                            varies
                                    ? List.of(new GridProgram(on, grids, summand.axes(), function, GridProgram.FROZEN))
                                    : List.of()));
                }
            }
        }
        numbers = GridProgram.ofNumbers(on, constants, GridProgram.FROZEN);
    }

    KroneckerTerm[] terms() {
        return terms;
    }

    /** Evaluates the coefficients from the current arguments, and returns whether any has changed. */
    boolean evaluate() {
        numbers.freeze();
        KroneckerTerm[] earlier = terms;
        terms = new KroneckerTerm[sources.size()];
        boolean changed = earlier.length != terms.length;
        for (int index = 0; index < terms.length; index++) {
            Source source = sources.get(index);
            double[] samples = ONE;
            for (GridProgram program : source.sampler) {
                program.freeze();
                samples = Arrays.copyOfRange(program.output(0), GridProgram.START, GridProgram.START + program.count());
            }
            double scale = numbers.number(index, 0);
            boolean sameMatrices = earlier.length > 0 && Arrays.equals(samples, earlier[index].samples());
            changed |= !sameMatrices || scale != earlier[index].scale();
            terms[index] = new KroneckerTerm(
                    source.block,
                    source.term.jet().variable(),
                    source.term.jet().orders(),
                    scale,
                    source.varying,
                    samples,
                    sameMatrices ? earlier[index].matrices() : matrices(source, samples),
                    symbols(source.term),
                    space.shape.planes() == 1 ? 0 : source.term.jet().orders().along(space.waveAxis) % 2);
        }
        return changed;
    }

    private TermMatrix[] matrices(Source source, double[] samples) {
        TermMatrix[] matrices = new TermMatrix[space.shape.axes()];
        for (int index = 0; index < matrices.length; index++) {
            int order = source.term.jet().orders().along(index);
            if (index == space.waveAxis) {
                matrices[index] = TermMatrix.ofRow(ONE);
            } else if (Domain.holds(source.block.axes(), index)) {
                BandedAxis axis = space.axis(index);
                double[] series = index == source.varying ? series(axis, samples) : ONE;
                matrices[index] = TermMatrix.of(
                        axis.operator(series, order, source.block.testOrders().along(index)),
                        space.rows(source.block, index));
            } else {
                double[] row = new double[space.shape.along(index)];
                space.axis(index)
                        .evaluate(
                                Symmetry.NONE,
                                order,
                                source.term.position(index).constant(),
                                row);
                matrices[index] = TermMatrix.ofRow(row);
            }
        }
        return matrices;
    }

    private double[] series(BandedAxis axis, double[] samples) {
        if (axis.takesSamples()) {
            return samples;
        }
        double[] series = new double[samples.length];
        axis.seriesTransform(1, on.lines()).analyze(samples, 0, series, 0);
        return Arrays.copyOf(series, Decay.significant(series, ROUNDING * Decay.largest(series, 0)));
    }

    /** The sine of wavenumber zero must not pass for a constant, so it borrows the even derivatives of the next. */
    private double[][] symbols(Term term) {
        double[][] symbols = new double[space.shape.planes()][space.waves()];
        if (space.waveAxis == TensorSpace.NO_AXIS) {
            return new double[][] {ONE};
        }
        WaveAxis wave = (WaveAxis) on.domain().axis(space.waveAxis);
        Symmetry symmetry =
                on.structure().symmetries().get(term.jet().variable()).get(space.waveAxis);
        int order = term.jet().orders().along(space.waveAxis);
        for (int plane = 0; plane < symbols.length; plane++) {
            for (int mode = 0; mode < wave.modes(); mode++) {
                boolean borrows = order % 2 == 0 && !wave.isAlive(symmetry, 0, mode);
                symbols[plane][mode] = wave.symbol(symmetry, order, plane, borrows ? 1 : mode);
            }
        }
        return symbols;
    }
}
