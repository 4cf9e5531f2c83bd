package dev.lobatto.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lobatto.ReleasedAnswers;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One use of the command line, inside the test's JVM. */
public record Run(int exit, String out, String err) {
    private static final ObjectMapper STRICT =
            new ObjectMapper().enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    /** Runs with exactly these arguments. */
    public static Run of(String... arguments) {
        return of(() -> false, List.of(arguments));
    }

    static Run of(BooleanSupplier interrupted, List<String> arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exit =
                Invocation.run(arguments, new Terminal(new PrintWriter(out), new PrintWriter(err), false, interrupted));
        assertFalse(err.toString().contains("Exception") || err.toString().contains("internal error"), err::toString);
        return new Run(exit, out.toString(), err.toString());
    }

    /** Solves the text of a problem with {@code --set} for each setting, leaving results in {@code folder/out}. */
    public static Run solve(Path folder, String problem, String... settings) {
        List<String> options = new ArrayList<>(List.of("--no-plots"));
        for (String setting : settings) {
            options.addAll(List.of("--set", setting));
        }
        return file(write(folder, problem), folder.resolve("out"), options.toArray(String[]::new));
    }

    /** Runs a file with {@code --json}. */
    public static Run file(Path file, Path out, String... options) {
        List<String> arguments =
                new ArrayList<>(List.of("run", file.toString(), "--json", "--overwrite", "--out", out.toString()));
        arguments.addAll(List.of(options));
        return of(() -> false, arguments);
    }

    /** Runs a file of examples/, which must succeed and give the answers of the release. */
    public static Run example(String name, Path out, String... options) {
        Run run = file(Path.of("examples", name + ".toml"), out, options).ok();
        Map<String, Double> answers = new HashMap<>();
        run.addAnswers("", answers);
        int members = run.at("/members").size();
        for (int member = 0; member < members; member += Math.max(1, (members - 1) / 3)) {
            run.addAnswers("/members/" + member, answers);
        }
        Stream<String> settings = Stream.of(options).filter(option -> option.contains("="));
        ReleasedAnswers.check(Stream.concat(Stream.of(name), settings).collect(Collectors.joining(" ")), answers);
        return run;
    }

    private void addAnswers(String result, Map<String, Double> answers) {
        for (String part : List.of("/report", "/eigenvalues", "/points")) {
            addNumbers(result + part, at(result + part), answers);
        }
    }

    private static void addNumbers(String pointer, JsonNode node, Map<String, Double> numbers) {
        if (node.isNumber()) {
            numbers.put(pointer, node.doubleValue());
        }
        node.forEachEntry((name, inner) -> addNumbers(pointer + "/" + name, inner, numbers));
        for (int i = 0; node.isArray() && i < node.size(); i++) {
            addNumbers(pointer + "/" + i, node.get(i), numbers);
        }
    }

    /** Runs a source file or a class in a JVM of its own, with no flags but those given. */
    public static Run java(String... arguments) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(List.of(java, "-cp", System.getProperty("java.class.path")));
        command.addAll(List.of(arguments));
        Path err = Files.createTempFile("lobatto", ".err");
        try {
            Process process =
                    new ProcessBuilder(command).redirectError(err.toFile()).start();
            String out = new String(process.getInputStream().readAllBytes(), UTF_8);
            return new Run(process.waitFor(), out, new String(Files.readAllBytes(err), UTF_8));
        } finally {
            Files.delete(err);
        }
    }

    /** Saves a problem as {@code problem.toml}. */
    public static Path write(Path folder, String problem) {
        try {
            return Files.writeString(folder.resolve("problem.toml"), problem);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns the part of the JSON object at a pointer such as {@code /members/0/status}. */
    public JsonNode at(String pointer) {
        try {
            return STRICT.readTree(out).requiredAt(pointer);
        } catch (IOException e) {
            throw new AssertionError("not one JSON object: " + out, e);
        }
    }

    /** Returns the number at a pointer. */
    public double number(String pointer) {
        JsonNode node = at(pointer);
        assertTrue(node.isNumber(), () -> pointer + " is " + node);
        return node.doubleValue();
    }

    /** Returns a reported number of a run that must have succeeded. */
    public double report(String name) {
        return ok().number("/report/" + name);
    }

    /** Returns the codes of the warnings. */
    public List<String> warnings() {
        return at("/warnings").findValuesAsText("code");
    }

    /** Asserts success. */
    public Run ok() {
        assertEquals(0, exit, err);
        return this;
    }

    /** Asserts the exit code, and a message that holds each of the phrases. */
    public Run ends(int code, String... phrases) {
        assertEquals(code, exit, err);
        for (String phrase : phrases) {
            assertTrue(err.contains(phrase), () -> "no '" + phrase + "' in: " + err);
        }
        return this;
    }
}
