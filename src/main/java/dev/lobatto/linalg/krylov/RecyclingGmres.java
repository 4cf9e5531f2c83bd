package dev.lobatto.linalg.krylov;

import dev.lobatto.numerics.Heartbeat;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Rough solves of A x = b for one right-hand side after another, each of which starts from the directions of all before.
 * It keeps A U = C R, with C orthonormal and R triangular, so that x = U R^-1 C' b has the least residual. A new direction
 * is the residual, or the last column of C where that has stalled (Jiranek and Rozloznik, Numer. Algorithms 53, 2010).
 */
public final class RecyclingGmres {
    private static final GramSchmidt GRAM_SCHMIDT = new GramSchmidt(false, 1e-3);

    /** A residual that keeps more than this part is too like the last direction to be the next. */
    private static final double STALLED = 0.9;

    private final LinearOperator operator;
    private final int most;
    private final List<double[]> directions = new ArrayList<>();
    private final List<double[]> images = new ArrayList<>();
    private final List<double[]> triangle = new ArrayList<>();
    private double amplification;

    /** Prepares to keep at most so many directions. */
    public RecyclingGmres(LinearOperator operator, int most) {
        this.operator = operator;
        this.most = most;
    }

    /**
     * Stores x. The residual is that of the recurrence; errors of A add to it, by {@link #amplification} times their size.
     */
    public KrylovResult solve(double[] b, double[] x, double tolerance) {
        double length = Vectors.norm(b);
        double[] residual = b.clone();
        double[] weights = new double[most];
        double norm = GRAM_SCHMIDT.remove(images, images.size(), residual, weights);
        int first = images.size();
        for (boolean stalled = false; norm > tolerance * length && images.size() < most; ) {
            Heartbeat.beat();
            if (!add(stalled ? images.getLast() : Vectors.times(1 / norm, residual))) {
                break;
            }
            double weight = Vectors.dot(b.length, images.getLast(), residual);
            weights[images.size() - 1] = weight;
            Vectors.addMultiple(b.length, -weight, images.getLast(), residual);
            double next = Vectors.norm(residual);
            stalled = next > STALLED * norm;
            norm = next;
        }
        Arrays.fill(x, 0);
        for (int j = images.size() - 1; j >= 0; j--) {
            weights[j] /= triangle.get(j)[j];
            Vectors.addMultiple(j, -weights[j], triangle.get(j), weights);
            Vectors.addMultiple(x.length, weights[j], directions.get(j), x);
        }
        amplification = Vectors.norm(weights) / length;
        KrylovResult result = new KrylovResult(norm <= tolerance * length, images.size() - first, norm / length);
        if (images.size() + 2 * result.iterations() >= most) {
            forget();
        }
        return result;
    }

    /** Returns the length of the weights that made up the last solution, relative to its right-hand side. */
    public double amplification() {
        return amplification;
    }

    /** Drops all directions. */
    private void forget() {
        directions.clear();
        images.clear();
        triangle.clear();
    }

    private boolean add(double[] direction) {
        double[] image = new double[direction.length];
        double[] column = new double[images.size() + 1];
        operator.apply(direction, image);
        double rest = GRAM_SCHMIDT.remove(images, images.size(), image, column);
        column[images.size()] = rest;
        if (!(rest > Math.ulp(Vectors.norm(column)))) {
            return false;
        }
        Vectors.scale(image.length, 1 / rest, image, image);
        directions.add(direction);
        images.add(image);
        triangle.add(column);
        return true;
    }
}
