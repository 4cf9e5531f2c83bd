package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.MatrixProduct;
import dev.lobatto.linalg.dense.ProductShape;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.numerics.Memory;
import dev.lobatto.structure.Block;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Dense;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The exponential of a linear rate that is a sum of commuting parts, one along each axis, as a Laplacian and a harmonic
 * trap are: the product of the parts' exponentials. Each part is a full matrix over the modes of its axis and the planes
 * of all fields, found by applying the rate along one line of modes. It has one lane, and only {@code exp(Z/2)}. A rate
 * that proves not to have this form is left to a {@link DensePropagator}.
 */
final class KroneckerPropagator implements Propagator {
    /** Entries below this are dropped, since their products would be subnormal, which is slow. */
    static final double UNDERFLOWING = 1e-100;

    /** The parts give the whole rate, and commute, if they do so within the rounding of a stiff matrix. */
    private static final double SEPARATES = 1e-9;

    private static final int TERMS = 12;

    private final SplitSystem system;
    private final Layout layout;
    private final Domain domain;
    private final int planes;
    private final AxisPart[] axes;
    private final double[] gathered;
    private final double[] product;
    private @Nullable DensePropagator dense;
    private @Nullable Sum denseHalf;
    private double currentStep;

    private boolean separates;

    KroneckerPropagator(SplitSystem system) {
        this.system = system;
        layout = system.on().layout();
        domain = system.on().domain();
        planes = system.on().structure().variables().size() * domain.parts(domain.all());
        gathered = new double[planes * domain.modes(domain.all())];
        product = new double[gathered.length];
        axes = IntStream.range(0, domain.dimension()).mapToObj(AxisPart::new).toArray(AxisPart[]::new);
    }

    /** Returns whether every unknown is a field with a rate, and every coefficient is free of conditions. */
    static boolean suits(SplitSystem system) {
        return !system.isDiagonal()
                && !system.splitting().hasConstraints()
                && system.on().structure().blocks().stream().noneMatch(Block::condition);
    }

    @Override
    public void restart() {
        for (AxisPart axis : axes) {
            axis.probe();
        }
        currentStep = Double.NaN;
        separates = axes.length == 1 || isKroneckerSum();
        if (separates) {
            return;
        } else if (dense == null) {
            dense = new DensePropagator(
                    system,
                    "strang needs a linear part that is a sum of commuting parts along the single axes; wrap the terms"
                            + " that mix axes in explicit(...), or choose");
            denseHalf = dense.sum(1, List.of(new Part(PhiFunctions.Kind.HALF, 1)));
        }
        dense.restart();
    }

    @Override
    public void setStep(double[] step) {

        if (!separates && dense != null) {
            dense.setStep(step);
        } else if (step[0] != currentStep) {
            currentStep = step[0];
            for (AxisPart axis : axes) {
                axis.setStep(currentStep / 2);
            }
        }
    }

    @Override
    public Sum sum(int vectors, List<Part> parts) {
        if (vectors != 1 || parts.size() != 1 || parts.getFirst().function() != PhiFunctions.Kind.HALF) {
            throw new IllegalArgumentException("only the exponential of half a step separates");
        }
        return (operands, result) -> {
            if (!separates && denseHalf != null) {
                denseHalf.apply(operands, result);
                return;
            }
            System.arraycopy(operands[0], 0, result, 0, result.length);
            for (AxisPart axis : axes) {
                axis.addProduct(axis.change, result, result);
            }
        };
    }

    private boolean isKroneckerSum() {
        SplittableRandom random = new SplittableRandom(1);
        double[] x = layout.newVector();
        Arrays.stream(layout.aliveColumns()).forEach(place -> x[place] = random.nextDouble(-1, 1));
        double[] whole = layout.newVector();
        system.rates().linear(x, whole);
        double[] sum = layout.newVector();
        for (AxisPart axis : axes) {
            axis.addProduct(axis.lines(axis.rate), x, sum);
        }
        boolean holds = agree(whole, sum);
        for (int first = 0; first < axes.length; first++) {
            for (int second = 0; second < first; second++) {
                holds &= agree(axes[first].times(axes[second].times(x)), axes[second].times(axes[first].times(x)));
            }
        }
        return holds;
    }

    private static boolean agree(double[] x, double[] y) {
        double allowed = SEPARATES * Decay.largest(x, 0);
        return IntStream.range(0, x.length).noneMatch(i -> Math.abs(x[i] - y[i]) > allowed);
    }

