package dev.lobatto.solve.box;

import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.SingularValues;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The polynomials on an interval of which given derivatives vanish at each end, in the orthonormal basis that also makes
 * the energy of a derivative diagonal: the modes of a string for two conditions, and of a beam for four. The inner
 * product is the plain mean, whatever the family, so this is the Legendre-Galerkin method.
 *
 * <p>The modes come from singular values of the square roots of the mass and the energy. The eigenvalues of the matrices
 * themselves span n^8 for a beam, and the small ones would be lost.
 *
 * <p>Matrices here hold series in the orthonormal Legendre polynomials, one part at a time, and are padded with zeros to
 * the size of their part, so the places of a line that have no mode come out as zero.
 */
public final class GalerkinAxis {
    private final LegendreParts legendre;
    private final List<Integer> low;
    private final List<Integer> high;
    private final int conditions;
    private final List<Dense> functions = new ArrayList<>();
    /** For each place, the root mean square of the derivative whose energy is diagonal. */
    private final double[] strains;

    /** Finds the modes, for the orders of the derivatives that vanish at each end. */
    public GalerkinAxis(LegendreParts legendre, List<Integer> low, List<Integer> high) {
        this.legendre = legendre;
        this.low = low;
        this.high = high;
        conditions = low.size() + high.size();
        strains = new double[legendre.size()];
        for (int part = 0; part < legendre.parts(); part++) {
            int count = legendre.count(part);
            functions.add(conditions == 0 ? Dense.of(count, count, (i, k) -> i == k ? 1 : 0) : diagonalize(part));
        }
    }

    /** Returns the derivative of the given order of P_k at one end of [-1, 1]. */
    public static double endValue(int k, int order, boolean upper) {
        double value = upper || (k + order) % 2 == 0 ? 1 : -1;
        for (int j = 0; j < order; j++) {
            value *= (k - j) * (k + j + 1.0) / (2 * (j + 1));
        }
        return value;
    }

    public LegendreParts legendre() {
        return legendre;
    }

    /** Returns the modes of one part, as columns. */
    public Dense functions(int part) {
        return functions.get(part);
    }

    /** Returns whether a place of a line has a mode. */
    public boolean hasMode(int place) {
        int part = legendre.partAt(place);
        return place - DenseMap.start(legendre.size(), part) < legendre.count(part) - conditions / legendre.parts();
    }

    /** Returns the map from a right-hand side to its inner products with the modes. */
    public LineMap forward() {
        return legendre.map(
                legendre.split(),
                Split.NONE,
                part -> functions(part).transposed().times(legendre.toOrthonormal(part)));
    }

    /** Returns the map from amplitudes to the caller's series. */
    public LineMap backward() {
        return legendre.map(
                Split.NONE,
                legendre.split(),
                part -> legendre.fromOrthonormal(part).times(functions(part)));
    }

    /**
     * Returns what a derivative does to each mode: exactly for order 0, and for order 2 between two conditions, and
     * otherwise well enough for a preconditioner.
     */
    public double[] symbol(int order) {
        int half = (conditions + 1) / 2;
        if (order == 0 || conditions == 0 || (order % 2 == 1 && order != conditions)) {
            return DiagonalAxis.table(strains.length, place -> order == 0 ? 1 : 0);
        }
        double sign = (order / 2 % 2 == 0 ? 1 : -1) * (order % 2 == 1 && low.size() < high.size() ? -1 : 1);
        if (order % 2 == 1 || order >= 2 * half) {
            return DiagonalAxis.table(strains.length, place -> sign * Math.pow(strains[place], (double) order / half));
        }
        double[] symbol = new double[strains.length];
        for (int part = 0; part < legendre.parts(); part++) {
            Dense derivative = legendre.derivative(functions(part), part, order / 2);
            for (int k = 0; k < derivative.columns(); k++) {
                symbol[DenseMap.start(symbol.length, part) + k] = sign * derivative.columnSquares(k);
            }
        }
        return symbol;
    }

    /** Returns the second derivative as a map of amplitudes. */
    public LineMap secondDerivative() {
        return legendre.map(
                Split.NONE,
                Split.NONE,
                part -> functions(part).transposed().times(legendre.derivative(functions(part), part, 2)));
    }

    private Dense diagonalize(int part) {
        int half = (conditions + 1) / 2;
        Dense trial = trialFunctions(part);
        Dense strain = legendre.derivative(trial, part, half);
        int count = trial.rows();
        int modes = trial.columns();
        // Adding the mass keeps the energy definite where rigid motions meet the conditions.
        double unit = Math.pow(legendre.stretch(), half);
        double[] scale = DiagonalAxis.table(
                modes, k -> 1 / Math.sqrt(strain.columnSquares(k) + unit * unit * trial.columnSquares(k)));
        Dense root = Dense.of(
                count + strain.rows(),
                modes,
                (i, k) -> scale[k] * (i < count ? unit * trial.at(i, k) : strain.at(i - count, k)));
        Dense ofUnitEnergy = trial.times(Dense.of(modes, modes, rescaled(scale, whitening(root))));
        SingularValues mass = SingularValues.of(ofUnitEnergy.entries(), count, modes, true);
        Dense found =
                ofUnitEnergy.times(Dense.of(modes, modes, (i, k) -> mass.right()[k * modes + i] / mass.values()[k]));
        boolean constant = part == 0 && !low.contains(0) && !high.contains(0);
        for (int k = 0; k < count; k++) {
            double total = 1 / mass.values()[Math.min(k, modes - 1)];
            strains[DenseMap.start(strains.length, part) + k] =
                    constant && k == 0 ? 0 : Math.sqrt(Math.abs(total * total - unit * unit));
        }
        return Dense.of(count, count, (i, k) -> constant && k == 0 ? (i == 0 ? 1 : 0) : k < modes ? found.at(i, k) : 0);
    }

    private static Dense.Entries rescaled(double[] rowScale, Dense matrix) {
        return (i, k) -> rowScale[i] * matrix.at(i, k);
    }

    /** Returns the square matrix that makes the columns of a tall one orthonormal. */
    public static Dense whitening(Dense tall) {
        int n = tall.columns();
        SingularValues svd = SingularValues.of(tall.entries(), tall.rows(), n, true);
        return Dense.of(n, n, (i, k) -> svd.right()[k * n + i] / svd.values()[k]);
    }

    /** Returns each polynomial of a part plus the multiples of the next few with which it meets the conditions. */
    private Dense trialFunctions(int part) {
        int parts = legendre.parts();
        int m = conditions / parts;
        int count = legendre.count(part);
        Dense values = Dense.of(
                m,
                count,
                (c, i) -> c < high.size()
                        ? endValue(part + parts * i, high.get(c), true)
                        : endValue(part + parts * i, low.get(c - high.size()), false));
        double[][] corrections = new double[count - m][];
        for (int k = 0; k < count - m; k++) {
            int first = k;
            corrections[k] = DiagonalAxis.table(m, c -> -values.at(c, first));
            if (Arrays.stream(corrections[k]).anyMatch(value -> value != 0)) {
                DenseLu.factor(
                                Dense.of(m, m, (c, j) -> values.at(c, first + 1 + j))
                                        .entries(),
                                m)
                        .solve(corrections[k], 0);
            }
        }
        return Dense.of(count, count - m, (i, k) -> {
            double coefficient = i == k ? 1 : i > k && i <= k + m ? corrections[k][i - k - 1] : 0;
            return coefficient * LegendreParts.norm(part + parts * i);
        });
    }
}
