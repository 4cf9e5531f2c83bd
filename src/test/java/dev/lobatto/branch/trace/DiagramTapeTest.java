package dev.lobatto.branch.trace;

import static dev.lobatto.problem.BranchPoint.Kind.FOLD;
import static dev.lobatto.problem.BranchPoint.Kind.HOPF;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Warning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** The stored layout of version 1. If this fails, the checkpoints of users can no longer be read. */
class DiagramTapeTest {
    private static final String SAMPLE = "(point(z tangent) spectrum(modes[(re im error real imaginary)] rate certain)"
            + " unstable before(least most) after(least most) critical(events[(kind frequency)] kernel[] modes turning"
            + " undamped))";
    private static final String FORM = ("(start arcs[(branch parent origin(junction level family stateScale)"
                    + " departure(z tangent) stops[(z kind unstable frequency mode)] crossings[#] ending complete)]"
                    + " junctions[(sample# scales(state parameter rate undamped ringing limits) branch level rays[] open)]"
                    + " fronts[(origin(junction level family stateScale) earlier# last# next(z tangent)"
                    + " scales(state parameter rate undamped ringing limits) step steps)] warnings[(code message)])")
            .replace("#", SAMPLE);

    /** Every member has a number of its own, from 10 upwards; 0 and 1 are flags, lengths and marks of groups. */
    private static final double[] NUMBERS = Arrays.stream("""
            1  1 10
            1  1 11 12 ORIGIN POINT  1 1 1 13 14 15 1 16  1 SAMPLE  1
            1  1 SAMPLE SCALES 17 18  1 1 19  0
            1  1 ORIGIN 0 SAMPLE POINT SCALES 20 21
            1  1""".replace(
                            "SAMPLE",
                            "1 POINT  1 1 1 30 31 32 1 33 1 34 35 1  36  1 37 38  1 39 40  1 1 1 41 1 1 42 43 1 0")
                    .replace("ORIGIN", "1 50 51 52 53")
                    .replace("POINT", "1 1 60 1 61")
                    .replace("SCALES", "1 70 71 72 0 1 1 73")
                    .split("\\s+"))
            .mapToDouble(Double::parseDouble)
            .toArray();

    private static final String TEXTS =
            String.join("\u001f", "FOLD", "HOPF", "it closes", "HOPF", "HOPF", "code", "message");

    private static Diagram diagram() {
        Point point = new Point(one(60), one(61));
        Sample sample = new Sample(
                point,
                new Spectrum(List.of(new Mode(30, 31, 32, one(33), one(34))), 35, true),
                36,
                new Sample.Count(37, 38),
                new Sample.Count(39, 40),
                new Sample.Critical(List.of(new Sample.Event(HOPF, 41)), List.of(one(42)), 43, true, false));
        Diagram.Origin origin = new Diagram.Origin(50, 51, 52, 53);
        Scales scales = new Scales(70, 71, 72, false, true, one(73));
        List<CurvePoint> points = List.of(new CurvePoint(one(13), FOLD, 14, 15, one(16)));
        return new Diagram(
                one(10),
                List.of(new Diagram.Arc(11, 12, origin, point, points, List.of(sample), "it closes", true)),
                List.of(new Diagram.BranchingPoint(sample, scales, 17, 18, List.of(one(19)), false)),
                List.of(new Diagram.Front(origin, null, sample, point, scales, 20, 21)),
                List.of(new Warning("code", "message")));
    }

    private static double[] one(double value) {
        return new double[] {value};
    }

    private static Diagram read(double[] numbers, String texts, String form) {
        Snapshot stored = Snapshot.toRestore(Map.of("atlas", numbers), Map.of("atlas", texts, "atlas.form", form));
        return DiagramTape.transfer(stored, new Diagram(one(0), List.of(), List.of(), List.of(), List.of()));
    }

    private static void assertIsStoredAsVersionOne(Diagram diagram) {
        Snapshot snapshot = Snapshot.toTake();
        DiagramTape.transfer(snapshot, diagram);
        assertArrayEquals(NUMBERS, snapshot.numbers().get("atlas"));
        assertEquals(Map.of("atlas", TEXTS, "atlas.form", FORM), snapshot.texts());
    }

    @Test
    void everyMemberIsWrittenInItsPlace() {
        assertIsStoredAsVersionOne(diagram());
    }

    @Test
    void everyMemberIsReadFromItsPlace() {
        assertIsStoredAsVersionOne(read(NUMBERS, TEXTS, FORM));
    }

    @Test
    void aDamagedTapeOrAnotherFormIsRefused() {
        for (int length = 0; length < NUMBERS.length; length++) {
            assertRefused("damaged", Arrays.copyOf(NUMBERS, length), TEXTS, FORM);
        }
        double[] overlong = NUMBERS.clone();
        overlong[1] = 1e12;
        assertRefused("damaged", overlong, TEXTS, FORM);
        assertRefused("damaged", NUMBERS, "FOLD", FORM);
        assertRefused("damaged", NUMBERS, TEXTS.replace("FOLD", "CUSP"), FORM);
        assertRefused("another version", NUMBERS, TEXTS, FORM.replace("family", "kin"));
    }

    private static void assertRefused(String words, double[] numbers, String texts, String form) {
        String message = assertThrows(InvalidInputException.class, () -> read(numbers, texts, form))
                .getMessage();
        assertTrue(message.contains(words), message);
    }
}
