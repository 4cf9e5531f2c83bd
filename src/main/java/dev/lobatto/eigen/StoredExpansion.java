package dev.lobatto.eigen;

import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.ComplexLu;
import dev.lobatto.linalg.dense.ComplexMatrix;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An expansion in stored complex matrices, which the members of a sweep share. With the {@link AffineTerms} f lambda^m M,
 *
 * <pre>T_k = the sum of binomial(m, k) sigma^(m-k) f M</pre>
 *
 * so a new member or shift costs only that sum and the LU factors of each set of its {@link Decoupling}. It does not tell why a
 * matrix is singular.
 */
final class StoredExpansion implements Expansion {
    /** A pivot below this part of its column, in scaled rows, may be the rounding of a zero. */
    private static final double DOUBTFUL_PIVOT = 1e-12;

    /** A condition on a derivative grows with the degree, so it is scaled by this many of its first degrees. */
    private static final int LEADING_DEGREES = 8;

    private final ComplexPacking packing;
    private final Runnable heartbeat;
    private final int size;
    private final int degree;
    private final int[] equations;
    private final boolean[] conditions;
    private final List<StoredTerm> terms = new ArrayList<>();
    private final GridProgram weights;

    /** The terms whose weights are not zero, and those weights. */
    private List<StoredTerm> active = List.of();

    private double[] activeWeights = {};
    private boolean current;
    private @Nullable Decoupling sets;
    private Complex shift = new Complex(0, 0);
    private ComplexLu[] factors = {};
    private final double[] rowScales;
    private boolean real;
    private boolean regular;

    private StoredExpansion(
            Discretization on,
            MatrixPolynomial polynomial,
            ComplexPacking packing,
            int[][] places,
            Runnable heartbeat) {

        this.packing = packing;
        this.heartbeat = heartbeat;
        size = packing.size();
        degree = polynomial.degree();
        equations = IntStream.range(0, places.length)
                .flatMap(block -> Arrays.stream(places[block]).map(_ -> block))
                .toArray();
        conditions = new boolean[size];
        List<Block> blocks = keptBlocks(on);
        for (int row = 0; row < size; row++) {
            conditions[row] = blocks.get(equations[row]).condition();
        }
        rowScales = new double[size];
        int[] all = Arrays.stream(places).flatMapToInt(Arrays::stream).toArray();
        List<AffineTerms.Summand> summands = AffineTerms.of(on.structure(), polynomial.terms());
        summands.forEach(summand -> terms.add(new StoredTerm(on, packing, all, summand)));
        weights = GridProgram.ofNumbers(
                on, summands.stream().map(AffineTerms.Summand::weight).toList(), GridProgram.FROZEN);
    }

    /** Plans the matrices, if the problem is complex-linear by its form and has a row for each coefficient. */
    static Optional<StoredExpansion> of(
            Discretization on, MatrixPolynomial polynomial, ComplexPacking packing, Runnable heartbeat) {
        Packing alive = Packing.ofRows(on.layout());
        int[][] places = keptBlocks(on).stream()
                .map(block -> Arrays.stream(on.layout().places(block))
                        .filter(alive::contains)
                        .toArray())
                .toArray(int[][]::new);
        boolean square = Arrays.stream(places).mapToInt(rows -> rows.length).sum() == packing.size();
        return square
                        && packing.size() > 0
                        && polynomial.conjugate().isEmpty()
                        && on.structure().gauges().isEmpty()
                ? Optional.of(new StoredExpansion(on, polynomial, packing, places, heartbeat))
                : Optional.empty();
    }

    private static List<Block> keptBlocks(Discretization on) {
        return on.structure().blocks().stream()
                .filter(block -> AffineTerms.isKept(on.structure(), block))
                .toList();
    }

    @Override
    public void forget(boolean knownFields) {
        current = false;
        if (knownFields) {
            terms.forEach(StoredTerm::forget);
        }
    }

