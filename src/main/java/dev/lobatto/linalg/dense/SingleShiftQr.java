package dev.lobatto.linalg.dense;

import dev.lobatto.numerics.MultiplyAdd;

/**
 * The step {@code H - mu = Q R, H <- R Q + mu} on a complex matrix, with Wilkinson's shift. The subdiagonal is kept real, so that
 * each rotation has a real sine. Both halves of a step run along rows.
 */
final class SingleShiftQr extends QrIteration {
    private final double[] cosineRe;
    private final double[] cosineIm;
    private final double[] sines;

    SingleShiftQr(ComplexMatrix matrix) {
        super(matrix);
        cosineRe = new double[re.length];
        cosineIm = new double[re.length];
        sines = new double[re.length];
        turnSubdiagonalReal();
    }

    private void turnSubdiagonalReal() {
        for (int k = 1; k < re.length; k++) {
            double size = Math.sqrt(re[k][k - 1] * re[k][k - 1] + im[k][k - 1] * im[k][k - 1]);
            if (size > VANISHING) {
                double a = re[k][k - 1] / size;
                double b = im[k][k - 1] / size;
                matrix.scaleRow(k, a, -b);
                turnColumn(k, 0, Math.min(k + 1, re.length - 1), a, b);
            }
            re[k][k - 1] = size;
            im[k][k - 1] = 0;
        }
    }

    private void turnColumn(int column, int top, int last, double a, double b) {
        for (int i = top; i <= last; i++) {
            double x = re[i][column];
            double y = im[i][column];
            re[i][column] = a * x - b * y;
            im[i][column] = a * y + b * x;
        }
    }

    @Override
    boolean settlePair(int top) {
        return false;
    }

    /** Shifts by the eigenvalue of the trailing 2 by 2 block that is nearer its corner, or off it to break a cycle. */
    @Override
    void step(int top, int last, boolean exceptional) {
        int p = last - 1;
        double below = re[last][p];
        double size =
                matrix.magnitude(p, p) + matrix.magnitude(p, last) + Math.abs(below) + matrix.magnitude(last, last);
        double halfRe = (re[p][p] - re[last][last]) / (2 * size);
        double halfIm = (im[p][p] - im[last][last]) / (2 * size);
        double productRe = re[p][last] / size * (below / size);
        double productIm = im[p][last] / size * (below / size);
        double squareRe = halfRe * halfRe - halfIm * halfIm + productRe;
        double squareIm = 2 * halfRe * halfIm + productIm;
        double larger = Math.sqrt((Math.sqrt(squareRe * squareRe + squareIm * squareIm) + Math.abs(squareRe)) / 2);
        double smaller = larger == 0 ? 0 : squareIm / (2 * larger);
        double rootRe = squareRe >= 0 ? larger : smaller;
        double rootIm = squareRe >= 0 ? smaller : larger;
        double sign = halfRe * rootRe + halfIm * rootIm < 0 ? -1 : 1;
        double sumRe = halfRe + sign * rootRe;
        double sumIm = halfIm + sign * rootIm;
        double square = sumRe * sumRe + sumIm * sumIm;
        double weight = square < VANISHING ? 0 : size / square;
        double shiftRe =
                re[last][last] - weight * (productRe * sumRe + productIm * sumIm) + (exceptional ? 0.75 * below : 0);
        double shiftIm = im[last][last] - weight * (productIm * sumRe - productRe * sumIm);
        shift(top, last, -shiftRe, -shiftIm);
        for (int k = top; k < last; k += 2) {
            findRotation(k);
            rotateEntry(k, k + 1);
            if (k + 1 < last) {
                findRotation(k + 1);
                rotateRows(k, last);
            }
        }
        double corner = Math.sqrt(re[last][last] * re[last][last] + im[last][last] * im[last][last]);
        cosineRe[last] = corner > VANISHING ? re[last][last] / corner : 1;
        cosineIm[last] = corner > VANISHING ? im[last][last] / corner : 0;
        re[last][last] = corner;
        im[last][last] = 0;
        for (int i = last; i >= top; i -= 2) {
            rotateColumns(Math.max(top, i - 1), i, Math.max(top, i - 2), last);
        }
        shift(top, last, shiftRe, shiftIm);
    }

    private void shift(int top, int last, double a, double b) {
        for (int k = top; k <= last; k++) {
            re[k][k] += a;
            im[k][k] += b;
        }
    }

