package dev.lobatto.branch.trace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class LocatorTest {
    private static final Scales UNITS = new Scales(1, 1, 1);

    private final Locator locator =
            new Locator(SmallEquations.circle().solvers(false).corrector(), UNITS);

    private static Point onTheCircle(double angle) {
        return new Point(
                new double[] {Math.cos(angle), Math.sin(angle)}, new double[] {-Math.sin(angle), Math.cos(angle)});
    }

    @Test
    void aZeroIsLocatedToRoundingBetweenPointsThatKeepAway() throws StepFailure {
        Locator.Probe probe = (point, _) -> Math.log(point.z()[0] / 0.6);
        Point a = onTheCircle(0.8);
        Point b = onTheCircle(1.1);
        Locator.Root root = locator.locate(a, probe.at(a, true), b, probe.at(b, true), probe, 1e-4, 1e-15);
        assertArrayEquals(new double[] {0.6, 0.8}, root.point().z(), 1e-14);
        assertEquals(1e-4, UNITS.distance(root.left().z(), root.point().z()), 0.9e-4);
        assertEquals(1e-4, UNITS.distance(root.right().z(), root.point().z()), 0.9e-4);
    }

    @Test
    void aValueOfTheParameterIsMetExactly() throws StepFailure {
        double[] z = locator.atParameter(onTheCircle(0.8), onTheCircle(1.1), 0.8);
        assertEquals(0.6, z[0], 1e-14);
        assertEquals(0.8, z[1]);
    }

    @Test
    void aStepBetweenTwoBranchesIsRefused() {
        Point otherSide = onTheCircle(Math.PI - 0.3).reversed();
        assertThrows(StepFailure.class, () -> locator.between(onTheCircle(0.1), otherSide, 0.3));
    }

    @Test
    void theCubicIsOfFourthOrder() {
        double[] errors = Arrays.stream(new double[] {0.2, 0.1})
                .map(angle -> 1
                        - UNITS.norm(new HermiteSegment(onTheCircle(0), onTheCircle(angle), UNITS)
                                .at(0.5)
                                .z()))
                .toArray();
        assertEquals(16, errors[0] / errors[1], 0.1);
    }

    @Test
    void aBracketClosesOnASteepZeroAndOnAJump() {
        assertEquals(0.5, Bracket.zeroOf(s -> Math.tanh(50 * (s - 0.5)) + (s - 0.5) * s), 1e-15);
        assertEquals(0.3, Bracket.zeroOf(s -> s < 0.3 ? Double.NEGATIVE_INFINITY : 1), 2e-15);
    }
}
