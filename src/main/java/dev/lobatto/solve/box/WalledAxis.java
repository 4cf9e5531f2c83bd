package dev.lobatto.solve.box;

import dev.lobatto.solve.walls.Robin;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.Dense;
import dev.lobatto.tensor.DenseMap;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.ParitySplit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Polynomials of degree N on an interval with a condition at each end.
 *
 * <p>The banded Chebyshev equations are rows i = 2..N of the quasi-inverse B of the second derivative,
 *
 * <pre>
 * B[i][i-2] = c_(i-2)/(4 i (i-1)),   B[i][i] = -1/(2 (i^2-1)),   B[i][i+2] = 1/(4 i (i+1)),   c_0 = 2, otherwise 1,
 * </pre>
 *
 * and A is rows 2..N of S. Its last two columns decide the method: zeros give the tau solution, and other entries the
 * collocation solution, both with real eigenvalues. The banded Legendre equations test with S, which makes A diagonal.
 */
public final class WalledAxis implements BoxAxis {
    /** The fewest terms: a cubic is needed to meet any two conditions. */
    public static final int FEWEST_TERMS = 4;

    final StoredPolynomials stored;
    final WallPair walls;

    /** 2 if even and odd modes separate, and otherwise 1. */
    final int parts;

    private final ResidualProjection projection;
    private final int n;

    private @Nullable AxisPencil pencil;
    private @Nullable AxisEigenfunctions modes;
    private @Nullable LineMap toSeries;
    private @Nullable LineMap fromSeries;

    /** Describes the axis; nothing costly is done until it is asked for. */
    public WalledAxis(StoredPolynomials stored, double length, Robin low, Robin high, ResidualProjection projection) {
        this.stored = stored;
        this.projection = projection;
        walls = new WallPair(stored.seriesFamily(), 2 / length, low, high);
        n = stored.size();
        parts = walls.isSymmetric() && stored.isSymmetric() ? 2 : 1;
    }

    /** Returns whether another axis has the same matrices, so that one of them can serve for both. */
    boolean matches(WalledAxis other) {
        return stored.equals(other.stored) && walls.equals(other.walls) && projection == other.projection;
    }

    @Override
    public int size() {
        return n;
    }

    @Override
    public synchronized LineMap toSeries() {
        if (toSeries == null) {
            toSeries = stored.map(true);
        }
        return toSeries;
    }

    @Override
    public synchronized LineMap fromSeries() {
        if (fromSeries == null) {
            fromSeries = stored.map(false);
        }
        return fromSeries;
    }

    @Override
    public synchronized AxisPencil pencil() {
        if (pencil == null) {
            AxisMatrix trial = walls.trialFunctions(n);
            AxisMatrix test = test(trial);
            pencil = new AxisPencil(test, trial, stiffness(test, trial), test.times(trial), parts);
        }
        return pencil;
    }

    @Override
    public synchronized AxisEigenfunctions modes() {
        if (modes == null) {
            modes = diagonalize();
        }
        return modes;
    }

    @Override
    public boolean isSweepable() {
        return isBanded() && walls.isDissipative();
    }

    @Override
    public boolean holdsConstant() {
        return walls.holdConstant();
    }

    /** Replaces the series in an array [outer][length][inner] by their second derivatives. */
    void differentiateTwice(double[] series, int outer, int length, int inner) {
        walls.seriesFamily().differentiate(series, outer, length, inner, walls.stretch());
        walls.seriesFamily().differentiate(series, outer, length, inner, walls.stretch());
    }

    private boolean isBanded() {
        return projection == ResidualProjection.BANDED
                || (projection == ResidualProjection.COLLOCATION && walls.seriesFamily() == SeriesFamily.CHEBYSHEV);
    }

