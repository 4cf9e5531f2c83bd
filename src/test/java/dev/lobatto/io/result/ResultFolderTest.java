package dev.lobatto.io.result;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultFolderTest {
    @TempDir
    Path parent;

    @Test
    void aFolderInUseIsRefusedEvenWithOverwrite() throws IOException {
        try (ResultFolder first = ResultFolder.claim(parent.resolve("a/b"), false)) {
            var refusal = assertThrows(InvalidInputException.class, () -> ResultFolder.claim(first.path(), true));
            assertTrue(refusal.reason().contains("another run"));
        }
        assertFalse(Files.exists(parent.resolve("a")));
    }

    @Test
    void eachRunGetsANewFolderByDefault() throws IOException {
        try (ResultFolder first = ResultFolder.claimNew(parent, "heat");
                ResultFolder second = ResultFolder.claimNew(parent, "heat")) {
            assertEquals(parent.resolve("heat"), first.path());
            assertEquals(parent.resolve("heat-2"), second.path());
        }
    }

    @Test
    void aUsersTextNamesOnlyNewFilesInsideTheFolder() throws IOException {
        Files.writeString(parent.resolve("u.png"), "a photograph");
        try (ResultFolder folder = ResultFolder.claim(parent, true)) {
            for (String stem : List.of("u", "v", "V", "../up", "dt(u)", "?", "x".repeat(999))) {
                Files.createFile(folder.newFile(stem, "png"));
            }
            assertEquals(
                    List.of(
                            "u-2.png",
                            "v.png",
                            "V-2.png",
                            "up.png",
                            "dt_u.png",
                            "unnamed.png",
                            "x".repeat(56) + ".png"),
                    folder.files());
        }
        assertEquals("a photograph", Files.readString(parent.resolve("u.png")));
    }

    @Test
    void aUsersTextIsNeverAFormula() {
        assertEquals("\"'=1+1, \"\"a\"\" b\"", ReportCsv.text("\t=1+1, \"a\"\r\nb"));
        UniqueNames names = new UniqueNames();
        assertEquals("SUM_A1_A9", names.take("=SUM(A1:A9)"));
        assertEquals("SUM_A1_A9_2", names.take("-@SUM(A1,A9)"));
    }
}
