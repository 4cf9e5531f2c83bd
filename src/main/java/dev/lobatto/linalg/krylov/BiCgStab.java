package dev.lobatto.linalg.krylov;

import dev.lobatto.numerics.Heartbeat;

/**
 * Stabilised biconjugate gradients with a right preconditioner. A step applies the matrix twice and the memory is
 * fixed. A breakdown ends the cycle, and the next one starts from a new shadow residual.
 */
public final class BiCgStab extends KrylovSolver {
    private final double[] shadow;
    private final double[] direction;
    private final double[] image;
    private final double[] preconditioned;
    private final double[] smoothed;

    public BiCgStab(int size) {
        super(size);
        shadow = new double[size];
        direction = new double[size];
        image = new double[size];
        preconditioned = new double[size];
        smoothed = new double[size];
    }

    @Override
    int cycle(LinearOperator a, LinearOperator preconditioner, double[] r, double[] z, double goal, int maxSteps) {
        System.arraycopy(r, 0, shadow, 0, size);
        System.arraycopy(r, 0, direction, 0, size);
        double rho = Vectors.dot(size, shadow, r);
        int steps = 0;
        estimate = 1;
        while (steps < maxSteps) {
            Heartbeat.beat();
            steps++;
            preconditioner.apply(direction, preconditioned);
            a.apply(preconditioned, image);
            double alpha = rho / Vectors.dot(size, shadow, image);
            if (!advance(alpha, image, r, z) || estimate <= goal) {
                break;
            }
            preconditioner.apply(r, preconditioned);
            a.apply(preconditioned, smoothed);
            double omega = Vectors.dot(size, smoothed, r) / Vectors.dot(size, smoothed, smoothed);
            if (!advance(omega, smoothed, r, z) || estimate <= goal) {
                break;
            }
            double next = Vectors.dot(size, shadow, r);
            double beta = next / rho * (alpha / omega);
            for (int i = 0; i < size; i++) {
                direction[i] = r[i] + beta * (direction[i] - omega * image[i]);
            }
            rho = next;
        }
        return steps;
    }

    /** Moves along the preconditioned vector, whose image is given; returns false on a breakdown. */
    private boolean advance(double length, double[] along, double[] r, double[] z) {
        if (length == 0 || !Double.isFinite(length)) {
            return false;
        }
        Vectors.addMultiple(size, length, preconditioned, z);
        Vectors.addMultiple(size, -length, along, r);
        estimate = Vectors.norm(size, r);
        return true;
    }
}
