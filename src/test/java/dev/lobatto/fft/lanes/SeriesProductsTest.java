package dev.lobatto.fft.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.fft.lanes.SeriesProducts.Derivative;
import dev.lobatto.fft.lanes.SeriesProducts.Formula;
import dev.lobatto.fft.lanes.SeriesProducts.Shape;
import dev.lobatto.fft.lanes.SeriesProducts.Term;
import dev.lobatto.fft.lanes.SeriesProducts.Waves;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.MatrixFourierLines;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Lanes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** Compares the products with sums of sines and cosines along one axis after another. */
class SeriesProductsTest {
    private static final int[] POINTS = {2, 16, 24, 30, 44, 48, 100, 128, 176, 192, 240, 384, 512};
    private static final int[] LEADING_POINTS = {8, 10, 12, 18, 24, 28};
    private static final int SOURCES = 2;

    @Property(tries = 70, seed = "3")
    void alongOneAxis(@ForAll boolean batch, @ForAll long seed) {
        Random random = new Random(seed);
        int outer = batch || random.nextBoolean() ? 2 : 11;
        int inner = batch ? Lanes.width() : random.nextInt(6) == 0 ? 11 : 1;
        Shape shape = new Shape(outer, List.of(waves(POINTS[random.nextInt(POINTS.length)], random)), inner);
        Assume.that(SeriesProducts.suits(shape, Backend.COLD_VECTOR));
        check(shape, batch, Backend.COLD_VECTOR, random);
    }

    @Property(tries = 16, seed = "5")
    void alongSeveralAxes(@ForAll boolean three, @ForAll long seed) {
        Random random = new Random(seed);
        int inner = new int[] {1, 1, Lanes.width(), 11}[random.nextInt(4)];
        List<Waves> axes = new ArrayList<>();
        for (int axis = 0; axis < (three ? 2 : 1); axis++) {
            axes.add(waves(LEADING_POINTS[random.nextInt(LEADING_POINTS.length)], random));
        }
        axes.add(waves(inner == 1 ? 30 + 18 * random.nextInt(2) : 16, random));
        Shape shape = new Shape(three ? 1 : 1 + random.nextInt(2), axes, inner);
        check(shape, inner == Lanes.width(), Backend.VECTOR, random);
    }

    @Example
    void withGapsInTheLaddersAndSeveralGroups() {
        Random random = new Random(1);
        check(new Shape(1, List.of(waves(192, random), waves(64, 128, random)), 1), false, Backend.VECTOR, random);
        check(new Shape(1, List.of(waves(16, random), waves(32, 96, random)), 1), false, Backend.VECTOR, random);
        List<Waves> axes = List.of(waves(8, random), waves(12, random), waves(63, 128, random));
        check(new Shape(1, axes, 1), false, Backend.VECTOR, random);
    }

    @Example
    void inVectorInstructions() {
        Random random = new Random(2);
        List<Waves> axes = List.of(waves(8, random), waves(12, random), waves(24, random));
        check(new Shape(1, axes, 1), false, Backend.COLD_VECTOR, random);
    }

    private static Waves waves(int points, Random random) {
        return waves(points / (2 + random.nextInt(2)) + 1, points, random);
    }

    /** The factors of the orders 0 and 3 are signs, and the others arbitrary. */
    private static Waves waves(int modes, int points, Random random) {
        ModeWeights[] weights = new ModeWeights[4];
        Arrays.setAll(
                weights,
                order -> new ModeWeights(
                        random.doubles(modes, -1, 1).toArray(),
                        random.doubles(modes, -1, 1).toArray()));
        weights[0] = ModeWeights.ones(modes);
        weights[3] = new ModeWeights(weights[0].times(-1).cosine(), weights[0].sine());
        return new Waves(modes, points, order -> weights[order]);
    }

    private static void check(Shape shape, boolean batch, Backend backend, Random random) {
        assertTrue(SeriesProducts.suits(shape, backend));
        Formula formula = formula(
                shape.axes().size(),
                batch ? Lanes.width() : 1,
                SeriesProducts.takesKnowns(shape, 2) ? random.nextInt(3) : 0,
                random);
        double[] uniforms = random.doubles(formula.kernel().lanes()).toArray();
        int length = shape.plane() << shape.axes().size();
        double[][] sources = new double[SOURCES][];
        double size = 1 / Math.sqrt((double) length / shape.outer() / shape.inner());
        Arrays.setAll(sources, source -> random.doubles(length, -size, size).toArray());

        int inputs = formula.inputs().size();
        double[][] grids = new double[inputs + formula.outputs() + formula.knowns()][];
        for (int slot = 0; slot < grids.length; slot++) {
            Derivative input = formula.inputs().get(Math.min(slot, inputs - 1));
            grids[slot] = slot < inputs
                    ? transform(shape, input, sources[input.of()], true)
                    : random.doubles(grids[0].length).toArray();
        }
        formula.kernel().build(Backend.INTERPRETED).run(grids, new int[grids.length], uniforms, grids[0].length);

        double[][] results = run(shape, formula, backend, 1, sources, grids, uniforms);
        for (int result = 0; result < results.length; result++) {
            double[] expected = new double[length];
            for (Term term : formula.results().get(result)) {
                double[] series = transform(
                        shape,
                        term.derivative(),
                        grids[inputs + term.derivative().of()],
                        false);
                Arrays.setAll(expected, at -> expected[at] + term.weight() * series[at]);
            }
            assertArrayEquals(expected, results[result], 1e-13);
        }
        assertArrayEquals(results, run(shape, formula, backend, 3, sources, grids, uniforms));
    }

