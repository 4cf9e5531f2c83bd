package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.expr.Orders;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.solve.box.GalerkinAxis;
import dev.lobatto.solve.box.PressureAxis;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.TensorMap;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;

/** One component of a {@link StokesForm} in its own modes, where H is diagonal, with its gradient and its divergence. */
final class VelocityComponent {

    final FieldEquation member;
    final TensorMap forward;
    final TensorMap backward;
    /** The amplitudes of the right-hand side, and then of the solution. */
    final double[] amplitudes;
    /** 1/H for each mode; zero where there is none. */
    final double[] inverse;

    double gamma;
    double delta;
    /** The coefficient of the undifferentiated term of H. */
    double mass;
    /** The coefficient of its second derivative along the component's own axis. */
    double viscosity;

    private final Box box;
    private final int axis;
    private final int pressure;
    private final Orders slope;
    private final boolean periodic;
    private final TensorMap toVelocity;
    private final TensorMap toPressure;
    private final TensorMap squares;

    VelocityComponent(Box box, StokesForm.Component component, int pressure, List<PressureAxis> pressures) {
        this.box = box;
        this.pressure = pressure;
        member = component.member();
        axis = component.axis();
        slope = component.divergence().orders();
        periodic = box.domain.axis(axis) instanceof WaveAxis;
        forward = box.alongWalls(i -> along(i).forward());
        backward = box.alongWalls(i -> along(i).backward());
        toVelocity = coupling(pressures, false, UnaryOperator.identity());
        toPressure = coupling(pressures, true, UnaryOperator.identity());
        squares = coupling(
                pressures,
                true,
                block -> Dense.of(block.rows(), block.columns(), (i, k) -> Math.pow(block.at(i, k), 2)));
        amplitudes = new double[box.shape.size()];
        inverse = new double[box.shape.size()];
    }

    /** Takes in the numbers; returns whether H is positive (1), negative (-1) or neither (0). */
    int prepare(StokesForm.Component component, boolean lenient) throws SingularOperator {
        gamma = component.gradient().coefficient();
        delta = component.divergence().coefficient();
        mass = coefficient(component, Orders.NONE);
        viscosity = coefficient(component, slope.plus(slope));
        double typical = component.own().stream()
                .mapToDouble(term -> SeparableSymbol.typical(box, term))
                .sum();
        double[] magnitudes = amplitudes;
        SeparableSymbol.sum(box, member, component.own(), inverse, magnitudes);
        IntPredicate alive = SeparableSymbol.alive(box, member);
        boolean positive = false;
        boolean negative = false;
        for (int i = 0; i < inverse.length; i++) {
            if (!alive.test(i)) {
                inverse[i] = 0;
            } else if (Math.abs(inverse[i]) > Tolerances.RESONANCE * magnitudes[i]) {
                inverse[i] = 1 / inverse[i];
            } else if (lenient && typical > 0) {
                inverse[i] = -Math.copySign(1 / Math.max(typical, magnitudes[i]), viscosity);
            } else {
                throw SingularOperator.resonant(box, member.variable());
            }
            positive |= inverse[i] > 0;
            negative |= inverse[i] < 0;
        }
        return positive == negative ? 0 : positive ? 1 : -1;
    }

    /** Stores the inner products of the modes with the derivative of a pressure. */
    void gradient(double[] amplitudesOfPressure, double[] result) {
        toVelocity.apply(amplitudesOfPressure, 0, result, 0);
        if (periodic) {
            box.derivatives.apply(result, box.shape, box.symmetries(pressure), slope);
        }
    }

    /** Adds the term of the divergence, for amplitudes that it overwrites. */
    void addDivergence(double[] own, double[] sum) {
        if (periodic) {
            box.derivatives.apply(own, box.shape, box.symmetries(member.variable()), slope);
        }
        toPressure.apply(own, 0, own, 0);
        Matrices.addMultiple(periodic ? delta : -delta, own, 0, sum, 0, own.length);
    }

    /** Adds the diagonal of the divergence of a diagonal matrix, which it overwrites, times the gradient. */
    void addDiagonal(double[] weights, double[] sum) {
        if (periodic) {
            box.derivatives.apply(weights, box.shape, box.symmetries(member.variable()), slope.plus(slope));
        }
        squares.apply(weights, 0, weights, 0);
        Matrices.addMultiple((periodic ? 1 : -1) * gamma * delta, weights, 0, sum, 0, weights.length);
    }

    private GalerkinAxis along(int walled) {
        return box.modes.galerkin(member.space(walled));
    }

    private TensorMap coupling(List<PressureAxis> pressures, boolean transposed, UnaryOperator<Dense> rule) {
        return box.alongWalls(i -> pressures.get(i).coupling(along(i), box.walled[i] == axis, transposed, rule));
    }

    private static double coefficient(StokesForm.Component component, Orders orders) {
        return component.own().stream()
                .filter(term -> term.orders().equals(orders))
                .mapToDouble(BoxTerm::coefficient)
                .sum();
    }
}
