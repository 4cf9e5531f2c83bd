package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual holds: its links lead somewhere, and its problems and Java snippets run. */
class ManualTest {
    private static final Pattern LINK = Pattern.compile("(?:]\\(|src=\")(?!https?:|#)([\\w./-]+\\.\\w+)[#)\"]");
    private static final Pattern PROBLEM = Pattern.compile("```toml\n([^`]*unknowns = [^`]*equations = [^`]*)```");

    private static final Pattern JAVA = Pattern.compile("(?s)```java\n(.*?)```");

    /** A report with its value in a comment, which must hold to the last digit given. */
    private static final Pattern STATED_VALUE = Pattern.compile("(?m)^(\\w+) = \".*\" +# (-?[0-9.]+)$");

    @TempDir
    Path folder;

    private static List<Path> filesIn(String name) throws IOException {
        try (Stream<Path> files = Files.list(Path.of(name))) {
            return files.filter(Files::isRegularFile).toList();
        }
    }

    private static List<Path> pages() throws IOException {
        return Stream.concat(Stream.of(Path.of("README.md")), filesIn("docs").stream())
                .toList();
    }

    private static List<String> found(Pattern pattern, Path page) throws IOException {
        return pattern.matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        for (Path page : pages()) {
            for (String link : found(LINK, page)) {
                assertTrue(Files.exists(page.resolveSibling(link)), page + " links to " + link);
            }
        }
    }

    @Test
    void theReadmeListsEveryPage() throws IOException {
        List<Path> unlisted = new ArrayList<>(filesIn("docs"));
        found(LINK, Path.of("README.md")).forEach(link -> unlisted.remove(Path.of(link)));
        assertEquals(List.of(), unlisted);
    }

    @Test
    void theGalleryListsEveryExample() throws IOException {
        Path gallery = Path.of("docs/gallery.md");
        List<Path> unlisted = new ArrayList<>(filesIn("examples"));
        found(LINK, gallery)
                .forEach(link -> unlisted.remove(gallery.resolveSibling(link).normalize()));
        assertEquals(List.of(), unlisted);
    }

    @Test
    void everyWholeProblemOnAPageRuns() throws IOException {
        List<String> problems = new ArrayList<>();
        for (Path page : pages()) {
            problems.addAll(found(PROBLEM, page));
        }
        assertFalse(problems.isEmpty());
        for (String problem : problems) {
            Run run = Run.solve(folder, problem);
            assertEquals(0, run.exit(), problem + run.err());
            STATED_VALUE.matcher(problem).results().forEach(stated -> {
                BigDecimal value = new BigDecimal(stated.group(2));
                assertEquals(
                        value.doubleValue(),
                        run.report(stated.group(1)),
                        value.ulp().doubleValue(),
                        problem);
            });
        }
    }

    /** Each snippet becomes a method of one program, which Java compiles and runs. */
    @Test
    void everyJavaSnippetRuns() throws IOException, InterruptedException {
        StringBuilder program = new StringBuilder();
        Pattern.compile("exports ([\\w.]+);")
                .matcher(Files.readString(Path.of("src/main/java/module-info.java")))
                .results()
                .forEach(export ->
                        program.append("import ").append(export.group(1)).append(".*;\n"));
        List<String> calls = new ArrayList<>();
        for (Path page : pages()) {
            for (String snippet : found(JAVA, page)) {
                calls.add("snippet" + calls.size() + "();");
                program.append(
                        "void snippet%d() throws Exception { // %s%n%s}%n".formatted(calls.size() - 1, page, snippet));
            }
        }
        assertFalse(calls.isEmpty());
        program.append("void main() throws Exception {")
                .append(String.join(" ", calls))
                .append('}');
        Run run = Run.java(
                Files.writeString(folder.resolve("Snippets.java"), program).toString());
        assertEquals(0, run.exit(), run.err());
    }
}
