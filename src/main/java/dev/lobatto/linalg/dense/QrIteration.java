package dev.lobatto.linalg.dense;

import dev.lobatto.numerics.Heartbeat;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;

/**
 * The eigenvalues of a Hessenberg matrix with a real subdiagonal, by shifted QR steps. No vectors are wanted, so a step transforms
 * only the last part whose subdiagonal has not vanished.
 */
abstract sealed class QrIteration permits SingleShiftQr, DoubleShiftQr {
    /** An entry below this is dropped whatever its neighbours, so that no square underflows. The matrix has a norm near 1. */
    static final double VANISHING = 1e-100;

    private static final int MOST_STEPS = 300;

    /** Every so many steps without a new eigenvalue, another shift breaks a cycle. */
    private static final int STEPS_OF_A_CYCLE = 10;

    final ComplexMatrix matrix;
    final double[][] re;
    final double[][] im;
    final Eigensystem values;

    QrIteration(ComplexMatrix matrix) {
        this.matrix = matrix;
        re = matrix.re();
        im = matrix.im();
        values = new Eigensystem(new double[re.length], new double[re.length], new double[0], new double[0]);
    }

    /** Returns the eigenvalues of a finite matrix, which is not changed. Those of a real one are exactly real or conjugate. */
    static Eigensystem of(ComplexMatrix hessenberg) {
        ComplexMatrix work = hessenberg.copy(false);
        double unit = Math.scalb(1.0, Math.getExponent(work.sumOfMagnitudes()));
        for (int k = 0; k < work.order(); k++) {
            work.scaleRow(k, 1 / unit, 0);
        }
        Eigensystem values = (work.real() ? new DoubleShiftQr(work) : new SingleShiftQr(work)).converge();
        for (int k = 0; k < work.order(); k++) {
            values.real()[k] *= unit;
            values.imaginary()[k] *= unit;
        }
        return values;
    }

    /** Stores the eigenvalues of a part of two rows, or returns false if that takes further steps. */
    abstract boolean settlePair(int top);

    /** Takes a step on a part. */
    abstract void step(int top, int last, boolean exceptional);

    final Eigensystem converge() {
        for (int last = re.length - 1, steps = 0; last >= 0; ) {
            Heartbeat.beat();
            int top = top(last);
            if (top == last) {
                values.real()[last] = re[last][last];
                values.imaginary()[last] = im[last][last];
            }
            if (top == last || (top == last - 1 && settlePair(top))) {
                last = top - 1;
                steps = 0;
            } else if (++steps > MOST_STEPS) {
                throw new SolveFailedException(
                        "finding the eigenvalues of a matrix of order " + re.length + " did not converge");
            } else {
                step(top, last, steps % STEPS_OF_A_CYCLE == 0);
            }
        }
        return values;
    }

    /** Returns the first row of the unreduced part that ends in a row. */
    private int top(int last) {
        double lower = matrix.magnitude(last, last);
        for (int k = last; k > 0; k--) {
            double upper = matrix.magnitude(k - 1, k - 1);
            double neighbours = upper + lower + (k < last ? Math.abs(re[k + 1][k]) : 0);
            if (Math.abs(re[k][k - 1]) <= Tolerances.EPSILON * neighbours + VANISHING) {
                re[k][k - 1] = 0;
                return k;
            }
            lower = upper;
        }
        return 0;
    }
}
