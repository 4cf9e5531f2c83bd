package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownSeries;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.field.series.Domain;
import dev.lobatto.problem.GridFunction;
import java.util.Arrays;
import java.util.List;

/** Runs one of the caller's functions on the user's grid, lane by lane, and interpolates what it returns. */
final class FunctionCall {
    private final Discretization on;
    private final GridFunction function;
    private final GridProgram operands;
    private final boolean running;
    private final double[][] buffers;
    private final double[][] lent;
    private final double[] result;
    private final double[] inLanes;
    private final KnownSeries series;

    FunctionCall(Discretization on, Expr node, int live) {
        this.on = on;
        Head.Call call = (Head.Call) node.head();
        function = on.structure().model().problem().function(call.name());
        List<Grid> grids = on.domain().grids(Axis::grid);
        List<Expr> arguments = node.arguments().stream()
                .skip(grids.size())
                .map(whole -> whole.arguments().getFirst())
                .toList();
        // Points that move leave the series as it is.
        running = live != GridProgram.MOVING && node.has(live);
        operands = new GridProgram(
                on,
                grids,
                call.domain(),
                arguments.isEmpty() ? List.of(Expr.ZERO) : arguments,
                running && !arguments.isEmpty() ? live : GridProgram.FROZEN);
        result = new double[Domain.points(grids, call.domain())];
        buffers = new double[arguments.size()][result.length];
        lent = new double[buffers.length][];
        inLanes = on.lanes() == 1 ? result : new double[operands.count()];
        series = new KnownSeries(on, call.domain(), call.name());
    }

    void freeze() {
        operands.freeze();
        if (!running) {
            call();
        }
    }

    /** Returns the series at the current arguments. Allocates nothing. */
    KnownSeries series() {
        if (running) {
            operands.run();
            call();
        }
        return series;
    }

    private void call() {
        int lanes = on.lanes();
        for (int lane = 0; lane < lanes; lane++) {
            double time = on.arguments().time[lane];
            // A member that has blown up must fail by itself, and not make the function throw for all.
            boolean finite = gather(lane) && Double.isFinite(time);
            Arrays.fill(result, finite ? 0 : Double.NaN);
            if (finite) {
                function.evaluate(time, lent, result);
            }
            for (int i = 0; lanes > 1 && i < result.length; i++) {
                inLanes[i * lanes + lane] = result[i];
            }
        }
        series.interpolate(inLanes);
    }

    /** Copies the arguments of a lane, and returns whether they are finite. */
    private boolean gather(int lane) {
        int lanes = on.lanes();
        boolean finite = true;
        for (int index = 0; index < buffers.length; index++) {
            double[] values = operands.output(index);
            double[] buffer = buffers[index];
            for (int i = 0; i < buffer.length; i++) {
                buffer[i] = values[GridProgram.START + i * lanes + lane];
                finite &= Double.isFinite(buffer[i]);
            }
            lent[index] = buffer;
        }
        return finite;
    }
}
