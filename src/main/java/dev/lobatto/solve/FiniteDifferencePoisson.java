package dev.lobatto.solve;

import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Plan;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.simd.Operands;
import dev.lobatto.solve.box.BoxAlgorithm;
import dev.lobatto.solve.box.BoxAxis;
import dev.lobatto.solve.box.BoxSolver;
import dev.lobatto.solve.box.DifferenceAxis;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.Workload;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The fast solver of {@code sum (u_(j-1) - 2 u_j + u_(j+1))/h_i^2 - s u = f} on a uniform grid with values given on the
 * walls: sine transforms along every axis but the longest, and tridiagonal sweeps along that. It costs O(log n) for each
 * point, is fastest where n + 1 has small factors, and needs no native library.
 *
 * <p>Fields are row-major and hold the interior points only, so with zero data {@code execute(r, z)} is a symmetric,
 * linear preconditioner. A plan has one set of buffers, so calls from several threads take turns.
 */
public final class FiniteDifferencePoisson implements Plan {
    private final Shape shape;
    private final double[] spacings;
    private final boolean[] takesData;
    private final BoxSolver solver;
    private final PlanGuard guard;

    private FiniteDifferencePoisson(int[] points, double[] spacings, double shift, int threads, PlanningEffort effort) {
        BoxArguments.requireRank(points.length);
        if (Arrays.stream(points).anyMatch(n -> n < 1)) {
            throw new InvalidInputException(
                    "every axis needs an interior point, but there are " + Arrays.toString(points));
        }
        shape = BoxArguments.affordable(points);
        this.spacings = BoxArguments.positive("spacings", spacings, points.length);
        takesData = new boolean[points.length];
        Arrays.fill(takesData, true);
        double[] ones = Matrices.tabulate(points.length, axis -> 1);
        List<BoxAxis> axes = new ArrayList<>();
        for (int axis = 0; axis < points.length; axis++) {
            axes.add(new DifferenceAxis(points[axis], this.spacings[axis]));
        }
        solver = new BoxSolver(
                axes,
                ones,
                BoxArguments.finiteShift(shift),
                BoxAlgorithm.SWEEPS,
                Workload.of(new Crew(BoxArguments.threads(threads)), effort));
        guard = new PlanGuard("finite-difference", solver);
    }

    /** Plans a few solves of Poisson's equation, on all cores, for the numbers of interior points and their spacings. */
    public static FiniteDifferencePoisson plan(int[] points, double[] spacings) {
        return plan(points, spacings, 0, Runtime.getRuntime().availableProcessors(), PlanningEffort.QUICK);
    }

    /**
     * Plans the solver with every choice.
     *
     * @throws dev.lobatto.plan.SolveFailedException if the shift is resonant
     */
    public static FiniteDifferencePoisson plan(
            int[] points, double[] spacings, double shift, int threads, PlanningEffort effort) {
        return new FiniteDifferencePoisson(points.clone(), spacings, shift, threads, effort);
    }

    /** Solves with zero on the walls. */
    public void execute(double[] f, double[] u) {
        execute(f, WallValues.ZERO, u);
    }

    /**
     * Solves for one right-hand side, or for several that follow one another and share the values on the walls. The
     * solution may replace f.
     */
    public void execute(double[] f, WallValues walls, double[] u) {
        int size = shape.size();
        int members = BoxArguments.members(f, u, size);
        double[] @Nullable [] data = walls.checked(shape, takesData);
        synchronized (guard) {
            guard.requireOpen();
            for (int at = 0; at < members * size; at += size) {
                double[] source = f;
                for (int face = 0; face < data.length; face++) {
                    double[] values = data[face];
                    if (values != null) {
                        System.arraycopy(source, at, u, at, size);
                        source = u;
                        moveToRightSide(face, values, u, at);
                    }
                }
                solver.solve(source, at, u, at);
                BoxArguments.requireFinite(u, at, size, size);
            }
        }
    }

    /** Solves for one right-hand side between segments of doubles in the machine's byte order, through a heap copy. */
    public void execute(MemorySegment f, WallValues walls, MemorySegment u) {
        synchronized (guard) {
            double[] staging = guard.stage(f);
            execute(staging, walls, staging);
            Operands.write("the solution", staging, u);
        }
    }

    @Override
    public String describe() {
        return "second differences on " + Arrays.toString(shape.extents()) + " points: " + solver.describe();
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

    private void moveToRightSide(int face, double[] values, double[] f, int at) {
        int axis = face / 2;
        int n = shape.extent(axis);
        int inner = shape.inner(axis);
        int first = at + (face % 2 == 0 ? 0 : (n - 1) * inner);
        for (int i = 0; i < values.length; i++) {
            f[first + i / inner * n * inner + i % inner] -= values[i] / (spacings[axis] * spacings[axis]);
        }
    }
}
