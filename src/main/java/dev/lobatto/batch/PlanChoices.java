package dev.lobatto.batch;

import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.job.BlockSolver;
import dev.lobatto.plan.Warning;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** What a checkpoint records of a plan, so that a resumed run rounds as the first one did, or says that it does not. */
final class PlanChoices {
    private static final String WISDOM = "wisdom";
    private static final String ROUTE = "route";

    private PlanChoices() {}

    static Map<String, String> of(BlockSolver solver) {
        Map<String, String> choices = new LinkedHashMap<>();
        String route = route(solver);
        choices.put(ROUTE, route);
        choices.put(WISDOM, route.contains("FFTW") ? Fftw.exportWisdom() : "");
        return choices;
    }

    private static String route(BlockSolver solver) {
        return solver.describe()
                .lines()
                .filter(line -> line.startsWith("transforms:"))
                .collect(Collectors.joining("; "));
    }

    /** Takes over FFTW's choices of the earlier run, and returns whether plans must now be made again. */
    static boolean adopt(Map<String, String> earlier) {
        String wisdom = earlier.getOrDefault(WISDOM, "");
        return !wisdom.isEmpty() && Fftw.importWisdom(wisdom);
    }

    /** Returns a warning if the plan differs from the earlier one in a way that changes its rounding. */
    static List<Warning> differences(Map<String, String> earlier, BlockSolver solver, boolean adopted) {
        String route = earlier.getOrDefault(ROUTE, "");
        boolean same = route.isEmpty()
                || (route.contains("FFTW")
                        ? adopted && route.equals(route(solver))
                        : !route(solver).contains("FFTW"));
        return same
                ? List.of()
                : List.of(new Warning(
                        Warning.OTHER_PLAN,
                        "the run was resumed with other transforms than it began with, so it agrees with an unbroken run to"
                                + " rounding and not to the bit"));
    }
}
