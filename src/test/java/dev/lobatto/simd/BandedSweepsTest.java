package dev.lobatto.simd;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class BandedSweepsTest {
    @Property(tries = 200, seed = "1")
    void vectorEliminationGivesTheBitsOfItsTwin(@ForAll long seed, @ForAll boolean pivoting) {
        assertArrayEquals(solve(seed, pivoting, false), solve(seed, pivoting, true));
    }

    @Property(tries = 100, seed = "1")
    void vectorTridiagonalSweepGivesTheBitsOfItsTwin(@ForAll long seed) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(20);
        int systems = 1 + random.nextInt(200);
        double[] entries = random.doubles(3L * size).toArray();
        BandedFactors lu = new BandedFactors(size, 1, 1, 1, true, entries, new double[0]);
        double[] b = random.doubles((long) size * systems).toArray();
        double[] scalar = new double[b.length];
        BandedSweeps.of(false).solveTridiagonal(lu, b, scalar, systems, 0, systems);
        BandedSweeps.of(true).solveTridiagonal(lu, b, b, systems, 0, systems);
        assertArrayEquals(scalar, b);
    }

    private static double[] solve(long seed, boolean pivoting, boolean vector) {
        Random random = new Random(seed);
        int size = 1 + random.nextInt(20);
        int lower = random.nextInt(4);
        int upper = random.nextInt(6);
        int systems = 1 + random.nextInt(40);
        double[] entries =
                random.doubles((lower + upper + 1L) * size * systems, -1, 1).toArray();
        double[] exchanges = new double[pivoting ? size * lower * systems : 0];
        BandedFactors lu = new BandedFactors(size, lower, upper, systems, false, entries, exchanges);
        double[] x = random.doubles((long) size * systems).toArray();
        BandedSweeps.of(vector).factor(lu, 0, systems);
        BandedSweeps.of(vector).solve(lu, x, systems, 0, systems);
        return x;
    }
}
