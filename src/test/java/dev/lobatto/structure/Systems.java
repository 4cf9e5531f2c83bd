package dev.lobatto.structure;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Short ways to state systems and to read their structure. Lists are separated by semicolons. */
final class Systems {
    private Systems() {}

    /** Starts a problem on a domain that goes by a word. Walls stand at 0 and 1. */
    static Problem.Builder on(String domain, String unknowns, String equations, String conditions) {
        Basis walls = Basis.chebyshev(12).on(0, 1);
        Basis periodic = Basis.fourier(8);
        Problem.Builder problem =
                conditions.isEmpty() ? Sketch.of(unknowns, equations) : Sketch.of(unknowns, equations, conditions);
        return switch (domain) {
            case "interval" -> problem.axis("x", walls);
            case "half-line" -> problem.axis("x", Basis.laguerre(12));
            case "line" -> problem.axis("x", Basis.rational(12));
            case "torus" -> problem.axis("x", periodic).axis("y", periodic);
            case "channel" -> problem.axis("x", periodic).axis("y", walls);
            case "box" -> problem.axis("x", walls).axis("y", walls);
            case "mapped" -> problem.axis("x", walls).axis("y", walls.withWallLayers(0.1));
            case "radius" -> problem.coordinates(Coordinates.CYLINDRICAL).axis("r", walls);
            case "disk" ->
                problem.coordinates(Coordinates.CYLINDRICAL)
                        .axis("phi", periodic)
                        .axis("r", walls);
            case "can" ->
                problem.coordinates(Coordinates.CYLINDRICAL).axis("r", walls).axis("z", walls);
            default -> throw new IllegalArgumentException(domain);
        };
    }

    static Structure arrange(Problem.Builder problem) {
        Model model = Model.of(problem.build());
        return Structure.of(model, model.rows().stream().noneMatch(Row::hasRate));
    }

    /** Returns the rows that each equation gives up along each axis, as "2,0 0,2". */
    static String dropped(Structure structure) {
        return structure.blocks().stream()
                .filter(block -> !block.condition())
                .map(block -> IntStream.range(0, structure.model().bases().size())
                        .mapToObj(axis -> Integer.toString(block.dropped().along(axis)))
                        .collect(Collectors.joining(",")))
                .collect(Collectors.joining(" "));
    }

    static String names(Structure structure, IntPredicate role) {
        return structure.variables().stream()
                .filter(variable -> role.test(variable.index()))
                .map(Variable::name)
                .sorted()
                .collect(Collectors.joining(" "));
    }
}
