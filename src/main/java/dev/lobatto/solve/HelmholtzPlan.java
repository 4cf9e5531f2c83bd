package dev.lobatto.solve;

import dev.lobatto.basis.Basis;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.plan.Warning;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Operands;
import dev.lobatto.solve.box.BoxAlgorithm;
import dev.lobatto.solve.box.BoxAxis;
import dev.lobatto.solve.box.BoxSolver;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.Workload;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * A planned {@link Helmholtz} problem. Fields are row-major over the axes and include the walls. A solve works in the array
 * of the solution, and once warm allocates nothing.
 *
 * <p>A plan has one set of buffers, so calls from several threads take turns: give each thread its own.
 */
public final class HelmholtzPlan implements Plan {
    /** Walls that differ by less on an edge, relative to their data, differ by the rounding of their transforms. */
    private static final double LARGEST_CONFLICT = 1e-8;

    /** A smaller imbalance of a singular problem, relative to its data, is put down to their truncation. */
    private static final double LARGEST_IMBALANCE = 1e-6;

    private static final List<Warning> CONFLICT = List.of(new Warning(
            Warning.CONDITION_MISMATCH,
            "the values on two walls disagree where they meet. The solution is singular there, and converges slowly"));
    private static final List<Warning> FREE_CONSTANT = List.of(new Warning(
            Warning.FREE_CONSTANT, "nothing fixes the constant in the solution, so its mean was set to zero"));

    private final List<Basis> bases;
    private final Helmholtz.Choices choices;
    private final Shape shape;
    private final boolean[] takesData;
    private final BoxSolver solver;
    private final PlanGuard guard;
    private double shift;

    HelmholtzPlan(List<Basis> bases, Helmholtz.Choices choices, PlanningEffort effort) {
        this.bases = bases;
        this.choices = choices;
        shape = BoxArguments.affordable(
                bases.stream().mapToInt(basis -> basis.size().orElseThrow()).toArray());
        takesData = new boolean[bases.size()];
        BoxAlgorithm algorithm = switch (choices.method) {
            case AUTO, COLLOCATION -> BoxAlgorithm.FASTEST;
            case QIMD -> BoxAlgorithm.SWEEPS;
            case QUASI_INVERSE -> BoxAlgorithm.KRONECKER;
            case DIAGONALIZATION -> BoxAlgorithm.DIAGONAL;
        };
        List<BoxAxis> axes = new ArrayList<>();
        for (int axis = 0; axis < bases.size(); axis++) {
            Basis basis = bases.get(axis);
            axes.add(BasisAxes.of(
                    basis, choices.walls[2 * axis], choices.walls[2 * axis + 1], choices.values, choices.method));
            takesData[axis] = BasisAxes.isPolynomial(basis);
        }
        shift = choices.shift;
        solver = new BoxSolver(axes, choices.weights, shift, algorithm, Workload.of(new Crew(choices.threads), effort));
        guard = new PlanGuard("Helmholtz", solver);
    }

    /** Returns the number of doubles in a field. */
    public int size() {
        return shape.size();
    }

    /** Returns the grid along one axis, ascending. */
    public double[] nodes(int axis) {
        return BasisAxes.nodes(bases.get(axis));
    }

    /** Returns the values on the grid of a function of the point. */
    public double[] sample(ToDoubleFunction<double[]> function) {
        return sample(null, function);
    }

    /** Returns the values on one face of a function of the point, which has a coordinate for every axis. */
    public double[] sampleOn(Face face, ToDoubleFunction<double[]> function) {
        if (face.axis() >= bases.size()) {
            throw new InvalidInputException("a box of " + bases.size() + " axes does not have " + face);
        }
        return sample(face, function);
    }

    /**
     * Changes the shift s for later solves. Only the quasi-inverse method has to factor again.
     *
     * @throws SolveFailedException if it is resonant; the plan then keeps the old one
     */
    public void setShift(double shift) {
        synchronized (guard) {
            guard.requireOpen();
            try {
                solver.setOperator(choices.weights, BoxArguments.finiteShift(shift));
            } catch (SolveFailedException e) {
                solver.setOperator(choices.weights, this.shift);
                throw e;
            }
            this.shift = shift;
        }
    }

