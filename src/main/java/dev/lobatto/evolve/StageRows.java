package dev.lobatto.evolve;

import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Combination;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.linalg.krylov.LinearOperator;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Builds the right-hand side of a stage in separate passes, for solvers that do not fuse it. */
final class StageRows {
    /** The right-hand side of one shape. */
    interface Builder {
        /** Returns the rows, in an array that the next call overwrites. */
        double[] build(double[][] vectors, double[] weights);
    }

    private final Discretization on;
    private final Splitting splitting;
    private final Pencil mass;
    private double[] combined = {};
    private double[] rows = {};

    StageRows(Discretization on, Splitting splitting, Pencil mass) {
        this.on = on;
        this.splitting = splitting;
        this.mass = mass;
    }

    /** Plans a shape; {@code stiff} stores the implicit terms at a state. */
    Builder plan(LinearStage.Shape shape, LinearOperator stiff) {
        if (rows.length == 0) {
            combined = on.layout().newVector();
            rows = on.layout().newVector();
        }
        Combination states = new Combination(on, shape.states(), 0);
        Combination forcings = new Combination(on, shape.size() - shape.states(), shape.states());
        int[] constraints = shape.stiff() ? constraintPlaces() : new int[0];
        double[][] operands = new double[shape.size()][];
        return (vectors, weights) -> {
            System.arraycopy(vectors, 0, operands, 0, operands.length);
            if (shape.stiff()) {
                stiff.apply(vectors[shape.states()], combined);
                for (int place : constraints) {
                    Arrays.fill(combined, place, place + on.lanes(), 0);
                }
                operands[shape.states()] = combined;
            }
            forcings.apply(operands, shape.states(), weights, rows);
            states.apply(operands, 0, weights, combined);
            mass.addFirst(combined, rows);
            return rows;
        };
    }

    private int[] constraintPlaces() {
        return IntStream.range(0, on.structure().blocks().size())
                .filter(splitting::isConstraint)
                .flatMap(block ->
                        Arrays.stream(on.layout().places(on.structure().blocks().get(block))))
                .filter(place -> place >= 0)
                .toArray();
    }
}
