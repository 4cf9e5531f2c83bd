package dev.lobatto.discrete.grid;

import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Memory;
import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;

/**
 * Numbers over some of a fixed list of dimensions. Along the others the stride is zero, so operands of different shapes
 * combine without being copied.
 */
record StridedArray(double[] data, int start, int[] strides) {
    /** Lays a tensor over an array, row-major over the given dimensions. */
    static StridedArray over(double[] data, int start, int[] sizes, int... dimensions) {
        int[] strides = new int[sizes.length];
        int stride = 1;
        for (int i = dimensions.length - 1; i >= 0; i--) {
            strides[dimensions[i]] = stride;
            stride *= sizes[dimensions[i]];
        }
        return new StridedArray(data, start, strides);
    }

    /** Returns zeros over a set of dimensions, the last of them innermost. */
    static StridedArray of(int set, int[] sizes) {
        double count = count(set, sizes);
        Memory.require(8.0 * Double.BYTES * count, "an integral over a dummy");
        Memory.requireArray(count);
        return over(new double[(int) count], 0, sizes, members(set));
    }

    static double count(int set, int[] sizes) {
        return IntStream.of(members(set))
                .mapToDouble(dimension -> sizes[dimension])
                .reduce(1, (a, b) -> a * b);
    }

    static int[] members(int set) {
        return IntStream.range(0, Integer.SIZE)
                .filter(dimension -> (set >> dimension & 1) != 0)
                .toArray();
    }

    /** Returns the set of dimensions along which this varies. */
    int set() {
        int set = 0;
        for (int dimension = 0; dimension < strides.length; dimension++) {
            set |= strides[dimension] != 0 ? 1 << dimension : 0;
        }
        return set;
    }

    /** Returns where the entries over a set of dimensions lie, in row-major order. */
    int[] places(int set, int[] sizes) {
        int[] places = {start};
        for (int dimension : members(set)) {
            int[] coarse = places;
            int size = sizes[dimension];
            places = IntStream.range(0, coarse.length * size)
                    .map(i -> coarse[i / size] + i % size * strides[dimension])
                    .toArray();
        }
        return places;
    }

    /** Returns the work of setting this to an operation on two others, entry by entry. */
    Runnable assignment(DoubleBinaryOperator operation, StridedArray a, StridedArray b, int[] sizes) {
        int inner = set() == 0 ? 0 : Integer.SIZE - 1 - Integer.numberOfLeadingZeros(set());
        int length = set() == 0 ? 1 : sizes[inner];
        int outer = set() & ~(1 << inner);
        int[] to = places(outer, sizes);
        int[] first = a.places(outer, sizes);
        int[] second = b.places(outer, sizes);
        return () -> {
            for (int line = 0; line < to.length; line++) {
                for (int i = 0; i < length; i++) {
                    data[to[line] + i * strides[inner]] = operation.applyAsDouble(
                            a.data[first[line] + i * a.strides[inner]], b.data[second[line] + i * b.strides[inner]]);
                }
            }
        };
    }

    /** Returns the work of setting this to the sum of the products of two others along one dimension. */
    Runnable contraction(StridedArray a, StridedArray b, int dimension, int[] sizes) {
        int[] to = places(set(), sizes);
        int[] first = a.places(set(), sizes);
        int[] second = b.places(set(), sizes);
        int length = sizes[dimension];
        return () -> {
            for (int entry = 0; entry < to.length; entry++) {
                data[to[entry]] = dot(a, first[entry], b, second[entry], dimension, length);
            }
        };
    }

    /**
     * Returns the work of {@link #contraction} where that dimension is the outermost of {@code columns}. They are added one by
     * one, and those whose weight is zero are skipped, which makes it cheap to build a matrix from unit vectors.
     */
    Runnable combination(StridedArray columns, StridedArray weights, int dimension, int[] sizes) {
        int inner = Integer.SIZE - 1 - Integer.numberOfLeadingZeros(set());
        if (inner < 0 || weights.strides[inner] != 0) {
            return contraction(columns, weights, dimension, sizes);
        }
        int outer = set() & ~(1 << inner);
        int[] to = places(outer, sizes);
        int[] first = columns.places(outer, sizes);
        int[] second = weights.places(outer, sizes);
        double[] sum = new double[sizes[inner]];
        double[] column = new double[sum.length];
        return () -> {
            for (int line = 0; line < to.length; line++) {
                Arrays.fill(sum, 0);
                for (int k = sizes[dimension] - 1; k >= 0; k--) {
                    double weight = weights.data[second[line] + k * weights.strides[dimension]];
                    if (weight != 0) {
                        System.arraycopy(
                                columns.data, first[line] + k * columns.strides[dimension], column, 0, column.length);
                        Vectors.addMultiple(sum.length, weight, column, sum);
                    }
                }
                System.arraycopy(sum, 0, data, to[line], sum.length);
            }
        };
    }

    static double dot(StridedArray a, int first, StridedArray b, int second, int dimension, int length) {
        double[] x = a.data;
        double[] y = b.data;
        int xStep = a.strides[dimension];
        int yStep = b.strides[dimension];
        double even = 0;
        double odd = 0;
        int i = length - 1;
        for (; i > 0; i -= 2) {
            even += x[first + i * xStep] * y[second + i * yStep];
            odd += x[first + (i - 1) * xStep] * y[second + (i - 1) * yStep];
        }
        return even + odd + (i == 0 ? x[first] * y[second] : 0);
    }
}
