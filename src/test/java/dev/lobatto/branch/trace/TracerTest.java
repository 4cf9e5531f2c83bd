package dev.lobatto.branch.trace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.job.Snapshot;
import dev.lobatto.problem.BranchPoint.Kind;
import dev.lobatto.problem.Continuation;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Normal forms, whose special points are known in closed form. */
class TracerTest {
    private static final SmallEquations PITCHFORK = new SmallEquations(
            1, z -> new double[] {z[0] * (z[0] * z[0] - z[1])}, z -> new double[][] {{3 * z[0] * z[0] - z[1], -z[0]}});

    private static Tracer tracer(Equations equations, Continuation job, boolean matrixFree) {
        return new Tracer(equations, job, 1e-13, matrixFree, () -> {});
    }

    private static List<Curve> finish(Tracer tracer) {
        boolean more = true;
        while (more) {
            more = tracer.advance();
        }
        assertEquals(List.of(), tracer.warnings());
        return tracer.curves();
    }

    private static List<Curve> trace(Equations equations, Continuation job, boolean matrixFree, double... guess) {
        Tracer tracer = tracer(equations, job, matrixFree);
        tracer.begin(guess);
        return finish(tracer);
    }

    private static List<CurvePoint> points(Curve curve, Kind kind) {
        return curve.points().stream().filter(point -> point.kind() == kind).toList();
    }

    private static double[] parameters(Curve curve, Kind kind) {
        return points(curve, kind).stream().mapToDouble(CurvePoint::parameter).toArray();
    }

    @Test
    void aCircleFoldsTwiceAndCloses() {
        Curve curve = trace(SmallEquations.circle(), Continuation.of("p", -2, 2), false, 0.7, 0.1)
                .getFirst();
        assertArrayEquals(new double[] {1, -1}, parameters(curve, Kind.FOLD), 1e-13);
        assertEquals(ArcRecorder.CLOSES, curve.endings().getLast());
        for (CurvePoint point : points(curve, Kind.REGULAR)) {
            assertEquals(1, Math.hypot(point.z()[0], point.z()[1]), 1e-13);
            assertEquals(point.z()[0] < 0 ? 1 : 0, point.unstable());
        }
    }

    @Test
    void aPitchforkIsFoundAndBothItsSidesAreEntered() {
        List<Curve> curves =
                trace(PITCHFORK, Continuation.of("p", -1, 1).switching(1).at(0.25), false, 0.3, -0.5);
        assertEquals(2, curves.size());
        assertArrayEquals(new double[] {0}, parameters(curves.getFirst(), Kind.BRANCH), 1e-13);
        double[] sides = points(curves.getLast(), Kind.AT).stream()
                .mapToDouble(point -> point.z()[0])
                .sorted()
                .toArray();
        assertArrayEquals(new double[] {-0.5, 0.5}, sides, 1e-13);
    }

    /** The zero state has the eigenvalues p - 0.3 +- 2i, p - 0.7 three times, and -3, -4, ... */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aHopfPointAndATripleBranchPointByMatricesAndByIterations(boolean matrixFree) {
        int n = 60;
        Function<double[], double[][]> derivatives = z -> {
            double[][] rows = new double[n][n + 1];
            for (int i = 0; i < n; i++) {
                rows[i][i] = i < 5 ? (i < 2 ? 0.3 : 0.7) - z[n] : i - 2;
                rows[i][n] = i < 5 ? -z[i] : 0;
            }
            rows[0][1] = 2;
            rows[1][0] = -2;
            return rows;
        };
        SmallEquations equations = new SmallEquations(
                n,
                z -> Arrays.stream(derivatives.apply(z))
                        .mapToDouble(row -> IntStream.range(0, n)
                                .mapToDouble(j -> row[j] * z[j])
                                .sum())
                        .toArray(),
                derivatives);
        assertEquals(matrixFree, equations.solvers(matrixFree).stability().followsModes());
        Curve curve = trace(equations, Continuation.of("p", 0, 1).switching(0), matrixFree, new double[n + 1])
                .getFirst();
        assertArrayEquals(new double[] {0.3}, parameters(curve, Kind.HOPF), 1e-10);
        assertEquals(2, points(curve, Kind.HOPF).getFirst().frequency(), 1e-10);
        assertArrayEquals(new double[] {0.7}, parameters(curve, Kind.BRANCH), 1e-10);
        assertEquals(5, curve.points().getLast().unstable());
    }

    @Test
    void aTracerThatIsStoredAfterEveryStepEndsWithTheSameBits() {
        Continuation job = Continuation.of("p", -1, 1).switching(1).at(0.25);
        Tracer tracer = tracer(PITCHFORK, job, false);
        tracer.begin(new double[] {0.3, -0.5});
        while (tracer.advance()) {
            Snapshot snapshot = Snapshot.toTake();
            tracer.transfer(snapshot);
            tracer = tracer(PITCHFORK, job, false);
            tracer.transfer(Snapshot.toRestore(snapshot.numbers(), snapshot.texts()));
        }
        assertArrayEquals(places(trace(PITCHFORK, job, false, 0.3, -0.5)), places(tracer.curves()));
    }

    private static double[] places(List<Curve> curves) {
        return curves.stream()
                .flatMap(curve -> curve.points().stream())
                .flatMapToDouble(point -> Arrays.stream(point.z()))
                .toArray();
    }
}
