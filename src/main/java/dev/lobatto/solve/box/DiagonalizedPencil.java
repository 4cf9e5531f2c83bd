package dev.lobatto.solve.box;

import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.tensor.Dense;

/**
 * One part of a pencil in diagonal form. With {@code K = (A - sigma C)^-1} and {@code K C = E L E^-1}, the second
 * derivative has the eigenvalues {@code sigma + 1/L}, a right-hand side f has the amplitudes {@code L^-1 E^-1 K T f}, and
 * amplitudes w stand for the series {@code S E w}.
 *
 * <p>It is {@code K C} that is decomposed, never its inverse: the smooth modes then have the largest eigenvalues, and so
 * the smallest relative errors.
 */
record DiagonalizedPencil(double[] eigenvalues, Dense forward, Dense backward) {

    static DiagonalizedPencil of(AxisPencil pencil, int part, WallPair walls) {
        Dense stiffness = pencil.stiffness().block(part, pencil.parts());
        Dense mass = pencil.mass().block(part, pencil.parts());
        double sigma = shift(stiffness, mass, walls);
        Dense shifted = stiffness.plus(-sigma, mass);
        int m = mass.rows();
        Eigensystem system = Eigensystem.ofReal(shifted.solve(mass).entries(), m, true);
        double[] inverses = system.real();
        // Rounding may turn two close eigenvalues into a complex pair.
        if (Matrices.largestMagnitude(system.imaginary())
                > Tolerances.ELIMINATION_NOISE * Matrices.largestMagnitude(inverses)) {
            throw new InvalidInputException(
                    "the second derivative has complex eigenvalues between the walls " + walls.low() + " and "
                            + walls.high() + " under this method; use the default method, or else a legendre axis");
        }
        int[] order = system.largestFirst();
        boolean constant = walls.holdConstant() && part == 0;
        Dense vectors = Dense.of(m, m, (i, k) -> constant && k == 0 ? (i == 0 ? 1 : 0) : system.realForm(order[k], i));
        Dense amplitudes = vectors.solve(shifted.solve(pencil.test().block(part, pencil.parts())));
        return new DiagonalizedPencil(
                Matrices.tabulate(m, k -> constant && k == 0 ? 0 : sigma + 1 / inverses[order[k]]),
                Dense.of(m, amplitudes.columns(), (k, j) -> amplitudes.at(k, j) / inverses[order[k]]),
                pencil.trial().block(part, pencil.parts()).times(vectors));
    }

    /** Returns a sigma well away from the eigenvalues: zero is one between Neumann walls, and close to one near them. */
    private static double shift(Dense stiffness, Dense mass, WallPair walls) {
        double unit = walls.stretch() * walls.stretch();
        if (walls.isDissipative()) {
            return walls.low().isDirichlet() || walls.high().isDirichlet() ? 0 : unit;
        }
        // At most two eigenvalues are positive, so one of three candidates is clear of them.
        double best = unit;
        double smallest = Double.POSITIVE_INFINITY;
        for (double sigma = unit; sigma < 10 * unit; sigma *= 3) {
            double norm = Matrices.largestMagnitude(
                    stiffness.plus(-sigma, mass).solve(mass).entries());
            if (norm < smallest) {
                smallest = norm;
                best = sigma;
            }
        }
        return best;
    }
}
