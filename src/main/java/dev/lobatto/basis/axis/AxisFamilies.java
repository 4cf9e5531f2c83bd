package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits.Ends;
import dev.lobatto.basis.axis.AxisTraits.TransformCost;
import dev.lobatto.basis.family.CoordinateMap;
import java.util.List;
import java.util.stream.IntStream;

/** The tables of the families, one for each question. No other class of the engine asks which family a basis has. */
final class AxisFamilies {
    private AxisFamilies() {}

    /** Returns how the functions behave at the ends of the range. */
    static Ends ends(Basis basis) {
        return switch (basis.family()) {
            case FOURIER -> Ends.PERIODIC;
            case SINCOS -> Ends.REFLECTING;
            case CHEBYSHEV, LEGENDRE, JACOBI -> Ends.WALLS;
            case HERMITE, LAGUERRE -> Ends.VANISHING;
            case RATIONAL -> Ends.LIMITS;
        };
    }

    static TransformCost transformCost(Basis basis) {
        if (basis.layerWidth().isPresent()) {
            return TransformCost.DENSE;
        }
        return switch (basis.family()) {
            case FOURIER, SINCOS, CHEBYSHEV -> TransformCost.FAST;
            case LEGENDRE -> TransformCost.CONVERTED;
            case JACOBI -> TransformCost.SUMMED;
            case HERMITE, LAGUERRE, RATIONAL -> TransformCost.DENSE;
        };
    }

    /** Returns whether the user chooses the exponents of the weight. */
    static boolean hasFreeWeight(Basis basis) {
        return basis.family() == Basis.Family.JACOBI;
    }

    /** Returns the axis of a basis that has a size. */
    static Axis axis(Basis basis, Padding padding, Weighting weighting) {
        int n = basis.size().orElseThrow();
        if (!basis.breaks().isEmpty()) {
            return new PiecewiseAxis(basis, padding, pieces(basis, padding, weighting));
        } else if (basis.layerWidth().isPresent()) {
            double width = basis.layerWidth().getAsDouble();
            CoordinateMap map = CoordinateMap.layered(basis.from(), basis.to(), width, basis.layerPosition());
            return new MappedAxis(basis, polynomials(Basis.of(basis.family()).size(n), padding), map, weighting);
        }
        return switch (basis.family()) {
            case FOURIER -> new FourierAxis(basis, padding);
            case SINCOS -> new SineCosineAxis(basis, padding);
            case CHEBYSHEV, LEGENDRE, JACOBI ->
                weighting.polar() ? new RadialAxis(polynomials(basis, padding)) : polynomials(basis, padding);
            case HERMITE, LAGUERRE -> new DecayingAxis(basis, padding, weighting);
            case RATIONAL -> {
                CoordinateMap map = CoordinateMap.rational(basis.from(), basis.scale());
                yield new MappedAxis(basis, polynomials(Basis.chebyshev(n), padding), map, weighting);
            }
        };
    }

    private static List<BandedAxis> pieces(Basis basis, Padding padding, Weighting weighting) {
        return IntStream.rangeClosed(0, basis.breaks().size())
                .mapToObj(i -> (BandedAxis) axis(Breaks.piece(basis, i), padding, i > 0 ? Weighting.PLAIN : weighting))
                .toList();
    }

    private static PolynomialAxis polynomials(Basis basis, Padding padding) {
        return transformCost(basis) == TransformCost.FAST
                ? new ChebyshevAxis(basis, padding)
                : new JacobiAxis(basis, padding);
    }
}
