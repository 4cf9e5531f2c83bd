package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import java.util.Optional;

/** Solves stages: M x + g (L x + S(x, t) - G(t)) = M (sum of w x_j) + w (L + S)(x_j) + (sum of w F_j). */
interface ImplicitPart {
    /** Takes in the current parameters. */
    void freeze();

    /** Makes every solver start afresh, forgetting what its iterations have taught it. */
    void refresh();

    /** Returns a solver with its own factorization. */
    Solver newSolver();

    String describe();

    /** The stages that share one value of g. */
    interface Solver {
        /** Sets g in each lane, and factors if it or the parameters have changed. */
        void setWeight(double[] g);

        Stage stage(LinearStage.Shape shape);

        /** See {@link Factors#lagPressure}. */
        default void lagPressure(double[] state) {}

        /** Returns what is wrong with the last factorization or solve. */
        Optional<Factors.Defect> defect(int lane);
    }

    /** One stage with its operands, which the caller fills in before each solve. */
    abstract class Stage {
        /** The states, the state of the stiff term and the forcings, in the order of the shape. */
        final double[][] vectors;

        /** Their weights, as [vector][lane]. */
        final double[] weights;

        /** Reserves room for the operands of a shape, and for one more. */
        Stage(LinearStage.Shape shape, int lanes) {
            vectors = new double[shape.size() + 1][];
            weights = new double[vectors.length * lanes];
        }

        /**
         * Solves for x, which may be one of the states; it is not finite if there is no solution.
         *
         * @param stiffTime the time of the state of the stiff term
         */
        abstract void solve(double[] time, double[] stiffTime, double[] x);

        /** Appends a solve with the vectors that are filled in now. */
        void record(Script script, double[] time, double[] stiffTime, double[] x) {
            double[][] settled = vectors.clone();
            script.add(() -> {
                System.arraycopy(settled, 0, vectors, 0, settled.length);
                solve(time, stiffTime, x);
            });
        }
    }
}
