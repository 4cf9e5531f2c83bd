package dev.lobatto.discrete.grid;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.stream.Stream;

/** Watches the parameters, the time and the known fields of some expressions, so that work is repeated only when one has moved. */
public final class SymbolWatch {
    private final Discretization on;
    private final Head[] symbols;
    private final double[][] seen;
    private final boolean[] started;

    public SymbolWatch(Discretization on, Collection<Expr> expressions) {
        this.on = on;
        symbols = expressions.stream()
                .flatMap(e -> Rewriter.nodes(e, Expr.PARAMETER | Expr.TIME | Expr.DATA).stream())
                .filter(node -> node.arguments().isEmpty() || node.head() instanceof Head.Sampled)
                .flatMap(node -> node.has(Expr.TIME) ? Stream.of(node.head(), new Head.Time()) : Stream.of(node.head()))
                .distinct()
                .toArray(Head[]::new);
        seen = new double[on.lanes()][symbols.length];
        started = new boolean[on.lanes()];
    }

    /** Returns whether a symbol of a lane has moved since the last call, or there was none. Allocates nothing. */
    boolean hasMoved(int lane) {
        boolean moved = !started[lane];
        started[lane] = true;
        for (int i = 0; i < symbols.length; i++) {
            moved |= symbols[i] instanceof Head.Call || Double.compare(seen[lane][i], value(symbols[i], lane)) != 0;
            seen[lane][i] = value(symbols[i], lane);
        }
        return moved;
    }

    /** Returns the same of any lane. */
    public boolean hasMoved() {
        boolean moved = false;
        for (int lane = 0; lane < started.length; lane++) {
            moved |= hasMoved(lane);
        }
        return moved;
    }

    /** Makes the next call for each lane report a move, as after work that failed. */
    void forget() {
        Arrays.fill(started, false);
    }

    /** Returns whether a lane was last seen with the values of the one before it. */
    boolean repeats(int lane) {
        return lane > 0 && Arrays.equals(seen[lane], seen[lane - 1]);
    }

    /** Returns the current value of a parameter or of the time, or a number that changes with a known field. */
    double value(Head symbol, int lane) {
        if (symbol instanceof Head.Known known) {
            return (double) KnownStore.of(on).part(known).version();
        }
        return symbol instanceof Head.Parameter(int index)
                ? on.arguments().parameters[index * on.lanes() + lane]
                : on.arguments().time[lane];
    }
}
