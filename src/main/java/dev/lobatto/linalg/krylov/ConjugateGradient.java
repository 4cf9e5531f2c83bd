package dev.lobatto.linalg.krylov;

import dev.lobatto.numerics.Heartbeat;
import java.util.Arrays;

/** Preconditioned conjugate gradients, for a matrix and a preconditioner that are both symmetric and definite. */
public final class ConjugateGradient extends KrylovSolver {
    private final double[] direction;
    private final double[] work;

    public ConjugateGradient(int size) {
        super(size);
        direction = new double[size];
        work = new double[size];
    }

    @Override
    int cycle(LinearOperator a, LinearOperator preconditioner, double[] r, double[] z, double goal, int maxSteps) {
        Arrays.fill(direction, 0);
        double previous = 1;
        int steps = 0;
        estimate = 1;
        do {
            Heartbeat.beat();
            steps++;
            preconditioner.apply(r, work);
            double energy = Vectors.dot(size, r, work);
            double beta = energy / previous;
            for (int i = 0; i < size; i++) {
                direction[i] = work[i] + beta * direction[i];
            }
            a.apply(direction, work);
            double alpha = energy / Vectors.dot(size, direction, work);
            if (alpha == 0 || !Double.isFinite(alpha)) {
                break;
            }
            Vectors.addMultiple(size, alpha, direction, z);
            Vectors.addMultiple(size, -alpha, work, r);
            previous = energy;
            estimate = Vectors.norm(size, r);
        } while (estimate > goal && steps < maxSteps);
        return steps;
    }
}
