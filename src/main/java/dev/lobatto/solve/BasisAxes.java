package dev.lobatto.solve;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.solve.box.BoxAxis;
import dev.lobatto.solve.box.DiagonalAxis;
import dev.lobatto.solve.box.ResidualProjection;
import dev.lobatto.solve.box.StoredPolynomials;
import dev.lobatto.solve.box.WalledAxis;
import java.util.stream.IntStream;

/** Turns a user's axis into the solver's. */
final class BasisAxes {
    private BasisAxes() {}

    static BoxAxis of(Basis basis, Wall low, Wall high, boolean values, HelmholtzMethod method) {
        int n = basis.size().orElseThrow();
        double length = basis.to() - basis.from();
        if (isPolynomial(basis)) {
            if (n < WalledAxis.FEWEST_TERMS) {
                throw new InvalidInputException(
                        "an axis between walls needs n of at least " + WalledAxis.FEWEST_TERMS + ": " + basis);
            }
            return new WalledAxis(
                    stored(basis, values), length, low.functional(), high.functional(), projection(method, basis));
        }
        DiagonalAxis axis = AxisTraits.of(basis).isPeriodic()
                ? DiagonalAxis.periodic(n, length)
                : DiagonalAxis.midpoints(n, length, fixesValue(low), fixesValue(high));
        return values ? axis : DiagonalAxis.ofCoefficients(axis.modes().eigenvalues());
    }

    static double[] nodes(Basis basis) {
        int n = basis.size().orElseThrow();
        double length = basis.to() - basis.from();
        if (!isPolynomial(basis)) {
            double offset = AxisTraits.of(basis).hasParity() ? 0.5 : 0;
            return IntStream.range(0, n)
                    .mapToDouble(j -> basis.from() + length * (j + offset) / n)
                    .toArray();
        }
        double[] nodes = stored(basis, true).nodes();
        for (int j = 0; j < n; j++) {
            nodes[j] = (basis.from() + basis.to()) / 2 + length / 2 * nodes[j];
        }
        nodes[0] = basis.from();
        nodes[n - 1] = basis.to();
        return nodes;
    }

    static boolean isPolynomial(Basis basis) {
        return AxisTraits.of(basis).couplesModes();
    }

    private static StoredPolynomials stored(Basis basis, boolean values) {
        if (AxisTraits.of(basis).isUnbounded()) {
            throw new InvalidInputException("a box needs bounded axes, unlike " + basis);
        }
        return new StoredPolynomials(
                AxisTraits.of(basis).polynomials(),
                basis.size().orElseThrow(),
                values ? StoredPolynomials.Form.VALUES : StoredPolynomials.Form.COEFFICIENTS);
    }

    private static boolean fixesValue(Wall wall) {
        if (wall.value() != 0 && wall.derivative() != 0) {
            throw new InvalidInputException(
                    "sines and cosines cannot meet the Robin condition " + wall + "; use a chebyshev axis");
        }
        return wall.derivative() == 0;
    }

    /** The default is banded and, unlike the tau method, converges where the data jump at a corner. */
    private static ResidualProjection projection(HelmholtzMethod method, Basis basis) {
        return switch (method) {
            case AUTO ->
                AxisTraits.of(basis).hasCosineTransform() ? ResidualProjection.COLLOCATION : ResidualProjection.BANDED;
            case QIMD, QUASI_INVERSE -> ResidualProjection.BANDED;
            case DIAGONALIZATION -> ResidualProjection.TAU;
            case COLLOCATION -> ResidualProjection.COLLOCATION;
        };
    }
}
