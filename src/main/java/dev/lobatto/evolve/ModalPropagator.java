package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import dev.lobatto.structure.Partition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The propagator where modes do not couple: a small matrix for each mode and for each group of planes that the linear part
 * ties together. The matrices are found by applying the linear rate to each plane in turn, all modes at once.
 */
final class ModalPropagator implements Propagator {
    /** Groups of planes with the one matrix that they all have and its functions, as [entry][mode and lane] and [function][entry][mode and lane]. A large group has for each function one table, as [mode and lane][entry].
     */
    private record Tied(int[][] places, double[][] matrix, double[][][] functions, PhiFunctions phi, double[] batch) {
        boolean isLarge() {
            return places[0].length > MOST_UNROLLED;
        }
    }

    private static final double[] NO_UNIFORMS = {};

    /** The products of more planes are loops, since a kernel would have an operation for each entry. */
    private static final int MOST_UNROLLED = 32;

    /** So many planes of equal groups share a kernel, which then reads their tables once and still is one loop. */
    private static final int PLANES_IN_A_KERNEL = 4;

    private final Rates rates;
    private final Discretization on;
    private final int[] places;
    private final int length;
    private final double[] steps;
    private final List<Fused> sums = new ArrayList<>();
    private Tied[] groups = {};
    private int version;
    private final double[] unit;
    private final double[] response;

    /** The linear part between the planes, row-major. Where it vanishes in every mode, the entry is {@link #zero}. */
    private final double[][] entries;

    private final double[] zero;

    // The sets of planes that are tied together, their matrices, and for each the first set that has an equal one.
    private int[][] sets = {};
    private double[][][] matrices = {};
    private int[] firstEqual = {};

    ModalPropagator(SplitSystem system) {
        this.rates = system.rates();
        this.on = system.on();
        int parts = on.domain().parts(on.domain().all());
        this.places = on.structure().variables().stream()
                .filter(variable -> system.splitting().isDifferential(variable.index()))
                .flatMapToInt(variable ->
                        IntStream.range(0, parts).map(plane -> on.layout().offset(variable.index(), plane)))
                .toArray();
        this.length = on.domain().modes(on.domain().all()) * on.lanes();
        this.steps = new double[on.lanes()];
        this.unit = on.layout().newVector();
        this.response = on.layout().newVector();
        this.zero = new double[length];
        this.entries = new double[places.length * places.length][];
        Arrays.fill(entries, zero);
    }

    /** Allocates nothing unless the parameters have changed which planes are tied, or which have equal matrices. */
    @Override
    public void restart() {
        boolean changed = measure() || sets.length == 0;
        if (changed) {
            tie();
        }
        for (int set = 0; set < sets.length; set++) {
            int first = 0;
            while (first < set && !isSame(matrices[first], matrices[set])) {
                first++;
            }
            changed |= first != firstEqual[set];
            firstEqual[set] = first;
        }
        if (changed) {
            groups =
                    IntStream.of(firstEqual).distinct().mapToObj(this::newGroup).toArray(Tied[]::new);
            sums.forEach(Fused::compile);
            version++;
        }
        Arrays.fill(steps, Double.NaN);
    }

    /** Fills the entries, and returns whether other ones vanish than before. */
    @SuppressWarnings("ReferenceEquality")
    private boolean measure() {
        boolean changed = false;
        for (int column = 0; column < places.length; column++) {
            Arrays.fill(unit, places[column], places[column] + length, 1);
            rates.linear(unit, response);
            Arrays.fill(unit, places[column], places[column] + length, 0);
            for (int row = 0; row < places.length; row++) {
                int entry = row * places.length + column;
                boolean vanishes = isZero(response, places[row]);
                if (vanishes != (entries[entry] == zero)) {
                    entries[entry] = vanishes ? zero : new double[length];
                    changed = true;
                }
                System.arraycopy(response, places[row], entries[entry], 0, vanishes ? 0 : length);
            }
        }
        return changed;
    }

