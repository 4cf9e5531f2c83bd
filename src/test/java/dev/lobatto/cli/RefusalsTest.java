package dev.lobatto.cli;

import static dev.lobatto.cli.Problems.HEAT;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Wrong input exits with 2, says where, why and what to do, and leaves nothing behind. */
class RefusalsTest {
    @TempDir
    Path folder;

    private void assertRefused(Run run, String... phrases) {
        run.ends(2, phrases);
        assertEquals("invalid", run.at("/status").asText());
        assertTrue(run.err().contains(run.at("/error").asText()));
        assertFalse(Files.exists(folder.resolve("out")));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            step = 0.1       | stepp = 0.1                 | line 15, column 1: time.stepp | did you mean 'step'?
            [report]         | [reports]                   | line 17, column 1             | did you mean 'report'?
            nu*dxx           | nuu*dxx                     | line 2, column 23             | did you mean 'nu'?
            nu*dxx           | \\u03BD*\\t dxx(u) + 2x*dxx | line 2, column 43             | write products with '*'
            dxx(u)           | u_xx                        | line 2, column 26             | dxx(u)
            dxx(u)           | u''                         | line 2, column 27             | not with primes
            (u) = nu         | (u) == nu                   | line 2, column 22             | not '=='
            "fourier"        | "furier"                    | line 5, column 7              | did you mean 'fourier'?
            "fourier"        | fourier                     | line 5, column 15             | in quotes
            "fourier"        | "hermite"                   | line 5                        | must be [-inf, inf]
            "2*pi"           | 2*pi                        | line 5                        | in quotes
            "2*pi"           | "2*py"                      | line 5, column 41             | 'py'
            [0, "2*pi"]      | [1, 0]                      | domain.x.range                | upwards
            n = 16           | n = 16.5                    | domain.x.n                    | whole number
            n = 16           | n = 0                       | domain.x.n                    | at least 1
            n = 16           | n = 1e12                    | domain.x.n                    | memory
            n = 16           | n = 16, alpha = 1           | domain.x.alpha                | jacobi
            nu = 0.5         | nu = .5                     | line 8                        | each side of the point
            nu = 0.5         | nu = 0,5                    | line 8                        | decimal point
            nu = 0.5         | nu = nan                    | parameters.nu                 | must be a number
            nu = 0.5         | nu = [1, 2]                 | parameters.nu                 | is a list
            step = 0.1       | end = 2                     | line 15                       | once
            step = 0.1       | step = -1                   | line 15                       | positive
            step = 0.1       | conditions = ["u(x=0) = 0"] | line 15                       | above the first [table]
            step = 0.1       | checkpoint_seconds = -5     | time.checkpoint_seconds       | negative
            end = 1          | cfl = 1                     | line 13, column 1: time.end   | is missing
            u = "sin(x)"     | ~~                          | line 10                       | initial
            "sin(x)"         | "log(sin(x))"               | line 11                       | initial.u
            "sin(x)"         | "sin(x)                     | line 11                       | a plain quote at each end
            [report]         | [continuation]              | line 17                       | either [time] or [continuation]
            [report]         | [eigen]                     | line 17                       | either [time] or [eigen]
            """)
    void aSlipInTheFileIsLocated(String right, String wrong, String place, String remedy) {
        assertTrue(HEAT.contains(right));
        assertRefused(Run.solve(folder, HEAT.replace(right, wrong)), "problem.toml, line", place, remedy);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            nuu=1                          | did you mean 'nu'?
            parameters.mu=1                | 'mu' is not a parameter
            n=64                           | write domain.x.n
            step=0.1                       | write time.step
            nu                             | write KEY=VALUE
            nu=                            | write KEY=VALUE
            nu=2x                          | an operator is missing
            time.scheme=rk5                | did you mean 'rk4'?
            time.end.x=1                   | is not a table
            coordinates=cylindrical        | an axis named r
            conditions=["u(x=0) = 0"]      | periodic
            sweep.mu=[1, 2]                | 'mu' is not a parameter
            sweep.nu=[]                    | the list is empty
            sweep.nu={ from = 1, to = 2 }  | sweep.nu.count: is missing
            sweep.file=absent.csv          | no such file
            """)
    void aSlipInASettingIsQuoted(String setting, String remedy) {
        assertRefused(Run.solve(folder, HEAT, setting), "--set " + setting + ": ", remedy);
    }

    @Test
    void anErrorInALongStringIsFoundOnItsOwnLine() {
        String problem = HEAT.replace("\"dt(u) = nu*dxx(u)\"", "\"\"\"\ndt(u) = \\\n   nu*dxx(u)\n + oops\"\"\"");
        assertRefused(Run.solve(folder, problem), "line 5, column 4", "\n     + oops\"\"\"]\n       ^");
    }

    @Test
    void twoWaysToChooseTheStepAreRefused() {
        assertRefused(Run.solve(folder, HEAT.replace("step = 0.1", "step = 0.1\ncfl = 1")), "only one of step and cfl");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            time.end=twice                 | time.end
            domain.x.n="8*twice"           | domain.x.n
            """)
    void aSweepThatCouldNotChangeANumberIsRefused(String setting, String key) {
        assertRefused(
                Run.solve(folder, HEAT, "define.twice=2*nu", "sweep.nu=[1, 2]", setting), key, "'nu', which is swept");
    }

    @Test
    void aGridTooLargeForMemoryIsRefusedBeforeItIsAllocated() {
        String axis = "={ basis = 'chebyshev', range = [0, 1], n = 20000 }";
        Run run = Run.solve(
                folder,
                "unknowns = ['u']\nequations = ['lap(u) = 1']\nconditions = ['u(walls) = 0']",
                "domain.x" + axis,
                "domain.y" + axis,
                "domain.z" + axis);
        assertRefused(run, "memory");
    }

    @Test
    void resultsTooLargeForTheDiskAreRefusedBeforeTheRun() {
        Run run = Run.solve(
                folder, HEAT, "domain.x.n=4096", "time.save_every=1e-4", "sweep.nu={from=1, to=2, count=1e7}");
        assertRefused(run, "the results need", "--no-fields");
    }

    @Test
    void aFileAboveTheLimitIsRefused() {
        assertRefused(Run.solve(folder, HEAT + "#".repeat(4 << 20)), "limit of 4 MB");
    }

    @Test
    void deepNestingIsRefused() {
        assertRefused(Run.solve(folder, "title = " + "[".repeat(50_000)), "line 1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --json                           | name a command
            --json rnu x.toml                | did you mean 'run'?
            --json run                       | name a problem file
            --json run absent.toml           | absent.toml: cannot be read
            --json run .                     | a folder
            --json run x.toml nu=1           | write --set before
            --json run x.toml --no-plot      | did you mean '--no-plots'?
            --json run x.toml --threads 0    | --threads must lie between
            --json run x.toml --threads many | 'many' is not an int
            --json run x.toml --overwrite    | needs --out
            """)
    void aSlipInTheArgumentsStillGivesJson(String arguments, String remedy) {
        assertRefused(Run.of(arguments.split(" ")), remedy);
    }
}
