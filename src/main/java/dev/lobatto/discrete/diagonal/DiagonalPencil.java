package dev.lobatto.discrete.diagonal;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.diagonal.DiagonalSubsystem.Copy;
import dev.lobatto.discrete.diagonal.DiagonalSubsystem.Signed;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A pencil that is a small matrix for each mode. Products, solves and whole stages are generated kernels. */
final class DiagonalPencil implements Pencil {
    private static final double[] NO_UNIFORMS = {};

    /** A larger inverse is applied by loops, since a kernel would have an operation for each of its entries. */
    private static final int MOST_UNROLLED = 32;

    /** Copies share a kernel up to so many operations, which one generated loop can hold. */
    private static final int LONGEST_SHARED = 160;

    private final Discretization on;
    private final GridProgram coefficients;
    private final List<PlacedTerm> terms;
    private final List<DiagonalSubsystem> subsystems;
    private final double[][] pair = new double[2][];
    private final PlaneKernel.Compiled[][] products = new PlaneKernel.Compiled[2][0];

    DiagonalPencil(Discretization on, List<PlacedTerm> terms) {
        this.on = on;
        this.terms = terms;
        this.coefficients = GridProgram.ofNumbers(
                on, terms.stream().map(placed -> placed.term().coefficient()).toList(), GridProgram.FROZEN);
        this.subsystems = DiagonalSubsystem.find(on, terms);
    }

    @Override
    public void assemble() {
        coefficients.freeze();
        for (DiagonalSubsystem subsystem : subsystems) {
            subsystem.assemble(coefficients);
        }
    }

    @Override
    public void addFirst(double[] x, double[] y) {
        addProduct(0, x, y);
    }

    @Override
    public void addSecond(double[] x, double[] y) {
        addProduct(1, x, y);
    }

    private void addProduct(int which, double[] x, double[] y) {
        if (products[which].length == 0) {
            products[which] = compile(1, (kernel, index, copy) -> {
                int[] sums = load(kernel, copy.rows(), 1);
                subsystems.get(index).emitProduct(kernel, which == 1, load(kernel, copy.columns(), 0), sums);
                List<Result> results = new ArrayList<>();
                for (int row = 0; row < sums.length; row++) {
                    results.add(new Result(copy.rows().get(row), sums[row]));
                }
                return results;
            });
        }
        pair[0] = x;
        pair[1] = y;
        run(products[which], pair, NO_UNIFORMS);
    }

    /** A value and the plane in which it is stored. */
    private record Result(Signed plane, int value) {}

    /** Describes the work on one copy of a subsystem. */
    private interface Description {
        List<Result> emit(PlaneKernel kernel, int index, Copy copy);
    }

    /** The copies of a subsystem share as few kernels as will hold them, so that they read their tables together. */
    private PlaneKernel.Compiled[] compile(int target, Description description) {
        List<PlaneKernel.Compiled> kernels = new ArrayList<>();
        for (int index = 0; index < subsystems.size(); index++) {
            List<Copy> copies = subsystems.get(index).copies();
            int together = copies.size();
            while (together > 1 && operations(description, index, copies.subList(0, together)) > LONGEST_SHARED) {
                together /= 2;
            }
            for (int first = 0; first < copies.size(); first += together) {
                PlaneKernel kernel = new PlaneKernel(on);
                List<Result> results = emit(description, kernel, index, copies.subList(first, first + together));
                for (Result result : results) {
                    kernel.store(target, result.plane.plane().place(), result.value);
                }
                if (!results.isEmpty()) {
                    kernels.add(kernel.finish());
                }
            }
        }
        return kernels.toArray(PlaneKernel.Compiled[]::new);
    }

    private static List<Result> emit(Description description, PlaneKernel kernel, int index, List<Copy> copies) {
        List<Result> results = new ArrayList<>();
        for (Copy copy : copies) {
            for (Result result : description.emit(kernel, index, copy)) {
                results.add(new Result(result.plane, signed(kernel, result.plane, result.value)));
            }
        }
        return results;
    }

