package dev.lobatto.io.toml;

import dev.lobatto.expr.Parser;
import dev.lobatto.io.text.Wording;
import dev.lobatto.io.toml.Entry.Origin;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tomlj.Toml;
import org.tomlj.TomlArray;
import org.tomlj.TomlEntry;
import org.tomlj.TomlParseError;
import org.tomlj.TomlParseResult;
import org.tomlj.TomlPosition;
import org.tomlj.TomlTable;

/** A parsed file with its settings from the command line. It turns the key of an error into a line and a column. */
public final class Document {
    /** The parser takes about a kilobyte for each. */
    private static final int MOST_VALUES = 100_000;

    private final String name;
    private final TypedText text;
    private final Table root = new Table("");
    private final Map<String, Entry> byKey = new HashMap<>();

    /** Parses the text of the file called {@code name}. An error from here already names the file and the line. */
    public Document(String name, String typed) {
        this.name = name;
        this.text = new TypedText(typed);
        if (text.values() > MOST_VALUES) {
            throw new InvalidInputException(name + ": there are more than 100,000 values; put a long list of members"
                    + " into a CSV file, and name that under [sweep]");
        }
        String toml = text.toml();
        int[] lineStarts = IntStream.rangeClosed(0, toml.length())
                .filter(i -> i == 0 || toml.charAt(i - 1) == '\n')
                .toArray();
        TomlParseResult parsed = Toml.parse(toml);
        if (parsed.hasErrors()) {
            TomlParseError error = parsed.errors().getFirst();
            Place place = typedPlace(index(toml, lineStarts, error.position()));
            String reason = SyntaxRemedy.explain(String.valueOf(error.getMessage()), place);
            throw new InvalidInputException(position(place) + ": " + reason + place.excerpt());
        }
        try {
            fill(
                    root,
                    parsed,
                    (start, value) -> new Entry.InFile(index(toml, lineStarts, start), index(toml, lineStarts, value)));
        } catch (InvalidInputException e) {
            throw new InvalidInputException(explain(e));
        }
    }

    public Table root() {
        return root;
    }

    public String text() {
        return text.typed();
    }

    /** Sets the entry at {@code path} to a TOML value, or to the text itself if it is not one. */
    public void set(List<String> path, String value, String argument) {
        Origin origin = new Entry.Setting(argument);
        Table table = root;
        for (String step : path.subList(0, path.size() - 1)) {
            if (table.find(step).isEmpty()) {
                table.put(step, indexed(new Entry(table.keyOf(step), new Table(table.keyOf(step)), origin)));
            }
            Entry inner = table.find(step).orElseThrow();
            if (!inner.isTable()) {
                throw new InvalidInputException(
                        setting(argument) + ": " + inner.key() + " is not a table, so it has no keys to set");
            }
            table = inner.table();
        }
        String key = table.keyOf(path.getLast());
        byKey.keySet().removeIf(old -> old.startsWith(key + ".") || old.startsWith(key + "["));
        TomlParseResult parsed = Toml.parse(new TypedText("value = " + value).toml());
        TomlEntry typed = parsed.hasErrors() || parsed.size() != 1 ? null : parsed.entry(List.of("value"));
        table.put(
                path.getLast(),
                typed == null ? indexed(new Entry(key, value, origin)) : convert(key, typed, (_, _) -> origin));
    }

    /** Returns the message of an error, led by the file, line and column that its key stands for. */
    public String explain(InvalidInputException error) {
        Optional<Place> known = error.place();
        if (known.isEmpty()) {
            return name + ": " + error.reason();
        }
        Place place = known.get();
        String cause = ": " + Wording.shortened(place.key(), 100) + ": " + error.reason();
        Entry entry = nearest(Parser.canonical(place.key()));
        if (entry == null) {
            return name + cause + place.excerpt();
        }
        return switch (entry.origin()) {
            case Entry.Setting(String argument) -> setting(argument) + cause + place.excerpt();
            case Entry.InFile(int start, int valueStart) -> {
                boolean inString = place.offset() >= 0 && entry.value().equals(place.text());
                Place typed = typedPlace(inString ? text.indexInString(valueStart, place.offset()) : start);
                yield position(typed) + cause + typed.excerpt();
            }
        };
    }

    private static String setting(String argument) {
        return "--set " + Wording.shortened(argument, 100);
    }

    /** Returns the entry of a key, or else of the nearest table or list that would hold it. */
    private @Nullable Entry nearest(String key) {
        Entry entry = byKey.get(key);
        int parentEnd = Math.max(key.lastIndexOf('.'), key.lastIndexOf('['));
        return entry != null || parentEnd < 0 ? entry : nearest(key.substring(0, parentEnd));
    }

    private Place typedPlace(int index) {
        return new Place(name, text.typed(), text.typedIndex(index));
    }

    private String position(Place place) {
        return name + ", line " + place.line() + ", column " + place.column();
    }

    private static int index(String toml, int[] lineStarts, TomlPosition position) {
        int start = lineStarts[Math.clamp(position.line() - 1L, 0, lineStarts.length - 1)];
        try {
            return toml.offsetByCodePoints(start, position.column() - 1);
        } catch (IndexOutOfBoundsException pastTheEnd) {
            return toml.length();
        }
    }

    private void fill(Table table, TomlTable parsed, BiFunction<TomlPosition, TomlPosition, Origin> origins) {
        for (String inner : parsed.keySet()) {
            TomlEntry typed = parsed.entry(List.of(inner));
            if (typed != null) {
                Entry entry = convert(table.keyOf(Parser.canonical(inner)), typed, origins);
                if (table.find(inner).isPresent()) {
                    throw entry.error("is given twice, in two spellings of the same letters");
                }
                table.put(inner, entry);
            }
        }
    }

    private Entry convert(String key, TomlEntry typed, BiFunction<TomlPosition, TomlPosition, Origin> origins) {
        Object value = typed.value().get();
        if (value instanceof TomlTable parsed) {
            Table table = new Table(key);
            fill(table, parsed, origins);
            value = table;
        } else if (value instanceof TomlArray array) {
            List<Entry> items = new ArrayList<>();
            for (int i = 0; i < array.size(); i++) {
                items.add(convert(key + "[" + i + "]", array.entry(i), origins));
            }
            value = new Entry.Items(items);
        }
        TomlPosition start = typed.position() == null ? TomlPosition.positionAt(1, 1) : typed.position();
        TomlPosition valueStart =
                typed.value().position() == null ? start : typed.value().position();
        return indexed(new Entry(key, value, origins.apply(start, valueStart)));
    }

    private Entry indexed(Entry entry) {
        byKey.put(entry.key(), entry);
        return entry;
    }
}
