package dev.lobatto.eigen;

import dev.lobatto.expr.Parser;
import dev.lobatto.expr.Syntax;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Finds where the text of a problem takes a function that is not analytic of an unknown or of the eigenvalue. */
final class Conjugates {
    private static final Set<String> NOT_ANALYTIC = Set.of("conj", "re", "im", "abs", "arg");

    private final Set<String> sought = new HashSet<>();
    private final Map<String, String> definitions = new HashMap<>();

    /** The definitions that have been read in vain, each with whether it stood inside such a function. */
    private final Set<Map.Entry<String, Boolean>> read = new HashSet<>();

    private Conjugates(Problem problem, String eigenvalue) {
        Stream.of(problem.unknowns().stream(), problem.scalars().stream(), Stream.of(eigenvalue))
                .flatMap(names -> names)
                .forEach(name -> sought.add(Parser.canonical(name)));
        problem.definitions().forEach((name, text) -> definitions.put(Parser.canonical(name), text));
    }

    /** Returns the first equation or condition that does. */
    static Optional<Place> find(Model model, String eigenvalue) {
        Conjugates search = new Conjugates(model.problem(), eigenvalue);
        return Stream.concat(model.equations().stream(), model.conditions().stream())
                .map(Row::place)
                .distinct()
                .filter(place -> search.holds(Parser.equation(place), false))
                .findFirst();
    }

    private boolean holds(Syntax syntax, boolean inside) {
        return switch (syntax) {
            case Syntax.Literal _ -> false;
            case Syntax.Name(String name, int _) ->
                definitions.containsKey(name)
                        ? read.add(Map.entry(name, inside))
                                && holds(
                                        Parser.expression(new Place("define." + name, definitions.get(name), -1)),
                                        inside)
                        : inside && sought.contains(name);
            case Syntax.Chain chain ->
                holds(chain.first(), inside) || chain.links().stream().anyMatch(link -> holds(link.operand(), inside));
            case Syntax.Negation negation -> holds(negation.operand(), inside);
            case Syntax.Power power -> holds(power.base(), inside) || holds(power.exponent(), inside);
            case Syntax.Binding binding -> holds(binding.value(), inside);
            case Syntax.Call call -> {
                boolean entered = inside
                        || (call.target() instanceof Syntax.Name(String name, int _) && NOT_ANALYTIC.contains(name));
                yield holds(call.target(), inside)
                        || call.arguments().stream().anyMatch(argument -> holds(argument, entered));
            }
        };
    }
}
