package dev.lobatto.structure;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Roles of the classical systems, and that they survive every rewriting that leaves a system the same. */
class RolesTest {
    /** In the equations, # stands for the number 2. */
    record Example(String domain, String unknowns, String equations, String conditions, String roles) {}

    private static final String NO_SLIP = "u(walls) = 0; v(walls) = 0";
    private static final String CLAMPED = "s(walls) = 0; dn(s)(walls) = 0";
    private static final String FLOW = "dt(u) + u*dx(u) + dx(p) - #*lap(u); dt(v) + dy(p) - #*lap(v); dx(u) + dy(v)";
    private static final String VORTICITY = "dt(w) - #*lap(w); lap(s) + #*w";
    private static final String SOUND = "dt(u) + dx(p); dt(v) + dy(p); dt(p) + #*dx(u) + #*dy(v)";
    private static final String DARCY = "u + #*dx(p); v + #*dy(p) - T; dx(u) + dy(v); dt(T) - lap(T)";

    static List<Example> examples() {
        String flow = "differential u v, multiplier p, component u v, auxiliary ";
        String vorticity = "differential w, multiplier , component , auxiliary w";
        String sound = "differential p u v, multiplier , component , auxiliary ";
        return List.of(
                new Example("torus", "u; v; p", FLOW, "", flow),
                new Example("channel", "u; v; p", FLOW, NO_SLIP, flow),
                new Example("box", "u; v; p", FLOW, NO_SLIP, flow),
                new Example("mapped", "u; v; p", FLOW, NO_SLIP, flow),
                new Example(
                        "box",
                        "u; v; p",
                        "#*lap(u) - dx(p); #*lap(v) - dy(p); dx(u) + dy(v)",
                        NO_SLIP,
                        "differential , multiplier p, component u v, auxiliary "),
                new Example(
                        "can",
                        "u; v; p",
                        "dt(u) + dr(p) - #*(lap(u) - u/r^2); dt(v) + dz(p) - #*lap(v); dr(r*u)/r + dz(v)",
                        NO_SLIP,
                        flow),
                new Example(
                        "radius",
                        "v",
                        "dt(v) - #*lap(v) + #*v/r^2",
                        "v(walls) = 0",
                        "differential v, multiplier , component v, auxiliary "),
                new Example("channel", "w; s", VORTICITY, CLAMPED, vorticity),
                new Example("box", "w; s", VORTICITY, CLAMPED, vorticity),
                new Example("mapped", "w; s", VORTICITY, CLAMPED, vorticity),
                new Example("disk", "w; s", VORTICITY, CLAMPED, vorticity),
                new Example("channel", "u; v; p", SOUND, "v(walls) = 0", sound),
                new Example("box", "u; v; p", SOUND, "p(walls) = 0", sound),
                new Example(
                        "channel",
                        "u; v; p; T",
                        DARCY,
                        "v(walls) = 0; T(walls) = 0",
                        "differential T, multiplier , component u v, auxiliary "));
    }

    @ParameterizedTest
    @MethodSource("examples")
    void rolesAndRowsDoNotDependOnHowASystemIsWritten(Example example) {
        List<String> equations = List.of(example.equations.split("; "));
        Structure plain = Systems.arrange(Systems.on(
                example.domain,
                example.unknowns,
                example.equations.replace("#", "2").replace(";", " = 0;") + " = 0",
                example.conditions));
        assertEquals(example.roles, roles(plain));
        List<String> dropped = List.of(Systems.dropped(plain).split(" "));
        Random random = new Random(example.equations.hashCode());
        for (int trial = 0; trial < 8; trial++) {
            List<Integer> order =
                    shuffled(IntStream.range(0, equations.size()).boxed().toList(), random);
            String written = order.stream()
                    .map(equation -> rewritten(equations.get(equation), random))
                    .collect(Collectors.joining("; "));
            Structure other = Systems.arrange(Systems.on(
                            example.domain,
                            shuffled(example.unknowns, random),
                            written,
                            shuffled(example.conditions, random))
                    .parameter("two", 2)
                    .parameter("k", 0.3));
            assertEquals(example.roles, roles(other), written);
            assertEquals(
                    order.stream().map(dropped::get).collect(Collectors.joining(" ")), Systems.dropped(other), written);
        }
    }

    private static String roles(Structure structure) {
        Roles roles = structure.roles();
        return "differential " + Systems.names(structure, roles::isDifferential)
                + ", multiplier " + Systems.names(structure, roles::isMultiplier)
                + ", component " + Systems.names(structure, roles::isComponent)
                + ", auxiliary " + Systems.names(structure, roles::isAuxiliary);
    }

    private static String rewritten(String residual, Random random) {
        String factor = List.of("1", "-1e-9", "1e12", "k", "(1 + k)").get(random.nextInt(5));
        String text = residual.replace("#", random.nextBoolean() ? "2" : "two");
        if (random.nextBoolean()) {
            text = text.replace("u*dx(u)", "dx(u^2/2)")
                    .replace("dr(r*u)/r", "dr(u) + u/r")
                    .replace("lap(u) - u/r^2", "dr(dr(r*u)/r) + dzz(u)");
        }
        String scaled = factor + "*(" + text + ")";
        return random.nextBoolean() ? scaled + " = 0" : "0 = " + scaled;
    }

    private static <T> List<T> shuffled(List<T> items, Random random) {
        List<T> shuffled = new ArrayList<>(items);
        Collections.shuffle(shuffled, random);
        return shuffled;
    }

    private static String shuffled(String list, Random random) {
        return String.join("; ", shuffled(List.of(list.split("; ")), random));
    }

    @Test
    void aFieldThatAConstraintDefinesStandsForDerivativesOfItsSource() {
        Roles roles = Systems.arrange(Systems.on("torus", "w; s; u", "dt(w) = lap(w); lap(s) = w; u = dx(w)", ""))
                .roles();
        assertEquals(
                List.of(0, -2, 1),
                IntStream.range(0, 3).mapToObj(roles::hiddenOrder).toList());
        assertEquals(
                List.of(false, true, true),
                IntStream.range(0, 3).mapToObj(roles::isConstraint).toList());
    }

    @Test
    void theDescriptionNamesEachRoleAndPlace() {
        String stokes = "dt(u) + dx(p) = lap(u); dt(v) + dy(p) = lap(v); dx(u) + dy(v) = 0";
        assertEquals(
                "roles: u, v evolve; u, v are vector components; p is the multiplier of equations[2];"
                        + " conditions[0] takes rows of equations[0]; conditions[1] takes rows of equations[1]",
                Systems.arrange(Systems.on("box", "u; v; p", stokes, NO_SLIP))
                        .roles()
                        .describe());
        assertEquals(
                "roles: u evolves; g is the multiplier of conditions[1]; conditions[0] takes rows of equations[0]",
                Systems.arrange(Systems.on("interval", "u", "dt(u) = dxx(u) + g", "u(walls) = 0; integ(u) = 1")
                                .scalar("g"))
                        .roles()
                        .describe());
    }
}