    private int operations(Description description, int index, List<Copy> copies) {
        PlaneKernel trial = new PlaneKernel(on);
        int slot = 0;
        for (Result result : emit(description, trial, index, copies)) {
            trial.builder()
                    .store(
                            slot++,
                            result.value == PlaneKernel.NOTHING
                                    ? trial.builder().constant(0)
                                    : result.value);
        }
        return trial.builder().inlineSize();
    }

    private static void run(PlaneKernel.Compiled[] kernels, double[][] vectors, double[] uniforms) {
        for (PlaneKernel.Compiled kernel : kernels) {
            kernel.run(vectors, uniforms);
        }
    }

    private static int[] load(PlaneKernel kernel, List<Signed> planes, int vector) {
        int[] values = new int[planes.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = signed(
                    kernel,
                    planes.get(i),
                    kernel.load(vector, planes.get(i).plane().place()));
        }
        return values;
    }

    private static int signed(PlaneKernel kernel, Signed plane, int value) {
        return plane.sign() > 0 || value == PlaneKernel.NOTHING
                ? value
                : kernel.builder().negate(value);
    }

    private static int[] nothing(int count) {
        int[] sums = new int[count];
        Arrays.fill(sums, PlaneKernel.NOTHING);
        return sums;
    }

    private static void addWeighted(PlaneKernel kernel, int[] sums, int weight, int[] planes) {
        for (int i = 0; i < sums.length; i++) {
            if (planes[i] != PlaneKernel.NOTHING) {
                sums[i] = kernel.addProduct(sums[i], kernel.builder().uniform(weight), planes[i]);
            }
        }
    }

    @Override
    public Factors newFactors(double tolerance) {
        return new Inverses();
    }

    @Override
    public String describe() {
        int largest =
                subsystems.stream().mapToInt(DiagonalSubsystem::size).max().orElse(0);
        return "a " + largest + " x " + largest + " matrix for each mode";
    }

    /** The kernels of a stage, with room for its vectors and then its result. */
    private record FusedStage(PlaneKernel.Compiled[] kernels, double[][] all) implements LinearStage {
        @Override
        public void solve(double[][] vectors, double[] weights, double[] x) {
            run(kernels, with(vectors, x), weights);
        }

        @Override
        public void record(Script script, double[][] vectors, double[] weights, double[] x) {
            for (PlaneKernel.Compiled kernel : kernels) {
                kernel.record(script, with(vectors, x), weights);
            }
        }

        private double[][] with(double[][] vectors, double[] x) {
            // Copying references in bulk calls into the garbage collector.
            for (int vector = 0; vector < all.length - 1; vector++) {
                all[vector] = vectors[vector];
            }
            all[all.length - 1] = x;
            return all;
        }
    }

    private final class Inverses implements Factors {
        private final double[][][] tables = new double[subsystems.size()][][];
        private final int[][] singular = new int[on.lanes()][subsystems.size()];
        private final Copy[][] copies = subsystems.stream()
                .map(each -> each.copies().toArray(Copy[]::new))
                .toArray(Copy[][]::new);
        private final boolean large = subsystems.stream().anyMatch(subsystem -> subsystem.size() > MOST_UNROLLED);
        private PlaneKernel.Compiled @Nullable [] solver;

        Inverses() {
            for (int index = 0; index < tables.length; index++) {
                tables[index] = new double
                        [subsystems.get(index).size() * subsystems.get(index).size()][];
                Arrays.setAll(tables[index], entry -> PlaneKernel.newTable(on));
            }
        }

        @Override
        public void factor(double[] a, double[] b) {
            for (int lane = 0; lane < singular.length; lane++) {
                for (int index = 0; index < tables.length; index++) {
                    singular[lane][index] = subsystems.get(index).invert(a[lane], b[lane], lane, tables[index]);
                }
            }
        }

        private List<Result> emitSolve(PlaneKernel kernel, int index, Copy copy, int[] rows, Set<Integer> idle) {
            List<Result> results = new ArrayList<>();
            int n = subsystems.get(index).size();
            for (int column = 0; column < copy.columns().size(); column++) {
                int sum = PlaneKernel.NOTHING;
                for (int row = 0; row < rows.length; row++) {
                    if (rows[row] != PlaneKernel.NOTHING) {
                        sum = kernel.addProduct(sum, kernel.table(tables[index][column * n + row]), rows[row]);
                    }
                }
                if (!idle.contains(copy.columns().get(column).plane().index())) {
                    results.add(new Result(copy.columns().get(column), sum));
                }
            }
            return results;
        }

