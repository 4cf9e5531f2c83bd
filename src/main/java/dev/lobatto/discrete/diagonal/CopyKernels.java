package dev.lobatto.discrete.diagonal;

import dev.lobatto.codegen.KernelBuilder;
import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.diagonal.DiagonalSubsystem.Copy;
import dev.lobatto.discrete.diagonal.DiagonalSubsystem.Signed;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.PlaneKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One piece of work on every copy of some subsystems, arranged so that the tables come from memory once. Copies that fit
 * into one loop share it. Otherwise one short loop takes each copy in turn, with its signs as uniforms, on a stretch of
 * modes whose tables stay in cache; that is also far less code to compile.
 */
final class CopyKernels {
    /** Stands for a result that is not stored. */
    static final int UNWANTED = -2;

    /** The operations that one generated loop can hold. */
    private static final int LONGEST_LOOP = 160;

    /** The places in a stretch, for each thread: 32 kB of each table. */
    private static final int STRETCH = 4096;

    /** The planes of one copy, as those of its subsystem. */
    interface Planes {
        PlaneKernel kernel();

        /** Returns the rows or the columns that lie in a vector. */
        int[] load(int vector, boolean rows);
    }

    /** Describes the work on one copy of the subsystem with an index, and returns the value of each result. */
    interface Description {
        int[] emit(Planes planes, int index);
    }

    /** A kernel with its own uniforms, or with none if it takes the weights as they are. */
    private record Run(PlaneKernel.Compiled kernel, double[] uniforms) {}

    private final Discretization on;
    private final Description description;
    private final int target;
    private final boolean toRows;
    private final List<double[]> signed = new ArrayList<>();
    private final Run[] runs;

    /**
     * Compiles the work. Each vector before the target has a weight.
     *
     * @param target the vector that takes the results
     * @param toRows whether those are rows, and not columns
     */
    CopyKernels(
            Discretization on,
            List<DiagonalSubsystem> subsystems,
            int target,
            boolean toRows,
            Description description) {
        this.on = on;
        this.description = description;
        this.target = target;
        this.toRows = toRows;
        List<Run> planned = new ArrayList<>();
        for (int index = 0; index < subsystems.size(); index++) {
            List<Copy> copies = subsystems.get(index).copies();
            int operations = operations(index, copies.getFirst());
            if (copies.size() > 1 && operations * copies.size() > LONGEST_LOOP) {
                planInTurn(index, copies, planned);
            } else if (operations > 0) {
                planned.add(new Run(together(index, copies), new double[0]));
            }
        }
        runs = planned.toArray(Run[]::new);
    }

    private static List<Signed> planes(Copy copy, boolean rows) {
        return rows ? copy.rows() : copy.columns();
    }

    private record Fixed(PlaneKernel kernel, Copy copy) implements Planes {
        @Override
        public int[] load(int vector, boolean rows) {
            List<Signed> planes = planes(copy, rows);
            int[] values = new int[planes.size()];
            for (int i = 0; i < values.length; i++) {
                values[i] = sign(
                        planes.get(i), kernel.load(vector, planes.get(i).plane().place()));
            }
            return values;
        }

        int sign(Signed plane, int value) {
            return plane.sign() > 0 || value == PlaneKernel.NOTHING
                    ? value
                    : kernel.builder().negate(value);
        }
    }

    private int operations(int index, Copy copy) {
        Fixed trial = new Fixed(new PlaneKernel(on), copy);
        KernelBuilder builder = trial.kernel.builder();
        int slot = 0;
        for (int value : description.emit(trial, index)) {
            if (value != UNWANTED) {
                builder.store(slot++, value == PlaneKernel.NOTHING ? builder.constant(0) : value);
            }
        }
        return builder.inlineSize();
    }

    private PlaneKernel.Compiled together(int index, List<Copy> copies) {
        PlaneKernel kernel = new PlaneKernel(on);
        for (Copy copy : copies) {
            Fixed planes = new Fixed(kernel, copy);
            int[] values = description.emit(planes, index);
            for (int i = 0; i < values.length; i++) {
                Signed plane = planes(copy, toRows).get(i);
                if (values[i] != UNWANTED) {
                    kernel.store(target, plane.plane().place(), planes.sign(plane, values[i]));
                }
            }
        }
        return kernel.finish();
    }

