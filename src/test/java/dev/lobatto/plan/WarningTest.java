package dev.lobatto.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class WarningTest {
    /** A warning whose code is a literal, or a constant of another class. */
    private static final Pattern OWN_CODE = Pattern.compile("new Warning\\(\\s*(\"|(?!Warning\\.)(\\w+\\.)?[A-Z_]+,)");

    @Test
    void theManualListsExactlyTheCodes() throws Exception {
        List<String> listed = Files.readAllLines(Path.of("docs/command-line.md")).stream()
                .dropWhile(line -> !line.startsWith("| Warning |"))
                .takeWhile(line -> line.startsWith("|"))
                .skip(2)
                .map(line -> line.split("`", -1)[1])
                .toList();
        assertEquals(codes(), new TreeSet<>(listed));
    }

    @Test
    void noCodeIsSpeltElsewhere() throws Exception {
        Set<String> codes = codes();
        for (Path file : sources()) {
            String text = Files.readString(file);
            assertFalse(OWN_CODE.matcher(text).find(), file + " has a code of its own");
            codes.forEach(code -> assertFalse(text.contains('"' + code + '"'), file + " spells " + code));
        }
    }

    private static Set<String> codes() throws IllegalAccessException {
        Set<String> codes = new TreeSet<>();
        for (Field constant : Warning.class.getFields()) {
            assertEquals(constant.getName().toLowerCase(Locale.ROOT).replace('_', '-'), constant.get(null));
            codes.add((String) constant.get(null));
        }
        return codes;
    }

    private static List<Path> sources() throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            return files.filter(file -> Files.isRegularFile(file) && !file.endsWith("plan/Warning.java"))
                    .toList();
        }
    }
}
