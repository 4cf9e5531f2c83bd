package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.problem.Solver;
import dev.lobatto.solve.box.BoxAlgorithm;
import dev.lobatto.solve.box.BoxAxis;
import dev.lobatto.solve.box.BoxSolver;
import dev.lobatto.solve.box.DiagonalAxis;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One Helmholtz equation, by {@link BoxSolver}: the cosines and the sines of a periodic axis in turn. It may work in place. */
final class ScalarSolver implements CoupledSolver {
    private final Box box;
    private final FieldEquation member;
    private @Nullable BoxSolver solver;
    private Runnable closing = () -> {};
    private double scale;
    private double defectWeight;

    ScalarSolver(Box box, FieldEquation member) {
        this.box = box;
        this.member = member;
    }

    /** Returns whether a group is one Helmholtz equation, and one that this solves better than {@link ModeBlocks}. */
    static boolean suits(Box box, Task task) {
        CoupledFields group = task.group();
        double[] weights = weights(box, group.inside());
        boolean form = group.members().size() == 1 && isHelmholtz(group);
        double sign = Math.signum(weights[box.walled[0]]);
        boolean elliptic = Arrays.stream(weights).allMatch(weight -> sign * weight >= 0)
                && Arrays.stream(box.walled).allMatch(axis -> weights[axis] != 0);
        double shift = sign * shift(group.inside());
        boolean regular = shift > 0
                || (shift == 0
                        && group.members().getFirst().keys().stream()
                                .anyMatch(key ->
                                        key.low().value() != 0 || key.high().value() != 0));
        boolean waves =
                box.walled.length == weights.length || Arrays.stream(weights).allMatch(weight -> weight != 0);
        return form && elliptic && waves && (regular || !task.lenient());
    }

    static boolean isHelmholtz(CoupledFields group) {
        return group.members().getFirst().keys().stream()
                        .allMatch(key -> key.space().isSecondOrder())
                && group.inside().stream().allMatch(term -> BoxTerm.isHelmholtz(term.orders()));
    }

    @Override
    public void prepare(Task task) throws SingularOperator {
        double[] weights = weights(box, task.group().inside());
        scale = 1 / weights[box.walled[0]];
        Arrays.setAll(weights, axis -> scale * weights[axis]);
        double shift = scale * shift(task.group().inside());
        try {
            if (solver == null) {
                solver = new BoxSolver(axes(box, member), weights, shift, algorithm(), box.modes.workload);
                closing = box.modes.keep(solver::close);
            } else {
                solver.setOperator(weights, shift);
            }
        } catch (SolveFailedException e) {
            throw SingularOperator.resonant(box, member.variable());
        }
        defectWeight = task.gauges().isEmpty() ? 0 : task.gauges().getFirst().coefficient();
        if (solver.isSingular() && defectWeight == 0) {
            throw SingularOperator.resonant(box, member.variable());
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality") // an array that is solved in place needs no copy
    public void solve(double[] rows, double[] x, double[] defects) {
        int size = box.shape.inner(0);
        for (int plane = 0; solver != null && plane < box.shape.extent(0); plane++) {
            int at = box.layout.offset(member.variable()) + plane * size;
            int from = box.rowsAt(member.equation()) + plane * size;
            if (scale != 1 || rows != x) {
                for (int i = 0; i < size; i++) {
                    x[at + i] = scale * rows[from + i];
                }
            }
            double imbalance = solver.solve(x, at, x, at);
            if (plane == 0 && defectWeight != 0) {
                defects[member.variable()] = imbalance / (scale * defectWeight);
            }
        }
    }

    /** Returns whether a solve loses no more than a few digits. */
    boolean isWellConditioned() {
        return solver != null && solver.isWellConditioned();
    }

    @Override
    public void release() {
        box.modes.release(closing);
    }

    private BoxAlgorithm algorithm() {
        Solver.Method method = box.structure.model().problem().solver().method();
        return switch (method) {
            case QIMD -> BoxAlgorithm.SWEEPS;
            case QUASI_INVERSE -> BoxAlgorithm.KRONECKER;
            case DIAGONALIZATION -> BoxAlgorithm.DIAGONAL;
            default -> BoxAlgorithm.FASTEST;
        };
    }

    static List<BoxAxis> axes(Box box, FieldEquation member) {
        List<BoxAxis> axes = new ArrayList<>();
        int walled = 0;
        for (int axis = 0; axis < box.domain.dimension(); axis++) {
            if (box.domain.axis(axis) instanceof WaveAxis wave) {
                var symmetry = box.symmetries(member.variable()).get(axis);
                double[] eigenvalues = new double[wave.modes()];
                // The sine of wavenumber zero must not pass for a constant.
                Arrays.setAll(
                        eigenvalues, mode -> wave.symbol(symmetry, 2, 0, wave.isAlive(symmetry, 0, mode) ? mode : 1));
                axes.add(DiagonalAxis.ofCoefficients(eigenvalues));
            } else {
                axes.add(box.modes.secondOrder(member.keys().get(walled++)));
            }
        }
        return axes;
    }

    static double[] weights(Box box, List<BoxTerm> terms) {
        double[] weights = new double[box.domain.dimension()];
        for (BoxTerm term : terms) {
            for (int axis = 0; axis < weights.length; axis++) {
                weights[axis] += term.orders().along(axis) == 2 ? term.coefficient() : 0;
            }
        }
        return weights;
    }

    static double shift(List<BoxTerm> terms) {
        return 0.0
                - terms.stream()
                        .filter(term -> term.orders().total() == 0)
                        .mapToDouble(BoxTerm::coefficient)
                        .sum();
    }
}
