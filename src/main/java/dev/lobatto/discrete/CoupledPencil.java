package dev.lobatto.discrete;

import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.pencil.BorderedFactors;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.IterativeFactors;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.NumberBorder;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import java.util.Arrays;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A pencil with terms that couple modes: variable coefficients, integrals or scalars. Those terms are applied on the grid.
 * Solves are iterative, preconditioned by the nearest modal pencil, or dense when small.
 * Where they only make a {@link NumberBorder}, solves can be direct.
 */
final class CoupledPencil implements Pencil {
    private final Discretization on;
    private final Pencil modal;
    private final Pencil nearest;
    private final GridRows firstRest;
    private final GridRows secondRest;
    private final double[] rows;
    private final @Nullable NumberBorder border;

    CoupledPencil(Discretization on, LinearMethod method, ModalTerms first, ModalTerms second) {
        this(on, method, first, second, /* bordered= */ false);
    }

    /** Plans a pencil that looks for a border if it is {@code bordered}, which pays where its factors serve many solves. */
    CoupledPencil(Discretization on, LinearMethod method, ModalTerms first, ModalTerms second, boolean bordered) {
        if (on.lanes() != 1) {
            throw new IllegalArgumentException("a coupled pencil has one lane");
        }
        this.on = on;
        this.modal = method.pencil(on, first.terms(), second.terms(), true);
        this.nearest = method.pencil(
                on,
                first.nearest(method, on.structure(), on.domain()),
                second.nearest(method, on.structure(), on.domain()),
                false);
        this.firstRest = new GridRows(on, first.rest(), Expr.PERTURBATION);
        this.secondRest = new GridRows(on, second.rest(), Expr.PERTURBATION);
        this.rows = on.layout().newVector();
        this.border =
                bordered ? NumberBorder.find(on, first.rest(), second.rest()).orElse(null) : null;
    }

    @Override
    public void assemble() {
        assembleProducts();
        assembleSolvers();
    }

    @Override
    public void assembleProducts() {
        modal.assemble();
        firstRest.freeze();
        secondRest.freeze();
    }

    @Override
    public void assembleSolvers() {
        nearest.assemble();
        if (border != null) {
            border.freeze();
        }
    }

    @Override
    public void addFirst(double[] x, double[] y) {
        modal.addFirst(x, y);
        addRest(firstRest, x, y);
    }

    @Override
    public void addSecond(double[] x, double[] y) {
        modal.addSecond(x, y);
        addRest(secondRest, x, y);
    }

    private void addRest(GridRows rest, double[] x, double[] y) {
        if (rest.isEmpty()) {
            return;
        }
        on.arguments().perturbation = x;
        Arrays.fill(rows, 0);
        rest.run(rows);
        on.layout().addMultiple(1, rows, y);
    }

    @Override
    public Factors newFactors(double tolerance) {
        Supplier<Factors> iteration = () -> new IterativeFactors(on, this, nearest.newFactors(tolerance), tolerance);
        return border == null
                ? iteration.get()
                : new BorderedFactors(on, this, border, modal.newPreconditioner(), iteration);
    }

    @Override
    public Factors newPreconditioner() {
        return nearest.newPreconditioner();
    }

    @Override
    public String describe() {
        return border != null
                ? modal.describe() + ", bordered by " + border.size() + (border.size() == 1 ? " number" : " numbers")
                : "GMRES, or dense LU when small, preconditioned by " + nearest.describe();
    }
}
