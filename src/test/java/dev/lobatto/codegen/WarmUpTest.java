package dev.lobatto.codegen;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import dev.lobatto.simd.Lanes;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WarmUpTest {
    @Test
    void aBusyLoopChangesOverToVectorsAndKeepsItsBits() throws InterruptedException {
        Routine routine = scaling(0.7213);
        double[] input = new Random(1).doubles(1 << 16).toArray();
        double[] first = run(routine, input);
        assertEquals(Lanes.width() > 1, routine.code().getClass().getName().contains("StandIn"));
        // A request lapses if the loops of other tests keep it waiting.
        for (int attempt = 0; attempt < 3; attempt++) {
            for (int repeat = 0; repeat < 20; repeat++) {
                assertArrayEquals(first, run(routine, input));
            }
            WarmUp.await();
        }
        assertEquals(Lanes.width() > 1, routine.code().getClass().getName().contains("Vector"));
        assertArrayEquals(first, run(routine, input));
    }

    @Test
    void aLoopIsCompiledBeforeItsFirstRunOnlyIfItIsForeseen() throws InterruptedException {
        WarmUp.await();
        Routine other = scaling(0.3127);
        Routine foreseen = WarmUp.foresee(() -> scaling(0.8191));
        WarmUp.await();
        assertEquals(Lanes.width() > 1, foreseen.code().getClass().getName().contains("Vector"));
        assertFalse(other.code().getClass().getName().contains("Vector"));
    }

    private static Routine scaling(double factor) {
        Graph graph = new Graph();
        int x = graph.add(Operation.LOAD, 0, 0, 0);
        graph.store(1, 0, graph.add(Operation.FMA, x, graph.add(Node.constant(factor)), x));
        return Routines.of(Loop.pointwise(graph, 2, 1), Backend.VECTOR);
    }

    private static double[] run(Routine routine, double[] input) {
        double[] output = new double[input.length];
        routine.run(new double[][] {input, output}, new int[2], new double[0], new int[0], 0, input.length);
        return output;
    }
}
