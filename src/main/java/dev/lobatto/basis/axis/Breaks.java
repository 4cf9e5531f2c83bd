package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Where a position lies among the pieces of an axis. Break i has piece i below it and piece i + 1 above. */
public final class Breaks {
    /** A position is on a break within this many doubles at the far end of the range: a formula for it is rounded. */
    private static final int MATCHING_ULPS = 32;

    private Breaks() {}

    /** Returns the piece that holds a position; a break belongs to the one above it. */
    public static int pieceOf(Basis basis, double position) {
        List<Double> breaks = basis.breaks();
        int low = 0;
        for (int high = breaks.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (position < breaks.get(middle)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        return low;
    }

    /** Returns one piece as a basis of its own. */
    public static Basis piece(Basis basis, int piece) {
        List<Double> breaks = basis.breaks();
        return breaks.isEmpty()
                ? basis
                : basis.withBreaks()
                        .on(
                                piece > 0 ? breaks.get(piece - 1) : basis.from(),
                                piece < breaks.size() ? breaks.get(piece) : basis.to());
    }

    /** Returns the index of the break at a position, or -1. */
    public static int indexAt(Basis basis, double position) {
        double slack = MATCHING_ULPS * spacing(basis);
        int index = basis.breaks().isEmpty() ? -1 : pieceOf(basis, position + slack) - 1;
        return index >= 0 && basis.breaks().get(index) >= position - slack ? index : -1;
    }

    /** Returns the least distance that tells the two sides of every break apart. */
    public static double spacing(Basis basis) {
        return Math.ulp(Math.max(Math.abs(basis.from()), Math.abs(basis.to())));
    }

    /** Returns a distance from a break at which a function that jumps on it has taken the value of that side. */
    public static double step(Basis basis) {
        return 4 * MATCHING_ULPS * spacing(basis);
    }

    /** Returns some positions in rising order, with those that differ only by rounding taken once. */
    public static double[] merged(Basis basis, List<Double> positions) {
        double[] sorted =
                positions.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        return IntStream.range(0, sorted.length)
                .filter(i -> i == 0 || sorted[i] - sorted[i - 1] > MATCHING_ULPS * spacing(basis))
                .mapToDouble(i -> sorted[i])
                .toArray();
    }

    /** Returns the advice to cut an axis at some positions. */
    public static String proposal(String axis, Basis basis, List<Double> positions) {
        return "give domain." + axis + (AxisTraits.of(basis).takesBreaks() ? "" : " a plain chebyshev basis with")
                + " breaks = " + (positions.isEmpty() ? "[...]" : Arrays.toString(merged(basis, positions)));
    }

    /** Plans the product of a square matrix for each piece with coefficients that lie as [outer][modes][inner]. */
    public static AxisProduct product(int pieces, IntFunction<AxisMatrix> ofPiece, int outer, int inner) {
        AxisMatrix[] blocks = IntStream.range(0, pieces).mapToObj(ofPiece).toArray(AxisMatrix[]::new);
        AxisProduct[] products = IntStream.range(0, pieces)
                .mapToObj(piece -> AxisProduct.of(blocks[piece], outer, inner))
                .toArray(AxisProduct[]::new);
        int runs = outer * blocks[0].rows();
        double[] operand = new double[runs * inner];
        double[] result = new double[runs * inner];
        return (x, from, y, to) -> {
            for (int piece = 0; piece < pieces; piece++) {
                PiecewiseGrid.copy(x, from + piece * inner, pieces, operand, 0, 1, runs, inner);
                products[piece].apply(operand, 0, result, 0);
                PiecewiseGrid.copy(result, 0, 1, y, to + piece * inner, pieces, runs, inner);
            }
        };
    }
}
