package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTransform;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Numeric;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.model.Model;
import dev.lobatto.model.geometry.CoordinateSystem;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The grid on which users give and get values along one axis, at the problem's own parameters. The weight of node j is
 *
 * <pre>w_j = integral of l_j(x) rho(x) dx,</pre>
 *
 * <p>where l_j is the interpolant that is 1 there and 0 at the other nodes, and rho is the density of the element of volume.
 */
final class UserGrid {
    private final Model model;
    private final int index;
    private final Axis axis;

    /** Refuses a name that is no axis, and an axis whose size is automatic. */
    UserGrid(Model model, String name) {
        List<String> names = List.copyOf(model.problem().axes().keySet());
        this.model = model;
        this.index = names.indexOf(name);
        if (index < 0) {
            throw new InvalidInputException("the problem has no axis '" + name + "'" + NearNames.hint(name, names));
        }
        Basis basis = model.bases().get(index);
        if (basis.size().isEmpty()) {
            throw new InvalidInputException(
                    "domain." + name + ".n", "the size is automatic, so there is no grid before a run; give n");
        }
        this.axis = Axis.of(basis, Padding.EXACT);
    }

    double[] nodes() {
        return axis.grid().nodes().clone();
    }

    double[] weights() {
        return IntStream.range(0, axis.pieces())
                .mapToObj(piece -> weights(axis.piece(piece)))
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    private double[] weights(Axis piece) {
        double[] nodes = piece.grid().nodes();
        if (piece.traits().isPeriodic() || piece.traits().hasParity()) {
            double[] even = new double[nodes.length];
            Arrays.fill(even, (piece.basis().to() - piece.basis().from()) / nodes.length);
            return timesDensity(even, nodes);
        } else if (piece.traits().vanishesAtInfinity()) {
            return timesDensity(piece.grid().weights(), nodes);
        }
        Grid fine = piece.quadratureGrid(2);
        double[] rule = timesDensity(fine.weights(), fine.nodes());
        if (!piece.traits().hasLimitsAtInfinity()) {
            return ofCardinals(piece, fine, rule);
        }
        // The interpolants do not decay, so an integrand is interpolated with its decay, as 1 / x^2, divided out.
        double[] weights = ofCardinals(piece, fine, timesDecay(piece, fine.weights(), fine.nodes(), 1));
        return timesDensity(timesDecay(piece, weights, nodes, -1), nodes);
    }

    private static double[] timesDecay(Axis piece, double[] weights, double[] nodes, int power) {
        Basis basis = piece.basis();
        double[] product = new double[nodes.length];
        Arrays.setAll(product, j -> {
            double distance = Double.isFinite(basis.from())
                    ? nodes[j] - basis.from() + basis.scale()
                    : Math.hypot(nodes[j], basis.scale());
            return weights[j] * Math.pow(distance, -2 * power);
        });
        return product;
    }

    private static double[] ofCardinals(Axis piece, Grid fine, double[] rule) {
        double[] unit = new double[piece.grid().size()];
        double[] series = new double[piece.modes()];
        double[] values = new double[fine.size()];
        double[] weights = new double[unit.length];
        try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
            AxisTransform analysis = piece.grid().transform(Symmetry.NONE, 0, 1, 1, lines);
            AxisTransform synthesis = fine.transform(Symmetry.NONE, 0, 1, 1, lines);
            for (int node = 0; node < unit.length; node++) {
                unit[node] = 1;
                analysis.analyze(unit, 0, series, 0);
                synthesis.synthesize(series, 0, values, 0);
                unit[node] = 0;
                for (int j = 0; j < values.length; j++) {
                    weights[node] += rule[j] * values[j];
                }
            }
        }
        return weights;
    }

    private double[] timesDensity(double[] weights, double[] nodes) {
        CoordinateSystem.Measure measure = model.coordinates().measure(index);
        double[] parameters = model.parameters().ownValues();
        double[] product = new double[nodes.length];
        Arrays.setAll(
                product,
                j -> weights[j]
                        * measure.symmetric()
                        * Numeric.value(Calculus.at(measure.density(), index, Expr.of(nodes[j])), parameters));
        return product;
    }
}