    /** Any copy. The kernel is told that each plane of each vector is a vector of its own; columns are counted first. */
    private record Movable(PlaneKernel kernel, int columns, int count, int firstSign) implements Planes {
        @Override
        public int[] load(int vector, boolean rows) {
            int[] values = new int[rows ? count - columns : columns];
            for (int i = 0; i < values.length; i++) {
                values[i] = sign(position(i, rows), kernel.load(vector * count + position(i, rows), Layout.START));
            }
            return values;
        }

        int position(int plane, boolean rows) {
            return rows ? columns + plane : plane;
        }

        int sign(int position, int value) {
            KernelBuilder builder = kernel.builder();
            return position == 0 || value == PlaneKernel.NOTHING
                    ? value
                    : builder.multiply(builder.uniform(firstSign + position), value);
        }
    }

    private void planInTurn(int index, List<Copy> copies, List<Run> planned) {
        int columns = copies.getFirst().columns().size();
        int count = columns + copies.getFirst().rows().size();
        Movable planes = new Movable(new PlaneKernel(on), columns, count, target);
        int[] values = description.emit(planes, index);
        for (int i = 0; i < values.length; i++) {
            int position = planes.position(i, toRows);
            if (values[i] != UNWANTED) {
                planes.kernel.store(target * count + position, Layout.START, planes.sign(position, values[i]));
            }
        }
        PlaneKernel.Compiled any = planes.kernel.finish();
        int lanes = on.lanes();
        List<List<Signed>> positions = new ArrayList<>();
        int firstUniforms = signed.size();
        for (Copy copy : copies) {
            List<Signed> all = new ArrayList<>(copy.columns());
            all.addAll(copy.rows());
            positions.add(all);
            signed.add(new double[(target + count) * lanes]);
            for (int at = 0; at < count; at++) {
                Arrays.fill(
                        signed.getLast(),
                        (target + at) * lanes,
                        (target + at + 1) * lanes,
                        all.get(at).sign());
            }
        }
        int stretch = STRETCH * on.crew().size();
        for (int first = 0; first < any.count(); first += stretch) {
            for (int copy = 0; copy < copies.size(); copy++) {
                PlaneKernel.Compiled moved =
                        moved(any, positions.get(copy), first, Math.min(stretch, any.count() - first));
                planned.add(new Run(moved, signed.get(firstUniforms + copy)));
            }
        }
    }

    private static PlaneKernel.Compiled moved(PlaneKernel.Compiled any, List<Signed> planes, int first, int count) {
        int[] vectors = any.vectors().clone();
        int[] offsets = any.offsets().clone();
        for (int slot = 0; slot < vectors.length; slot++) {
            offsets[slot] += first;
            if (vectors[slot] >= 0) {
                offsets[slot] +=
                        planes.get(vectors[slot] % planes.size()).plane().place() - Layout.START;
                vectors[slot] /= planes.size();
            }
        }
        return new PlaneKernel.Compiled(any.kernel(), any.arrays(), vectors, offsets, count);
    }

    private void spread(double[] weights) {
        for (int copy = 0; copy < signed.size(); copy++) {
            System.arraycopy(weights, 0, signed.get(copy), 0, Math.min(weights.length, target * on.lanes()));
        }
    }

    /** Does the work on some vectors. Allocates nothing. */
    void run(double[][] vectors, double[] weights) {
        spread(weights);
        for (Run run : runs) {
            run.kernel.run(vectors, run.uniforms.length == 0 ? weights : run.uniforms);
        }
    }

    /** Appends the work on these vectors, with the weights as they will be. */
    void record(Script script, double[][] vectors, double[] weights) {
        if (!signed.isEmpty()) {
            script.prepare(() -> spread(weights));
        }
        for (Run run : runs) {
            run.kernel.record(script, vectors, run.uniforms.length == 0 ? weights : run.uniforms);
        }
    }
}
