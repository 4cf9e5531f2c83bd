package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * Chooses sines or cosines along one axis. A field is odd about a wall where an even derivative of it vanishes, and even
 * where an odd one does. A field without conditions, such as a pressure, takes the parity that the equations give it.
 */
final class Parities {
    private static final int UNKNOWN = -1;

    private final Model model;
    private final OrderTable orders;
    private final int axis;

    private final int[][] odd;
    private int taken;

    Parities(Model model, OrderTable orders, int axis) {
        this.model = model;
        this.orders = orders;
        this.axis = axis;

        this.odd = new int[2][model.variables().size()];
        Arrays.fill(odd[0], UNKNOWN);
        Arrays.fill(odd[1], UNKNOWN);
    }

    /** Returns the conditions that are left after those on the walls of this axis have chosen the functions. */
    List<Row> absorb(List<Row> conditions) {
        List<Row> left = new ArrayList<>();
        int others = model.allAxes() & ~(1 << axis);
        int needed = orders.systemOrder(axis);
        for (Row condition : conditions) {
            if (condition.expr().axes() != others
                    || (others == 0 && taken == needed && !fitsAsChosen(condition))
                    || !absorb(condition, others != 0)) {
                left.add(condition);
            }
        }
        if (taken < needed) {
            throw new InvalidInputException(
                    "conditions",
                    "too few conditions: the equations take " + needed + " on the walls of '" + model.axisName(axis)
                            + "', but there are " + taken + " that give an unknown or a derivative of it");
        }
        propagate();
        return left;
    }

    /** Once the equations have their conditions, a further one that the functions do not meet may fix a scalar or a constant. */
    private boolean fitsAsChosen(Row condition) {
        LinearSplit split = LinearSplit.of(condition.expr(), Expr.STATE);
        return split.rest().isZero()
                && split.terms().stream()
                        .allMatch(term -> side(term) != 0
                                && odd[(side(term) + 1) / 2][term.jet().variable()]
                                        != term.jet().orders().along(axis) % 2);
    }

    private boolean absorb(Row condition, boolean mustFit) {
        LinearSplit split = LinearSplit.of(condition.expr(), Expr.STATE);
        Term term = split.terms().size() == 1 ? split.terms().getFirst() : null;
        boolean onWall = split.terms().stream().anyMatch(any -> side(any) != 0);
        if (term == null
                || !onWall
                || !split.rest().isZero()
                || term.jet().orders().total() != term.jet().orders().along(axis)) {
            if (!onWall && !mustFit) {
                return false;
            }
            throw new InvalidInputException(
                    condition.place(),
                    "a sincos axis can only give an unknown, or one derivative of it along the axis, one known value all"
                            + " over a wall; use basis = \"chebyshev\" for this condition");
        }
        int[] wall = odd[(side(term) + 1) / 2];
        int parity = 1 - term.jet().orders().along(axis) % 2;
        if (wall[term.jet().variable()] == 1 - parity) {
            throw new InvalidInputException(
                    condition.place(),
                    "this condition and an earlier one on the same wall ask for sines and for cosines; use basis ="
                            + " \"chebyshev\"");
        }
        wall[term.jet().variable()] = parity;
        taken++;
        return true;
    }

    private int side(Term term) {
        return model.side(term.node(), axis);
    }

    private void propagate() {
        for (int round = 0; round < model.equations().size(); round++) {
            for (Row equation : model.equations()) {
                List<Jet> terms = plainTerms(equation);
                for (int[] wall : odd) {
                    Jet leading = leading(terms, wall);
                    for (Jet jet : terms) {
                        if (wall[jet.variable()] == UNKNOWN && wall[leading.variable()] != UNKNOWN) {
                            wall[jet.variable()] =
                                    (parity(leading, wall) + jet.orders().along(axis)) % 2;
                        }
                    }
                }
            }
        }
    }

    /** Returns the derivatives in the linear terms whose coefficients are constant along the axis. */
    private List<Jet> plainTerms(Row row) {
        List<Jet> jets = new ArrayList<>();
        for (Term term : LinearSplit.of(row.expr(), Expr.STATE).terms()) {
            if (term.node().variesAlong(axis)
                    && term.integrated() == 0
                    && !term.coefficient().variesAlong(axis)) {
                jets.add(term.jet());
            }
        }
        return jets;
    }

    /** Returns the highest derivative of known parity, a rate before any other. */
    private Jet leading(List<Jet> jets, int[] wall) {
        return jets.stream()
                .max(Comparator.<Jet, Boolean>comparing(jet -> wall[jet.variable()] != UNKNOWN)
                        .thenComparingInt(Jet::timeOrder)
                        .thenComparingInt(jet -> jet.orders().total()))
                .orElse(Jet.of(0, 0));
    }

    private int parity(Jet jet, int[] wall) {
        return (Math.max(0, wall[jet.variable()]) + jet.orders().along(axis)) % 2;
    }

    Symmetry of(Variable variable) {
        return Symmetry.of(odd[0][variable.index()] == 1, odd[1][variable.index()] == 1);
    }

    /** Returns the test functions of a row: those of its leading linear term, or failing that of any derivative in it. */
    Symmetry of(Row row) {
        List<Jet> jets = plainTerms(row);
        if (jets.isEmpty()) {
            jets.addAll(row.jets());
        }
        return Symmetry.of(parity(leading(jets, odd[0]), odd[0]) == 1, parity(leading(jets, odd[1]), odd[1]) == 1);
    }
}
