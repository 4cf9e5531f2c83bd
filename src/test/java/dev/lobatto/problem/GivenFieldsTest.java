package dev.lobatto.problem;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Lobatto;
import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** An earlier result as a start or as data. */
class GivenFieldsTest {
    private static final Basis X = Basis.fourier(8);
    private static final Basis Y = Basis.fourier(6).on(0, 1);

    private static Field field(String formula, String first, Basis along, String second, Basis across) {
        return Sketch.steady(Sketch.of("u", "u = " + formula).axis(first, along).axis(second, across))
                .field("u");
    }

    private static Field asStart(Field field) {
        try (var plan = Lobatto.plan(
                Sketch.of("u", "dt(u) = 0", X, Y).build(), Time.until(1).step(1))) {
            return plan.execute(Inputs.none().start("u", field)).field("u");
        }
    }

    private static Field asData(Field field) {
        return Sketch.steady(Sketch.of("u", "u = f", X, Y).data("f", Data.of(field)))
                .field("u");
    }

    private static void assertRefused(Executable use, String phrase) {
        String message =
                String.valueOf(assertThrows(InvalidInputException.class, use).getMessage());
        assertTrue(message.contains(phrase), message);
    }

    @Test
    void axesMeetByNameAndOtherwiseByPosition() {
        for (Field field : List.of(
                field("sin(x) + 3*cos(2*pi*y)", "y", Y.size(5), "x", X),
                field("sin(X) + 3*cos(2*pi*Y)", "Y", Y, "X", X.size(12)),
                field("sin(a) + 3*cos(2*pi*b)", "a", X, "b", Y))) {
            double exact = Math.sin(2) + 3 * Math.cos(0.6 * Math.PI);
            assertEquals(exact, asStart(field).at(2, 0.3), 1e-13);
            assertEquals(exact, asData(field).at(2, 0.3), 1e-13);
        }
    }

    @Test
    void anotherRangeIsRefusedByName() {
        Field field = field("sin(x)", "x", X, "y", Y.on(0, 2));
        assertRefused(() -> asStart(field), "initial.u: the field has the range [0.0, 2.0] along y");
        assertRefused(() -> asData(field), "data.f: the field has the range [0.0, 2.0] along y");
    }

    @Test
    void namesThatContradictThePositionsAreRefused() {
        assertRefused(() -> asStart(field("1", "lat", X, "lon", Y)), "(lat, lon)");
    }
}