    @Override
    public void about(Complex sigma) {
        shift = sigma;
        if (current) {
            return;
        }
        Decoupling earlier = sets;
        sets = null;
        weights.freeze();
        int[] used = IntStream.range(0, terms.size())
                .filter(term -> weights.number(term, 0) != 0)
                .toArray();
        List<StoredTerm> next = Arrays.stream(used).mapToObj(terms::get).toList();
        boolean changed = !next.equals(active);
        active = next;
        activeWeights =
                Arrays.stream(used).mapToDouble(term -> weights.number(term, 0)).toArray();
        for (StoredTerm term : active) {
            changed |= term.update(heartbeat);
        }
        sets = earlier != null && !changed
                ? earlier
                : new Decoupling(
                        active.stream().map(term -> term.rows).toList(), equations, conditions, packing.owners());
        current = true;
    }

    private Decoupling sets() {
        return Objects.requireNonNull(sets);
    }

    /** Returns the multiple of an active term in {@code factor} T_k. */
    private Complex multiple(int term, int k, double factor) {
        int power = active.get(term).power;
        double re = power < k ? 0 : factor * activeWeights[term];
        double im = 0;
        for (int m = k + 1; m <= power; m++) {
            double turned = (re * shift.re() - im * shift.im()) * m / (m - k);
            im = (re * shift.im() + im * shift.re()) * m / (m - k);
            re = turned;
        }
        return new Complex(re, im);
    }

    private static boolean isZero(Complex value) {
        return value.re() == 0 && value.im() == 0;
    }

    /** Adds a multiple of T_k times one block of y to a complex vector, in the rows as they are given or as they are factored. */
    private void addProduct(int k, double factor, double[] y, int block, boolean given, double[] sum) {
        double[] x = packing.inCommonUnit(y, block);
        for (int term = 0; term < active.size(); term++) {
            Complex multiple = multiple(term, k, factor);
            SparseRow[] rows = given ? active.get(term).rows : sets().matrices[term];
            for (int row = 0, end = isZero(multiple) ? 0 : size; row < end; row++) {
                rows[row].addProduct(multiple.re(), multiple.im(), x, sum, row);
            }
        }
    }

    @Override
    public double[] rowSizes(int k, double[] x) {
        double[] product = new double[2 * size];
        addProduct(k, 1, x, 0, true, product);
        double[] sizes = new double[2 * (equations[size - 1] + 1)];
        for (int row = 0; row < size; row++) {
            int at = 2 * equations[row];
            sizes[at] = Math.max(sizes[at], Math.abs(product[row]));
            sizes[at + 1] = Math.max(sizes[at + 1], Math.abs(product[size + row]));
        }
        return sizes;
    }

    /** Adds a multiple of one set of T_k to the first rows of a matrix, from a column on. Each unknown is in its own unit. */
    private void addSet(int set, int k, double factor, ComplexMatrix matrix, int firstColumn) {
        Decoupling all = sets();
        for (int term = 0; term < active.size(); term++) {
            Complex multiple = multiple(term, k, factor);
            for (int i = 0, end = isZero(multiple) ? 0 : all.rows[set].length; i < end; i++) {
                addRow(all.matrices[term][all.rows[set][i]], multiple, set, matrix, i, firstColumn);
            }
        }
    }

    private void addRow(SparseRow row, Complex multiple, int set, ComplexMatrix matrix, int at, int firstColumn) {
        Decoupling all = sets();
        for (int entry = 0; entry < row.count; entry++) {
            int column = row.columns[entry];
            if (all.setOf[column] == set) {
                double a = packing.unitOf(column) * row.re[entry];
                double b = packing.unitOf(column) * row.im[entry];
                matrix.add(
                        at,
                        firstColumn + all.positionOf[column],
                        multiple.re() * a - multiple.im() * b,
                        multiple.re() * b + multiple.im() * a);
            }
        }
    }

    @Override
    public void factor() {
        Decoupling all = sets();
        real = shift.im() == 0 && active.stream().allMatch(term -> term.real);
        regular = all.square;
        factors = new ComplexLu[all.columns.length];
        for (int set = 0; regular && set < factors.length; set++) {
            regular = factor(set, all.rows[set], all.columns[set]);
        }
    }