    /** Returns the solution with zero data on the walls, as {@link #execute(double[], WallValues, double[])} finds it. */
    public double[] execute(double[] f) {
        double[] u = new double[f.length];
        execute(f, WallValues.ZERO, u);
        return u;
    }

    /**
     * Solves for one right-hand side, or for several that follow one another and share the data on the walls.
     *
     * @param u receives the solution; it may be {@code f}
     * @return the warnings: that walls contradict each other, or that a free constant was fixed by a mean of zero
     * @throws InvalidInputException if a length is wrong or a value is not finite
     * @throws SolveFailedException if the problem is singular and f does not balance the flux through the walls
     */
    public List<Warning> execute(double[] f, WallValues walls, double[] u) {
        int size = size();
        int members = BoxArguments.members(f, u, size);
        double[] @Nullable [] data = walls.checked(shape, takesData);
        synchronized (guard) {
            guard.requireOpen();
            boolean conflicting = solver.setWalls(data) > LARGEST_CONFLICT;
            boolean strict = solver.isSingular() && !choices.balancing;
            for (int at = 0; at < members * size; at += size) {
                double scale = strict ? scaleOfData(f, at, data) : Double.POSITIVE_INFINITY;
                double imbalance = solver.solve(f, at, u, at);
                // On the grid every value depends on all of f.
                BoxArguments.requireFinite(u, at, size, choices.values ? size / 2 + 1 : 1);
                if (Math.abs(imbalance) > LARGEST_IMBALANCE * scale) {
                    throw unbalanced(imbalance);
                }
            }
            if (solver.isSingular()) {
                return FREE_CONSTANT;
            }
            return conflicting ? CONFLICT : List.of();
        }
    }

    /** Solves for one right-hand side between segments of doubles in the machine's byte order, through a heap copy. */
    public List<Warning> execute(MemorySegment f, WallValues walls, MemorySegment u) {
        synchronized (guard) {
            double[] staging = guard.stage(f);
            List<Warning> warnings = execute(staging, walls, staging);
            Operands.write("the solution", staging, u);
            return warnings;
        }
    }

    @Override
    public String describe() {
        synchronized (guard) {
            return choices.method + " on " + bases + ": " + solver.describe();
        }
    }

    @Override
    public boolean isThreadSafe() {
        return false;
    }

    @Override
    public void close() {
        guard.close();
    }

    @Override
    public String toString() {
        return describe();
    }

    private double[] sample(@Nullable Face face, ToDoubleFunction<double[]> function) {
        double[][] nodes = new double[bases.size()][];
        for (int axis = 0; axis < nodes.length; axis++) {
            Basis basis = bases.get(axis);
            nodes[axis] = face != null && face.axis() == axis
                    ? new double[] {face.upper() ? basis.to() : basis.from()}
                    : nodes(axis);
        }
        double[] values =
                new double[face == null ? size() : shape.with(face.axis(), 1).size()];
        double[] point = new double[nodes.length];
        for (int i = 0; i < values.length; i++) {
            int rest = i;
            for (int axis = nodes.length - 1; axis >= 0; axis--) {
                point[axis] = nodes[axis][rest % nodes[axis].length];
                rest /= nodes[axis].length;
            }
            values[i] = function.applyAsDouble(point);
        }
        return values;
    }

    /** Returns the size of the sources and of the fluxes per volume, between which a singular problem needs a balance. */
    private double scaleOfData(double[] f, int at, double[] @Nullable [] data) {
        double scale = 0;
        for (int i = at; i < at + size(); i++) {
            scale = Math.max(scale, Math.abs(f[i]));
        }
        for (int face = 0; face < choices.walls.length; face++) {
            double[] flux = data[face];
            if (flux != null) {
                Basis basis = bases.get(face / 2);
                double factor =
                        choices.weights[face / 2] / (basis.to() - basis.from()) / choices.walls[face].derivative();
                scale = Math.max(scale, Math.abs(factor) * Matrices.largestMagnitude(flux));
            }
        }
        return scale;
    }

    private static SolveFailedException unbalanced(double imbalance) {
        return new SolveFailedException(String.format(
                Locale.ROOT,
                "the problem has no solution: with no wall that fixes the value, the integral of f must equal the flux"
                        + " through the walls, but the mean of f is too large by %.3g. Correct the data, raise n if they"
                        + " are not resolved, or ask for balanced()",
                imbalance));
    }
}
