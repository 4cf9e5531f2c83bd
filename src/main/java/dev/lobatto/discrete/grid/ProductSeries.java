package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownSeries;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.linalg.dense.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The series of fluxes that do not change during a run and have the form
 *
 * <pre>sum of a_r X_r(x) Y_r(y) Z_r(z) + sum of b_k f_k,</pre>
 *
 * <p>where the f_k are known fields. The series of a product is the outer product of those of its factors, and a known field
 * has its series already, so nothing is sampled or transformed on the whole grid. There is one lane.
 */
final class ProductSeries extends FluxSeries {
    /** Each term costs a pass over the series, and this many cost as much as the transforms. */
    private static final int MOST_TERMS = 16;

    private static final int NEEDS_THE_GRID = Expr.UNKNOWN | Expr.RATE | Expr.NOISE | Expr.REDUCTION | Expr.CALL;

    /** A number times a known field, or times one factor for each axis. */
    private record Summand(int flux, Expr number, Head.@Nullable Known field, List<Expr> factors) {}

    private final Discretization on;
    private final List<Grid> grids;
    private final int set;
    private final List<Flux> fluxes;
    private final int[] axes;
    private final List<Summand> summands;
    private final List<Summand> products;
    private final GridProgram numbers;
    private final GridProgram[] samples;

    /** By flux and axis. */
    private final TensorTransform[][] transforms;

    /** By product and axis, as [parts][modes]. */
    private final double[][][] series;

    private @Nullable GridFluxes onGrid;

    private ProductSeries(Discretization on, List<Grid> grids, int set, List<Flux> fluxes, List<Summand> summands) {
        super(on, set, fluxes.size());
        this.on = on;
        this.grids = grids;
        this.set = set;
        this.fluxes = fluxes;
        this.summands = summands;
        axes = StridedArray.members(set);
        products = summands.stream().filter(summand -> summand.field == null).toList();
        numbers =
                GridProgram.ofNumbers(on, summands.stream().map(Summand::number).toList(), GridProgram.FROZEN);
        samples = new GridProgram[products.isEmpty() ? 0 : axes.length];
        transforms = new TensorTransform[fluxes.size()][samples.length];
        series = new double[products.size()][samples.length][];
        for (int index = 0; index < samples.length; index++) {
            int along = 1 << axes[index];
            List<Expr> factors = new ArrayList<>();
            for (int product = 0; product < series.length; product++) {
                factors.add(products.get(product).factors.get(index));
                series[product][index] = new double[on.domain().size(along)];
            }
            samples[index] = new GridProgram(on, grids, along, factors, GridProgram.FROZEN);
            for (int flux = 0; flux < transforms.length; flux++) {
                Flux own = fluxes.get(flux);
                transforms[flux][index] = on.transform(along, own.symmetries(), own.derivative(), own.tests());
            }
        }
    }

