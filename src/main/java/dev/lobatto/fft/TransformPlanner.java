package dev.lobatto.fft;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.fft.fftw.FftwTransform;
import dev.lobatto.fft.kernel.TransformKernel;
import dev.lobatto.fft.lanes.LaneTransform;

/** Chooses the back end of a transform. */
final class TransformPlanner {
    private TransformPlanner() {}

    static TransformKernel plan(Transform transform, FftBackend backend, PlanningEffort effort) {
        return switch (backend) {
            case FFTW -> new FftwTransform(transform, effort);
            case JAVA -> java(transform);
            case AUTO -> Fftw.available() ? new FftwTransform(transform, effort) : java(transform);
        };
    }

    private static TransformKernel java(Transform transform) {
        return new LaneTransform(transform, Backend.VECTOR);
    }
}
