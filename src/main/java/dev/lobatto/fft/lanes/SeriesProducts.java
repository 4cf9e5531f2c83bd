package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.codegen.Script;
import dev.lobatto.fft.lines.ModeWeights;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Precision;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Pointwise functions of Fourier series along one to three axes, from coefficients to coefficients:
 * {@code result_r = sum_t w_t D_t F_t(D_1 u_1, D_2 u_2, ..., known fields)}, where each D is a derivative, each u is one of the sources,
 * and each F is an output of a kernel on the grid. The whole grid never exists. A run allocates nothing, and its bits do
 * not depend on the threads.
 */
public abstract sealed class SeriesProducts permits LineProducts, NestedProducts, SingleProducts {
    /** The grid values that make a task worth handing to another thread. */
    static final int VALUES_PER_TASK = 8192;

    /** The known fields share one array, and gaps and overlapping tiles may more than double them. */
    private static final long MOST_KNOWN_VALUES = Integer.MAX_VALUE / 4;

    /**
     * One periodic axis.
     *
     * @param derivative for each order, the factors on the cosines and sines of the derivative. Those of an odd order are
     *     made from the sines and the cosines.
     */
    public record Waves(int modes, int points, IntFunction<ModeWeights> derivative) {}

    /** Series that lie as [parts][outer][modes][inner]. Parts and modes run row-major, and members are innermost. */
    public record Shape(int outer, List<Waves> axes, int inner) {
        /** Returns the numbers in one part. */
        public int plane() {
            int plane = Math.multiplyExact(outer, inner);
            for (Waves axis : axes) {
                plane = Math.multiplyExact(plane, axis.modes);
            }
            return plane;
        }

        /** Returns the numbers on the whole grid. */
        long values() {
            long values = (long) outer * inner;
            for (Waves axis : axes) {
                values *= axis.points;
            }
            return values;
        }

        /** Returns the tasks into which the grid is worth dividing, up to a limit. */
        int tasks(int most) {
            return Math.clamp(values() / VALUES_PER_TASK, 1, most);
        }
    }

    /** A derivative of a source, or of an output of the kernel, with an order for each axis. */
    public record Derivative(int of, List<Integer> orders) {}

    /** A term of a result. */
    public record Term(double weight, Derivative derivative) {}

    /**
     * What to compute. The kernel loads input i from slot i, and stores output o in the slot o places after the inputs.
     * The slots after those hold known fields.
     * Along a single axis, result r must be one term in output r.
     */
    public record Formula(
            List<Derivative> inputs, KernelBuilder kernel, int outputs, int knowns, List<List<Term>> results) {}

    SeriesProducts() {}

    /** Returns whether a shape can be planned, and fills the lanes of the back end. */
    public static boolean suits(Shape shape, Backend backend) {
        Waves last = shape.axes.getLast();
        return shape.axes.size() == 1
                ? FourierProducts.suits(last.modes, last.points, shape.outer, shape.inner, backend)
                : NestedProducts.fillsLanes(shape, backend);
    }

    /** Plans a shape that {@link #suits}. Whatever the precision of its work, the plan takes arrays of doubles. */
    public static SeriesProducts plan(Shape shape, Formula formula, Backend backend, Crew crew) {
        SeriesProducts products = shape.axes.size() == 1
                ? new LineProducts(shape, formula, backend, crew)
                : new NestedProducts(shape, formula, backend, crew);
        return backend.precision() == Precision.SINGLE ? new SingleProducts(shape, formula, products) : products;
    }

    /** Returns whether a shape that {@link #suits} can have so many known fields in its kernel. */
    public static boolean takesKnowns(Shape shape, int knowns) {
        return knowns * shape.values() < MOST_KNOWN_VALUES
                && !(shape.axes.size() == 1
                        && shape.inner == 1
                        && FourierProducts.folds(shape.axes.getFirst().points, shape.outer));
    }

    /** Takes a copy of a known field from its values on the grid, which lie in order as [outer][points][inner]. */
    public abstract void tabulate(int known, double[] values, int at);

    /** Says where a source lies. */
    public abstract void read(int source, Object array, int at);

    /** Says where a result goes. It must not overlap a source. */
    public abstract void write(int result, Object array, int at);

    /** Computes the results. */
    public abstract void run(Object uniforms);

    /** Returns whether a run can be recorded, as one block of lines that is transformed where it lies can. */
    public boolean isRecordable() {
        return false;
    }

    /** Appends a run that {@link #isRecordable}, on the arrays that are bound now. */
    public void record(Script script, Object uniforms) {
        throw new IllegalStateException("these products cannot be recorded");
    }
}
