package dev.lobatto.solve.box;

import dev.lobatto.linalg.dense.SingularValues;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.ParitySplit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * The pressures along a walled axis: polynomials of two degrees fewer than the velocities, which leaves no spurious mode.
 * Let G take a pressure to the inner products of its weak gradient with the modes of the normal velocity, and J to its
 * inner products with those of a tangential one. The basis here makes both {@code G^T G} and {@code J^T J} diagonal, and
 * with them the discrete Laplacian of the pressure. Matrices are laid out as in {@link GalerkinAxis}.
 */
public final class PressureAxis {
    private final LegendreParts legendre;
    private final boolean closed;
    private final List<Dense> functions = new ArrayList<>();

    /**
     * Finds the basis.
     *
     * @param closed whether the normal velocity is given at both ends; the first function is then the constant 1
     */
    public PressureAxis(GalerkinAxis normal, GalerkinAxis tangential, boolean closed) {
        this.legendre = normal.legendre();
        this.closed = closed;
        for (int part = 0; part < legendre.parts(); part++) {
            int count = legendre.count(part);
            int modes = count - 2 / legendre.parts();
            Dense kept = Dense.identity(count, modes);
            Dense white = kept.times(
                    tangential.functions(part).transposed().times(kept).whitening());
            Dense gradient = gradient(normal, part).times(white);
            SingularValues svd = SingularValues.of(gradient.entries(), gradient.rows(), modes);
            Dense found = white.times(Dense.of(modes, modes, (i, k) -> svd.right()[i * modes + modes - 1 - k]));
            functions.add(LegendreParts.padded(found, closed && part == 0));
        }
    }

    /** Returns the map from a right-hand side to its inner products with the basis. */
    public LineMap forward() {
        return legendre.forward(functions);
    }

    /** Returns the map from amplitudes to the caller's series. */
    public LineMap backward() {
        return legendre.backward(functions);
    }

    /** Returns the inverse of the mass matrix, which takes inner products to amplitudes. */
    public LineMap inverseMass() {
        return legendre.map(ParitySplit.NONE, ParitySplit.NONE, part -> {
            Dense basis = functions.get(part);
            int modes = basis.rows() - 2 / legendre.parts();
            Dense inverse = Dense.of(modes, modes, basis::at).inverse();
            Dense product = inverse.times(inverse.transposed());
            return Dense.of(basis.rows(), basis.rows(), (i, k) -> i < modes && k < modes ? product.at(i, k) : 0);
        });
    }

    /**
     * Returns G for the normal velocity or J for another, with each block changed by a rule.
     *
     * @param transposed whether the map goes from the velocity to the pressure
     */
    public LineMap coupling(GalerkinAxis velocity, boolean normal, boolean transposed, UnaryOperator<Dense> rule) {
        int parts = legendre.parts();
        boolean crossed = normal && parts == 2;
        List<Dense> blocks = IntStream.range(0, parts)
                .mapToObj(input -> {
                    int part = transposed && crossed ? 1 - input : input;
                    Dense block = (normal
                                    ? gradient(velocity, part)
                                    : velocity.functions(part).transposed())
                            .times(functions.get(part));
                    return rule.apply(transposed ? block.transposed() : block);
                })
                .toList();
        return new DenseMap(legendre.size(), ParitySplit.NONE, blocks, ParitySplit.NONE, crossed);
    }

    /** Integrates by parts, so that the divergence is minus the transpose. */
    private Dense gradient(GalerkinAxis normal, int part) {
        int other = (part + 1) % legendre.parts();
        Dense slopes = legendre.derivative(normal.functions(other), other, 1);
        return Dense.of(slopes.rows(), slopes.columns(), (i, k) -> closed && part == 0 && i == 0 ? 0 : -slopes.at(i, k))
                .transposed();
    }
}
