package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.linalg.dense.Matrices;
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
 * What an axis adds is kept as its few planes, so the work is that of the faces and not of the box.
 */
final class WallLifting {

    /** The solver cancels the image of the lift, and loses digits if that is more than this times the image of a smooth one. */
    private static final double ROUGH = 1e4;

    private final Box box;
    private final int variable;
    private final Stage[] stages;
    private double[] scratch = {};
    private double[] image = {};
    private boolean lifted;

    /** The conditions along one axis. Their sharp series are combinations of the tau functions. */
    private final class Stage {
        final int axis;
        final Box.Rows[] rows;
        final WallDuals duals;
        final Shape faces;

        /** The shape of the leading planes along the axis, which hold all that it adds. */
        final Shape leading;

        /** Takes the data to those planes. */
        final AxisMatrix profiles;

        /** For each earlier stage, the shape of what these conditions make of its planes. */
        final Shape[] traces;

        double[] planes = {};

        Stage(int axis, Box.Rows[] rows, WallDuals duals, int depth, List<Stage> earlier) {
            this.axis = axis;
            this.rows = rows;
            this.duals = duals;
            faces = box.shape.with(axis + 1, rows.length);
            leading = box.shape.with(axis + 1, depth);
            profiles = duals.smooth().leadingRows(depth);
            traces = earlier.stream()
                    .map(stage -> stage.leading.with(axis + 1, rows.length))
                    .toArray(Shape[]::new);
        }

        /** Adds a multiple of an array that has only the leading planes along this axis to one that has them all. */
        void embed(double factor, double[] thin, Shape shape, double[] whole, int at) {
            int inner = shape.inner(axis + 1);
            int run = shape.extent(axis + 1) * inner;
            int stride = box.shape.extent(axis + 1) * inner;
            for (int slab = 0, slabs = shape.outer(axis + 1); slab < slabs; slab++) {
                Matrices.addMultiple(factor, thin, slab * run, whole, at + slab * stride, run);
            }
        }
    }

    /** Plans the lift of a member for terms that are normal derivatives of its own field. */
    WallLifting(Box box, FieldEquation member, List<BoxTerm> terms) throws SingularOperator {
        this.box = box;
        this.variable = member.variable();
        List<Stage> planned = new ArrayList<>();
        for (int i = 0; i < box.walled.length; i++) {
            List<Integer> blocks = EquationPairing.conditions(box, member.equation(), box.walled[i]);
            if (!blocks.isEmpty()) {
                planned.add(stage(i, member.space(i), blocks, terms, planned));
            }
        }
        stages = planned.toArray(new Stage[0]);
    }

    private boolean hasData(double[] rows) {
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

    /** Builds the field for a vector of rows; returns whether the conditions have any data in it. */
    boolean build(double[] rows) {
        lifted = hasData(rows);
        if (lifted && scratch.length == 0) {
            allocate();
        }
        for (int s = 0; lifted && s < stages.length; s++) {
            Stage stage = stages[s];
            int outer = box.shape.outer(stage.axis + 1);
            int inner = box.shape.inner(stage.axis + 1);
            int count = stage.rows.length;
            double[] lacking = image;
            for (int c = 0; c < count; c++) {
                int[] places = stage.rows[c].places;
                for (int i = 0; i < places.length; i++) {
                    lacking[(i / inner * count + c) * inner + i % inner] = places[i] < 0 ? 0 : rows[places[i]];
                }
            }
            for (int e = 0; e < s; e++) {
                Shape trace = stage.traces[e];
                Arrays.fill(scratch, 0, trace.size(), 0);
                stage.duals
                        .functionals()
                        .addProduct(1, stages[e].planes, 0, scratch, 0, trace.outer(stage.axis + 1), inner);
                stages[e].embed(-1, scratch, trace, lacking, 0);
            }
            for (int e = 0; e < s; e++) {
                Stage earlier = stages[e];
                int before = stage.faces.outer(earlier.axis + 1);
                int after = stage.faces.inner(earlier.axis + 1);
                Arrays.fill(scratch, 0, before * earlier.rows.length * after, 0);
                earlier.duals.functionals().addProduct(1, lacking, 0, scratch, 0, before, after);
                earlier.duals.sharp().addProduct(-1, scratch, 0, lacking, 0, before, after);
            }
            Arrays.fill(stage.planes, 0);
            stage.profiles.addProduct(1, lacking, 0, stage.planes, 0, outer, inner);
        }
        return lifted;
    }

    private void allocate() {
        int most = 0;
        for (Stage stage : stages) {
            stage.planes = new double[stage.leading.size()];
            most = Math.max(most, stage.planes.length);
        }
        scratch = new double[most];
        image = new double[most];
    }

    /** Adds the field that was built to x. */
    void addTo(double[] x) {
        for (int s = 0; lifted && s < stages.length; s++) {
            stages[s].embed(1, stages[s].planes, stages[s].leading, x, box.layout.offset(variable));
        }
    }

    /** Subtracts what the terms of each equation make of that field from its rows; returns whether the field is rough. */
    boolean subtractImage(BoxTerm[][] blocks, double[] rows) {
        boolean rough = false;
        for (int equation = 0; lifted && equation < box.equations(); equation++) {
            double size = 0;
            double sizeOfImage = 0;
            double typical = 0;
            for (BoxTerm term : blocks[equation]) {
                typical += SeparableSymbol.typical(box, term);
            }
            for (Stage stage : stages) {
                if (apply(blocks[equation], stage)) {
                    for (int at = 0; at < stage.planes.length; at++) {
                        size = Math.max(size, Math.abs(stage.planes[at]));
                        sizeOfImage = Math.max(sizeOfImage, Math.abs(image[at]));
                    }
                    box.rows(equation).reduce(image, 0, stage.leading);
                    stage.embed(-1, image, stage.leading, rows, box.rowsAt(equation));
                }
            }
            rough |= sizeOfImage > ROUGH * typical * size;
        }
        return rough;
    }

    /** Stores the image of the planes of a stage, if a term holds the field. No derivative raises a degree. */
    private boolean apply(BoxTerm[] terms, Stage stage) {
        int size = stage.planes.length;
        boolean any = false;
        for (BoxTerm term : terms) {
            if (term.variable() == variable) {
                Arrays.fill(image, 0, any ? 0 : size, 0);
                System.arraycopy(stage.planes, 0, scratch, 0, size);
                box.derivatives.apply(scratch, stage.leading, box.symmetries(variable), term.orders());
                Matrices.addMultiple(term.coefficient(), scratch, 0, image, 0, size);
                any = true;
            }
        }
        return any;
    }

    private Stage stage(int index, TestSpace space, List<Integer> blocks, List<BoxTerm> terms, List<Stage> earlier)
            throws SingularOperator {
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
        // The planes must not reach the coefficients that an equation gives up.
        int depth = degree + 1;
        for (int equation = 0; equation < box.equations(); equation++) {
            depth = depth + box.rows(equation).tau[index].functions().columns() > n ? n : depth;
        }
        return new Stage(axis, rows, duals, depth, earlier);
    }
}
