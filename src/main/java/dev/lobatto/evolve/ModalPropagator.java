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
    private record Tied(int[][] places, double[][] matrix, double[][][] functions, PhiFunctions phi, double[] one) {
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
    private List<List<List<Integer>>> pattern = List.of();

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
    }

    @Override
    public void restart() {

        double[] unit = on.layout().newVector();
        double[] response = on.layout().newVector();
        Partition tied = new Partition(places.length);
        Map<List<Integer>, double[]> entries = new LinkedHashMap<>();
        for (int column = 0; column < places.length; column++) {
            Arrays.fill(unit, places[column], places[column] + length, 1);
            rates.linear(unit, response);
            Arrays.fill(unit, places[column], places[column] + length, 0);
            for (int row = 0; row < places.length; row++) {
                if (Arrays.stream(response, places[row], places[row] + length).anyMatch(value -> value != 0)) {
                    tied.join(row, column);
                    entries.put(List.of(row, column), Arrays.copyOfRange(response, places[row], places[row] + length));
                }
            }
        }
        Map<Integer, List<Integer>> members = new LinkedHashMap<>();
        for (int plane = 0; plane < places.length; plane++) {
            members.computeIfAbsent(tied.find(plane), key -> new ArrayList<>()).add(plane);
        }
        double[] zero = new double[length];
        List<double[][]> matrices = new ArrayList<>();
        List<List<List<Integer>>> equal = new ArrayList<>();
        for (List<Integer> planes : members.values()) {
            int n = planes.size();
            double[][] matrix = new double[n * n][];
            Arrays.setAll(matrix, at -> entries.getOrDefault(List.of(planes.get(at / n), planes.get(at % n)), zero));
            int same = 0;
            while (same < matrices.size() && !isSame(matrices.get(same), matrix)) {
                same++;
            }
            if (same == matrices.size()) {
                matrices.add(matrix);
                equal.add(new ArrayList<>());
            }
            equal.get(same).add(planes);
        }
        if (!pattern.equals(equal)) {
            pattern = equal;
            groups = pattern.stream().map(this::newGroup).toArray(Tied[]::new);
            sums.forEach(Fused::compile);
            version++;
        }
        for (int group = 0; group < groups.length; group++) {
            System.arraycopy(matrices.get(group), 0, groups[group].matrix, 0, groups[group].matrix.length);
        }
        Arrays.fill(steps, Double.NaN);
    }

    @Override
    public int version() {
        return version;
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

    private Tied newGroup(List<List<Integer>> copies) {
        int n = copies.getFirst().size();
        double[][][] functions = new double[PhiFunctions.Kind.values().length][n > MOST_UNROLLED ? 1 : n * n][];
        for (double[][] function : functions) {
            Arrays.setAll(
                    function,
                    entry -> n > MOST_UNROLLED
                            ? new double[Math.multiplyExact(n * n, length)]
                            : PlaneKernel.newTable(on));
        }
        int[][] own = copies.stream()
                .map(planes -> planes.stream().mapToInt(plane -> places[plane]).toArray())
                .toArray(int[][]::new);
        return new Tied(own, new double[n * n][], functions, new PhiFunctions(n), new double[n * n]);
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
        for (int at = lane; at < length; at += steps.length) {
            for (int entry = 0; entry < group.one.length; entry++) {
                group.one[entry] = group.matrix[entry][at];
            }
            double[][] values = group.phi.compute(group.one, steps[lane]);
            for (int function = 0; function < values.length; function++) {
                if (group.isLarge()) {
                    System.arraycopy(
                            values[function], 0, group.functions[function][0], at * group.one.length, group.one.length);
                    continue;
                }
                for (int entry = 0; entry < group.one.length; entry++) {
                    group.functions[function][entry][Layout.START + at] = values[function][entry];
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
                int together = Math.max(1, PLANES_IN_A_KERNEL / group.one.length);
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
