package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.DifferentiationMatrix;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.linalg.dense.DenseLu;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Newton steps by nodal collocation on a periodic domain: the unknowns are the grid values, and each term is a diagonal
 * matrix of coefficients times a Kronecker product of differentiation matrices. A free constant borders the matrix with
 * a row that sets the mean and a column for the defect.
 */
final class NodalSteps extends NamedMethod {
    /** The matrix is singular below this reciprocal condition, which high derivatives alone make very small. */
    private static final double SINGULAR = 1e-15;

    private static final int TYPICAL_STEPS = 4;

    private final List<List<Term>> terms = new ArrayList<>();
    private final GridProgram samples;
    private final TensorTransform transform;
    private final int points;
    private final int size;

    NodalSteps(Discretization on) {
        super(on);
        List<Grid> grids = on.domain().grids(Axis::grid);
        points = Domain.points(grids, on.domain().all());
        long values = (long) points * on.structure().variables().size();
        int largest = DenseWork.FACTORS.largestAffordable(TYPICAL_STEPS);
        if (values > largest) {
            throw new InvalidInputException(
                    "solver.method",
                    "nodal collocation has a dense matrix and takes at most " + largest + " grid values, not " + values
                            + "; \"collocation\" gives the same solution without one");
        }
        Memory.require((double) Double.BYTES * values * values, "nodal collocation");
        size = (int) values + on.structure().gauges().size();
        List<Expr> outputs = new ArrayList<>();
        for (Block block : on.structure().blocks()) {
            List<Term> linear = jacobianTerms(block)
                    .filter(_ -> !block.condition())
                    .orElseThrow(() -> new InvalidInputException(
                            block.row().place(),
                            "nodal collocation on a periodic domain takes no scalars, integrals or values at fixed points;"
                                    + " use method = \"collocation\""));
            terms.add(linear);
            outputs.add(rightSide(block.expr()));
            linear.forEach(term -> outputs.add(term.coefficient()));
        }
        samples = new GridProgram(on, grids, on.domain().all(), outputs, GridProgram.FROZEN);
        transform = on.transform(on.domain().all(), on.structure().symmetries().getFirst(), Orders.NONE, grids);
    }

    @Override
    double step(double[] state) {
        on.arguments().state = state;
        samples.freeze();
        double[] matrix = new double[size * size];
        double[] values = new double[size];
        int output = 0;
        for (int equation = 0; equation < terms.size(); equation++) {
            System.arraycopy(samples.output(output++), GridProgram.START, values, equation * points, points);
            for (Term term : terms.get(equation)) {
                addTerm(matrix, equation, term, samples.output(output++));
            }
        }
        int border = terms.size() * points;
        for (Gauge gauge : on.structure().gauges()) {
            for (int i = 0; i < points; i++) {
                matrix[(gauge.equation() * points + i) * size + border] = 1;
                matrix[border * size + gauge.variable() * points + i] = 1;
            }
            border++;
        }
        DenseLu lu = DenseLu.factor(matrix, size);
        double distance = lu.reciprocalCondition();
        if (!(distance > SINGULAR)) {
            throw new SolveFailedException("the nodal matrix is singular to working precision; an odd derivative cannot"
                    + " see the highest mode of an even grid, so try an odd n, or method \"auto\"");
        }
        lu.solve(values, 0);
        double[] before = state.clone();
        for (int variable = 0; variable < terms.size(); variable++) {
            transform.analyze(values, variable * points, state, on.layout().offset(variable));
        }
        for (Gauge gauge : on.structure().gauges()) {
            int place = on.layout().offset(gauge.variable());
            state[place] = before[place];
        }
        return 0.1 * Tolerances.EPSILON / distance;
    }

    @Override
    String describe() {
        return "nodal: differentiation matrices, with dense LU of order " + size;
    }

    private void addTerm(double[] matrix, int equation, Term term, double[] coefficient) {
        Shape grid = new Shape(on.domain().axes().stream().mapToInt(Axis::size).toArray());
        double[][] derivatives = new double[grid.rank()][];
        Arrays.setAll(derivatives, axis -> along(axis, term.jet().orders().along(axis)));
        for (int i = 0; i < points; i++) {
            int at = (equation * points + i) * size + term.jet().variable() * points;
            for (int j = 0; j < points; j++) {
                double entry = 1;
                for (int axis = 0; axis < grid.rank(); axis++) {
                    entry *= derivatives[axis][grid.index(i, axis) * grid.extent(axis) + grid.index(j, axis)];
                }
                matrix[at + j] += coefficient[GridProgram.START + i] * entry;
            }
        }
    }

    private double[] along(int axis, int order) {
        Basis basis = on.domain().axis(axis).basis();
        double scale = Math.pow(2 * Math.PI / (basis.to() - basis.from()), order);
        double[] entries =
                DifferentiationMatrix.fourier(basis.size().orElseThrow(), order).entries();
        return Arrays.stream(entries).map(entry -> scale * entry).toArray();
    }
}
