package dev.lobatto.fuzz;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;

/** What tools/fuzz gives to Jazzer. */
public final class Fuzzer {
    private static final Target TARGET =
            Target.valueOf(System.getProperty("fuzz.target").toUpperCase(Locale.ROOT));
    private static final Path FOLDER = Path.of(System.getProperty("fuzz.folder"));

    private Fuzzer() {}

    /** Adds the sound inputs to the corpus. */
    public static void fuzzerInitialize() throws IOException {
        List<byte[]> seeds = TARGET.seeds(FOLDER);
        for (int i = 0; i < seeds.size(); i++) {
            Files.write(FOLDER.resolve("corpus/seed-" + i), seeds.get(i));
        }
    }

    /** Tries one input. */
    public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
        TARGET.accepts(bytes, FOLDER);
    }
}
