package dev.lobatto.linalg.krylov;

import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.SolveFailedException;

/**
 * The Schur form H = Q T Q* of a small complex matrix, largest eigenvalue first, computed in place by plane rotations. Columns before
 * {@code first} are triangular already and stay as they are.
 */
final class ComplexSchur {
    private static final int MOST_SWEEPS = 300;

    final double[][] qRe;
    final double[][] qIm;

    private final double[][] re;
    private final double[][] im;
    private final int first;
    private final int size;

    /** Overwrites the leading {@code size} rows and columns with T; further rows are multiplied by Q. */
    ComplexSchur(double[][] re, double[][] im, int first, int size) {
        this.re = re;
        this.im = im;
        this.first = first;
        this.size = size;
        qRe = new double[size][size];
        qIm = new double[size][size];
        for (int i = 0; i < size; i++) {
            qRe[i][i] = 1;
        }
        for (int column = first; column < size - 2; column++) {
            for (int row = size - 2; row > column; row--) {
                annihilate(row, column);
            }
        }
        triangularise();
        sort();
    }

    private void triangularise() {
        int sweeps = 0;
        int last = size - 1;
        while (last > first) {
            int top = last;
            while (top > first && !deflate(top)) {
                top--;
            }
            if (top == last) {
                last--;
                sweeps = 0;
            } else if (++sweeps > MOST_SWEEPS) {
                throw new SolveFailedException("the QR iteration for the Ritz values did not converge");
            } else {
                startSweep(top, last, sweeps % 10 == 0);
                for (int row = top + 1; row < last; row++) {
                    annihilate(row, row - 1);
                }
            }
        }
    }

    private boolean deflate(int row) {
        double neighbours = magnitude(row, row) + magnitude(row - 1, row - 1);
        if (magnitude(row, row - 1) > Tolerances.EPSILON * (neighbours > 0 ? neighbours : magnitude(row - 1, row))) {
            return false;
        }
        re[row][row - 1] = 0;
        im[row][row - 1] = 0;
        return true;
    }

    /** Shifts by the eigenvalue of the trailing 2 by 2 block that is nearer its corner, or off it to break a cycle. */
    private void startSweep(int top, int last, boolean exceptional) {
        int p = last - 1;
        double scale = magnitude(p, p) + magnitude(p, last) + magnitude(last, p) + magnitude(last, last);
        double halfRe = (re[p][p] - re[last][last]) / (2 * scale);
        double halfIm = (im[p][p] - im[last][last]) / (2 * scale);
        double aboveRe = re[p][last] / scale;
        double aboveIm = im[p][last] / scale;
        double squareRe = halfRe * halfRe - halfIm * halfIm + (aboveRe * re[last][p] - aboveIm * im[last][p]) / scale;
        double squareIm = 2 * halfRe * halfIm + (aboveRe * im[last][p] + aboveIm * re[last][p]) / scale;
        double radius = Math.sqrt(Math.hypot(squareRe, squareIm));
        double angle = Math.atan2(squareIm, squareRe) / 2;
        double rootRe = radius * Math.cos(angle);
        double rootIm = radius * Math.sin(angle);
        double sign = halfRe * rootRe + halfIm * rootIm < 0 ? 1 : -1;
        double shiftRe = re[last][last] + (exceptional ? 0.75 * magnitude(last, p) : scale * (halfRe + sign * rootRe));
        double shiftIm = im[last][last] + scale * (halfIm + sign * rootIm);
        rotate(top, re[top][top] - shiftRe, im[top][top] - shiftIm, re[top + 1][top], im[top + 1][top]);
    }

    private void sort() {
        for (int next = first + 1; next < size; next++) {
            double rank = Math.hypot(re[next][next], im[next][next]);
            for (int i = next - 1; i >= first && Math.hypot(re[i][i], im[i][i]) < rank; i--) {
                rotate(i, re[i][i + 1], im[i][i + 1], re[i + 1][i + 1] - re[i][i], im[i + 1][i + 1] - im[i][i]);
                re[i + 1][i] = 0;
                im[i + 1][i] = 0;
            }
        }
    }

    /** Removes the entry below (row, column). */
    private void annihilate(int row, int column) {
        if (magnitude(row + 1, column) > 0) {
            rotate(row, re[row][column], im[row][column], re[row + 1][column], im[row + 1][column]);
            re[row + 1][column] = 0;
            im[row + 1][column] = 0;
        }
    }

    /** Applies the similarity in the plane (i, i + 1) whose first column is the direction (a, b). */
    private void rotate(int i, double aRe, double aIm, double bRe, double bIm) {
        double length = Math.hypot(Math.hypot(aRe, aIm), Math.hypot(bRe, bIm));
        if (length == 0) {
            return;
        }
        Rotation rotation = new Rotation(aRe / length, aIm / length, bRe / length, bIm / length);
        Rotation conjugate = new Rotation(rotation.aRe, -rotation.aIm, rotation.bRe, -rotation.bIm);
        for (int column = first; column < size; column++) {
            conjugate.apply(re, im, i, column, i + 1, column);
        }
        for (int row = 0; row <= size; row++) {
            rotation.apply(re, im, row, i, row, i + 1);
        }
        for (int row = first; row < size; row++) {
            rotation.apply(qRe, qIm, row, i, row, i + 1);
        }
    }

    private double magnitude(int row, int column) {
        return Math.abs(re[row][column]) + Math.abs(im[row][column]);
    }

    /** The map (x, y) to (a x + b y, conj(a) y - conj(b) x). */
    private record Rotation(double aRe, double aIm, double bRe, double bIm) {
        void apply(double[][] re, double[][] im, int xRow, int xColumn, int yRow, int yColumn) {
            double xRe = re[xRow][xColumn];
            double xIm = im[xRow][xColumn];
            double yRe = re[yRow][yColumn];
            double yIm = im[yRow][yColumn];
            re[xRow][xColumn] = aRe * xRe - aIm * xIm + bRe * yRe - bIm * yIm;
            im[xRow][xColumn] = aRe * xIm + aIm * xRe + bRe * yIm + bIm * yRe;
            re[yRow][yColumn] = aRe * yRe + aIm * yIm - bRe * xRe - bIm * xIm;
            im[yRow][yColumn] = aRe * yIm - aIm * yRe - bRe * xIm + bIm * xRe;
        }
    }
}
