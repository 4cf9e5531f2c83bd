package dev.lobatto.discrete.diagonal;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.diagonal.DiagonalSubsystem.Copy;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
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

    private final Discretization on;
    private final GridProgram coefficients;
    private final List<PlacedTerm> terms;
    private final List<DiagonalSubsystem> subsystems;
    private final double[][] pair = new double[2][];
    private final @Nullable CopyKernels[] products = new CopyKernels[2];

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
        CopyKernels product = products[which];
        if (product == null) {
            product = new CopyKernels(
                    on,
                    subsystems,
                    1,
                    /* toRows= */ true,
                    (planes, index) -> {
                        int[] sums = planes.load(1, true);
                        subsystems.get(index).emitProduct(planes.kernel(), which == 1, planes.load(0, false), sums);
                        return sums;
                    });
            products[which] = product;
        }
        pair[0] = x;
        pair[1] = y;
        product.run(pair, NO_UNIFORMS);
    }

    /** Replaces the values of the planes that belong to some variables or blocks. */
    private static int[] without(int[] values, List<Subsystem.Plane> planes, Set<Integer> indices, int replacement) {
        for (int i = 0; i < values.length; i++) {
            values[i] = indices.contains(planes.get(i).index()) ? replacement : values[i];
        }
        return values;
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
    private record FusedStage(CopyKernels kernels, double[][] all) implements LinearStage {
        @Override
        public void solve(double[][] vectors, double[] weights, double[] x) {
            kernels.run(with(vectors, x), weights);
        }

        @Override
        public void record(Script script, double[][] vectors, double[] weights, double[] x) {
            kernels.record(script, with(vectors, x), weights);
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
        private @Nullable CopyKernels solver;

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

        private int[] emitSolve(PlaneKernel kernel, int index, int[] rows) {
            int n = subsystems.get(index).size();
            int[] sums = nothing(subsystems.get(index).subsystem().columns().size());
            for (int column = 0; column < sums.length; column++) {
                for (int row = 0; row < rows.length; row++) {
                    if (rows[row] != PlaneKernel.NOTHING) {
                        sums[column] = kernel.addProduct(
                                sums[column], kernel.table(tables[index][column * n + row]), rows[row]);
                    }
                }
            }
            return sums;
        }

        /** With a multiplier idle and its constraint unforced, what is read of the inverse is the projected solve alone. */
        private int[] emitStage(CopyKernels.Planes planes, int index, LinearStage.Shape shape) {
            PlaneKernel kernel = planes.kernel();
            DiagonalSubsystem subsystem = subsystems.get(index);
            List<Subsystem.Plane> columns = subsystem.subsystem().columns();
            List<Subsystem.Plane> blocks = subsystem.subsystem().rows();
            int[] states = nothing(columns.size());
            for (int vector = 0; vector < shape.states(); vector++) {
                addWeighted(kernel, states, vector, planes.load(vector, false));
            }
            int[] rows = nothing(blocks.size());
            subsystem.emitProduct(kernel, false, states, rows);
            if (shape.stiff()) {
                int[] stiff = nothing(rows.length);
                int[] state = without(planes.load(shape.states(), false), columns, shape.idle(), PlaneKernel.NOTHING);
                subsystem.emitProduct(kernel, true, state, stiff);
                Arrays.setAll(stiff, row -> rows[row] == PlaneKernel.NOTHING ? PlaneKernel.NOTHING : stiff[row]);
                addWeighted(kernel, rows, shape.states(), stiff);
            }
            for (int vector = shape.firstForcing(); vector < shape.size(); vector++) {
                addWeighted(
                        kernel,
                        rows,
                        vector,
                        without(planes.load(vector, true), blocks, shape.unforced(), PlaneKernel.NOTHING));
            }
            return without(emitSolve(kernel, index, rows), columns, shape.idle(), CopyKernels.UNWANTED);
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
                solver = new CopyKernels(
                        on,
                        subsystems,
                        1,
                        /* toRows= */ false,
                        (planes, index) -> emitSolve(planes.kernel(), index, planes.load(0, true)));
            }
            pair[0] = rows;
            pair[1] = x;
            solver.run(pair, NO_UNIFORMS);
        }

        @Override
        public Optional<LinearStage> fuse(LinearStage.Shape shape) {
            if (large) {
                return Optional.empty();
            }
            CopyKernels kernels = new CopyKernels(
                    on,
                    subsystems,
                    shape.size(),
                    /* toRows= */ false,
                    (planes, index) -> emitStage(planes, index, shape));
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
