package dev.lobatto.io;

import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Parser;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Entry;
import dev.lobatto.io.toml.Table;
import dev.lobatto.plan.InvalidInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The names that a sweep or a setting may give a value to: those under [parameters], and those that the equations use
 * without saying what they are. Any other name is a slip, which would otherwise change nothing.
 */
final class ParameterNames {
    private static final Pattern USED_AS_NUMBER =
            Pattern.compile("(?<![\\p{L}\\p{M}\\p{N}_.])[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*+(?!\\s*+\\()");

    private final Set<String> declared;
    private final Set<String> undeclared = new HashSet<>();

    /** The names that stand for something else. */
    private final Set<String> others = new HashSet<>(List.of("t", "pi", "e", "i", "inf", "walls"));

    ParameterNames(Table root) {
        declared = root.table("parameters").entries().keySet();
        expressions(root).flatMap(ParameterNames::namesIn).forEach(undeclared::add);

        List.of("domain", "define", "data")
                .forEach(table -> others.addAll(root.table(table).entries().keySet()));
        Stream.concat(listed(root, "unknowns", "scalars"), root.table("eigen").find("value").stream())
                .filter(Entry::isText)
                .forEach(entry -> others.add(Parser.canonical(entry.text())));
        undeclared.removeAll(others);
        others.addAll(root.table("report").entries().keySet());
    }

    /** Returns the entries that hold the problem's expressions. */
    private static Stream<Entry> expressions(Table root) {
        Stream<Entry> named = Stream.of("parameters", "define", "initial", "report")
                .flatMap(table -> root.table(table).entries().values().stream());
        Stream<Entry> ends = root.table("domain").entries().values().stream()
                .filter(Entry::isTable)
                .flatMap(axis -> listed(axis.table(), "range"));
        return Stream.of(listed(root, "equations", "conditions"), named, ends)
                .flatMap(entries -> entries)
                .filter(Entry::isText);
    }

    /** Returns the names in an expression that are not called as functions. */
    private static Stream<String> namesIn(Entry expression) {
        return USED_AS_NUMBER
                .matcher(expression.text())
                .results()
                .map(MatchResult::group)
                .map(Parser::canonical);
    }

    boolean contains(String name) {
        String canonical = Parser.canonical(name);
        return declared.contains(canonical) || undeclared.contains(canonical);
    }

    boolean containsInAnyCase(String name) {
        return contains(name) || inAnyCase(name).findAny().isPresent();
    }

    /** Returns the parameter that a header stands for: itself, or the only one that differs from it in letter case alone. */
    String meantBy(String header) {
        String name = Parser.canonical(header);
        if (contains(name)) {
            return name;
        }
        List<String> alike = inAnyCase(name).toList();
        if (alike.size() > 1) {
            throw new InvalidInputException("the column " + Wording.quoted(header) + " may be "
                    + Wording.listed(alike, "or") + "; spell it as one of them");
        }
        if (alike.isEmpty() || others.contains(name)) {
            throw new InvalidInputException("the column " + refusal(header));
        }
        return alike.getFirst();
    }

    private Stream<String> inAnyCase(String name) {
        return Stream.concat(declared.stream(), undeclared.stream())
                .filter(Parser.canonical(name)::equalsIgnoreCase)
                .distinct()
                .sorted();
    }

    /** Returns why a name that is not contained is refused. */
    String refusal(String name) {
        String hint = NearNames.hint(name, declared);
        if (hint.isEmpty()) {
            hint = declared.isEmpty()
                    ? "; the file has no [parameters]"
                    : "; [parameters] has " + Wording.listed(declared, "and");
        }
        return Wording.quoted(name) + " is not a parameter" + hint;
    }

    private static Stream<Entry> listed(Table root, String... keys) {
        return Stream.of(keys).flatMap(key -> root.find(key).stream()).flatMap(entry -> entry.list().stream());
    }
}
