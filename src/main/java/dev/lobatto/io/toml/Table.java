package dev.lobatto.io.toml;

import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Parser;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;

/** Entries by name, in the order in which they were typed. Names are kept in their canonical Unicode spelling. */
public final class Table {
    private final String key;
    private final Map<String, Entry> entries = new LinkedHashMap<>();

    Table(String key) {
        this.key = key;
    }

    public Map<String, Entry> entries() {
        return Collections.unmodifiableMap(entries);
    }

    public Optional<Entry> find(String name) {
        return Optional.ofNullable(entries.get(Parser.canonical(name)));
    }

    /** Returns an entry that must be there; {@code example} shows how it is written. */
    public Entry require(String name, String example) {
        return find(name)
                .orElseThrow(() -> new InvalidInputException(keyOf(name), "is missing; add it, as in " + example));
    }

    /** Returns a value as the entry of that name changes it, or as it is if there is no such entry. */
    public <T> T apply(String name, T value, BiFunction<T, Entry, T> change) {
        return find(name).map(entry -> change.apply(value, entry)).orElse(value);
    }

    /** Returns an inner table, which is empty if it was left out. */
    public Table table(String name) {
        return find(name).map(Entry::table).orElseGet(() -> new Table(keyOf(name)));
    }

    /** Refuses every other key, and suggests the near one. */
    public void allowOnly(List<String> known) {
        entries.forEach((name, entry) -> {
            if (!known.contains(name)) {
                String hint = NearNames.hint(name, known);
                throw entry.error("unknown key " + Wording.quoted(name)
                        + (hint.isEmpty() ? "; the keys here are " + Wording.listed(known, "and") : hint));
            }
        });
    }

    /** Returns the name of the one key of a group that is given. One from the command line displaces the file's. */
    public Optional<String> oneOf(List<String> rivals) {
        List<String> given = entries.keySet().stream().filter(rivals::contains).toList();
        List<String> set = given.stream()
                .filter(name -> find(name).orElseThrow().isSetting())
                .toList();
        List<String> chosen = set.isEmpty() ? given : set;
        if (chosen.size() > 1) {
            throw new InvalidInputException(keyOf(chosen.get(1)), "give only one of " + Wording.listed(chosen, "and"));
        }
        return chosen.stream().findFirst();
    }

    String keyOf(String name) {
        return key.isEmpty() ? name : key + "." + name;
    }

    void put(String name, Entry entry) {
        entries.put(Parser.canonical(name), entry);
    }
}
