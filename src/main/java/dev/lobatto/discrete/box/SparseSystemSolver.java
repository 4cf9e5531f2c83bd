package dev.lobatto.discrete.box;

import dev.lobatto.problem.Solver;
import dev.lobatto.solve.box.KroneckerSolver;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Coupled Helmholtz equations by the quasi-inverse method: a {@link KroneckerSolver} for all the fields at once. */
final class SparseSystemSolver implements CoupledSolver {
    private final Box box;
    private final List<FieldEquation> members;

    /** LU factors do not show a resonance, and the modes do. */
    private final ModeBlocks modes;

    private final int[] rowsAt;
    private final int[] fieldsAt;
    private @Nullable KroneckerSolver solver;
    private Runnable closing = () -> {};

    SparseSystemSolver(Box box, List<FieldEquation> members) {
        this.box = box;
        this.members = members;
        modes = new ModeBlocks(box, members);
        rowsAt = members.stream()
                .mapToInt(member -> box.rowsAt(member.equation()))
                .toArray();
        fieldsAt = members.stream()
                .mapToInt(member -> box.layout.offset(member.variable()))
                .toArray();
    }

    /** Returns whether the user has named this method, and a group has its form and no free constant. */
    static boolean suits(Box box, Task task) {
        return box.structure.model().problem().solver().method() == Solver.Method.QUASI_INVERSE
                && task.group().members().size() > 1
                && task.gauges().isEmpty()
                && ScalarSolver.isHelmholtz(task.group());
    }

    @Override
    public void prepare(Task task) throws SingularOperator {
        modes.prepare(task);
        release();
        double[][][] weights = new double[members.size()][members.size()][];
        double[][] shifts = new double[members.size()][members.size()];
        for (int i = 0; i < members.size(); i++) {
            for (int j = 0; j < members.size(); j++) {
                int equation = members.get(i).equation();
                int variable = members.get(j).variable();
                List<BoxTerm> terms = task.group().inside().stream()
                        .filter(term -> term.block() == equation && term.variable() == variable)
                        .toList();
                weights[i][j] = ScalarSolver.weights(box, terms);
                shifts[i][j] = ScalarSolver.shift(terms);
            }
        }
        solver = KroneckerSolver.ofSystem(
                ScalarSolver.axes(box, members.getFirst()), weights, shifts, box.modes.workload);
        closing = box.modes.keep(solver::close);
        solver.factor();
    }

    @Override
    public void solve(double[] rows, double[] x, double[] defects) {
        for (int plane = 0; solver != null && plane < box.shape.extent(0); plane++) {
            solver.solve(rows, rowsAt, x, fieldsAt, plane * box.shape.inner(0));
        }
    }

    @Override
    public void release() {
        box.modes.release(closing);
    }
}