    /** Returns exp(h A) - 1 by scaling and squaring. Without the 1, slow modes beside fast ones lose nothing. */
    private static double[] exponentialLessOne(double[] a, int n, double h, double norm) {
        int halvings = PhiFunctions.halvings(h * norm);
        double[] z =
                Arrays.stream(a).map(entry -> Math.scalb(h * entry, -halvings)).toArray();
        double[] sum = Arrays.stream(z).map(entry -> entry / TERMS).toArray();
        MatrixProduct square = MatrixProduct.plan(ProductShape.of(n, n, n), 10 * TERMS);
        for (int pass = 1; pass < TERMS + halvings; pass++) {
            boolean summing = pass < TERMS;
            double[] left = summing ? z : sum;
            double[] next = new double[sum.length];
            square.execute(left, 0, sum, 0, next, 0);
            for (int i = 0; i < next.length; i++) {
                next[i] = summing ? (z[i] + next[i]) / (TERMS - pass) : next[i] + 2 * sum[i];

                next[i] = Math.abs(next[i]) < UNDERFLOWING ? 0 : next[i];
            }
            sum = next;
        }
        return sum;
    }

    /** The part along one axis. Its vectors run over the planes and then over the modes of the axis. */
    private final class AxisPart {
        final int order;
        double[] rate;
        AxisProduct change;
        private final int axis;
        private final int modes;
        private final int inner;
        private final int lines;
        private final @Nullable Isometry isometry;

        AxisPart(int axis) {
            this.axis = axis;
            modes = domain.axis(axis).modes();
            inner = domain.modes(domain.after(axis));
            order = planes * modes;
            lines = gathered.length / order;
            Memory.require(6.0 * Double.BYTES * order * order, "the exponential of the linear part");
            rate = new double[order * order];
            change = lines(rate);
            boolean radius = system.on().structure().model().coordinates().volumePower(axis) > 0;
            isometry =
                    domain.axis(axis).traits().isUnbounded() ? new Isometry(domain.axis(axis), radius, planes) : null;
        }

        void setStep(double step) {
            double norm = PhiFunctions.norm(rate, order);
            double[] matrix = exponentialLessOne(rate, order, step, norm);
            change = lines(
                    isometry == null
                            ? matrix
                            : isometry.restore(new Dense(order, order, matrix), step * norm)
                                    .entries());
        }

        AxisProduct lines(double[] matrix) {
            return AxisProduct.ofFull(matrix, order, 1, lines, BreakEven.TYPICAL_USES);
        }

        /** Returns the mode that the lines along the other axes pass through; the sine of mode 0 is dead. */
        private int base(int index) {
            return !domain.axis(index).traits().couplesModes()
                            && domain.axis(index).modes() > 1
                    ? 1
                    : 0;
        }

        private int place(int index) {
            int place = index / modes;
            for (int other = 0; other < domain.dimension(); other++) {
                place = place * domain.axis(other).modes() + (other == axis ? index % modes : base(other));
            }
            return Layout.START + place;
        }

        /** Where the lines cross, every part sees the sum of all; it is left to the first. */
        void probe() {
            rate = system.rates()
                    .linearMatrix(IntStream.range(0, order).map(this::place).toArray());
            for (int pair = 0; pair < planes * planes && axis > 0; pair++) {
                int corner = pair / planes * modes * order + pair % planes * modes;
                double shared = rate[corner + base(axis) * (order + 1)];
                for (int mode = 0; mode < modes; mode++) {
                    rate[corner + mode * (order + 1)] -= shared;
                }
            }
        }

        double[] times(double[] x) {
            double[] y = layout.newVector();
            addProduct(lines(rate), x, y);
            return y;
        }

        /** Adds a matrix times x to y, which may be x. */
        void addProduct(AxisProduct matrix, double[] x, double[] y) {
            int outer = lines / inner;
            for (int run = 0; run < order * outer; run++) {
                System.arraycopy(x, Layout.START + run * inner, gathered, sorted(run, outer), inner);
            }
            matrix.apply(gathered, 0, product, 0);
            for (int run = 0; run < order * outer; run++) {
                int from = sorted(run, outer);
                for (int i = 0; i < inner; i++) {
                    y[Layout.START + run * inner + i] += product[from + i];
                }
            }
        }

        /** Returns where a run of [planes][outer][modes][inner] lies in [planes][modes][outer][inner]. */
        private int sorted(int run, int outer) {
            return ((run / (outer * modes) * modes + run % modes) * outer + run / modes % outer) * inner;
        }
    }
}
