package dev.lobatto.discrete.diagonal;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A pencil that is a small matrix for each mode. Products, solves and whole stages are generated kernels. */
final class DiagonalPencil implements Pencil {
    private static final double[] NO_UNIFORMS = {};

    /** A larger inverse is applied by loops, since a kernel would have an operation for each of its entries. */
    private static final int MOST_UNROLLED = 32;

    private final Discretization on;
    private final GridProgram coefficients;
    private final List<PlacedTerm> terms;
    private final List<DiagonalSubsystem> subsystems = new ArrayList<>();
    private final double[][] pair = new double[2][];
    private final PlaneKernel.Compiled[][] products = new PlaneKernel.Compiled[2][0];

    DiagonalPencil(Discretization on, List<PlacedTerm> terms) {
        this.on = on;
        this.terms = terms;
        this.coefficients = GridProgram.ofNumbers(
                on, terms.stream().map(placed -> placed.term().coefficient()).toList(), GridProgram.FROZEN);
        for (Subsystem subsystem : Subsystem.find(on, terms)) {
            subsystems.add(new DiagonalSubsystem(on, subsystem, terms));
        }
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
            products[which] = compile((kernel, index, copy) -> {
                int[] sums = load(kernel, copy.rows(), 1);
                subsystems.get(index).emitProduct(kernel, which == 1, load(kernel, copy.columns(), 0), sums);
                for (int row = 0; row < sums.length; row++) {
                    kernel.store(1, copy.rows().get(row).place(), sums[row]);
                }
            });
        }
        pair[0] = x;
        pair[1] = y;
        run(products[which], pair, NO_UNIFORMS);
    }

    /** Describes the work on one copy of a subsystem. */
    private interface Description {
        void emit(PlaneKernel kernel, int index, Subsystem copy);
    }

    /** One kernel for each subsystem with its twins, so that they read their tables once. */
    private PlaneKernel.Compiled[] compile(Description description) {
        PlaneKernel.Compiled[] kernels = new PlaneKernel.Compiled[subsystems.size()];
        for (int index = 0; index < kernels.length; index++) {
            PlaneKernel kernel = new PlaneKernel(on);
            for (Subsystem copy : subsystems.get(index).subsystem().copies()) {
                description.emit(kernel, index, copy);
            }
            kernels[index] = kernel.finish();
        }
        return kernels;
    }

    private static void run(PlaneKernel.Compiled[] kernels, double[][] vectors, double[] uniforms) {
        for (PlaneKernel.Compiled kernel : kernels) {
            kernel.run(vectors, uniforms);
        }
    }

    private static int[] load(PlaneKernel kernel, List<Subsystem.Plane> planes, int vector) {
        return planes.stream()
                .mapToInt(plane -> kernel.load(vector, plane.place()))
                .toArray();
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
        private final Subsystem[][] copies = subsystems.stream()
                .map(each -> each.subsystem().copies().toArray(Subsystem[]::new))
                .toArray(Subsystem[][]::new);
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

        private void emitSolve(PlaneKernel kernel, int index, Subsystem copy, int[] rows, int result) {
            int n = subsystems.get(index).size();
            for (int column = 0; column < copy.columns().size(); column++) {
                int sum = PlaneKernel.NOTHING;
                for (int row = 0; row < rows.length; row++) {
                    if (rows[row] != PlaneKernel.NOTHING) {
                        sum = kernel.addProduct(sum, kernel.table(tables[index][column * n + row]), rows[row]);
                    }
                }
                kernel.store(result, copy.columns().get(column).place(), sum);
            }
        }

        private void multiply(int index, Subsystem copy, double[] rows, double[] x) {
            int n = subsystems.get(index).size();
            int length = tables[index][0].length - Layout.START;
            for (int column = 0; column < copy.columns().size(); column++) {
                int to = copy.columns().get(column).place();
                Arrays.fill(x, to, to + length, 0);
                for (int row = 0; row < copy.rows().size(); row++) {
                    double[] table = tables[index][column * n + row];
                    int from = copy.rows().get(row).place();
                    for (int at = 0; at < length; at++) {
                        x[to + at] += table[Layout.START + at] * rows[from + at];
                    }
                }
            }
        }

        @Override
        public void solve(double[] rows, double[] x) {
            if (large) {
                for (int index = 0; index < tables.length; index++) {
                    for (Subsystem copy : copies[index]) {
                        multiply(index, copy, rows, x);
                    }
                }
                return;
            } else if (solver == null) {
                solver = compile(
                        (kernel, index, copy) -> emitSolve(kernel, index, copy, load(kernel, copy.rows(), 0), 1));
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
            PlaneKernel.Compiled[] kernels = compile((kernel, index, copy) -> {
                DiagonalSubsystem subsystem = subsystems.get(index);
                int[] states = nothing(copy.columns().size());
                for (int vector = 0; vector < shape.states(); vector++) {
                    addWeighted(kernel, states, vector, load(kernel, copy.columns(), vector));
                }
                int[] rows = nothing(copy.rows().size());
                subsystem.emitProduct(kernel, false, states, rows);
                if (shape.stiff()) {
                    int[] stiff = nothing(rows.length);
                    subsystem.emitProduct(kernel, true, load(kernel, copy.columns(), shape.states()), stiff);
                    Arrays.setAll(stiff, row -> rows[row] == PlaneKernel.NOTHING ? PlaneKernel.NOTHING : stiff[row]);
                    addWeighted(kernel, rows, shape.states(), stiff);
                }
                for (int vector = shape.firstForcing(); vector < shape.size(); vector++) {
                    addWeighted(kernel, rows, vector, load(kernel, copy.rows(), vector));
                }
                emitSolve(kernel, index, copy, rows, shape.size());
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
