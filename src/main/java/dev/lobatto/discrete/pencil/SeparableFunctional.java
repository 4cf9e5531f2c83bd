package dev.lobatto.discrete.pencil;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.SeriesIntegral;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A sum of scalars and of terms that take a value or a plain integral along each axis. Each is a product of one row for each
 * axis, so it is applied to the coefficients, of which a mean needs few, and takes no transform.
 */
final class SeparableFunctional {
    private final Discretization on;
    private final List<Term> terms;

    /** For each term its coefficient, and then its position along each axis. */
    private final GridProgram numbers;

    private int[] places = {};
    private double[] weights = {};

    private SeparableFunctional(Discretization on, List<Term> terms) {
        this.on = on;
        this.terms = terms;
        List<Expr> outputs = new ArrayList<>();
        for (Term term : terms) {
            outputs.add(term.coefficient());
            for (int axis = 0; axis < on.domain().dimension(); axis++) {
                outputs.add(term.jet().isPinned(axis) ? term.position(axis) : Expr.ZERO);
            }
        }
        numbers = GridProgram.ofNumbers(on, outputs, GridProgram.FROZEN);
    }

    /** Plans a number that is linear in the perturbation, if it has this form. On one axis the rows would gain nothing. */
    static Optional<SeparableFunctional> of(Discretization on, Expr number) {
        LinearSplit split = LinearSplit.of(number, Expr.PERTURBATION);
        boolean separates = on.domain().dimension() > 1
                && on.structure().model().isPlain()
                && split.rest().isZero()
                && split.terms().stream()
                        .allMatch(term -> term.coefficient().axes() == 0
                                && (term.jet().pinned() ^ term.integrated())
                                        == term.jet().domain());
        return separates ? Optional.of(new SeparableFunctional(on, split.terms())) : Optional.empty();
    }

    /** Finds the weights from the current arguments. */
    void freeze() {
        numbers.freeze();
        Domain domain = on.domain();
        double[] all = on.layout().newVector();
        for (int index = 0; index < terms.size(); index++) {
            Term term = terms.get(index);
            int first = index * (1 + domain.dimension());
            int set = term.jet().domain();
            double[][] rows = new double[set == 0 ? 0 : domain.dimension()][];
            Arrays.setAll(rows, axis -> row(term, axis, numbers.number(first + 1 + axis, 0)));
            int modes = domain.modes(set);
            for (int i = 0; i < domain.size(set); i++) {
                double weight = numbers.number(first, 0);
                for (int axis = 0; axis < rows.length && weight != 0; axis++) {
                    int part = domain.part(set, axis, i / modes);
                    weight *= rows[axis][part * domain.axis(axis).modes() + domain.mode(set, axis, i % modes)];
                }
                all[on.layout().offset(term.jet().variable()) + i] += weight;
            }
        }
        places = IntStream.range(0, all.length).filter(place -> all[place] != 0).toArray();
        weights = Arrays.stream(places).mapToDouble(place -> all[place]).toArray();
    }

    /** Returns what a term gives to each part and mode of an axis.  */
    private double[] row(Term term, int index, double position) {
        if (!term.jet().isPinned(index)) {
            return SeriesIntegral.weights(on, term.jet(), index);
        }
        Axis axis = on.domain().axis(index);
        Symmetry symmetry =
                on.structure().symmetries().get(term.jet().variable()).get(index);
        int order = term.jet().orders().along(index);
        double[] values = new double[axis.parts() * axis.modes()];
        axis.evaluate(symmetry, order, position, values);
        return values;
    }

    double apply(double[] x) {
        double sum = 0;
        for (int k = places.length - 1; k >= 0; k--) {
            sum += weights[k] * x[places[k]];
        }
        return sum;
    }
}
