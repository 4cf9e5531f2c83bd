package dev.lobatto.discrete.space;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.codegen.Backend;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.numerics.MultiplyAdd;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import dev.lobatto.simd.Lanes;
import dev.lobatto.simd.Precision;
import java.util.List;

/**
 * Which code runs a job. Vector code takes a while to compile, so it is for long jobs.
 *
 * @param lanes how many members are computed at once
 * @param backend of the pointwise kernels
 * @param engine of the transforms
 * @param threads among which the large transforms and kernels of one member are shared
 */
public record Route(int lanes, Backend backend, LineEngine engine, int threads) {
    /** A Fourier axis whose size is a multiple of this has a padded grid that folds into whole vectors. */
    private static final int FOLDING_STEP = 32;

    /**
     * Chooses the route.
     *
     * @param solver the user's choices
     * @param dimension the number of axes
     * @param work coefficients times evaluations of the equations, for one member
     * @param members how many could share the lanes of a vector
     */
    public static Route choose(Solver solver, int dimension, double work, int members) {
        // Floats gain nothing in scalar code, and their products are those of the vector route.
        boolean single = precision(solver) == Precision.SINGLE;
        double total = switch (solver.tuning()) {
            case AUTO -> single ? Double.POSITIVE_INFINITY : work * members;
            case LATENCY -> Math.min(work * members, BreakEven.GENERATED_CODE);
            case THROUGHPUT -> Double.POSITIVE_INFINITY;
        };
        boolean vector = total > BreakEven.VECTOR_CODE && Lanes.available();
        int lanes = vector && 2 * members > Lanes.width() && solver.fft() != FftBackend.FFTW ? Lanes.width() : 1;
        lanes = lanes > 1 && members > lanes ? precision(solver).width() : lanes;
        Backend scalar = total < BreakEven.GENERATED_CODE ? Backend.INTERPRETED : Backend.SCALAR;
        return new Route(lanes, vector ? Backend.VECTOR : scalar, engine(solver.fft(), dimension, total, vector), 1);
    }

    /** Returns the precision that was asked for. */
    public static Precision precision(Solver solver) {
        return solver.precision() == Solver.Precision.SINGLE ? Precision.SINGLE : Precision.DOUBLE;
    }

    /** Returns this route for a member that has the machine to itself. Only a long job pays for more threads. */
    public Route alone(Solver solver) {
        return new Route(lanes, backend, engine, backend.isVector() ? solver.threads() : 1);
    }

    /** Returns this route for a domain. One member on one axis fills the lanes of the Java FFT only at some sizes. */
    public Route on(Solver solver, List<Basis> bases) {
        if (engine != LineEngine.JAVA_VECTOR || solver.fft() != FftBackend.AUTO || lanes > 1 || bases.size() != 1) {
            return this;
        }
        int n = bases.getFirst().size().orElseThrow();
        boolean fills = AxisTraits.of(bases.getFirst()).isPeriodic() && n % FOLDING_STEP == 0 && n >= 3 * FOLDING_STEP;
        return fills || !Fftw.available() ? this : new Route(lanes, backend, LineEngine.FFTW_MEASURED, threads);
    }

    private static LineEngine engine(FftBackend wanted, int dimension, double work, boolean vector) {
        LineEngine java = vector ? LineEngine.JAVA_VECTOR : LineEngine.JAVA_SCALAR;
        LineEngine fftw = work > BreakEven.VECTOR_CODE ? LineEngine.FFTW_MEASURED : LineEngine.FFTW;
        if (wanted == FftBackend.FFTW && !Fftw.available()) {
            throw new InvalidInputException("solver.fft", "FFTW was asked for, but it is " + Fftw.describe());
        }
        return switch (wanted) {
            case JAVA -> java;
            case FFTW -> fftw;
            case AUTO -> dimension == 0 || vector || work < BreakEven.GENERATED_CODE || !Fftw.available() ? java : fftw;
        };
    }

    /** Returns the choices, for people to read. */
    public String describe() {

        String kernels = backend.isVector()
                ? "generated vector code, " + Lanes.describe()
                : backend == Backend.SCALAR ? "generated scalar code" : "array loops";
        return "transforms: " + engine.describe() + "\nkernels: " + kernels
                + (lanes > 1 ? ", one member in each lane" : "")
                + (MultiplyAdd.isFused()
                        ? ""
                        : "; this processor or JVM has no fused multiply-add, so products and sums are separate and somewhat slower");
    }
}
