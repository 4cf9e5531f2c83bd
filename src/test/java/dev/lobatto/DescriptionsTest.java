package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import dev.lobatto.basis.Basis;
import dev.lobatto.problem.Checkpoints;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Scheme;
import dev.lobatto.problem.Steady;
import dev.lobatto.problem.Time;
import dev.lobatto.solve.Helmholtz;
import dev.lobatto.solve.HelmholtzMethod;
import dev.lobatto.solve.Wall;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class DescriptionsTest {
    /** Returns fresh descriptions, of which each differs from the others in at least one setting. */
    private static List<Object> descriptions() {
        Time time = Time.until(1);
        Eigen eigen = Eigen.of("s");
        Continuation branch = Continuation.of("a", 0, 1);
        Checkpoints checkpoints = Checkpoints.in(Path.of("here"));
        Helmholtz box = Helmholtz.on(Basis.chebyshev(9)).threads(1);
        return List.of(
                Steady.state(),
                time,
                Time.until(2),
                time.start(0.5),
                time.step(1e-8),
                time.step(0.1),
                time.cfl(0.1),
                time.maxStep(0.1),
                time.saveEvery(0.1),
                time.scheme(Scheme.RK3CN),
                eigen,
                Eigen.of("c"),
                eigen.count(2),
                eigen.near(0, 1),
                eigen.smallestReal(),
                eigen.smallestImag(),
                eigen.which(Eigen.Which.LARGEST_REAL),
                eigen.which(Eigen.Which.LARGEST_IMAG),
                branch,
                Continuation.of("b", 0, 1),
                Continuation.of("a", -1, 1),
                Continuation.of("a", 0, 2),
                branch.at(0.5),
                branch.switching(1),
                branch.steps(9),
                checkpoints,
                Checkpoints.in(Path.of("there")),
                checkpoints.resume(),
                checkpoints.everySeconds(1),
                box,
                Helmholtz.on(Basis.legendre(9)).threads(1),
                box.shift(1),
                box.diffusivities(2),
                box.walls(Wall.NEUMANN),
                box.balanced(),
                box.inCoefficients(),
                box.threads(2),
                box.method(HelmholtzMethod.QIMD));
    }

    @Test
    void descriptionsAreEqualAndReadAlikeExactlyIfTheirSettingsAgree() {
        List<Object> first = descriptions();
        List<Object> second = descriptions();
        for (int i = 0; i < first.size(); i++) {
            Object one = first.get(i);
            assertEquals(one, second.get(i));
            assertEquals(one.hashCode(), second.get(i).hashCode(), one.toString());
            assertEquals(one.toString(), second.get(i).toString());
            for (Object other : second.subList(0, i)) {
                assertNotEquals(one, other);
                assertNotEquals(one.toString(), other.toString());
            }
        }
    }

    @Test
    void aRunReadsInTheWordsOfAProblemFile() {
        assertEquals(
                "time from 0.0 to 1.0, step = 0.001, scheme = rk3cn, save_every = 0.1",
                Time.until(1).step(1e-3).scheme(Scheme.RK3CN).saveEvery(0.1).toString());
    }
}
