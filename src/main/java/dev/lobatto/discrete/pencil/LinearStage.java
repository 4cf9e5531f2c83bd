package dev.lobatto.discrete.pencil;

import dev.lobatto.codegen.Script;
import java.util.Set;

/**
 * One implicit stage of a time step: x solves (a A + b B) x = A (sum of w v) + w B v + (sum of w v), where the product with B
 * is taken only in rows that A reaches.
 */
public interface LinearStage {
    /**
     * The vectors of a stage, in their order.
     *
     * @param states how many are combined and multiplied by A; at least one
     * @param stiff whether one is multiplied by B
     * @param forcings how many are rows already
     * @param idle the variables that have no effect on the others and are not wanted, which a stage may leave as they are
     * @param unforced the blocks in which every forcing is zero
     */
    record Shape(int states, boolean stiff, int forcings, Set<Integer> idle, Set<Integer> unforced) {
        /** Creates the shape of a stage that solves for every variable. */
        public Shape(int states, boolean stiff, int forcings) {
            this(states, stiff, forcings, Set.of(), Set.of());
        }

        /** Returns the index of the first forcing. */
        public int firstForcing() {
            return states + (stiff ? 1 : 0);
        }

        /** Returns the number of vectors. */
        public int size() {
            return firstForcing() + forcings;
        }
    }

    /** Solves. Weights lie as [vector][lane]; x may be one of the states. Allocates nothing. */
    void solve(double[][] vectors, double[] weights, double[] x);

    /** Appends a solve with these vectors, and with the weights as they will be. */
    default void record(Script script, double[][] vectors, double[] weights, double[] x) {
        script.add(() -> solve(vectors, weights, x));
    }
}
