package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Interpolation;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Carries values along one axis from their own rising coordinates to other points, in the best way that those allow:
 *
 * <ul>
 *   <li>equal steps that fill the period: the trigonometric interpolant, whose cardinal function at the angle 2h from
 *       its node is sin(n h) / (n sin h) for odd n and sin(n h) / (n tan h) for even n;
 *   <li>nodes that crowd towards the ends, so that the Lebesgue function stays small: the polynomial through all;
 *   <li>anything else: the cubic through the nearest four, held constant from one step beyond the ends.
 * </ul>
 *
 * <p>On an axis with breaks each piece takes its own values, unless only the polynomial through all is spectral.
 */
public final class Resampling {
    /** Coordinates stored in single precision miss their nodes by about this fraction of the largest. */
    private static final double SINGLE_PRECISION = 2e-7;

    /** A coordinate that misses a node by more than this share of a step is another point, whatever its precision. */
    private static final double STEP_SHARE = 0.01;

    /** Nodes crowd towards the ends if their first step is below this share of the middle one. */
    private static final double CROWDING = 0.9;

    private static final int LOCAL_NODES = 4;
    private static final int MOST_POLYNOMIAL_NODES = 20_000;
    private static final double MOST_AMPLIFICATION = 50;

    /** The weights of consecutive values. */
    private record Stencil(int first, double[] weights) {}

    /** The nodes inside one piece of a broken axis, from a first one on. */
    private record Piece(int first, Resampling inside, Optional<Interpolation> polynomial) {}

    private final double[] nodes;
    private final double period;
    private final double slack;
    private final int nodesInPeriod;
    private final double lowest;
    private final double highest;
    private final boolean crowded;
    private final Basis basis;
    private final List<Piece> pieces;

    /** Checks that the nodes rise and cover the range. A single node stands for a constant. */
    public Resampling(String axis, Basis basis, double[] nodes) {
        this.nodes = nodes;
        int last = nodes.length - 1;
        if (last < 0
                || !Double.isFinite(nodes[last] - nodes[0])
                || !IntStream.range(0, last).allMatch(i -> nodes[i + 1] > nodes[i])) {
            throw new InvalidInputException("the coordinates along " + axis + " must be finite and in order");
        }
        period = basis.to() - basis.from();
        slack = SINGLE_PRECISION * Math.max(Math.abs(nodes[0]), Math.abs(nodes[last]));
        boolean periodic = AxisTraits.of(basis).isPeriodic();
        nodesInPeriod = periodic
                ? IntStream.of(nodes.length, last)
                        .filter(this::fillPeriod)
                        .findFirst()
                        .orElse(0)
                : 0;
        lowest = last == 0 ? nodes[0] : 2 * nodes[0] - nodes[1] - slack;
        highest = last == 0 ? nodes[0] : 2 * nodes[last] - nodes[last - 1] + slack;
        boolean covered = DoubleStream.of(basis.from(), basis.to())
                .allMatch(end -> Double.isInfinite(end) || (end >= lowest && end <= highest));
        if (nodesInPeriod == 0 && last > 0 && !covered) {
            throw new InvalidInputException("its coordinates run from " + nodes[0] + " to " + nodes[last]
                    + ", which does not cover the range of " + axis);
        }
        crowded = !periodic
                && Double.isFinite(period)
                && last > 1
                && nodes.length <= MOST_POLYNOMIAL_NODES
                && nodes[1] - nodes[0] < CROWDING * (nodes[last / 2 + 1] - nodes[last / 2]);
        this.basis = basis;
        pieces = basis.breaks().isEmpty() ? List.of() : pieces(axis);
    }

    /** Returns no pieces if one has too few nodes, or is not covered by them. */
    private List<Piece> pieces(String axis) {
        List<Double> breaks = basis.breaks();
        List<Piece> found = new ArrayList<>();
        for (int piece = 0, first = 0; piece <= breaks.size(); piece++) {
            first += piece > 0 && first < nodes.length && Breaks.indexAt(basis, nodes[first]) == piece - 1 ? 1 : 0;
            int end = first;
            while (end < nodes.length
                    && Breaks.pieceOf(basis, nodes[end]) == piece
                    && Breaks.indexAt(basis, nodes[end]) < 0) {
                end++;
            }
            if (end - first < 2) {
                return List.of();
            }
            try {
                Resampling inside =
                        new Resampling(axis, Breaks.piece(basis, piece), Arrays.copyOfRange(nodes, first, end));
                found.add(new Piece(first, inside, inside.stablePolynomial()));
            } catch (InvalidInputException _) {
                return List.of();
            }
            first = end;
        }
        return areSpectral(found) || stablePolynomial().isEmpty() ? found : List.of();
    }

    private static boolean areSpectral(List<Piece> pieces) {
        return !pieces.isEmpty() && pieces.stream().allMatch(piece -> piece.polynomial.isPresent());
    }

    /** Returns by how much a stored coordinate may miss the one that was meant, where the steps have a given length. */
    public static double slack(double coordinate, double step) {
        return Math.min(SINGLE_PRECISION * Math.abs(coordinate), STEP_SHARE * step);
    }

    /** Returns the grid of a basis that has a size. */
    public static double[] grid(Basis basis) {
        return Axis.of(basis, Padding.NONE).grid().nodes().clone();
    }

