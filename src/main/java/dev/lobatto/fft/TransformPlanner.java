package dev.lobatto.fft;

import dev.lobatto.fft.kernel.TransformKernel;
import dev.lobatto.plan.InvalidInputException;

/** Chooses the back end of a transform. */
final class TransformPlanner {
    private TransformPlanner() {}

    static TransformKernel plan(Transform transform, FftBackend backend, PlanningEffort effort) {
        return switch (backend) {
            case FFTW -> fftw(transform, effort);
            case JAVA, AUTO -> java(transform, effort);
        };
    }

    private static TransformKernel fftw(Transform transform, PlanningEffort effort) {
        throw new InvalidInputException("FFTW cannot plan the " + transform + " with effort " + effort + " yet");
    }

    private static TransformKernel java(Transform transform, PlanningEffort effort) {
        throw new InvalidInputException("Java cannot plan the " + transform + " with effort " + effort + " yet");
    }
}
