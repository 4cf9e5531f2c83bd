package dev.lobatto.job;

import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Appends to the coefficients of a variable those of its {@link Model#lift}, as {@link SeriesField} takes them. */
final class LiftSeries {
    private final Discretization on;
    private final int terms;
    private final GridProgram taylor;

    LiftSeries(Discretization on) {
        this.on = on;
        Model model = on.structure().model();
        int highest = -1;
        for (Expr lift : model.lifts().values()) {
            for (int axis = 0; axis < on.domain().dimension(); axis++) {
                while (!Calculus.derivative(lift, Orders.NONE.plus(axis, highest + 1))
                        .isZero()) {
                    highest++;
                }
            }
        }
        terms = highest + 1;
        List<Expr> coefficients = new ArrayList<>();
        for (Variable variable : model.variables()) {
            for (int axis = 0; axis < on.domain().dimension(); axis++) {
                Expr derivative = model.lift(variable);
                for (int power = 0; power < terms; power++) {
                    coefficients.add(power == 0 && axis > 0 ? Expr.ZERO : atLowerEnds(derivative));
                    derivative = Calculus.derivative(derivative, Orders.NONE.plus(axis, 1))
                            .times(1.0 / (power + 1));
                }
            }
        }
        taylor = GridProgram.ofNumbers(on, coefficients, GridProgram.FROZEN);
    }

    private Expr atLowerEnds(Expr e) {
        Expr there = e;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            there = Calculus.at(
                    there, axis, Expr.of(on.domain().axis(axis).basis().from()));
        }
        return there;
    }

    /** Takes in the current parameters and time. */
    void evaluate() {
        if (terms > 0) {
            taylor.freeze();
        }
    }

    /** Returns the coefficients of a variable in one lane of a state. */
    double[] extract(int variable, int lane, double[] state) {
        double[] series = on.layout().extract(variable, lane, state);
        int count = terms * on.domain().dimension();
        if (count == 0 || on.structure().variables().get(variable).domain() == 0) {
            return series;
        }
        double[] whole = Arrays.copyOf(series, series.length + count);
        for (int index = 0; index < count; index++) {
            whole[series.length + index] = taylor.number(variable * count + index, lane);
        }
        return whole;
    }
}