    private boolean factor(int set, int[] rows, int[] columns) {
        ComplexMatrix matrix = ComplexMatrix.zero(rows.length, real);
        addSet(set, 0, 1, matrix, 0);
        double[] columnSizes = new double[columns.length];
        for (int i = 0; i < rows.length; i++) {
            rowScales[rows[i]] = Math.scalb(1.0, -Math.getExponent(rowSize(matrix, i, conditions[rows[i]], columns)));
            matrix.scaleRow(i, rowScales[rows[i]], 0);
            matrix.addMagnitudes(i, columnSizes);
        }
        for (double columnSize : columnSizes) {
            if (!Double.isFinite(columnSize)) {
                return false;
            }
        }
        factors[set] = new ComplexLu(matrix, 0);
        for (int j = 0; j < columns.length; j++) {
            if (!(factors[set].pivot(j) > DOUBTFUL_PIVOT * Math.min(1, columnSizes[j]))) {
                return false;
            }
        }
        return true;
    }

    private double rowSize(ComplexMatrix matrix, int row, boolean condition, int[] columns) {
        int lowest = Integer.MAX_VALUE;
        for (int j = 0; condition && j < columns.length; j++) {
            lowest = matrix.magnitude(row, j) == 0 ? lowest : Math.min(lowest, packing.degree(columns[j]));
        }
        double largest = 0;
        for (int j = 0; j < columns.length; j++) {
            double size = matrix.magnitude(row, j);
            if (size > largest && (!condition || packing.degree(columns[j]) - lowest < LEADING_DEGREES)) {
                largest = size;
            }
        }
        return largest;
    }

    @Override
    public Optional<Factors.Defect> defect() {
        return regular ? Optional.empty() : Optional.of(new Factors.Defect(Factors.Defect.Kind.SINGULAR, ""));
    }

    @Override
    public void solve(double s, double[] y, double[] image) {
        double[] side = new double[2 * size];
        for (int k = 1; k <= degree; k++) {
            addProduct(k, -Math.pow(s, k), y, k - 1, false, side);
        }
        for (int set = 0; set < factors.length; set++) {
            int[] rows = sets().rows[set];
            double[] re = new double[rows.length];
            double[] im = new double[rows.length];
            boolean driven = false;
            for (int i = 0; i < rows.length; i++) {
                re[i] = rowScales[rows[i]] * side[rows[i]];
                im[i] = rowScales[rows[i]] * side[size + rows[i]];
                driven |= re[i] != 0 || im[i] != 0;
            }
            if (driven) {
                factors[set].solve(re, im);
            }
            int[] columns = sets().columns[set];
            for (int i = 0; i < columns.length; i++) {
                image[columns[i]] = re[i];
                image[image.length / 2 + columns[i]] = im[i];
            }
        }
    }

    @Override
    public List<DiagonalBlock> matrix(ShiftInvert operator, double s) {
        List<DiagonalBlock> blocks = new ArrayList<>();
        for (int set = 0; set < factors.length; set++) {
            int[] columns = sets().columns[set];
            int n = columns.length;
            ComplexMatrix matrix = ComplexMatrix.zero(degree * n, real);
            for (int k = 1; k <= degree; k++) {
                addSet(set, k, -Math.pow(s, k), matrix, (k - 1) * n);
            }
            for (int i = 0; i < n; i++) {
                matrix.scaleRow(i, rowScales[sets().rows[set][i]], 0);
            }
            factors[set].solve(matrix);
            for (int i = n; i < degree * n; i++) {
                matrix.add(i, i - n, 1, 0);
            }
            int[] entries = new int[degree * n];
            Arrays.setAll(entries, i -> i / n * size + columns[i % n]);
            blocks.add(new DiagonalBlock(entries, matrix));
        }
        return blocks;
    }

    @Override
    public String describe() {
        return "complex LU of a sum of " + terms.size() + " stored matrices, split into the modes that decouple";
    }
}
