package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.grid.FewestTransforms;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.simd.Precision;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The operators of a {@link Splitting} at one resolution. Those that a scheme does not ask for are never built. */
final class SplitSystem {
    private final Discretization on;
    private final Splitting splitting;

    /** F is the sum of these rows and of the absorbed ones, which change only the multipliers. */
    private final GridRows explicit;

    private final GridRows absorbed;
    private final FewestTransforms.Form form;
    private long freezes;
    private @Nullable ImplicitPart implicit;
    private @Nullable Rates rates;
    private @Nullable DataDifferences data;

    SplitSystem(Discretization on, Splitting splitting) {
        this.on = on;
        this.splitting = splitting;
        this.form = FewestTransforms.find(on, splitting.explicit(), identities(), gradients());
        this.explicit = new GridRows(on.forSteps(), form.rest(), form.fluxes(), Expr.STATE | Expr.TIME);
        this.absorbed = new GridRows(on, on.structure().map(_ -> Expr.ZERO), form.absorbed(), Expr.STATE | Expr.TIME);
    }

    /** Returns the linear constraints that every state meets, from the start on, and zero for the other blocks. */
    private List<Expr> identities() {
        List<Expr> identities = new ArrayList<>();
        for (int block = 0; block < splitting.linear().size(); block++) {
            boolean holds = splitting.isConstraint(block)
                    && splitting.nonlinear().get(block).isZero()
                    && splitting.hasLinearRates()
                    && !splitting.diagnostics().containsKey(block);
            identities.add(
                    holds
                            ? splitting
                                    .linear()
                                    .get(block)
                                    .minus(splitting.constraintForcing().get(block))
                            : Expr.ZERO);
        }
        return identities;
    }

    /** Returns the terms of each idle multiplier in every block. */
    private List<List<Expr>> gradients() {
        List<List<Expr>> gradients = new ArrayList<>();
        for (int variable : splitting.idle()) {
            if (splitting.isMultiplier(variable)) {
                gradients.add(splitting.linear().stream()
                        .map(row -> ModalTerms.sort(
                                row, Expr.PERTURBATION, term -> term.jet().variable() == variable))
                        .map(sorted -> Splitting.sum(sorted.chosen()))
                        .toList());
            }
        }
        return gradients;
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
        freezeExplicit();
        if (implicit != null) {
            implicit.freeze();
        }
        if (rates != null) {
            rates.freeze();
        }
    }

    /** Takes in parameters that stand in no implicit term. */
    void freezeExplicit() {
        explicit.freeze();
        freezes++;
        absorbed.freeze();
        if (data != null) {
            data.freeze();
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

    /** Returns how often the explicit terms have taken in new parameters. */
    long freezes() {
        return freezes;
    }

    boolean hasExplicit() {
        return !explicit.isEmpty();
    }

    /** Returns whether F, in the form in which it is computed, holds a variable. */
    boolean explicitHolds(int variable) {
        return form.rest().stream()
                        .flatMap(row -> Rewriter.jets(row).stream())
                        .anyMatch(jet -> jet.variable() == variable)
                || form.fluxes().holds(variable)
                || form.absorbed().holds(variable);
    }

    /** Stores F(x, t), but for a part that idle multipliers take up, in a vector that holds nothing else. */
    void explicit(double[] x, double[] time, double[] rows) {
        on.arguments().state = x;
        on.arguments().time = time;
        explicit.run(rows);
    }

    /** Adds that part, at the state and the time of the last call, by way of a spare vector. */
    void addAbsorbed(double[] rows, double[] spare) {
        if (!absorbed.isEmpty()) {
            Arrays.fill(spare, 0);
            absorbed.run(spare);
            on.layout().addMultiple(1, spare, rows);
        }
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
        StringBuilder text = new StringBuilder("explicit terms: " + explicit.describe());
        if (implicit != null) {
            text.append("\nimplicit terms: ").append(implicit.describe());
        }
        if (!splitting.idle().isEmpty()) {
            text.append("\ncomputed only for saved times and reports: ")
                    .append(splitting.idle().stream()
                            .map(variable ->
                                    on.structure().variables().get(variable).name())
                            .distinct()
                            .collect(Collectors.joining(", ")));
        }
        if (on.precision() == Precision.SINGLE && !explicit.isRecordable()) {
            text.append("\nnote: part of each step is computed in doubles and rounded, which is no faster");
        }
        SlowTerms.notes(splitting).forEach(note -> text.append("\nnote: ").append(note));
        return text.toString();
    }
}
