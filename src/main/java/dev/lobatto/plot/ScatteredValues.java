package dev.lobatto.plot;

import java.util.Arrays;

/**
 * Interpolates values at scattered points of the unit square by moving least squares: at each place, a quadratic is fitted
 * to the nearest points with the weights ((R - d) / d)^2 of Franke and Nielson (1980), where d is the distance of a point
 * and R that of the first one left out. The result is continuous, passes through the values, and is exact for a quadratic.
 */
final class ScatteredValues {
    private static final int NEIGHBOURS = 15;

    /** A place is off the map if no point lies within so many mean spacings. */
    private static final double REACH = 2;

    /** A weight on the size of each term but the constant, which settles those that the neighbours leave open. */
    private static final double RIDGE = 1e-8;

    /** No point counts as nearer than this share of R, which bounds the weights. */
    private static final double NEAREST = 1e-3;

    private static final int TERMS = 6;

    private final double[] x;
    private final double[] y;
    private final double[] values;

    /** The square has so many cells each way, with about one point in each; those of a cell are a linked list. */
    private final int cells;

    private final int[] heads;
    private final int[] links;
    private final int[] nearest;
    private final double[] distances;

    /** Takes at least 16 points. Where the nearest value is not finite, neither is the result. */
    ScatteredValues(double[] x, double[] y, double[] values) {
        this.x = x;
        this.y = y;
        this.values = values;
        cells = (int) Math.sqrt(x.length);
        heads = new int[cells * cells];
        Arrays.fill(heads, -1);
        links = new int[x.length];
        for (int point = 0; point < x.length; point++) {
            int cell = cell(x[point]) * cells + cell(y[point]);
            links[point] = heads[cell];
            heads[cell] = point;
        }
        nearest = new int[NEIGHBOURS + 1];
        distances = new double[NEIGHBOURS + 1];
    }

    private int cell(double position) {
        return Math.clamp((int) (position * cells), 0, cells - 1);
    }

    double at(double across, double up) {
        if (!findNeighbours(across, up)) {
            return Double.NaN;
        }
        int closest = nearest[0];
        if (distances[0] == 0 || !Double.isFinite(values[closest])) {
            return values[closest];
        }
        double radius = distances[NEIGHBOURS];
        double[][] normal = new double[TERMS][TERMS + 1];
        for (int i = 0; i < NEIGHBOURS; i++) {
            int point = nearest[i];
            double u = (x[point] - across) / radius;
            double v = (y[point] - up) / radius;
            double[] terms = {u * u, u * v, v * v, u, v, 1, values[point] - values[closest]};
            double root = (radius - distances[i]) / Math.max(distances[i], NEAREST * radius);
            for (int row = 0; row < TERMS && Double.isFinite(values[point]); row++) {
                for (int column = row; column <= TERMS; column++) {
                    normal[row][column] += root * root * terms[row] * terms[column];
                }
            }
        }
        return values[closest] + constantTerm(normal);
    }

    /** Eliminates all other terms from the normal equations, of which the upper triangle is given. */
    private static double constantTerm(double[][] normal) {
        for (int pivot = 0; pivot < TERMS - 1; pivot++) {
            for (int row = pivot + 1; row < TERMS; row++) {
                double factor = normal[pivot][row] / (normal[pivot][pivot] + RIDGE);
                for (int column = row; column <= TERMS; column++) {
                    normal[row][column] -= factor * normal[pivot][column];
                }
            }
        }
        return normal[TERMS - 1][TERMS] / normal[TERMS - 1][TERMS - 1];
    }

    /** Searches rings of cells until no nearer point can lie outside them, and returns whether one is within reach. */
    private boolean findNeighbours(double across, double up) {
        Arrays.fill(distances, Double.POSITIVE_INFINITY);
        int column = cell(across);
        int row = cell(up);
        for (int ring = 0; ring < cells && distances[NEIGHBOURS] * cells > ring - 1; ring++) {
            if (ring > REACH + 1 && distances[0] * cells > REACH) {
                return false;
            }
            for (int i = Math.max(0, column - ring); i <= Math.min(cells - 1, column + ring); i++) {
                for (int j = row - ring; j <= row + ring; j += Math.abs(i - column) == ring ? 1 : 2 * ring) {
                    for (int point = j >= 0 && j < cells ? heads[i * cells + j] : -1;
                            point >= 0;
                            point = links[point]) {
                        double dx = x[point] - across;
                        double dy = y[point] - up;
                        offer(point, Math.sqrt(dx * dx + dy * dy));
                    }
                }
            }
        }
        return distances[0] * cells <= REACH;
    }

    private void offer(int point, double distance) {
        for (int place = NEIGHBOURS; place >= 0 && distance < distances[place]; place--) {
            if (place < NEIGHBOURS) {
                distances[place + 1] = distances[place];
                nearest[place + 1] = nearest[place];
            }
            distances[place] = distance;
            nearest[place] = point;
        }
    }
}