    /** Plans the series of frozen fluxes on several axes, if all have this form. */
    static Optional<FluxSeries> attempt(Discretization on, List<Grid> grids, int set, List<Flux> fluxes) {
        if (on.lanes() > 1 || Integer.bitCount(set) < 2) {
            return Optional.empty();
        }
        List<Summand> summands = new ArrayList<>();
        for (int index = 0; index < fluxes.size(); index++) {
            Flux flux = fluxes.get(index);
            List<Expr> terms =
                    flux.value().has(NEEDS_THE_GRID) ? List.of() : Summands.of(Calculus.expand(flux.value()));
            if (terms.isEmpty() || terms.size() > MOST_TERMS) {
                return Optional.empty();
            }
            for (Expr term : terms) {
                Expr number = Expr.product(Summands.factors(term, 0, true));
                List<Expr> varying = Summands.factors(term, 0, false);
                if (varying.size() == 1 && isOwnSeries(on, grids, set, flux, varying.getFirst())) {
                    summands.add(new Summand(
                            index, number, (Head.Known) varying.getFirst().head(), List.of()));
                } else if (varying.stream()
                        .allMatch(factor -> Integer.bitCount(factor.axes()) == 1 && (factor.axes() & set) != 0)) {
                    List<Expr> factors = new ArrayList<>();
                    for (int axis : StridedArray.members(set)) {
                        factors.add(Expr.product(varying.stream()
                                .filter(factor -> factor.variesAlong(axis))
                                .toList()));
                    }
                    summands.add(new Summand(index, number, null, factors));
                } else {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(new ProductSeries(on, grids, set, fluxes, summands));
    }

    /** Returns whether a factor is a known field that the way to the grid and back would leave as it is. */
    private static boolean isOwnSeries(Discretization on, List<Grid> grids, int set, Flux flux, Expr factor) {
        return factor.head() instanceof Head.Known known
                && known.domain() == set
                && IntStream.range(0, factor.arguments().size())
                        .allMatch(i -> factor.arguments().get(i).head().equals(new Head.Coordinate(known.axisOf(i))))
                && known.orders().total() + flux.derivative().total() == 0
                && on.structure().model().isPlain()
                && flux.tests().equals(grids)
                && flux.symmetries().stream().allMatch(symmetry -> symmetry == Symmetry.NONE);
    }

    @Override
    void freeze() {
        numbers.freeze();
        for (GridProgram program : samples) {
            program.freeze();
        }
    }

    @Override
    void run() {
        if (!analyzeFactors()) {
            runOnGrid();
            return;
        }
        int length = on.domain().size(set);

        for (int index = 0, product = 0; index < summands.size(); index++) {
            Summand summand = summands.get(index);
            double[] target = arrays[summand.flux];
            double number = numbers.number(index, 0);
            boolean first = index == 0 || summands.get(index - 1).flux != summand.flux;
            if (summand.field != null) {
                combine(
                        first,
                        number,
                        KnownSeries.of(on, summand.field).coefficients(),
                        0,
                        target,
                        offsets[summand.flux],
                        length);
                continue;
            }
            for (int plane = 0, planes = on.domain().parts(set); plane < planes; plane++) {
                addProduct(
                        first,
                        number,
                        series[product],
                        plane,
                        0,
                        target,
                        offsets[summand.flux] + plane * (length / planes));
            }
            product++;
        }
    }

    /** Returns whether the series of all factors are finite. */
    private boolean analyzeFactors() {
        boolean finite = true;
        for (int product = 0; product < series.length; product++) {
            for (int index = 0; index < axes.length; index++) {
                transforms[products.get(product).flux][index].analyze(
                        samples[index].output(product), GridProgram.START, series[product][index], 0);
                finite &= Double.isFinite(Decay.largest(series[product][index], 0));
            }
        }
        return finite;
    }

    /** A factor may overflow where the product does not, which the kernel of the whole grid allows for. */
    private void runOnGrid() {
        onGrid = onGrid == null ? new GridFluxes(on, grids, set, fluxes, GridProgram.FROZEN) : onGrid;
        for (int flux = 0; flux < arrays.length; flux++) {
            onGrid.aim(flux, arrays[flux], offsets[flux]);
        }
        onGrid.freeze();
        onGrid.run();
    }

    /** Adds a multiple of the outer product of the factors from one axis on, in one plane. */
    private void addProduct(
            boolean first, double weight, double[][] factors, int plane, int index, double[] target, int at) {
        Domain domain = on.domain();
        int modes = domain.axis(axes[index]).modes();
        int from = domain.part(set, axes[index], plane) * modes;
        int stride = domain.modes(set & domain.after(axes[index]));
        for (int mode = 0; mode < modes; mode++) {
            double product = weight * factors[index][from + mode];
            if (index + 2 < axes.length) {
                addProduct(first, product, factors, plane, index + 1, target, at + mode * stride);
            } else {
                int part = plane % domain.axis(axes[index + 1]).parts();
                combine(first, product, factors[index + 1], part * stride, target, at + mode * stride, stride);
            }
        }
    }

    /** Stores a multiple of a run if it is the first term of a sum, and otherwise adds it. */
    private static void combine(boolean first, double factor, double[] run, int from, double[] sum, int at, int count) {
        if (!first) {
            Matrices.addMultiple(factor, run, from, sum, at, count);
            return;
        }
        for (int i = 0; i < count; i++) {
            sum[at + i] = factor * run[from + i];
        }
    }
}
