package dev.lobatto.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Problem files as editors and word processors save them. */
class SavedFilesTest {
    private static final String MICRO = Problems.HEAT.replace("nu", "µ");

    @TempDir
    Path folder;

    private Run run(byte[] bytes) throws IOException {
        Path file = Files.write(folder.resolve("my problem.toml"), bytes);
        return Run.file(file, folder.resolve("my results"), "--no-plots");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false", "UTF-8, true", "UTF-16LE, true", "UTF-16BE, true",
        "UTF-16LE, false", "UTF-16BE, false", "UTF-32LE, true", "UTF-32BE, false"
    })
    void everyUnicodeFormIsRead(Charset charset, boolean marked) throws IOException {
        String text = (marked ? "\uFEFF" : "") + MICRO.replace("\n", "\r\n").replace(" = ", "\t=\t");
        Run run = run(text.getBytes(charset));
        assertEquals(Math.exp(-0.5), run.report("peak"), 1e-13);
        assertEquals(List.of(), run.warnings());
    }

    @Test
    void aCodePageIsReadWithAWarning() throws IOException {
        Run run = run(MICRO.getBytes(Charset.forName("windows-1252")));
        assertEquals(Math.exp(-0.5), run.report("peak"), 1e-13);
        assertEquals(List.of("encoding"), run.warnings());
    }

    @Test
    void typographyAndKeysWithoutQuotesAreUnderstood() {
        Run run = Run.solve(folder, """
                title = “Cole's ‘wave’ # 1”
                unknowns = [‘ψ’]  # it's "the" field
                equations = [„dtt(ψ) − ν**2·dxx(ψ) = 0“]
                domain.x = { basis = "Fourier", range = [0, "2*pi"], n = 16 }
                time = { start = −1, end =\u00A00, scheme = "ARS443", step = 1e−3 }
                report.peak = "ψ(x=pi/2)"
                [parameters]
                ν = 2
                [initial]
                ψ = 0
                dt(ψ) = "sin(x)"
                """);
        assertEquals(Math.sin(2) / 2, run.report("peak"), 1e-8);
    }

    @Test
    void aColumnCountsWhatWasTypedAndNotWhatWasRepaired() {
        Run.solve(folder, MICRO.replace("µ = 0.5", "µ = \"1/oops\"")).ends(2, "line 8, column 8");
    }

    @Test
    void aSpreadsheetOrAPictureIsNotMistakenForText() throws IOException {
        run(new byte[] {'P', 'K', 3, 4, 20, 1, 8}).ends(2, "not a text file");
        run(new byte[] {(byte) 0x89, 'P', 'N', 'G', 13, 10, 26, 10, 0, 0, 0, 13})
                .ends(2, "my problem.toml");
    }

    @Test
    void aDamagedFileIsExplainedOrRefusedButNeverCrashes() {
        String alphabet = "\"'[]{}=,.#\\\n (“”ν−0e";
        Random random = new Random(9);
        int refused = 0;
        for (int trial = 0; trial < 400; trial++) {
            StringBuilder text = new StringBuilder(Problems.HEAT + "[sweep]\nnu = { from = 1, to = 2, count = 2 }");
            for (int edit = random.nextInt(3); edit >= 0; edit--) {
                int at = random.nextInt(text.length());
                String inserted = String.valueOf(alphabet.charAt(random.nextInt(alphabet.length())));
                text.replace(at, at + random.nextInt(3), inserted.repeat(random.nextInt(4)));
            }
            Run run = Run.of("explain", Run.write(folder, text.toString()).toString(), "--json");
            assertEquals(run.exit() == 0 ? "ok" : "invalid", run.at("/status").asText(), text::toString);
            refused += run.exit() / 2;
        }
        assertTrue(refused > 200);
    }
}
