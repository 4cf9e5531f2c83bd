package dev.lobatto.evolve;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;

class PhiFunctionsTest {
    private static final int MEMBERS = 20;

    /** The matrix [[-d, w], [-w, -d]] has the exponential exp(-d) times a rotation by w. */
    @Test
    void slowMembersOfABatchLoseNothingBesideFastOnes() {
        double[] batch = new double[4 * MEMBERS];
        for (int member = 0; member < MEMBERS; member++) {
            batch[member] = -damping(member);
            batch[MEMBERS + member] = frequency(member);
            batch[2 * MEMBERS + member] = -frequency(member);
            batch[3 * MEMBERS + member] = -damping(member);
        }
        double[][] functions = new PhiFunctions(2, MEMBERS).compute(batch, 2);
        for (int member = 0; member < MEMBERS; member++) {
            double d = damping(member);
            double w = frequency(member);
            double cos = Math.exp(-d) * Math.cos(w);
            double sin = Math.exp(-d) * Math.sin(w);
            assertEquals(cos, functions[0][member], 5e-15);
            assertEquals(sin, functions[0][MEMBERS + member], 5e-15);
            assertEquals((d * (1 - cos) + w * sin) / (d * d + w * w), functions[1][member], 5e-15);
        }
    }

    private static double damping(int member) {
        return Math.pow(10, member - 6);
    }

    private static double frequency(int member) {
        return 1 + 0.25 * member;
    }
}
