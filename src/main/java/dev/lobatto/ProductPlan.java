package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.codegen.Kernel;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Degree;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.problem.Solver;
import dev.lobatto.simd.Operands;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * The dealiased product of real fields: each factor is interpolated, the series are multiplied, and the modes that the axes
 * keep are evaluated on their grid again. Values are row-major in the order of the axes. A plan has one set of
 * buffers, so calls from several threads take turns: give each thread its own.
 *
 * {@snippet :
 * try (ProductPlan plan = ProductPlan.of(2, Solver.auto(), Basis.fourier(256))) {
 *     plan.execute(product, u, v);
 * }
 * }
 */
public final class ProductPlan implements Plan {
    private static final int START = LineCache.START;
    private static final double[] NO_UNIFORMS = {};

    private final Route route;
    private final LineCache lines;
    private final TensorTransform plain;
    private final TensorTransform padded;
    private final Kernel kernel;
    private final double[][] factors;
    private final int[] offsets;
    private final double[] series;
    private final double[] staging;
    private final int paddedPoints;
    private boolean closed;

    private ProductPlan(int count, Solver solver, List<Basis> bases) {
        List<Axis> axes = new ArrayList<>();
        bases.forEach(basis -> axes.add(Axis.of(basis, Discretization.padding(solver.dealias(), true))));
        Domain domain = new Domain(Collections.nCopies(axes.size(), ""), axes);
        List<Grid> own = domain.grids(Axis::grid);
        List<Grid> fine = domain.grids(axis -> axis.productGrid(count));
        List<Symmetry> none = Collections.nCopies(axes.size(), Symmetry.NONE);
        paddedPoints = Domain.points(fine, domain.all());
        route = Route.choose(solver, axes.size(), paddedPoints, 1);
        lines = new LineCache(route.engine());
        plain = new TensorTransform(domain, domain.all(), none, Orders.NONE, own, 1, lines);
        padded = new TensorTransform(domain, domain.all(), none, Orders.NONE, fine, 1, lines);
        KernelBuilder builder = new KernelBuilder(1);
        int product = builder.load(0);
        for (int factor = 1; factor < count; factor++) {
            product = builder.multiply(product, builder.load(factor));
        }
        builder.store(0, product);
        kernel = builder.build(route.backend());
        factors = new double[count][START + paddedPoints];
        offsets = new int[count];
        Arrays.fill(offsets, START);
        series = new double[START + domain.size(domain.all())];
        staging = new double[Domain.points(own, domain.all())];
    }

    /**
     * Plans a product.
     *
     * @param factors how many fields are multiplied
     * @param solver gives the rule ({@link Solver#dealias}), the transforms and the tuning
     * @param axes one to three Fourier or polynomial axes, each with its size
     */
    public static ProductPlan of(int factors, Solver solver, Basis... axes) {
        if (factors < 1 || factors > Degree.HIGHEST || axes.length < 1 || axes.length > Orders.AXES) {
            throw new InvalidInputException("a product takes 1 to " + Degree.HIGHEST + " factors on one to three axes");
        }

        for (Basis basis : axes) {
            AxisTraits traits = AxisTraits.of(basis);
            if (basis.size().isEmpty() || traits.hasParity() || traits.isUnbounded()) {
                throw new InvalidInputException(
                        "a product needs Fourier or polynomial axes with a size, which " + basis + " is not");
            }
        }
        double points = Domain.gridValues(List.of(axes)) * Math.pow(Math.max(1.5, (factors + 1) / 2.0), axes.length);
        Memory.require(Double.BYTES * points * (factors + 3), "this product");
        Memory.requireArray(points);
        return new ProductPlan(factors, solver, List.of(axes));
    }

    /** Stores the product of the factors; it may be one of them. */
    public synchronized void execute(double[] product, double[]... factors) {
        check(factors.length);
        Operands.requireLength("the product", product, staging.length);
        for (int factor = 0; factor < factors.length; factor++) {
            Operands.requireLength("a factor", factors[factor], staging.length);
            load(factors[factor], factor);
        }
        multiply(product);
    }

    /** Stores the product of factors that are doubles in native byte order; it may be one of them. */
    public synchronized void execute(MemorySegment product, MemorySegment... factors) {
        check(factors.length);
        for (int factor = 0; factor < factors.length; factor++) {
            Operands.read("a factor", factors[factor], staging);
            load(staging, factor);
        }
        multiply(staging);
        Operands.write("the product", staging, product);
    }

    private void check(int count) {
        if (closed) {
            throw new IllegalStateException("the plan is closed");
        } else if (count != factors.length) {
            throw new InvalidInputException("the plan takes " + factors.length + " factors, but was given " + count);
        }
    }

    private void load(double[] values, int factor) {
        plain.analyze(values, 0, series, START);
        padded.synthesize(series, START, factors[factor], START);
    }

    private void multiply(double[] product) {
        kernel.run(factors, offsets, NO_UNIFORMS, paddedPoints);
        padded.analyze(factors[0], START, series, START);
        plain.synthesize(series, START, product, 0);
    }

    @Override
    public String describe() {
        return "a product of " + factors.length + " factors on " + paddedPoints + " points\n" + route.describe();
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public synchronized void close() {
        closed = true;
        lines.close();
    }
}
