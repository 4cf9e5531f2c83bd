package dev.lobatto.basis;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.numbers.gamma.Beta;
import org.junit.jupiter.api.Test;

class QuadratureTest {
    @Property(tries = 150, seed = "1")
    void everyRuleIsExactUpToItsDegree(@ForAll long seed) {
        Random random = new Random(seed);
        int n = 2 + random.nextInt(20);
        double alpha = Math.exp(random.nextDouble(-7, 3.5)) - 1;
        double beta = Math.exp(random.nextDouble(-7, 3.5)) - 1;
        assertExact(Quadrature.gauss(n, alpha, beta), 2 * n - 1, alpha, beta);
        assertExact(Quadrature.radau(n, alpha, beta), 2 * n - 2, alpha, beta);
        assertExact(Quadrature.radauRight(n, alpha, beta), 2 * n - 2, alpha, beta);
        assertExact(Quadrature.lobatto(n, alpha, beta), 2 * n - 3, alpha, beta);
    }

    private static void assertExact(Quadrature rule, int degree, double alpha, double beta) {
        for (int power : new int[] {0, degree / 2, degree}) {
            double exact = Math.pow(2, alpha + beta + 1 + power) * Beta.value(alpha + 1, beta + 1 + power);
            assertEquals(1, rule.integrate(x -> Math.pow(1 + x, power)) / exact, 2e-12);
        }
    }

    @Test
    void chebyshevRulesMatchTheirClosedFormsAtTenThousandNodes() {
        int n = 10_001;
        Quadrature gauss = Quadrature.gauss(n, -0.5, -0.5);
        double[] nodes = gauss.nodes();
        double[] weights = gauss.weights();
        double[] secondKind = Quadrature.gauss(n, 0.5, 0.5).weights();
        double[] lobatto = Quadrature.lobatto(n, -0.5, -0.5).weights();
        for (int i = 0; i < n; i++) {
            assertEquals(Math.sin(Math.PI * (2 * i + 1 - n) / (2 * n)), nodes[i], 3e-16);
            assertEquals(-nodes[i], nodes[n - 1 - i], 0);
            assertEquals(1, weights[i] * n / Math.PI, 2e-15);
            double sine = Math.sin(Math.PI * Math.min(i + 1, n - i) / (n + 1));
            assertEquals(1, secondKind[i] * (n + 1) / (Math.PI * sine * sine), 2e-15);
            assertEquals(i == 0 || i == n - 1 ? 0.5 : 1, lobatto[i] * (n - 1) / Math.PI, 2e-15);
        }
    }

    @Test
    void legendreRuleIntegratesAFastOscillation() {
        assertEquals(Math.sin(1e4) / 5e3, Quadrature.gauss(10_000, 0, 0).integrate(x -> Math.cos(1e4 * x)), 2e-14);
    }

    @Test
    void largeIndices() {
        Quadrature rule = Quadrature.gauss(200, 249, 169);
        double mass = rule.integrate(x -> 1);
        assertEquals(266.05818078, mass, 1e-8);
        assertEquals(-4.0 / 21, rule.integrate(x -> x) / mass, 1e-16);
        Quadrature narrow = Quadrature.lobatto(2000, 5000, 5000);
        assertEquals(1.0 / 10_003, narrow.integrate(x -> x * x) / narrow.integrate(x -> 1), 1e-19);
    }

    @Test
    void smallestRules() {
        assertArrayEquals(new double[] {0}, Quadrature.gauss(1, 0, 0).nodes());
        assertArrayEquals(new double[] {2}, Quadrature.radau(1, 0, 0).weights());
        assertArrayEquals(new double[] {1, 1}, Quadrature.lobatto(2, 0, 0).weights(), 1e-15);
    }

    @Test
    void refusesWhatHasNoRule() {
        assertThrows(InvalidInputException.class, () -> Quadrature.lobatto(1, 0, 0));
        assertThrows(InvalidInputException.class, () -> Quadrature.gauss(4, Double.NaN, 0));
        assertThrows(InvalidInputException.class, () -> Quadrature.gauss(4, 5000, 0));
        String message = assertThrows(InvalidInputException.class, () -> Quadrature.lobatto(4, -1, 0))
                .getMessage();
        assertTrue(message.contains("alpha > -1"));
    }
}