    @SuppressWarnings("ReferenceEquality")
    private void tie() {
        Partition tied = new Partition(places.length);
        for (int entry = 0; entry < entries.length; entry++) {
            if (entries[entry] != zero) {
                tied.join(entry / places.length, entry % places.length);
            }
        }
        Map<Integer, IntStream.Builder> members = new LinkedHashMap<>();
        for (int plane = 0; plane < places.length; plane++) {
            members.computeIfAbsent(tied.find(plane), _ -> IntStream.builder()).add(plane);
        }
        sets = members.values().stream().map(planes -> planes.build().toArray()).toArray(int[][]::new);
        matrices = Arrays.stream(sets).map(this::matrixOf).toArray(double[][][]::new);
        firstEqual = new int[sets.length];
    }

    private double[][] matrixOf(int[] planes) {
        int n = planes.length;
        double[][] matrix = new double[n * n][];
        Arrays.setAll(matrix, at -> entries[planes[at / n] * places.length + planes[at % n]]);
        return matrix;
    }

    @Override
    public int version() {
        return version;
    }

    private boolean isZero(double[] vector, int place) {
        for (int at = place; at < place + length; at++) {
            if (vector[at] != 0) {
                return false;
            }
        }
        return true;
    }

    private static boolean isSame(double[][] one, double[][] other) {
        boolean same = one.length == other.length;
        for (int entry = 0; same && entry < one.length; entry++) {
            for (int at = 0; same && at < one[entry].length; at++) {
                same = one[entry][at] == other[entry][at];
            }
        }
        return same;
    }

    private Tied newGroup(int first) {
        int n = sets[first].length;
        double[][][] functions = new double[PhiFunctions.Kind.values().length][n > MOST_UNROLLED ? 1 : n * n][];
        for (double[][] function : functions) {
            Arrays.setAll(
                    function,
                    entry -> n > MOST_UNROLLED
                            ? new double[Math.multiplyExact(n * n, length)]
                            : PlaneKernel.newTable(on));
        }
        int[][] own = IntStream.range(0, sets.length)
                .filter(set -> firstEqual[set] == first)
                .mapToObj(set ->
                        IntStream.of(sets[set]).map(plane -> places[plane]).toArray())
                .toArray(int[][]::new);
        int count = PhiFunctions.batch(n);
        return new Tied(own, matrices[first], functions, new PhiFunctions(n, count), new double[n * n * count]);
    }

    @Override
    public void setStep(double[] step) {

        for (int lane = 0; lane < steps.length; lane++) {
            if (step[lane] != steps[lane]) {
                steps[lane] = step[lane];
                for (Tied group : groups) {
                    tabulate(group, lane);
                }
            }
        }
    }

    private void tabulate(Tied group, int lane) {
        int entries = group.matrix.length;
        int count = group.batch.length / entries;
        int lanes = steps.length;
        for (int first = lane; first < length; first += count * lanes) {
            int members = Math.min(count, Math.ceilDiv(length - first, lanes));
            Arrays.fill(group.batch, 0);
            for (int entry = 0; entry < entries; entry++) {
                for (int i = 0; i < members; i++) {
                    group.batch[entry * count + i] = group.matrix[entry][first + i * lanes];
                }
            }
            double[][] values = group.phi.compute(group.batch, steps[lane]);
            for (int function = 0; function < values.length; function++) {
                if (group.isLarge()) {
                    System.arraycopy(values[function], 0, group.functions[function][0], first * entries, entries);
                    continue;
                }
                for (int entry = 0; entry < entries; entry++) {
                    double[] table = group.functions[function][entry];
                    for (int i = 0; i < members; i++) {
                        table[Layout.START + first + i * lanes] = values[function][entry * count + i];
                    }
                }
            }
        }
    }

    @Override
    public Sum sum(int vectors, List<Part> parts) {
        Fused sum = new Fused(vectors, parts);
        sums.add(sum);
        return sum;
    }

