package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The operators of a {@link Splitting} at one resolution. Those that a scheme does not ask for are never built. */
final class SplitSystem {
    private final Discretization on;
    private final Splitting splitting;
    private final GridRows explicit;
    private @Nullable ImplicitPart implicit;
    private @Nullable Rates rates;
    private @Nullable DataDifferences data;

    SplitSystem(Discretization on, Splitting splitting) {
        this.on = on;
        this.splitting = splitting;
        this.explicit = new GridRows(on, splitting.explicit(), Expr.STATE | Expr.TIME);
    }

    Discretization on() {
        return on;
    }

    Splitting splitting() {
        return splitting;
    }

    /** Returns whether a linear term with constant coefficients leaves each mode to itself. */
    boolean isDiagonal() {
        return LinearMethods.choose(on.structure()).isDiagonal();
    }

    ImplicitPart implicit() {
        if (implicit == null) {
            implicit = splitting.needsNewton() ? new NewtonStages(on, splitting) : new LinearStages(on, splitting);
        }
        return implicit;
    }

    Rates rates() {
        if (rates == null) {
            rates = new Rates(this);
        }
        return rates;
    }

    /** Returns the differences of the data over a step, if those at a wall change with time. */
    Optional<DataDifferences> movingData() {
        if (data == null && DataDifferences.areNeeded(splitting)) {
            data = new DataDifferences(on, splitting);
            data.freeze();
        }
        return Optional.ofNullable(data);
    }

    /** Takes in the current parameters. */
    void freeze() {
        explicit.freeze();
        if (data != null) {
            data.freeze();
        }
        if (implicit != null) {
            implicit.freeze();
        }
        if (rates != null) {
            rates.freeze();
        }
    }

    /** Forgets what iterative solvers have learnt, so that the steps from here on depend on the state alone. */
    void refresh() {
        if (implicit != null) {
            implicit.refresh();
        }
        if (rates != null) {
            rates.refresh();
        }
    }

    boolean hasExplicit() {
        return !explicit.isEmpty();
    }

    /** Stores F(x, t) in a vector that holds nothing else. */
    void explicit(double[] x, double[] time, double[] rows) {
        on.arguments().state = x;
        on.arguments().time = time;
        explicit.run(rows);
    }

    /** Appends {@link #explicit(double[], double[], double[])} to a script. */
    void recordExplicit(Script script, double[] x, double[] time, double[] rows) {
        if (explicit.isRecordable()) {
            on.arguments().state = x;
            explicit.record(script, rows);
        } else {
            script.add(() -> explicit(x, time, rows));
        }
    }

    String describe() {
        return "explicit terms: " + explicit.describe()
                + (implicit == null ? "" : "\nimplicit terms: " + implicit.describe());
    }
}
