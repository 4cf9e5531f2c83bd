package dev.lobatto.discrete.space;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Two fields in a channel, each with the waves 1, cos x, sin x, cos 2x and sin 2x times six polynomials. */
class LayoutTest {
    private static final Basis ALONG = Basis.fourier(5);
    private static final Basis ACROSS = Basis.chebyshev(6);
    private static final Structure STRUCTURE = Structure.of(
            Model.of(Sketch.of("u; v", "lap(u) = v; lap(v) = u", "u(walls) = 0; v(walls) = 1", ALONG, ACROSS)
                    .build()),
            true);

    private static Layout layout(int lanes) {
        Route one = Route.choose(Solver.auto(), 2, 1, 1);
        Route route = new Route(lanes, one.backend(), one.engine(), 1);
        try (Discretization on = LinearMethods.discretize(STRUCTURE, List.of(ALONG, ACROSS), route, built -> built)) {
            return on.layout();
        }
    }

    @Test
    void lanesAreMeasuredApartAndAddedTogether() {
        Layout layout = layout(2);
        double[] x = layout.newVector();
        x[layout.offset(0) + 4] = -3;
        x[layout.offset(1)] = 2;
        x[layout.end() - 1] = -7;
        assertEquals(3, layout.largest(0, x));
        assertEquals(2, layout.largest(1, 0, x));
        assertEquals(7, layout.largest(1, x));
        double[] y = x.clone();
        layout.addMultiple(0.5, x, y);
        assertArrayEquals(Arrays.stream(x).map(value -> 1.5 * value).toArray(), y);
        x[layout.offset(1) + 1] = Double.NaN;
        assertEquals(Double.NaN, layout.largest(1, x));
        assertEquals(3, layout.largest(0, x));
    }

    @Test
    void everyLiveCoefficientHasOnePlace() {
        Layout layout = layout(2);
        Packing columns = Packing.ofColumns(layout);
        assertEquals(60, columns.size());
        assertEquals(60, Packing.ofRows(layout).size());
        assertEquals(30, columns.entriesBefore(layout.offset(1)));
        List<String> expected = List.of("cos 0", "cos 1", "cos 2", "sin 1", "sin 2").stream()
                .flatMap(wave -> IntStream.range(0, 6).mapToObj(degree -> "v " + wave + " T" + degree))
                .toList();
        List<String> found = columns.placesOf(1)
                .mapToObj(place -> layout.variableAt(place).name() + (layout.part(0, place) == 0 ? " cos " : " sin ")
                        + layout.mode(0, place) + " T" + layout.mode(1, place))
                .toList();
        assertEquals(expected, found);
        assertEquals(2 + 5, layout.degree(columns.place(59)));
    }

    @Test
    void packingUndoesUnpackingAndLeavesDeadPlacesZero() {
        Packing columns = Packing.ofColumns(layout(1));
        double[] packed = new SplittableRandom(1).doubles(60, 1, 2).toArray();
        double[] state = columns.unpacked(packed);
        assertArrayEquals(packed, columns.packed(state));
        for (int place = 0; place < state.length; place++) {
            assertEquals(columns.contains(place), state[place] != 0);
        }
    }

    @Test
    void eachRowBelongsToOneBlock() {
        Layout layout = layout(1);
        Packing.ofRows(layout).places().forEach(place -> {
            double[] rows = layout.newVector();
            rows[place] = -2;
            assertEquals(
                    2,
                    STRUCTURE.blocks().stream()
                            .mapToDouble(block -> layout.largestRow(block, rows))
                            .sum());
        });
    }
}
