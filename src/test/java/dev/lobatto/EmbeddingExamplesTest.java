package dev.lobatto;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import example.CoupledModel;
import example.PlanPool;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.parallel.Isolated;

@Isolated
class EmbeddingExamplesTest {
    /** Returns the number that ends each line which a program prints. */
    private static double[] printed(Executable program) throws Throwable {
        PrintStream out = System.out;
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        System.setOut(new PrintStream(text, true, UTF_8));
        try {
            program.execute();
        } finally {
            System.setOut(out);
        }
        return text.toString(UTF_8)
                .lines()
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' '))))
                .toArray();
    }

    @Test
    void eachRequestGetsTheDecayOfItsOwnSlab() throws Throwable {
        double[] exact = DoubleStream.of(0.25, 0.5, 0.75, 1)
                .map(kappa -> Math.exp(-0.1 * kappa * Math.PI * Math.PI))
                .toArray();
        assertArrayEquals(exact, printed(() -> PlanPool.main(new String[0])), 1e-7);
    }

    /** The means keep their sum, and each exchange takes a hundredth off their difference. */
    @Test
    void airAndGroundShareTheirHeat() throws Throwable {
        double difference = Math.pow(0.99, 200);
        assertArrayEquals(
                new double[] {(1 + difference) / 2, (1 - difference) / 2},
                printed(() -> CoupledModel.main(new String[0])),
                1e-12);
    }
}
