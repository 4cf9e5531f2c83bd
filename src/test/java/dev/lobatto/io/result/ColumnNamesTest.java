package dev.lobatto.io.result;

import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lobatto.cli.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A documented column keeps its name, whatever the user calls a report or a parameter. */
class ColumnNamesTest {
    @TempDir
    Path folder;

    private List<String> lines(String problem) throws IOException {
        Run.solve(folder, "unknowns = ['u']\n" + problem).ok();
        return Files.readAllLines(folder.resolve("out/report.csv"));
    }

    @Test
    void inATimeRun() throws IOException {
        List<String> lines = lines("""
                equations = ["dt(u) = 0"]
                initial.u = 1
                time = { end = 1, step = 1 }
                report = { time = "7", time_2 = "8", status = "9" }
                """);
        assertEquals(List.of("time,time_3,time_2,status", "0,7,8,9", "1,7,8,9"), lines);
    }

    @Test
    void inASweep() throws IOException {
        List<String> lines = lines("""
                equations = ["u = member"]
                sweep.member = [5]
                report = { status = "7", error = "8" }
                """);
        assertEquals(List.of("member,member_2,status,status_2,error,warnings,error_2", "0,5,ok,7,8,,"), lines);
    }

    @Test
    void inAContinuation() throws IOException {
        List<String> lines = lines("""
                equations = ["dt(u) = frequency - u"]
                parameters.frequency = 0
                continuation = { parameter = "frequency", range = [0, 1], at = [0.5] }
                report = { kind = "7" }
                """);
        assertEquals("branch,kind,frequency_2,unstable,frequency,norm,u,kind_2", lines.getFirst());
    }
}
