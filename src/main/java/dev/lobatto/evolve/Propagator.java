package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.numerics.DenseWork;
import java.util.List;

/** The {@link PhiFunctions} of the linear part of the rate, applied to vectors. */
interface Propagator {
    /** One function, applied to a combination of vectors with fixed weights. */
    record Part(PhiFunctions.Kind function, double... weights) {}

    /** A sum of parts. The result must not be one of the vectors. */
    interface Sum {
        void apply(double[][] vectors, double[] result);

        /** Appends the sum of these vectors, whose list must stay as it is. It holds until the {@link Propagator#version} changes. */
        default void record(Script script, double[][] vectors, double[] result) {
            script.add(() -> apply(vectors, result));
        }
    }

    /** Returns whether the linear part leaves each mode to itself. */
    static boolean isModal(SplitSystem system) {
        return system.isDiagonal() && system.splitting().isModal();
    }

    /** Returns the propagator that suits the structure. */
    static Propagator of(SplitSystem system) {
        return isModal(system)
                ? new ModalPropagator(system)
                : new DensePropagator(
                        system,
                        "where walls or coefficients couple the modes, an exponential scheme needs dense matrices, which are limited"
                                + " to " + DenseWork.EXPONENTIAL.largestAffordable(1)
                                + " coefficients, or to fewer for each of many periodic modes; choose");
    }

    /** Finds the matrix at the current parameters, before a run. */
    void restart();

    /** Returns a number that changes when a restart gives the sums other kernels or tables. */
    default int version() {
        return 0;
    }

    /** Sets the step of each lane; only what has changed is computed. */
    void setStep(double[] step);

    /** Plans a sum over so many vectors. */
    Sum sum(int vectors, List<Part> parts);
}
