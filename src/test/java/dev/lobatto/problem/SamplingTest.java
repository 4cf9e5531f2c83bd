package dev.lobatto.problem;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.cli.Run;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.plan.InvalidInputException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SamplingTest {
    private static final Sweep BOX = Sweep.linear("a", 3, -1, 1).times(Sweep.logarithmic("b", 1, 1000, 7));

    @TempDir
    Path folder;

    private static Sweep cube(int dimension) {
        return IntStream.range(0, dimension)
                .mapToObj(i -> Sweep.linear("p" + i, 0, 1, 1))
                .reduce(Sweep::times)
                .orElseThrow();
    }

    private static double[] values(Sweep sweep, String name) {
        return IntStream.range(0, sweep.size())
                .mapToDouble(member -> sweep.parameters(member).get(name))
                .toArray();
    }

    private static List<Map<String, Double>> members(Sweep sweep) {
        return IntStream.range(0, sweep.size()).mapToObj(sweep::parameters).toList();
    }

    @Test
    void aLatinHypercubeHasOneMemberInEachPartOfEachRange() {
        Sweep sweep = BOX.latinHypercube(500, 4);
        int[] each = IntStream.range(0, 500).toArray();
        int[] alongA = Arrays.stream(values(sweep, "a"))
                .mapToInt(a -> (int) ((3 - a) / 4 * 500))
                .toArray();
        int[] alongB = Arrays.stream(values(sweep, "b"))
                .mapToInt(b -> (int) (Math.log10(b) / 3 * 500))
                .toArray();
        assertArrayEquals(each, Arrays.stream(alongA).sorted().toArray());
        assertArrayEquals(each, Arrays.stream(alongB).sorted().toArray());
        assertEquals(
                125.0,
                (double) Arrays.stream(each)
                        .filter(i -> alongA[i] < 250 && alongB[i] < 250)
                        .count(),
                20);
        assertEquals(members(sweep), members(BOX.latinHypercube(500, 4)));
        assertNotEquals(sweep.parameters(0), BOX.latinHypercube(500, 5).parameters(0));
    }

    @Test
    void sobolPointsAreANet() {
        Sweep sweep = cube(32).sobol(256, 9);
        double[] x = values(sweep, "p0");
        double[] y = values(sweep, "p1");
        for (int columns = 1; columns <= 256; columns *= 2) {
            int across = columns;
            int up = 256 / columns;
            assertEquals(
                    256,
                    IntStream.range(0, 256)
                            .map(i -> ((int) (x[i] * across)) * up + (int) (y[i] * up))
                            .distinct()
                            .count());
        }
        for (String name : sweep.names()) {
            assertEquals(
                    256,
                    Arrays.stream(values(sweep, name))
                            .mapToInt(p -> (int) (256 * p))
                            .distinct()
                            .count());
        }
        assertEquals(members(sweep).subList(0, 10), members(cube(32).sobol(10, 9)));
        assertNotEquals(sweep.parameters(0), cube(32).sobol(10, 8).parameters(0));
    }

    @Test
    void theDirectionNumbersAreThoseOfSciPy() {
        // The exclusive or of the 32 numbers of each coordinate, from scipy.stats.qmc.Sobol(32, scramble=False,
        // bits=32).
        int[] expected = {
            0xFFFFFFFF,
            0x00000001,
            0x4F00FFFF,
            0x300CFF8D,
            0x50050093,
            0xC0111111,
            0x4070CCDD,
            0x84F0027F,
            0x87F305CF,
            0x812AD7A7,
            0x87629643,
            0x84FE76D3,
            0x840D0E51,
            0xED0CF3AD,
            0x2B02B0EB,
            0x504F41DF,
            0x33CC45BD,
            0xD5145157,
            0xD91D5079,
            0xD0B76ED1,
            0xCF013877,
            0xA3926AD7,
            0x950C6837,
            0x3400199B,
            0xE7C54F53,
            0xB690CEFD,
            0x3711477D,
            0x8F8F63FF,
            0xA9D2170F,
            0x0C77E303,
            0x694DBD03,
            0x8391EF09
        };
        assertArrayEquals(
                expected,
                IntStream.range(0, 32)
                        .map(coordinate -> Arrays.stream(SamplePoints.directions(coordinate))
                                .reduce(0, (a, b) -> a ^ b))
                        .toArray());
    }

    @Test
    void onlyRangesAreSampledAndNotTooMany() {
        assertThrows(
                InvalidInputException.class,
                () -> BOX.times(Sweep.over("c", 1, 2)).sobol(4, 0));
        assertThrows(InvalidInputException.class, () -> cube(33).sobol(4, 0));
        assertEquals(4, cube(33).latinHypercube(4, 0).size());
    }

    private Sweep read(String more, String table) {
        Path file = Run.write(
                folder,
                "unknowns = ['u']\nequations = ['u = a + b + c" + more + "']\n[sweep]\n" + table.replace(';', '\n'));
        return ProblemFile.read(file, List.of(), _ -> {}).sweep().orElseThrow();
    }

    @Test
    void aFileSamplesTheRangesWithoutACountAndCrossesTheRest() {
        String box = "a = { from = 3, to = -1 }; c = [1, 2]; b = { from = 1, to = 1000, spacing = 'log' }";
        assertEquals(
                members(BOX.latinHypercube(5, 0).times(Sweep.over("c", 1, 2))),
                members(read("", box + "; samples = 5")));
        assertEquals(
                members(BOX.sobol(5, 7).times(Sweep.over("c", 1, 2))),
                members(read("", "samples = { count = 5, method = 'sobol', seed = 7 };" + box)));
    }

    @Test
    void aParameterNamedSamplesKeepsItsMeaning() {
        assertEquals(List.of(Map.of("samples", 5.0)), members(read(" + samples", "samples = 5")));
        assertEquals(
                3,
                read(" + samples", "samples = { from = 0, to = 1, count = 3 }").size());
        assertEquals(
                List.of("a"),
                read(" + samples", "samples = { count = 3 }; a = { from = 0, to = 1 }")
                        .names());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            samples = 5; a = { from = 0, to = 1, count = 3 }                  | nothing to sample
            samples = 0; a = { from = 0, to = 1 }                             | from 1 to
            samples = 2.5; a = { from = 0, to = 1 }                           | whole number
            samples = { count = 5, method = "sobel" }; a = { from = 0, to = 1 } | sobol
            samples = 5; seed = 1; a = { from = 0, to = 1 }                   | to choose the samples
            a = { from = 0, to = 1 }                                          | count
            """)
    void aSlipIsNamed(String table, String phrase) {
        String message =
                assertThrows(InvalidInputException.class, () -> read("", table)).getMessage();
        assertTrue(message.contains(phrase), message);
    }
}