        private void multiply(int index, Copy copy, double[] rows, double[] x) {
            int n = subsystems.get(index).size();
            int length = tables[index][0].length - Layout.START;
            for (int column = 0; column < copy.columns().size(); column++) {
                int to = copy.columns().get(column).plane().place();
                Arrays.fill(x, to, to + length, 0);
                for (int row = 0; row < copy.rows().size(); row++) {
                    double[] table = tables[index][column * n + row];
                    int from = copy.rows().get(row).plane().place();
                    double sign = copy.rows().get(row).sign()
                            * copy.columns().get(column).sign();
                    for (int at = 0; at < length; at++) {
                        x[to + at] += sign * table[Layout.START + at] * rows[from + at];
                    }
                }
            }
        }

        @Override
        public void solve(double[] rows, double[] x) {
            if (large) {
                for (int index = 0; index < tables.length; index++) {
                    for (Copy copy : copies[index]) {
                        multiply(index, copy, rows, x);
                    }
                }
                return;
            } else if (solver == null) {
                solver = compile(
                        1,
                        (kernel, index, copy) ->
                                emitSolve(kernel, index, copy, load(kernel, copy.rows(), 0), Set.of()));
            }
            pair[0] = rows;
            pair[1] = x;
            run(solver, pair, NO_UNIFORMS);
        }

        @Override
        public Optional<LinearStage> fuse(LinearStage.Shape shape) {
            if (large) {
                return Optional.empty();
            }
            PlaneKernel.Compiled[] kernels = compile(shape.size(), (kernel, index, copy) -> {
                DiagonalSubsystem subsystem = subsystems.get(index);
                int[] states = nothing(copy.columns().size());
                for (int vector = 0; vector < shape.states(); vector++) {
                    addWeighted(kernel, states, vector, load(kernel, copy.columns(), vector));
                }
                int[] rows = nothing(copy.rows().size());
                subsystem.emitProduct(kernel, false, states, rows);
                if (shape.stiff()) {
                    int[] stiff = nothing(rows.length);
                    int[] state = load(kernel, copy.columns(), shape.states());
                    Arrays.setAll(
                            state,
                            column -> shape.idle()
                                            .contains(copy.columns()
                                                    .get(column)
                                                    .plane()
                                                    .index())
                                    ? PlaneKernel.NOTHING
                                    : state[column]);
                    subsystem.emitProduct(kernel, true, state, stiff);
                    Arrays.setAll(stiff, row -> rows[row] == PlaneKernel.NOTHING ? PlaneKernel.NOTHING : stiff[row]);
                    addWeighted(kernel, rows, shape.states(), stiff);
                }
                for (int vector = shape.firstForcing(); vector < shape.size(); vector++) {
                    int[] forcing = load(kernel, copy.rows(), vector);
                    for (int row = 0; row < forcing.length; row++) {
                        forcing[row] = shape.unforced()
                                        .contains(copy.rows().get(row).plane().index())
                                ? PlaneKernel.NOTHING
                                : forcing[row];
                    }
                    addWeighted(kernel, rows, vector, forcing);
                }
                return emitSolve(kernel, index, copy, rows, shape.idle());
            });
            return Optional.of(new FusedStage(kernels, new double[shape.size() + 1][]));
        }

        @Override
        public Optional<Defect> defect(int lane) {
            for (int term = 0; term < terms.size(); term++) {
                if (!Double.isFinite(coefficients.number(term, lane))) {
                    return Optional.of(new Defect(Defect.Kind.NOT_FINITE, ""));
                }
            }
            for (int index = 0; index < tables.length; index++) {
                if (singular[lane][index] >= 0) {
                    String where = subsystems
                            .get(index)
                            .subsystem()
                            .describe(on, on.domain().all(), singular[lane][index]);
                    return Optional.of(new Defect(Defect.Kind.SINGULAR, where));
                }
            }
            return Optional.empty();
        }
    }
}
