package dev.lobatto.fft;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.kernel.TransformKernel;
import dev.lobatto.fft.lanes.LaneTransform;
import dev.lobatto.plan.InvalidInputException;

/** Chooses the back end of a transform. */
final class TransformPlanner {
    private TransformPlanner() {}

    static TransformKernel plan(Transform transform, FftBackend backend, PlanningEffort effort) {
        return switch (backend) {
            case FFTW -> fftw(transform, effort);
            case JAVA, AUTO -> java(transform);
        };
    }

    private static TransformKernel fftw(Transform transform, PlanningEffort effort) {
        throw new InvalidInputException("FFTW cannot plan the " + transform + " with effort " + effort + " yet");
    }

    private static TransformKernel java(Transform transform) {
        return new LaneTransform(transform, Backend.VECTOR);
    }
}