    private static double[][] run(
            Shape shape,
            Formula formula,
            Backend backend,
            int threads,
            double[][] sources,
            double[][] grids,
            double[] uniforms) {
        SeriesProducts products = SeriesProducts.plan(shape, formula, backend, new Crew(threads));
        double[][] results = new double[formula.results().size()][sources[0].length];
        formula.inputs().forEach(input -> products.read(input.of(), sources[input.of()], 0));
        for (int result = 0; result < results.length; result++) {
            Arrays.fill(results[result], Double.NaN);
            products.write(result, results[result], 0);
        }
        for (int known = 0; known < formula.knowns(); known++) {
            products.tabulate(known, grids[grids.length - formula.knowns() + known], 0);
        }
        products.run(uniforms);
        return results;
    }

    private static double[] transform(Shape shape, Derivative derivative, double[] data, boolean synthesis) {
        List<Waves> axes = shape.axes();
        double[] from = data;
        for (int step = 0; step < axes.size(); step++) {
            int index = synthesis ? step : axes.size() - 1 - step;
            int outer = shape.outer();
            int inner = shape.inner();
            for (int other = 0; other < axes.size(); other++) {
                outer *= other < index ? axes.get(other).points() : other > index ? 2 : 1;
                inner *= other > index ? axes.get(other).modes() : 1;
            }
            Waves axis = axes.get(index);
            int order = derivative.orders().get(index);
            ModeWeights weights = axis.derivative().apply(order);
            int plane = outer * axis.modes() * inner;
            int cosAt = order % 2 * plane;
            double[] to = new double[synthesis ? outer * axis.points() * inner : 2 * plane];
            try (FourierLines lines = new MatrixFourierLines(axis.modes(), axis.points(), outer, inner)) {
                if (synthesis) {
                    lines.synthesize(from, cosAt, plane - cosAt, weights, to, 0);
                } else {
                    weights = cosAt == 0 ? weights : new ModeWeights(weights.sine(), weights.cosine());
                    lines.analyze(from, 0, to, cosAt, plane - cosAt, weights);
                }
            }
            from = to;
        }
        return from;
    }

    private static Derivative derivative(int of, int axes, Random random) {
        return new Derivative(
                of,
                Stream.generate(() -> Math.max(0, random.nextInt(-1, 4)))
                        .limit(axes)
                        .toList());
    }

    private static Formula formula(int axes, int lanes, int knowns, Random random) {
        List<Derivative> inputs = new ArrayList<>();
        for (int input = random.nextInt(3); input >= 0; input--) {
            inputs.add(derivative(input % SOURCES, axes, random));
        }
        int outputs = 1 + random.nextInt(3);
        KernelBuilder kernel = new KernelBuilder(lanes);
        List<List<Term>> results = new ArrayList<>();
        for (int output = 0; output < outputs; output++) {
            int x = kernel.load(random.nextInt(inputs.size()));
            int product = kernel.multiply(x, kernel.load(random.nextInt(inputs.size())));
            int value = switch (random.nextInt(6)) {
                case 0 -> x;
                case 1 -> kernel.negate(x);
                case 2 -> kernel.multiply(kernel.constant(0.3), product);
                case 3 -> kernel.fma(kernel.uniform(0), product, x);
                case 4 -> kernel.apply(StrictMath::cos, x);
                default -> product;
            };
            if (knowns > 0) {
                value = kernel.multiply(value, kernel.load(inputs.size() + outputs + random.nextInt(knowns)));
            }
            kernel.store(inputs.size() + output, value);
            List<Term> terms = new ArrayList<>(List.of(new Term(-1, derivative(output, axes, random))));
            if (axes > 1 && random.nextBoolean()) {
                terms.add(new Term(0.7, derivative(random.nextInt(outputs), axes, random)));
            }
            results.add(terms);
        }
        return new Formula(inputs, kernel, outputs, knowns, results);
    }
}
