package dev.lobatto.solve.box;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.dense.SingularValues;
import dev.lobatto.solve.walls.CompactBasis;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.ParitySplit;
import java.util.ArrayList;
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
            functions.add(conditions == 0 ? Dense.identity(count, count) : diagonalize(part));
        }
    }

    LegendreParts legendre() {
        return legendre;
    }

    /** Returns the modes of one part, as columns. */
    Dense functions(int part) {
        return functions.get(part);
    }

    /** Returns whether a place of a line has a mode. */
    public boolean hasMode(int place) {
        int part = legendre.partAt(place);
        return place - DenseMap.start(legendre.size(), part) < legendre.count(part) - conditions / legendre.parts();
    }

    /** Returns the map from a right-hand side to its inner products with the modes. */
    public LineMap forward() {
        return legendre.forward(functions);
    }

    /** Returns the map from amplitudes to the caller's series. */
    public LineMap backward() {
        return legendre.backward(functions);
    }

    /**
     * Returns what a derivative does to each mode: exactly for order 0, and for order 2 between two conditions, and
     * otherwise well enough for a preconditioner.
     */
    public double[] symbol(int order) {
        int half = (conditions + 1) / 2;
        if (order == 0 || conditions == 0 || (order % 2 == 1 && order != conditions)) {
            return Matrices.tabulate(strains.length, place -> order == 0 ? 1 : 0);
        }
        double sign = (order / 2 % 2 == 0 ? 1 : -1) * (order % 2 == 1 && low.size() < high.size() ? -1 : 1);
        if (order % 2 == 1 || order >= 2 * half) {
            return Matrices.tabulate(strains.length, place -> sign * Math.pow(strains[place], (double) order / half));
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
                ParitySplit.NONE,
                ParitySplit.NONE,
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
        double[] scale = Matrices.tabulate(
                modes, k -> 1 / Math.sqrt(strain.columnSquares(k) + unit * unit * trial.columnSquares(k)));
        Dense root = Dense.of(
                count + strain.rows(),
                modes,
                (i, k) -> scale[k] * (i < count ? unit * trial.at(i, k) : strain.at(i - count, k)));
        Dense white = root.whitening();
        Dense ofUnitEnergy = trial.times(Dense.of(modes, modes, (i, k) -> scale[i] * white.at(i, k)));
        SingularValues mass = SingularValues.of(ofUnitEnergy.entries(), count, modes);
        Dense found =
                ofUnitEnergy.times(Dense.of(modes, modes, (i, k) -> mass.right()[i * modes + k] / mass.values()[k]));
        boolean constant = part == 0 && !low.contains(0) && !high.contains(0);
        for (int k = 0; k < count; k++) {
            double total = 1 / mass.values()[Math.min(k, modes - 1)];
            strains[DenseMap.start(strains.length, part) + k] =
                    constant && k == 0 ? 0 : Math.sqrt(Math.abs(total * total - unit * unit));
        }
        return LegendreParts.padded(found, constant);
    }

    /** Returns each polynomial of a part plus the multiples of the next few with which it meets the conditions. */
    private Dense trialFunctions(int part) {
        int parts = legendre.parts();
        int m = conditions / parts;
        int count = legendre.count(part);
        // Within one parity, the conditions at one end imply those at the other.
        Dense ends = LegendreParts.endDerivatives(legendre.size(), parts == 1 ? low : List.of(), high);
        CompactBasis basis = new CompactBasis(Dense.of(m, count, (c, i) -> ends.at(c, part + parts * i)));
        return Dense.of(count, count - m, (i, k) -> basis.coefficient(i, k) * LegendreParts.norm(part + parts * i));
    }
}
