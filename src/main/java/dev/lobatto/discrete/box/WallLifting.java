package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.solve.walls.WallDuals;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Builds a field that meets the rows of its conditions, axis by axis. Each axis adds polynomials of low degree that make up
 * what its walls still lack, after changing that by the tau functions of the earlier axes so as not to spoil their walls.
 */
final class WallLifting {

    private final Box box;
    private final int variable;
    private final Stage[] stages;

    /** The conditions along one axis. Their sharp series are combinations of the tau functions. */
    private record Stage(int axis, Box.Rows[] rows, WallDuals duals, Shape faces) {}

    /** Plans the lift of a member for terms that are normal derivatives of its own field. */
    WallLifting(Box box, FieldEquation member, List<BoxTerm> terms) throws SingularOperator {
        this.box = box;
        this.variable = member.variable();
        List<Stage> planned = new ArrayList<>();
        for (int i = 0; i < box.walled.length; i++) {
            List<Integer> blocks = EquationPairing.conditions(box, member.equation(), box.walled[i]);
            if (!blocks.isEmpty()) {
                planned.add(stage(i, member.space(i), blocks, terms));
            }
        }
        stages = planned.toArray(new Stage[0]);
    }

    /** Returns the length of the two scratch arrays that {@link #apply} needs. */
    int scratch() {
        return Arrays.stream(stages).mapToInt(stage -> stage.faces.size()).max().orElse(0);
    }

    /** Returns whether the conditions have any data in a vector of rows. */
    boolean hasData(double[] rows) {
        for (Stage stage : stages) {
            for (Box.Rows condition : stage.rows) {
                for (int place : condition.places) {
                    if (place >= 0 && rows[place] != 0) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Builds the field in x, where it must be zero. */
    void apply(double[] rows, double[] x, double[] lacking, double[] edges) {
        int at = box.layout.offset(variable);
        for (int s = 0; s < stages.length; s++) {
            Stage stage = stages[s];
            int outer = box.shape.outer(stage.axis + 1);
            int inner = box.shape.inner(stage.axis + 1);
            int count = stage.rows.length;
            for (int c = 0; c < count; c++) {
                int[] places = stage.rows[c].places;
                for (int i = 0; i < places.length; i++) {
                    lacking[(i / inner * count + c) * inner + i % inner] = places[i] < 0 ? 0 : rows[places[i]];
                }
            }
            if (s > 0) {
                stage.duals.functionals().addProduct(-1, x, at, lacking, 0, outer, inner);
            }
            for (int e = 0; e < s; e++) {
                Stage earlier = stages[e];
                int before = stage.faces.outer(earlier.axis + 1);
                int after = stage.faces.inner(earlier.axis + 1);
                Arrays.fill(edges, 0, before * earlier.rows.length * after, 0);
                earlier.duals.functionals().addProduct(1, lacking, 0, edges, 0, before, after);
                earlier.duals.sharp().addProduct(-1, edges, 0, lacking, 0, before, after);
            }
            stage.duals.smooth().addProduct(1, lacking, 0, x, at, outer, inner);
        }
    }

    private Stage stage(int index, TestSpace space, List<Integer> blocks, List<BoxTerm> terms) throws SingularOperator {
        int axis = box.walled[index];
        int n = space.modes();
        int m = blocks.size();
        double[] entries = new double[m * n];
        int highest = 0;
        for (int c = 0; c < m; c++) {
            for (BoxTerm term : BoxTerm.ofBlock(terms, blocks.get(c))) {
                AxisMatrix trace = box.rows(term.block()).trace(term.orders().along(axis));
                highest = Math.max(highest, term.orders().along(axis));
                for (int k = 0; k < n; k++) {
                    entries[c * n + k] += term.coefficient() * trace.at(0, k);
                }
            }
        }
        Dense functionals = new Dense(m, n, entries);
        // Hermite interpolation shows that this degree is enough for any independent conditions.
        int degree = 2 * highest + 1;
        Dense leading = Dense.of(n, m, (k, c) -> k <= degree ? functionals.at(c, k) : 0);
        // Columns of unit length keep the units of the conditions out of the test for dependence.
        double[] lengths = new double[m];
        Arrays.setAll(lengths, c -> Math.max(Double.MIN_NORMAL, Math.sqrt(leading.columnSquares(c))));
        Dense lowDegrees = Dense.of(n, m, (k, c) -> leading.at(k, c) / lengths[c]);
        Box.Rows[] rows = blocks.stream().map(box::rows).toArray(Box.Rows[]::new);
        Dense gram = functionals.times(lowDegrees);
        if (!(DenseLu.factor(gram.entries(), m).reciprocalCondition() > Tolerances.DEPENDENT_ROW)) {
            throw new SingularOperator(
                    Defect.Kind.DEPENDENT_CONDITIONS,
                    " along " + box.domain.names().get(axis));
        }
        WallDuals duals = WallDuals.of(functionals, lowDegrees, rows[0].tau[index].functions());
        return new Stage(axis, rows, duals, box.shape.with(axis + 1, m));
    }
}
