package dev.lobatto.io.result;

import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.io.ProblemFile;
import dev.lobatto.io.netcdf.NumberType;
import dev.lobatto.io.netcdf.OutputVariable;
import dev.lobatto.io.text.Wording;
import dev.lobatto.job.Outcome;
import dev.lobatto.job.TracedBranch;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Eigen;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.problem.Sweep;
import dev.lobatto.problem.Time;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What the result files of a run are to hold.
 *
 * @param file the problem
 * @param withFields whether the fields are saved beside the reported numbers
 * @param inParts whether they go to solution.parts, and not to solution.nc
 * @param source the program and its version
 */
public record Contents(ProblemFile file, boolean withFields, boolean inParts, String source) {
    /** The version of solution.nc, report.csv and the JSON object. It rises only if a reader of the last would break. */
    public static final int FORMAT_VERSION = 1;

    private static final int BYTES_OF_A_MEMBER = 32;

    /** A checkpoint holds the mean and the squares of one field in one text. */
    private static final double MOST_BYTES_OF_A_FIELD_IN_PARTS = 1 << 29;

    public Contents {
        if (inParts && file.sweep().isEmpty()) {
            throw new InvalidInputException("--parts shares out the members of a [sweep], and this file has none");
        } else if (inParts && file.job() instanceof Continuation) {
            throw new InvalidInputException(
                    "--parts cannot hold a [continuation], whose branches lie in one table; leave it out");
        }
    }

    /**
     * Returns what the files need of a solution whose fields are stored already, or are not wanted.
     *
     * @param first whether the files are to be laid out by it
     */
    public Outcome remainder(Outcome solution, boolean first) {
        if (withFields && file.job() instanceof Continuation) {
            return solution.withBranches(solution.branches().stream()
                    .map(TracedBranch::withLandmarks)
                    .toList());
        }
        return withFields && first ? solution.outline() : solution.withoutFields();
    }

    Problem problem() {
        return file.problem();
    }

    /** Returns the attributes of solution.nc that say where it comes from. */
    Map<String, String> provenance() {
        Map<String, String> texts = new LinkedHashMap<>();
        texts.put("source", source);
        if (!problem().title().isEmpty()) {
            texts.put("title", problem().title());
        }
        texts.put("problem", file.document().text());
        if (!file.settings().isEmpty()) {
            texts.put("settings", String.join("\n", file.settings()));
        }
        return texts;
    }

    List<String> swept() {
        return file.sweep().map(Sweep::names).orElse(List.of());
    }

    /** Returns the type in which fields are stored. */
    NumberType fieldType() {
        return problem().solver().precision() == Solver.Precision.SINGLE ? NumberType.FLOAT : NumberType.DOUBLE;
    }

    boolean isSweep() {
        return file.sweep().isPresent();
    }

    /** Returns whether the members or the points differ in the range of an axis. */
    boolean varies(String axis) {
        return problem().ranges().containsKey(axis) && (isSweep() || file.job() instanceof Continuation);
    }

    boolean isEigen() {
        return file.job() instanceof Eigen;
    }

    /** Returns whether a later member may be complex where the first is real, so that both parts need a place. */
    boolean mayTurnComplex() {
        return isEigen() && isSweep();
    }

    /** Returns whether each member of a sweep has a series of times. */
    boolean savesHistory() {
        return file.job() instanceof Time time && time.saveEvery().isPresent();
    }

    /** Returns the most frames that one solve gives. */
    long frames() {
        return switch (file.job()) {
            case Time time when savesHistory() || !isSweep() -> new SaveTimes(time).stretches() + 1;
            case Eigen eigen -> eigen.count();
            default -> 1;
        };
    }

    /** Refuses, before any work is done, results that the format or the free space of the disk cannot hold. */
    void checkSize(long freeBytes) {
        Problem problem = problem();
        double fieldBytes = !withFields ? 0 : fieldType() == NumberType.FLOAT ? Float.BYTES : Double.BYTES;
        for (var basis : problem.axes().values()) {
            fieldBytes *= basis.size().orElse(1) * (basis.breaks().size() + 1L);
        }
        String remedy = "; save less often, or add --no-fields to keep only the reported numbers";
        double slabBytes = fieldBytes * (isSweep() ? frames() : 1);
        if (slabBytes > OutputVariable.MOST_BYTES) {
            throw new InvalidInputException("solution.nc holds at most 4 GiB of one field for each "
                    + (isSweep() ? "member" : "time") + ", but this needs " + Wording.bytes(slabBytes) + remedy);
        }
        if (inParts && fieldBytes > MOST_BYTES_OF_A_FIELD_IN_PARTS) {
            throw new InvalidInputException("--parts takes fields of at most 512 MiB, but this one has "
                    + Wording.bytes(fieldBytes) + "; leave it out");
        }
        double frameBytes = (fieldBytes * problem.unknowns().size()
                        + Double.BYTES * (problem.reports().size() + 1.0))
                * (problem.isComplex() || isEigen() ? 2 : 1);
        int members = file.sweep().map(Sweep::size).orElse(1);
        double kept = members
                * (BYTES_OF_A_MEMBER + 2.0 * Double.BYTES * problem.reports().size());
        if (kept > Runtime.getRuntime().maxMemory()) {
            throw new InvalidInputException(
                    "sweep",
                    "the reports of " + members + " members need " + Wording.bytes(kept)
                            + " of memory, which is more than there is; split the sweep into several runs");
        }
        double total = frameBytes * frames() * members;
        if (total > freeBytes) {
            throw new InvalidInputException("the results need " + Wording.bytes(total) + ", but the disk has "
                    + Wording.bytes((double) freeBytes) + " free" + remedy);
        }
    }
}
