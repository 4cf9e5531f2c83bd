package dev.lobatto.discrete.separated;

import dev.lobatto.basis.axis.BandedAxis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.CoefficientSeries;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisMatrix;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns the terms of one operator into numbers and matrices. Matrices are kept while their coefficients stay the same. */
final class TermTable {
    private static final double[] ONE = {1};

    /** A summand of a term, with the sampler of its function if it has one. */
    private record Source(
            Block block, Term term, int varying, @Nullable CoefficientSeries sampler) {}

    private final SeparatedSpace space;
    private final Discretization on;
    private final boolean second;
    private final List<Source> sources = new ArrayList<>();
    private final GridProgram numbers;
    private KroneckerTerm[] terms = {};

    /** Plans the terms of each block, whose coefficients must {@link Summands#separate}. */
    TermTable(SeparatedSpace space, List<List<Term>> byBlock, boolean second) {
        this.second = second;
        this.space = space;
        this.on = space.on;
        List<Expr> constants = new ArrayList<>();

        for (int index = 0; index < byBlock.size(); index++) {
            for (Term term : byBlock.get(index)) {
                for (Expr summand : Summands.of(term.coefficient())) {
                    constants.add(Expr.product(Summands.factors(summand, 0, true)));
                    List<Expr> function = List.of(Expr.product(Summands.factors(summand, 0, false)));
                    int axis = summand.axes() == 0
                            ? SeparatedSpace.NO_AXIS
                            : Integer.numberOfTrailingZeros(summand.axes());
                    CoefficientSeries sampler = summand.axes() == 0 ? null : new CoefficientSeries(on, axis, function);
                    sources.add(new Source(on.structure().blocks().get(index), term, axis, sampler));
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
            if (source.sampler != null) {
                source.sampler.sample();
                samples = source.sampler.samples(0);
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
                    sameMatrices ? earlier[index].product() : product(source),
                    symbols(source.term),
                    space.planes == 1 ? 0 : source.term.jet().orders().along(space.waveAxis) % 2,
                    second);
        }
        return changed;
    }

    private KroneckerProduct product(Source source) {
        AxisMatrix[] matrices = new AxisMatrix[space.shape.rank()];
        for (int index : space.walled) {
            BandedAxis axis = space.axis(index);
            int order = source.term.jet().orders().along(index);
            if (Domain.holds(source.block.axes(), index)) {
                double[] series = source.sampler != null && index == source.varying
                        ? source.sampler.series(Tolerances.SERIES_NOISE, Integer.MAX_VALUE)[0][0]
                        : ONE;
                AxisMatrix band =
                        axis.operator(series, order, source.block.testOrders().along(index));
                matrices[index] = band.leadingRows(space.rows(source.block, index));
            } else {
                double[] row = new double[axis.modes()];
                axis.evaluate(Symmetry.NONE, order, source.term.position(index).constant(), row);
                matrices[index] = AxisMatrix.ofRow(row);
            }
        }
        return new KroneckerProduct(space, source.block, matrices, SeparatedSpace.NO_AXIS);
    }

    /** The sine of wavenumber zero must not pass for a constant, so it borrows the even derivatives of the next. */
    private double[][] symbols(Term term) {
        double[][] symbols = new double[space.planes][space.waves()];
        if (space.waveAxis == SeparatedSpace.NO_AXIS) {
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
