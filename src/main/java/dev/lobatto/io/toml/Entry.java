package dev.lobatto.io.toml;

import dev.lobatto.expr.NearNames;
import dev.lobatto.io.text.Wording;
import dev.lobatto.job.Keyword;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * One value of a document. Asking for it as a type that it does not have is an error that names its key.
 *
 * @param key the whole key, such as {@code time.step} or {@code equations[0]}
 */
public record Entry(String key, Object value, Origin origin) {
    /** Where an entry was typed. */
    public sealed interface Origin {}

    /** In the file: the indices, in its repaired text, at which the entry and its value start. */
    record InFile(int start, int valueStart) implements Origin {}

    /** On the command line, as {@code KEY=VALUE}. */
    record Setting(String argument) implements Origin {}

    /** The elements of an array. */
    record Items(List<Entry> entries) {}

    public InvalidInputException error(String reason) {
        return new InvalidInputException(key, reason);
    }

    public boolean isTable() {
        return value instanceof Table;
    }

    public boolean isText() {
        return value instanceof String;
    }

    public boolean isNumber() {
        return value instanceof Number;
    }

    /** Returns whether the value was given on the command line. */
    public boolean isSetting() {
        return origin instanceof Setting;
    }

    public Table table() {
        if (value instanceof Table table) {
            return table;
        }
        throw expected("a table");
    }

    /** Returns the elements of a list; any other value is a list of itself. */
    public List<Entry> list() {
        return value instanceof Items(List<Entry> entries) ? entries : List.of(this);
    }

    public String text() {
        return switch (value) {
            case String text -> text;
            case Long number -> number.toString();
            case Double number -> Wording.number(number);
            default -> throw expected("text in quotes");
        };
    }

    public boolean flag() {
        if (value instanceof Boolean flag) {
            return flag;
        }
        if (value instanceof String text && text.matches("(?i)true|false")) {
            return Boolean.parseBoolean(text);
        }
        throw expected("true or false");
    }

    /** Returns the value of an entry that {@link #isNumber()}. */
    public double number() {
        if (value instanceof Number number && !Double.isNaN(number.doubleValue())) {
            return number.doubleValue();
        }
        throw expected("a number, or an expression in quotes");
    }

    /** Returns a number or a string as an expression, with its place. */
    public Place expression() {
        return new Place(key, value instanceof String text ? text : Wording.number(number()), -1);
    }

    /** Returns the file that a part of this entry names: beside the problem file, or as the shell would for a setting. */
    public Path path(Path problemFile, String name) {
        try {
            return isSetting() ? Path.of(name) : problemFile.resolveSibling(name);
        } catch (InvalidPathException e) {
            throw error("this is not a valid path");
        }
    }

    /** Returns the text as a keyword: trimmed, in lower case, with hyphens between its words. */
    public String word() {
        return text().strip().toLowerCase(Locale.ROOT).replaceAll("[_ \u2010-\u2014\u2212]", "-");
    }

    /** Returns the constant whose name is this keyword. */
    public <E extends Enum<E>> E keyword(Class<E> type) {
        Map<String, E> choices = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            choices.put(Keyword.of(constant), constant);
        }
        return keyword(choices);
    }

    /** Returns the choice that this keyword names. */
    public <T> T keyword(Map<String, T> choices) {
        T choice = choices.get(word());
        if (choice == null) {
            throw error(Wording.quoted(text()) + " is not one of " + Wording.listed(choices.keySet(), "or")
                    + NearNames.hint(word(), choices.keySet()));
        }
        return choice;
    }

    private InvalidInputException expected(String kind) {
        String found = switch (value) {
            case Table _ -> "a table";
            case Items _ -> "a list";
            case String text -> Wording.quoted(text);
            case Double number -> Wording.number(number);
            default -> value.toString();
        };
        return error("must be " + kind + ", but is " + found);
    }
}