    /** Returns the grid of each axis, or refuses if one has no size. */
    public static double[][] grids(Map<String, Basis> axes) {
        if (axes.values().stream().anyMatch(basis -> basis.size().isEmpty())) {
            throw new InvalidInputException("values without coordinates need a size for every axis");
        }
        return axes.values().stream().map(Resampling::grid).toArray(double[][]::new);
    }

    /** Carries so many records, each on a product of nodes, onto a product of points. The result is a new array. */
    public static double[] onto(
            double[][] points, Map<String, Basis> axes, double[][] nodes, double[] values, int records) {
        if (nodes.length != axes.size()) {
            throw new InvalidInputException("the data have " + nodes.length + " axes, but the problem " + axes.size());
        }
        double count = Arrays.stream(nodes).mapToDouble(axis -> axis.length).reduce(1, (a, b) -> a * b);
        if (count * records != values.length) {
            throw new InvalidInputException(
                    "there are " + values.length / records + " values for " + (long) count + " points");
        }
        List<Map.Entry<String, Basis>> named = new ArrayList<>(axes.entrySet());
        double[] result = values.clone();
        int inner = 1;
        for (int axis = nodes.length - 1; axis >= 0; axis--) {
            result = new Resampling(named.get(axis).getKey(), named.get(axis).getValue(), nodes[axis])
                    .apply(result, inner, points[axis]);
            inner *= points[axis].length;
        }
        return result;
    }

    /** Returns whether values reach these points with spectral accuracy. */
    public boolean isSpectral(double[] points) {
        return nodesInPeriod > 0
                || isIdentity(points)
                || areSpectral(pieces)
                || stablePolynomial().isPresent();
    }

    /** Takes values of the shape [outer][nodes][inner] to [outer][points][inner]. */
    public double[] apply(double[] values, int inner, double[] points) {
        if (isIdentity(points)) {
            return values;
        }
        int outer = values.length / nodes.length / inner;
        double[] result = new double[Math.multiplyExact(outer * inner, points.length)];
        Optional<Interpolation> polynomial = stablePolynomial();
        for (int point = 0; point < points.length; point++) {
            Stencil stencil = stencil(points[point], polynomial);
            for (int line = 0; line < outer; line++) {
                int target = (line * points.length + point) * inner;
                for (int j = 0; j < stencil.weights.length; j++) {
                    int source = (line * nodes.length + stencil.first + j) * inner;
                    for (int i = 0; i < inner; i++) {
                        result[target + i] += stencil.weights[j] * values[source + i];
                    }
                }
            }
        }
        return result;
    }

    private boolean isIdentity(double[] points) {
        return points.length == nodes.length
                && IntStream.range(0, points.length).allMatch(i -> isNode(i, points[i]));
    }

    private boolean fillPeriod(int count) {
        return count > 0 && IntStream.range(0, nodes.length).allMatch(i -> isNode(i, nodes[0] + i * period / count));
    }

    /** Far from the origin the rounding of a float can exceed a step, so the steps bound the slack too. */
    private boolean isNode(int index, double position) {
        return Math.abs(nodes[index] - position) <= Math.min(slack, STEP_SHARE * period / nodes.length);
    }

    private Optional<Interpolation> stablePolynomial() {
        if (!crowded) {
            return Optional.empty();
        }
        try {
            Interpolation through = Interpolation.through(nodes);
            boolean stable = IntStream.range(1, nodes.length)
                    .mapToObj(i -> through.cardinals((nodes[i - 1] + nodes[i]) / 2))
                    .allMatch(weights -> Arrays.stream(weights).map(Math::abs).sum() <= MOST_AMPLIFICATION);
            return stable ? Optional.of(through) : Optional.empty();
        } catch (InvalidInputException hopelesslyUnstable) {
            return Optional.empty();
        }
    }

    private Stencil stencil(double x, Optional<Interpolation> polynomial) {
        if (!pieces.isEmpty()) {
            Piece piece = pieces.get(Breaks.pieceOf(basis, x));
            Stencil own = piece.inside.stencil(x, piece.polynomial);
            return new Stencil(piece.first + own.first, own.weights);
        } else if (nodesInPeriod > 0) {
            double[] weights = new double[nodesInPeriod];
            Arrays.setAll(weights, j -> periodicCardinal((x - nodes[0]) / period - (double) j / nodesInPeriod));
            return new Stencil(0, weights);
        }
        if (polynomial.isPresent()) {
            return new Stencil(0, polynomial.get().cardinals(x));
        }
        int count = Math.min(LOCAL_NODES, nodes.length);
        int found = Arrays.binarySearch(nodes, x);
        int first = Math.clamp((found >= 0 ? found : -found - 1) - count / 2L, 0, nodes.length - count);
        return new Stencil(
                first,
                Interpolation.through(Arrays.copyOfRange(nodes, first, first + count))
                        .cardinals(Math.clamp(x, lowest, highest)));
    }

    private double periodicCardinal(double periods) {
        double half = Math.PI * (periods - Math.rint(periods));
        if (half == 0) {
            return 1;
        }
        return Math.sin(nodesInPeriod * half)
                / (nodesInPeriod * (nodesInPeriod % 2 == 0 ? Math.tan(half) : Math.sin(half)));
    }
}