    private final class Fused implements Sum {
        private final List<Part> parts;
        private final double[][] all;
        private PlaneKernel.Compiled[] kernels = {};
        private double[] combined = {};

        Fused(int vectors, List<Part> parts) {
            this.parts = parts;
            this.all = new double[vectors + 1][];
        }

        void compile() {
            combined = new double[places.length];
            List<PlaneKernel.Compiled> compiled = new ArrayList<>();
            for (Tied group : groups) {
                int together = Math.max(1, PLANES_IN_A_KERNEL / group.matrix.length);
                for (int first = 0; !group.isLarge() && first < group.places.length; first += together) {
                    PlaneKernel kernel = new PlaneKernel(on);
                    for (int copy = first; copy < Math.min(first + together, group.places.length); copy++) {
                        emit(kernel, group, group.places[copy]);
                    }
                    compiled.add(kernel.finish());
                }
            }
            kernels = compiled.toArray(PlaneKernel.Compiled[]::new);
        }

        @SuppressWarnings("EnumOrdinal")
        private void emit(PlaneKernel kernel, Tied group, int[] planes) {
            int n = planes.length;
            int[] sums = new int[n];
            Arrays.fill(sums, PlaneKernel.NOTHING);
            for (Part part : parts) {
                for (int column = 0; column < n; column++) {
                    int x = PlaneKernel.NOTHING;
                    for (int vector = 0; vector < part.weights().length; vector++) {
                        if (part.weights()[vector] != 0) {
                            int loaded = kernel.load(vector, planes[column]);
                            boolean plain = x == PlaneKernel.NOTHING && part.weights()[vector] == 1;
                            x = plain
                                    ? loaded
                                    : kernel.addProduct(x, kernel.builder().constant(part.weights()[vector]), loaded);
                        }
                    }
                    for (int row = 0; row < n; row++) {
                        sums[row] = kernel.addProduct(
                                sums[row],
                                kernel.table(group.functions[part.function().ordinal()][row * n + column]),
                                x);
                    }
                }
            }
            for (int row = 0; row < n; row++) {
                kernel.store(all.length - 1, planes[row], sums[row]);
            }
        }

        @Override
        public void apply(double[][] vectors, double[] result) {
            System.arraycopy(vectors, 0, all, 0, all.length - 1);
            all[all.length - 1] = result;
            for (PlaneKernel.Compiled kernel : kernels) {
                kernel.run(all, NO_UNIFORMS);
            }
            for (Tied group : groups) {
                for (int at = 0; group.isLarge() && at < length; at++) {
                    for (int[] planes : group.places) {
                        multiply(group, planes, at, result);
                    }
                }
            }
        }

        @Override
        public void record(Script script, double[][] vectors, double[] result) {
            if (Arrays.stream(groups).anyMatch(Tied::isLarge)) {
                Sum.super.record(script, vectors, result);
                return;
            }
            System.arraycopy(vectors, 0, all, 0, all.length - 1);
            all[all.length - 1] = result;
            for (PlaneKernel.Compiled kernel : kernels) {
                kernel.record(script, all, NO_UNIFORMS);
            }
        }

        @SuppressWarnings("EnumOrdinal")
        private void multiply(Tied group, int[] planes, int at, double[] result) {
            int n = planes.length;
            for (int index = 0; index < parts.size(); index++) {
                Part part = parts.get(index);
                Arrays.fill(combined, 0);
                for (int vector = 0; vector < part.weights().length; vector++) {
                    for (int column = 0; column < n && part.weights()[vector] != 0; column++) {
                        combined[column] += part.weights()[vector] * all[vector][planes[column] + at];
                    }
                }
                double[] table = group.functions[part.function().ordinal()][0];
                for (int row = 0; row < n; row++) {
                    double sum = index == 0 ? 0 : result[planes[row] + at];
                    for (int column = 0; column < n; column++) {
                        sum += table[(at * n + row) * n + column] * combined[column];
                    }
                    result[planes[row] + at] = sum;
                }
            }
        }
    }
}
