package dev.lobatto.branch;

import static dev.lobatto.branch.Diagrams.assertAt;
import static dev.lobatto.branch.Diagrams.counts;
import static dev.lobatto.problem.BranchPoint.Kind.BRANCH;
import static dev.lobatto.problem.BranchPoint.Kind.HOPF;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.VectorField;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Equations that are given as code. */
class OwnEquationsTest {
    /** N bars and the multiplier of their constraint. */
    private record Bars(int n, boolean withJacobian, double slip) implements VectorField {
        @Override
        public void evaluate(double[] x, double load, double[] f) {
            for (int i = 0; i < n; i++) {
                double bending = x[Math.max(i - 1, 0)] - 2 * x[i] + x[Math.min(i + 1, n - 1)];
                f[i] = n * bending + (load * Math.sin(x[i]) - x[n] * Math.cos(x[i])) / n;
            }
            f[n] = Arrays.stream(x, 0, n).map(Math::sin).sum();
        }

        @Override
        public boolean jacobian(double[] x, double load, double[] matrix) {
            for (int i = 0, row = 0; i < n; i++, row += n + 1) {
                matrix[row + Math.max(i - 1, 0)] += n;
                matrix[row + Math.min(i + 1, n - 1)] += n;
                matrix[row + i] += (load * Math.cos(x[i]) + x[n] * Math.sin(x[i])) / n - 2 * n;
                matrix[row + n] = -slip * Math.cos(x[i]) / n;
                matrix[n * (n + 1) + i] = Math.cos(x[i]);
            }
            return withJacobian;
        }

        @Override
        public double mass(int i) {
            return i < n ? 1 : 0;
        }

        Summary follow(double to) {
            return Lobatto.follow(
                    this,
                    new double[n + 1],
                    1,
                    Continuation.of("load", 1, to).switching(1).at(to));
        }

        double onset(int k) {
            return 2.0 * n * n * (1 - Math.cos(k * Math.PI / n));
        }
    }

    @Test
    void twentyBarsWithoutAJacobian() {
        Bars bars = new Bars(20, false, 1);
        Summary diagram = bars.follow(50);
        assertAt(diagram, BRANCH, 1e-9, bars.onset(1), 21.485883606249, 21.485883606249, bars.onset(2));
        assertEquals(List.of(0, 1, 2), counts(diagram.branches().getFirst()));
        assertEquals(List.of(1, 0, 1), counts(diagram.branches().get(1)));
        double[] angles = diagram.branches().get(1).points().getLast().values();
        assertEquals(
                -0.425317950547, Arrays.stream(angles, 0, 20).map(Math::cos).sum() / 20, 1e-12);
    }

    @Test
    void moreBarsWithOne() {
        Bars forty = new Bars(40, true, 1);
        assertAt(forty.follow(22), BRANCH, 1e-10, forty.onset(1), 21.533306376179, 21.533306376179);
        Bars eighty = new Bars(80, true, 1);
        assertAt(eighty.follow(22), BRANCH, 1e-10, eighty.onset(1), 21.545143399867, 21.545143399867);
    }

    @Test
    void soManyBarsThatTheModesComeFromArnoldi() {
        Bars bars = new Bars(170, true, 1);
        assertAt(bars.follow(11), BRANCH, 1e-9, bars.onset(1));
    }

    @Test
    void aWrongJacobianIsRefused() {
        var refusal = assertThrows(InvalidInputException.class, () -> new Bars(5, true, -1).follow(50));
        assertTrue(refusal.getMessage().contains("row 0 and column 5"), refusal::getMessage);
    }

    @Test
    void aLambdaIsEnough() {
        VectorField brusselator = (x, b, f) -> {
            f[0] = 2 - (b + 1) * x[0] + x[0] * x[0] * x[1];
            f[1] = b * x[0] - x[0] * x[0] * x[1];
        };
        Summary diagram = Lobatto.follow(brusselator, new double[] {1.5, 1}, 1, Continuation.of("b", 0, 8));
        assertAt(diagram, HOPF, 1e-10, 5);
        assertEquals(2, diagram.points().getFirst().frequency().orElseThrow(), 1e-10);
    }
}