    private AxisMatrix test(AxisMatrix trial) {
        if (!isBanded()) {
            return projection == ResidualProjection.TAU ? AxisMatrix.identity(n - 2, n) : interiorValues();
        }
        if (walls.seriesFamily() == SeriesFamily.LEGENDRE) {
            return AxisMatrix.banded(n - 2, n, 0, trial.lower(), (row, k) -> trial.at(k, row) / (k + 0.5));
        }
        return AxisMatrix.banded(
                n - 2, n, 0, 4, (row, k) -> k < n - 2 ? quasiInverse(row + 2, k) : lastColumn(row + 2, k));
    }

    /**
     * For collocation, the entry that makes row i blind to the two polynomials that vanish at the interior nodes: {@code
     * 2 (T_(N-1) + T_(N-3) + ...)} and {@code T_N + 2 (T_(N-2) + T_(N-4) + ...)}, each with T_0 counted once.
     */
    private double lastColumn(int i, int k) {
        if (projection != ResidualProjection.COLLOCATION || (k != i && k != i + 2)) {
            return 0;
        }
        double rest = (i == 2 ? 1 : 2) * quasiInverse(i, i - 2) + (k == i ? 0 : 2 * quasiInverse(i, i));
        return -rest / (k == n - 1 ? 1 : 2);
    }

    private static double quasiInverse(int i, int k) {
        return switch (k - i) {
            case -2 -> (k == 0 ? 2 : 1) / (4.0 * i * (i - 1));
            case 0 -> -1 / (2 * ((double) i * i - 1));
            case 2 -> 1 / (4.0 * i * (i + 1));
            default -> 0;
        };
    }

    /** The values at the interior nodes or, where parities separate, their even and odd parts in alternate rows. */
    private AxisMatrix interiorValues() {
        StoredPolynomials grid = new StoredPolynomials(stored.family(), n, StoredPolynomials.Form.VALUES);
        List<Dense> blocks = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            blocks.add(grid.synthesis(part, parts));
        }
        return AxisMatrix.of(
                n - 2,
                n,
                (row, k) -> row % parts == k % parts ? blocks.get(k % parts).at(row / parts + 1, k / parts) : 0);
    }

    private AxisMatrix stiffness(AxisMatrix test, AxisMatrix trial) {
        double scale = walls.stretch() * walls.stretch();
        if (isBanded() && walls.seriesFamily() == SeriesFamily.CHEBYSHEV) {
            return AxisMatrix.banded(n - 2, n, 0, 2, (row, k) -> k == row + 2 ? scale : 0)
                    .times(trial);
        }
        if (isSweepable()) {
            return AxisMatrix.banded(n - 2, n - 2, 0, 0, (k, same) -> scale * (4 * k + 6) * trial.at(k + 2, k));
        }
        Dense curvature = trial.block(0, 1);
        differentiateTwice(curvature.entries(), 1, n, n - 2);
        Dense product = test.block(0, 1).times(curvature);
        return AxisMatrix.of(n - 2, n - 2, product::at);
    }

    /** The transforms between the caller's form and the series are folded into the matrices of the modes. */
    private AxisEigenfunctions diagonalize() {
        double[] eigenvalues = new double[n];
        List<Dense> forward = new ArrayList<>();
        List<Dense> backward = new ArrayList<>();
        for (int part = 0; part < parts; part++) {
            DiagonalizedPencil found = DiagonalizedPencil.of(pencil(), part, walls);
            boolean series = stored.isSeries();
            forward.add(series ? found.forward() : found.forward().times(stored.analysis(part, parts)));
            backward.add(
                    series ? found.backward() : stored.synthesis(part, parts).times(found.backward()));
            double[] values = found.eigenvalues();
            int start = DenseMap.start(n, part);
            Arrays.fill(eigenvalues, start, n, values[values.length - 1]);
            System.arraycopy(values, 0, eigenvalues, start, values.length);
        }
        ParitySplit split = stored.split(parts);
        return new AxisEigenfunctions(
                eigenvalues,
                new DenseMap(n, split, forward, ParitySplit.NONE),
                new DenseMap(n, ParitySplit.NONE, backward, split));
    }
}
