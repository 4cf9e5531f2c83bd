package dev.lobatto.fft;

import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.fft.fftw.FftwTransform;
import dev.lobatto.fft.kernel.TransformKernel;
import dev.lobatto.fft.lanes.LaneTransform;
import dev.lobatto.simd.Lanes;

/** Chooses the back end of a transform. */
final class TransformPlanner {
    private TransformPlanner() {}

    static TransformKernel plan(Transform transform, FftBackend backend, PlanningEffort effort) {
        return switch (backend) {
            case FFTW -> new FftwTransform(transform, effort);
            case JAVA -> java(transform);
            case AUTO ->
                !favoursLanes(transform, effort) && Fftw.available()
                        ? new FftwTransform(transform, effort)
                        : java(transform);
        };
    }

    /** The Java FFT is the faster with a line in each lane, once it is compiled; only long use pays for that. */
    private static boolean favoursLanes(Transform transform, PlanningEffort effort) {
        return effort == PlanningEffort.MEASURE
                && transform.layout() == BatchLayout.INNERMOST
                && Lanes.width() > 1
                && transform.members() >= Lanes.width();
    }

    private static TransformKernel java(Transform transform) {
        return new LaneTransform(transform, Backend.VECTOR);
    }
}
