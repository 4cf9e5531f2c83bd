package dev.lobatto.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Model;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Problem;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The number and the place of conditions, against what the theory of each system asks for. */
class StructureTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            u       | dxx(u) = 1                                    | 2
            u       | dxx((1 + x)*dxx(u)) = 1                       | 4
            u; v    | dx(u) = v; dx(v) = u                          | 2
            u; v    | dxx(u) = v; v = u^3                           | 2
            u; v    | dxxx(u) + dx(v) = 0; dx(u) + v = 0            | 3
            u; v; p | dxx(u) = p; dxx(v) = dx(p); u + dx(v) = 0     | 4
            """)
    void theOrderOfASystemIsJacobisBound(String unknowns, String equations, int order) {
        Model model = Model.of(Systems.on("interval", unknowns, equations, "").build());
        assertEquals(order, new OrderTable(model).systemOrder(0));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interval  | u    | dxx(u) = 1                        | u(walls) = 0                       | 2
            interval  | u    | dx((1 - x)*dx(u)) = u             | u(x=0) = 1                         | 1
            interval  | u    | dt(u) + (0.5 - x)*dx(u) = 0       | u(walls) = 0                       | 2
            interval  | u    | dt(u) + (x - 0.5)*dx(u) = 0       | ''                                 | 0
            interval  | u; p | dt(u) = -dx(p); dt(p) = -dx(u)    | u(walls) = 0                       | 2 0
            interval  | u; p | dt(u) = -dx(p); dt(p) = -dx(u)    | u(x=0) = 0; p(x=1) = 0             | 1 1
            half-line | u    | dxx(u) = u                        | u(x=0) = 1; u(x=inf) = 0           | 1
            line      | u    | dxx(u) = u + exp(-x^2)            | ''                                 | 2
            torus     | u    | lap(u) = u                        | ''                                 | 0,0
            channel   | w; s | dt(w) = lap(w); lap(s) = w        | s(walls) = 0; dn(s)(walls) = 0     | 0,4 0,0
            channel   | w; s | dt(w) = lap(w); lap(s) = w        | s(walls) = 0; w(walls) = 0         | 0,2 0,2
            box       | w; s | dt(w) = lap(w); lap(s) = w        | s(walls) = 0; dn(s)(walls) = 0     | 4,4 0,0
            mapped    | w; s | dt(w) = lap(w); lap(s) = w        | s(walls) = 0; dn(s)(walls) = 0     | 4,4 0,0
            box       | u; v; p | lap(u) = dx(p); lap(v) = dy(p); dx(u) + dy(v) = 0 | u(walls) = 0; v(walls) = 0 | 2,2 2,2 2,2
            mapped    | u; v; p | lap(u) = dx(p); lap(v) = dy(p); dx(u) + dy(v) = 0 | u(walls) = 0; v(walls) = 0 | 2,2 2,2 2,2
            box       | u; v; p | u = -dx(p); v = -dy(p); dx(u) + dy(v) = 1         | p(walls) = 0               | 0,0 0,0 2,2
            radius    | u    | lap(u) = 1                        | u(walls) = 0                       | 1
            radius    | u    | lap(u) - u/r^2 = r                | u(walls) = 0                       | 2
            can       | u    | lap(u) = 1                        | u(walls) = 0                       | 1,2
            """)
    void equationsGiveUpOneRowForEachCondition(
            String domain, String unknowns, String equations, String conditions, String dropped) {
        Structure structure = Systems.arrange(Systems.on(domain, unknowns, equations, conditions));
        assertEquals(dropped, Systems.dropped(structure));
        // With n coefficients along each axis, the rows in the place of a field must fill it exactly.
        int n = 9;
        int[] rows = new int[structure.variables().size()];
        int dimension = structure.model().bases().size();
        for (Block block : structure.blocks()) {
            int count = 1;
            for (int axis = 0; axis < dimension; axis++) {
                boolean reduced = structure.roles().isMultiplierConstraint(block);
                count *= Domain.holds(block.axes(), axis)
                        ? n - (reduced ? 0 : block.dropped().along(axis))
                        : 1;
            }
            rows[block.owner()] += count;
        }
        assertEquals(
                List.of((int) Math.pow(n, dimension)),
                Arrays.stream(rows).distinct().boxed().toList());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            interval | u    | dxx(u) = 1             | u(x=0) = 0                     | too few conditions: along 'x' the equations for u take 2, but there is 1
            box      | u    | lap(u) = 1             | u(walls) = 0; dx(u)(x=0) = 0   | too many conditions: along 'x' the equations for u take 2, but there are 3
            mapped   | u    | lap(u) = 1             | u(walls) = 0; dx(u)(x=0) = 0   | too many conditions: along 'x' the equations for u take 2, but there are 3
            box      | u; v | lap(u) = v; lap(v) = dx(u) + dxx(v)/2 | u(walls) = 0    | too few conditions: along 'x' the equations for u, v take 4, but there are 2
            mapped   | u; v | lap(u) = 1; lap(v) = u | u(walls) = 0; dn(u)(walls) = 0 | too few conditions: along 'x' the equations for v take 2, but there are 0
            interval | u    | dt(u) + dx(u) = 0      | u(x=1) = 0                     | the flow leaves through this wall
            """)
    void conditionsThatDoNotFitAreRefused(
            String domain, String unknowns, String equations, String conditions, String reason) {
        Problem.Builder problem = Systems.on(domain, unknowns, equations, conditions);
        String message = assertThrows(InvalidInputException.class, () -> Systems.arrange(problem))
                .reason();
        assertTrue(message.startsWith(reason), message);
    }

    @Test
    void theFreeConstantOfAPressureGoesWithTheDivergence() {
        String equations = "dt(u) + dx(p) = lap(u); dx(u) + dy(v) = 0; dt(v) + dy(p) = lap(v)";
        for (String mean : List.of("", "; mean(p) = 1")) {
            List<Gauge> gauges = Systems.arrange(
                            Systems.on("channel", "u; v; p", equations, "u(walls) = 0; v(walls) = 0" + mean))
                    .gauges();
            assertEquals(
                    List.of(new Gauge(2, 1, gauges.getFirst().condition(), !mean.isEmpty(), Map.of(2, 1.0))), gauges);
        }
    }

    @ParameterizedTest
    @CsvSource({"v(walls) = 0", "3*v(walls) = 0", "a*v(walls) = 0"})
    void advectionAlongTheWallsTakesNoCondition(String condition) {
        String euler = "dt(u) + v*dy(u) + dx(p) = 0; dt(v) + v*dy(v) + dy(p) = 0; dx(u) + dy(v) = 0";
        assertEquals(
                "0,0 0,1 0,1",
                Systems.dropped(Systems.arrange(
                        Systems.on("channel", "u; v; p", euler, condition).parameter("a", 3))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            lap(u) - u/r^2                                     | true
            dr(dr(r*u)/r)                                      | true
            r^2*drr(u) + r*dr(u) - u                           | true
            1e-14*(lap(u) - u/r^2)                             | true
            dr((r + r^3)*dr(u)) - u/r                          | true
            nu*lap(u) - u/(Re*r^2)                             | true
            (nu + 1)*lap(u) - nu*u/r^2 - u/r^2                 | true
            drr(u) - dr(u)/r                                   | true
            r*dr(dr(u)/r)/Re                                   | true
            lap(u)                                             | false
            lap(u) - 4*u/r^2                                   | false
            """)
    void aComponentOrAFluxVanishesAtThePoleHoweverItIsWritten(String operator, boolean vanishes) {
        Structure structure = Systems.arrange(Systems.on("radius", "u", operator + " = r^3", "u(r=1) = 0")
                .parameter("Re", 7)
                .parameter("nu", "1/Re"));
        Expr value = Calculus.at(structure.variables().getFirst().toExpr(), 0, Expr.ZERO);
        assertEquals(
                vanishes ? List.of(value) : List.of(),
                structure.blocks().stream().skip(2).map(Block::expr).toList());
    }

    @Test
    void whatHoldsAtOneValueOfAParameterGivesARoleButNoRow() {
        Structure structure = Systems.arrange(Systems.on("radius", "u", "lap(u) - m^2*u/r^2 = r", "u(r=1) = 0")
                .parameter("m", 1));
        assertTrue(structure.roles().isComponent(0));
        assertEquals("1", Systems.dropped(structure));
    }
}
