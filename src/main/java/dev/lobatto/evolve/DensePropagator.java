package dev.lobatto.evolve;

import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.numerics.Memory;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Partition;
import dev.lobatto.tensor.Dense;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The propagator where modes couple, in one lane: a dense matrix for each set of coefficients that the linear rate ties
 * together. Between walls those are the coefficients of one periodic mode at most. Sets with equal matrices share them.
 *
 * <p>The functions of the last few steps are kept. Those of twice a step take one more doubling, which is a twentieth of the
 * work and gives the same bits as starting afresh.
 */
final class DensePropagator implements Propagator {
    /** A step, its half, and their neighbours, among which an adaptive run moves. */
    private static final int KEPT_STEPS = 4;

    /** The functions of one step, as [kind][column][row]. */
    private static final class Functions {
        double step = Double.NaN;
        double[][][] columns = {};
    }

    private final Rates rates;
    private final Layout layout;

    /** The places of each periodic mode, or all of them if the rate ties those together. */
    private final List<int[]> modes;

    private Tied[] sets = {};

    /** Plans the matrices, or refuses a system that is too large for them, for the given reason. */
    DensePropagator(SplitSystem system, String refusal) {
        layout = system.on().layout();
        Domain domain = system.on().domain();
        int apart = system.splitting().isModal()
                ? domain.all() & ~system.on().structure().model().axesWith(AxisTraits::couplesModes)
                : 0;
        Map<Integer, List<Integer>> byMode = new LinkedHashMap<>();
        for (int place : layout.aliveColumns()) {
            int mode = 0;
            for (int axis = 0; axis < domain.dimension(); axis++) {
                mode = mode * domain.axis(axis).modes() + (Domain.holds(apart, axis) ? layout.mode(axis, place) : 0);
            }
            byMode.computeIfAbsent(mode, _ -> new ArrayList<>()).add(place);
        }
        modes = byMode.values().stream()
                .map(places -> places.stream().mapToInt(Integer::intValue).toArray())
                .toList();
        int order = layout.count() / domain.size(apart);
        if (!DenseWork.EXPONENTIAL.isAffordable(order, domain.modes(apart))) {
            throw new InvalidInputException("time.scheme", refusal + " an implicit scheme such as ars443");
        }
        this.rates = system.rates();
    }

    /** Returns whether a stepper works with such a propagator, and so pays for each new length of step. */
    static boolean serves(TimeScheme stepper, SplitSystem system) {
        boolean exponential = stepper instanceof ExponentialRungeKutta
                || (stepper instanceof StrangSplitting && !KroneckerPropagator.suits(system));
        return exponential && !Propagator.isModal(system);
    }

    @Override
    public void restart() {
        List<Tied> found = new ArrayList<>();
        double[][] matrices = probe();
        for (int mode = 0; mode < matrices.length; mode++) {
            split(modes.get(mode), matrices[mode], found);
        }
        // A set has its matrix, the work arrays of the functions, and six functions of each step.
        double squares = found.stream().mapToDouble(set -> set.matrix.length).sum();
        Memory.require((16.0 + 6 * KEPT_STEPS) * Double.BYTES * squares, "the exponential of the linear part");
        sets = found.toArray(Tied[]::new);
    }

    /** Returns the row-major matrix of each mode, found by applying the rate to one coefficient of every mode at a time. */
    private double[][] probe() {
        double[][] matrices = modes.stream()
                .map(places -> new double[places.length * places.length])
                .toArray(double[][]::new);
        double[] unit = layout.newVector();
        double[] response = layout.newVector();
        int most = modes.stream().mapToInt(places -> places.length).max().orElse(0);
        for (int column = 0; column < most; column++) {
            Arrays.fill(unit, 0);
            for (int[] places : modes) {
                if (column < places.length) {
                    unit[places[column]] = 1;
                }
            }
            rates.linear(unit, response);
            for (int mode = 0; mode < matrices.length; mode++) {
                int[] places = modes.get(mode);
                for (int row = 0; row < places.length && column < places.length; row++) {
                    matrices[mode][row * places.length + column] = response[places[row]];
                }
            }
        }
        return matrices;
    }

