package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.structure.Gauge;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The unit in which an iteration measures each part of its solution: each variable, and the defect of each free constant. A
 * unit is the size of that part in the preconditioned right-hand side, or a share of its response to the other parts if that
 * is more. So a large field does not end the iteration for a small one, and the rounding in a field that is truly zero is
 * not chased.
 *
 * <p>The response is that of M^-1 F A, where F multiplies each equation by another number to keep terms from cancelling.
 */
final class ErrorWeights {
    /** Parts whose sizes are within this ratio can share a unit. */
    private static final double ALIKE = 1e3;

    /** The share of a response that is the least unit: rounding in the response then stays below any tolerance. */
    private static final double SHARE_OF_RESPONSE = 1e-2;

    private final Discretization on;
    private final Layout layout;
    private final LinearOperator operator;
    private final LinearOperator preconditioner;
    private final List<Gauge> gauges;

    /** The first place of each part, and then the end. */
    private final int[] starts;

    private final double[] units;
    private double[][] responses = {};
    private double[][] work = {};
    private int[][] rowsOfDefect = {};
    private boolean probed;
    private double defectWeight;

    ErrorWeights(Discretization on, LinearOperator operator, LinearOperator preconditioner) {
        this.on = on;
        this.layout = on.layout();
        this.operator = operator;
        this.preconditioner = preconditioner;
        gauges = on.structure().gauges();
        starts = IntStream.concat(
                        IntStream.rangeClosed(0, on.structure().variables().size())
                                .map(layout::offset),
                        gauges.stream().mapToInt(gauge -> layout.offset(gauge.variable()) + 1))
                .sorted()
                .distinct()
                .toArray();
        units = new double[starts.length - 1];
    }

    /** Notes that the operator has changed, and holds the defects with a weight. */
    void forget(double weight) {
        probed = false;
        defectWeight = Math.abs(weight);
    }

    int partAt(int place) {
        int found = Arrays.binarySearch(starts, place);
        return found < 0 ? -found - 2 : found;
    }

    /** Returns the largest response of a part to itself. */
    double amplification() {
        probe();
        return IntStream.range(0, units.length)
                .mapToDouble(part -> responses[part][part])
                .max()
                .orElseThrow();
    }

    /** Chooses the units for a preconditioned right-hand side. */
    void fit(double[] target) {
        double least = Double.POSITIVE_INFINITY;
        double most = 0;
        for (int part = 0; part < units.length; part++) {
            units[part] = largest(part, target);
            least = Math.min(least, units[part]);
            most = Math.max(most, units[part]);
        }
        if (most == 0 || (gauges.isEmpty() && most <= ALIKE * least)) {
            Arrays.fill(units, 1);
            return;
        }
        probe();
        for (int round = 1; round < units.length; round++) {
            for (int part = 0; part < units.length; part++) {
                for (int other = 0; other < units.length; other++) {
                    double driven = SHARE_OF_RESPONSE * responses[part][other] * units[other];
                    units[part] = other != part && driven > units[part] ? driven : units[part];
                }
            }
        }
        for (int part = 0; part < units.length; part++) {
            units[part] = Math.scalb(1.0, Math.getExponent(units[part] > 0 ? units[part] : most));
        }
    }

    /**
     * Raises the units that are too small for the rounding in M^-1 A x, which a solver may carry into a field from one that it
     * only drives. That is the difference between the images of x and of a multiple of it. Returns whether any unit was raised.
     */
    boolean allowForRounding(double[] x) {
        if (units.length == 1) {
            return false;
        }
        probe();
        double[] difference = new double[x.length];
        for (double multiple : new double[] {1, -Math.E}) {
            Vectors.scale(x.length, multiple, x, work[1]);
            operator.apply(work[1], work[2]);
            preconditioner.apply(work[2], work[1]);
            layout.addMultiple(1 / Math.abs(multiple), work[1], difference);
        }
        boolean raised = false;
        for (int part = 0; part < units.length; part++) {
            double least = largest(part, difference) / Tolerances.FULL_ACCURACY;
            if (least > ALIKE * units[part]) {
                units[part] = Math.scalb(1.0, Math.getExponent(least));
                raised = true;
            }
        }
        return raised;
    }

    /** Multiplies each part by its unit, or with {@code inverse} divides it. */
    void scale(double[] from, double[] to, boolean inverse) {
        for (int part = 0; part < units.length; part++) {
            double factor = inverse ? 1 / units[part] : units[part];
            for (int at = starts[part]; at < starts[part + 1]; at++) {
                to[at] = factor * from[at];
            }
        }
    }

    private double largest(int part, double[] x) {
        double largest = 0;
        for (int at = starts[part]; at < starts[part + 1]; at++) {
            largest = Math.max(largest, Math.abs(x[at]));
        }
        return largest;
    }

    private void probe() {
        if (work.length == 0) {
            allocate();
        }
        for (int other = 0; other < units.length && !probed; other++) {
            double[] x = work[1];
            double[] rows = work[2];
            Arrays.fill(x, 0);
            System.arraycopy(work[0], starts[other], x, starts[other], starts[other + 1] - starts[other]);
            operator.apply(x, rows);
            for (int part = 0; part < units.length; part++) {
                double factor = 1.5 + Math.sin(part) / 2;
                for (int at = starts[part]; at < starts[part + 1]; at++) {
                    rows[at] *= factor;
                }
            }
            preconditioner.apply(rows, x);
            for (int part = 0; part < units.length; part++) {
                responses[part][other] = largest(part, x);
            }
            // A defect is in the units of its equation, whose terms may cancel in it whatever F is.
            for (int g = 0; g < rowsOfDefect.length; g++) {
                double[] ofDefect = responses[partAt(layout.offset(gauges.get(g).variable()))];
                for (int place : rowsOfDefect[g]) {
                    ofDefect[other] = Math.max(ofDefect[other], Math.abs(rows[place]) / defectWeight);
                }
            }
        }
        probed = true;
    }

    /** Returns a smooth field with no symmetry. */
    static double[] smoothField(Layout layout) {
        double[] field = layout.newVector();
        for (int place : layout.aliveColumns()) {
            double degree = 1.0 + layout.degree(place);
            field[place] = Math.copySign(1 / (degree * degree), Math.sin((double) place * place));
        }
        return field;
    }

    private void allocate() {
        responses = new double[units.length][units.length];
        work = new double[][] {smoothField(layout), layout.newVector(), layout.newVector()};
        rowsOfDefect = gauges.stream()
                .map(gauge -> Arrays.stream(
                                layout.places(on.structure().blocks().get(gauge.equation())))
                        .filter(place -> place >= 0)
                        .toArray())
                .toArray(int[][]::new);
    }
}
