package dev.lobatto.job;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.plan.Warning;
import java.util.ArrayList;
import java.util.List;

/**
 * Finds integrals along an unbounded axis whose integrand has not decayed by the last node of the rule. Such an integral
 * diverges, or lacks what lies further out; the integrand there, times the distance, estimates how much.
 */
final class IntegralTails {
    /** A rational rule reaches to infinity, and is right for any integrand that falls as 1 / x^2. */
    private static final double FOR_RATIONAL = 0.02;

    /** Other rules end at their last node, so the tail is the error itself. */
    private static final double FOR_OTHERS = 1e-7;

    /** The integral of a squared error may be all tail, and still be as good as zero. */
    private static final double NEGLIGIBLE = 1e-12;

    private record Watched(String key, int axis, double limit) {}

    private final Discretization on;
    private final List<Watched> watched = new ArrayList<>();
    private final List<Expr> measures = new ArrayList<>();
    private final GridProgram program;

    IntegralTails(Discretization on) {
        this.on = on;
        Model model = on.structure().model();
        model.rows().forEach(row -> watch(row.place().key(), row.expr()));
        model.reports().forEach((name, report) -> {
            watch("report." + name, report.re());
            watch("report." + name, report.im());
        });
        program = GridProgram.ofNumbers(on, measures, GridProgram.FROZEN);
    }

    private void watch(String key, Expr e) {
        for (Expr node : Rewriter.nodes(e, Expr.REDUCTION)) {
            if (node.head() instanceof Head.Integral(int index)
                    && index < on.domain().dimension()
                    && node.axes() >> on.domain().dimension() == 0
                    && !node.has(Expr.RATE)
                    && on.domain().axis(index).traits().isUnbounded()) {
                Axis axis = on.domain().axis(index);
                double[] nodes = axis.quadratureGrid(1).nodes();
                double first = Double.isInfinite(axis.basis().from()) ? nodes[0] : nodes[nodes.length - 1];
                double reach = nodes[nodes.length - 1] - nodes[0];
                Expr size = Expr.of(Function.ABS, node.arguments().getFirst());
                Expr far = Calculus.at(size, index, Expr.of(nodes[nodes.length - 1]))
                        .plus(Calculus.at(size, index, Expr.of(first)));
                measures.add(Expr.of(new Head.Maximum(), far.times(reach / 2)));
                measures.add(Expr.of(new Head.Maximum(), Expr.of(node.head(), size)));
                watched.add(new Watched(key, index, axis.traits().hasLimitsAtInfinity() ? FOR_RATIONAL : FOR_OTHERS));
            }
        }
    }

    /** Measures the tails at the current arguments. */
    void measure() {
        if (!watched.isEmpty()) {
            program.freeze();
        }
    }

    /** Returns a warning for each integral of a lane that has a tail. */
    List<Warning> warnings(int lane) {
        if (watched.isEmpty()) {
            return List.of();
        }
        List<Warning> warnings = new ArrayList<>();
        for (int index = 0; index < watched.size(); index++) {
            Watched integral = watched.get(index);
            double tail = program.number(2 * index, lane);
            if (tail > NEGLIGIBLE && tail > integral.limit * program.number(2 * index + 1, lane)) {
                String axis = on.domain().names().get(integral.axis);
                warnings.add(new Warning(
                        Warning.UNDER_RESOLVED,
                        "an integrand in " + integral.key + " does not decay within the grid along " + axis
                                + ", so the integral is infinite or inaccurate; raise domain." + axis
                                + ".scale or n, or"
                                + " use basis = \"rational\" if it falls as a power"));
            }
        }
        return warnings.stream().distinct().toList();
    }
}
