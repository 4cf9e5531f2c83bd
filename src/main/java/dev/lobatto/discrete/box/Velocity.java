package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.expr.Orders;
import dev.lobatto.solve.box.GalerkinAxis;
import dev.lobatto.solve.box.PressureAxis;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.TensorMap;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;

/** One component of a {@link Flow} in its own modes, where H is diagonal, with its gradient and its divergence. */
final class Velocity {
    private static final double RESONANT = 1e-11;

    final Member member;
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

    Velocity(Box box, Flow.Component component, int pressure, List<PressureAxis> pressures) {
        this.box = box;
        this.pressure = pressure;
        member = component.member();
        axis = component.axis();
        slope = component.divergence().orders();
        periodic = box.domain.axis(axis) instanceof WaveAxis;
        forward = ModeBlocks.alongWalls(box, i -> along(i).forward());
        backward = ModeBlocks.alongWalls(box, i -> along(i).backward());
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
    int prepare(Flow.Component component, boolean lenient) throws SingularOperator {
        gamma = component.gradient().coefficient();
        delta = component.divergence().coefficient();
        mass = coefficient(component, Orders.NONE);
        viscosity = coefficient(component, slope.plus(slope));
        double typical = component.own().stream()
                .mapToDouble(term -> Symbols.typical(box, term))
                .sum();
        double[] magnitudes = amplitudes;
        Arrays.fill(inverse, 0);
        Arrays.fill(magnitudes, 0);
        int modes = box.shape.inner(0);
        boolean positive = false;
        boolean negative = false;
        for (int plane = 0; plane < box.shape.extent(0); plane++) {
            for (BoxTerm term : component.own()) {
                Symbols symbols = Symbols.of(box, member, term, plane);
                symbols.addTo(inverse, plane * modes, false);
                symbols.addTo(magnitudes, plane * modes, true);
            }
            Symbols alive = Symbols.alive(box, member, box.symmetries(member.variable()), plane);
            for (int i = plane * modes; i < (plane + 1) * modes; i++) {
                if (alive.at(i - plane * modes) == 0) {
                    inverse[i] = 0;
                } else if (Math.abs(inverse[i]) > RESONANT * magnitudes[i]) {
                    inverse[i] = 1 / inverse[i];
                } else if (lenient && typical > 0) {
                    inverse[i] = -Math.copySign(1 / Math.max(typical, magnitudes[i]), viscosity);
                } else {
                    throw SingularOperator.resonant(box, member.variable());
                }
                positive |= inverse[i] > 0;
                negative |= inverse[i] < 0;
            }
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
        Box.addMultiple(periodic ? delta : -delta, own, 0, sum, 0, own.length);
    }

    /** Adds the diagonal of the divergence of a diagonal matrix, which it overwrites, times the gradient. */
    void addDiagonal(double[] weights, double[] sum) {
        if (periodic) {
            box.derivatives.apply(weights, box.shape, box.symmetries(member.variable()), slope.plus(slope));
        }
        squares.apply(weights, 0, weights, 0);
        Box.addMultiple((periodic ? 1 : -1) * gamma * delta, weights, 0, sum, 0, weights.length);
    }

    private GalerkinAxis along(int walled) {
        return box.modes.galerkin(member.keys().get(walled).test());
    }

    private TensorMap coupling(List<PressureAxis> pressures, boolean transposed, UnaryOperator<Dense> rule) {
        return ModeBlocks.alongWalls(
                box, i -> pressures.get(i).coupling(along(i), box.walled[i] == axis, transposed, rule));
    }

    private static double coefficient(Flow.Component component, Orders orders) {
        return component.own().stream()
                .filter(term -> term.orders().equals(orders))
                .mapToDouble(BoxTerm::coefficient)
                .sum();
    }
}