    /** Clears the entry below a diagonal one, by the rotation that turns rows x and y into conj(c) x + s y and c y - s x. */
    private void findRotation(int k) {
        double a = re[k][k];
        double b = im[k][k];
        double s = re[k + 1][k];
        double square = a * a + b * b + s * s;
        double length = Math.sqrt(square);
        // The root and the quotient do not wait for each other.
        double inverse = length * (1 / square);
        cosineRe[k] = a * inverse;
        cosineIm[k] = b * inverse;
        sines[k] = s * inverse;
        re[k][k] = length;
        im[k][k] = 0;
        re[k + 1][k] = 0;
    }

    private void rotateEntry(int k, int column) {
        double p = re[k][column];
        double q = im[k][column];
        double u = re[k + 1][column];
        double v = im[k + 1][column];
        re[k][column] = sum(cosineRe[k], p, cosineIm[k], q, sines[k], u);
        im[k][column] = sum(cosineRe[k], q, -cosineIm[k], p, sines[k], v);
        re[k + 1][column] = sum(cosineRe[k], u, -cosineIm[k], v, -sines[k], p);
        im[k + 1][column] = sum(cosineRe[k], v, cosineIm[k], u, -sines[k], q);
    }

    /** Applies two successive rotations to the rest of three rows. The rows are short, so a loop is dear to start. */
    private void rotateRows(int k, int last) {
        double[] xRe = re[k];
        double[] xIm = im[k];
        double[] yRe = re[k + 1];
        double[] yIm = im[k + 1];
        double[] zRe = re[k + 2];
        double[] zIm = im[k + 2];
        double a = cosineRe[k];
        double b = cosineIm[k];
        double s = sines[k];
        double c = cosineRe[k + 1];
        double d = cosineIm[k + 1];
        double t = sines[k + 1];
        for (int j = k + 2; j <= last; j++) {
            double p = xRe[j];
            double q = xIm[j];
            double u = yRe[j];
            double v = yIm[j];
            double w = zRe[j];
            double z = zIm[j];
            double middleRe = sum(a, u, -b, v, -s, p);
            double middleIm = sum(a, v, b, u, -s, q);
            xRe[j] = sum(a, p, b, q, s, u);
            xIm[j] = sum(a, q, -b, p, s, v);
            yRe[j] = sum(c, middleRe, d, middleIm, t, w);
            yIm[j] = sum(c, middleIm, -d, middleRe, t, z);
            zRe[j] = sum(c, w, -d, z, -t, middleRe);
            zIm[j] = sum(c, z, d, w, -t, middleIm);
        }
    }

    /** Applies the rotations from one on, and then the phase of the last column, to two rows, which may be the same. */
    private void rotateColumns(int upper, int lower, int first, int last) {
        double[] xRe = re[upper];
        double[] xIm = im[upper];
        double[] yRe = re[lower];
        double[] yIm = im[lower];
        double p = xRe[first];
        double q = xIm[first];
        double f = yRe[first];
        double g = yIm[first];
        for (int k = first; k < last; k++) {
            double a = cosineRe[k];
            double b = cosineIm[k];
            double s = sines[k];
            double u = xRe[k + 1];
            double v = xIm[k + 1];
            double w = yRe[k + 1];
            double z = yIm[k + 1];
            xRe[k] = sum(a, p, -b, q, s, u);
            xIm[k] = sum(a, q, b, p, s, v);
            yRe[k] = sum(a, f, -b, g, s, w);
            yIm[k] = sum(a, g, b, f, s, z);
            p = sum(a, u, b, v, -s, p);
            q = sum(a, v, -b, u, -s, q);
            f = sum(a, w, b, z, -s, f);
            g = sum(a, z, -b, w, -s, g);
        }
        xRe[last] = cosineRe[last] * p - cosineIm[last] * q;
        xIm[last] = cosineRe[last] * q + cosineIm[last] * p;
        yRe[last] = cosineRe[last] * f - cosineIm[last] * g;
        yIm[last] = cosineRe[last] * g + cosineIm[last] * f;
    }

    /** Returns a x + b y + c z. */
    private static double sum(double a, double x, double b, double y, double c, double z) {
        return MultiplyAdd.of(c, z, MultiplyAdd.of(b, y, a * x));
    }
}