    private static void split(int[] places, double[] matrix, List<Tied> found) {
        int n = places.length;
        Partition tied = new Partition(n);
        for (int at = 0; at < matrix.length; at++) {
            if (matrix[at] != 0) {
                tied.join(at / n, at % n);
            }
        }
        for (int root : IntStream.range(0, n).map(tied::find).distinct().toArray()) {
            int[] own = IntStream.range(0, n).filter(i -> tied.find(i) == root).toArray();
            double[] block = Dense.of(own.length, own.length, (i, j) -> matrix[own[i] * n + own[j]])
                    .entries();
            Tied set = found.stream()
                    .filter(other -> Arrays.equals(other.matrix, block))
                    .findFirst()
                    .orElse(null);
            if (set == null) {
                set = new Tied(block, own.length);
                found.add(set);
            }
            set.copies.add(Arrays.stream(own).map(i -> places[i]).toArray());
        }
    }

    @Override
    public void setStep(double[] step) {
        for (Tied set : sets) {
            set.setStep(step[0]);
        }
    }

    @Override
    public Sum sum(int count, List<Part> parts) {
        Part[] all = parts.toArray(Part[]::new);
        return (vectors, result) -> {
            Arrays.fill(result, 0);
            for (Tied set : sets) {
                for (Part part : all) {
                    for (int copy = 0; copy < set.copies.size(); copy++) {
                        set.add(part, set.copies.get(copy), vectors, result);
                    }
                }
            }
        };
    }

    /** One matrix, and the places of each set of coefficients that has it. */
    private static final class Tied {
        final double[] matrix;
        final List<int[]> copies = new ArrayList<>();
        private final int n;
        private final double norm;
        private final double[] sum;

        /** The one in use comes first, and the one unused for longest last. */
        private final Functions[] kept = new Functions[KEPT_STEPS];

        private @Nullable PhiFunctions phi;

        /** The step from which the functions can go on doubling, or NaN. */
        private double reached = Double.NaN;

        Tied(double[] matrix, int n) {
            this.matrix = matrix;
            this.n = n;
            norm = PhiFunctions.norm(matrix, n);
            sum = new double[n];
            Arrays.setAll(kept, _ -> new Functions());
        }

        void setStep(double step) {
            int index = 0;
            while (index < kept.length - 1 && kept[index].step != step) {
                index++;
            }
            Functions functions = kept[index];
            System.arraycopy(kept, 0, kept, 1, index);
            kept[0] = functions;
            if (functions.step != step) {
                functions.step = step;
                store(compute(step), functions);
            }
        }

        private double[][] compute(double step) {
            phi = phi == null ? new PhiFunctions(n) : phi;
            int doublings = Math.getExponent(step) - Math.getExponent(reached);
            boolean goesOn = doublings > 0 && Math.scalb(reached, doublings) == step;
            for (int left = doublings - 1; goesOn && left > 0; left--) {
                phi.doubleTo(Math.scalb(step, -left));
            }
            // A step that is small beside the matrix is halved all the same, so it is on no other's way.
            reached = PhiFunctions.halvings(step * norm) > 0 ? step : Double.NaN;
            return goesOn ? phi.doubleTo(step) : phi.compute(matrix, step);
        }

        private void store(double[][] rowMajor, Functions functions) {
            if (functions.columns.length == 0) {
                functions.columns = new double[rowMajor.length][n][n];
            }
            for (int kind = 0; kind < rowMajor.length; kind++) {
                for (int column = 0; column < n; column++) {
                    double[] entries = functions.columns[kind][column];
                    for (int row = 0; row < n; row++) {
                        entries[row] = rowMajor[kind][row * n + column];
                    }
                }
            }
        }

        @SuppressWarnings("EnumOrdinal")
        void add(Part part, int[] places, double[][] vectors, double[] result) {
            double[][] columns = kept[0].columns[part.function().ordinal()];
            double[] weights = part.weights();
            Arrays.fill(sum, 0);
            for (int column = 0; column < n; column++) {
                double combined = 0;
                for (int vector = 0; vector < weights.length; vector++) {
                    combined += weights[vector] == 0 ? 0 : weights[vector] * vectors[vector][places[column]];
                }
                Vectors.addMultiple(n, combined, columns[column], sum);
            }
            for (int row = 0; row < n; row++) {
                result[places[row]] += sum[row];
            }
        }
    }
}
