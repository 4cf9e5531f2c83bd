package dev.lobatto.plot;

import dev.lobatto.job.Outcome;
import dev.lobatto.plan.Warning;
import dev.lobatto.plot.chart.Figure;
import dev.lobatto.plot.chart.Panel;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Job;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Observer;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Summary;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Follows an execution, keeps a bounded sample of its solutions, and draws them afterwards. */
public final class Gallery implements Observer {
    private static final int MOST_KEPT_VALUES = 1 << 22;
    private static final int MOST_TIMES = 1 << 14;
    private static final int MOST_ROWS_OF_A_HISTORY = 1024;
    private static final int MOST_MAPS = 32;
    private static final int MOST_PANELS = 12;

    public interface Sink {
        /** Takes a PNG file; its name has no extension and may hold a user's text. */
        void accept(String name, byte[] png) throws IOException;
    }

    private final Problem problem;
    private final Job job;

    private final Decimator<Summary> summaries = new Decimator<>(MOST_TIMES);
    private @Nullable Decimator<Pictures.Kept> solutions;
    private int received;

    public Gallery(Problem problem, Job job) {
        this.problem = problem;
        this.job = job;
    }

    @Override
    public void saved(Solution solution) {
        summaries.add(solution.summary());
        keep(new Pictures.Kept(received++, Optional.empty(), solution));
    }

    @Override
    public void finished(Member member, List<Solution> saved) {

        if (member.failure().isEmpty() && !saved.isEmpty()) {
            keep(new Pictures.Kept(member.index(), Optional.of(member), saved.getLast()));
        }
    }

    /** Returns the solutions that are kept so far, by their member or else by their place among the saved ones. */
    public Map<Integer, Solution> sample() {
        Map<Integer, Solution> sample = new LinkedHashMap<>();
        kept().forEach(kept -> sample.put(kept.ordinal(), kept.solution()));
        return sample;
    }

    /** A run that began without pictures has no fields to show from before its checkpoint. */
    private List<Pictures.Kept> kept() {
        return solutions == null
                ? List.of()
                : solutions.items().stream()
                        .filter(kept -> ((Outcome) kept.solution()).isWhole())
                        .toList();
    }

    /** Draws what there is to show. Whatever goes wrong, as on a machine with no fonts, is only a warning. */
    public Optional<Warning> draw(List<Member> members, Sink sink) {
        List<Pictures.Kept> kept = kept();
        if (kept.isEmpty()) {
            return Optional.empty();
        }
        Optional<Warning> trouble = Optional.empty();
        List<Pictures.Picture> pictures = job instanceof Continuation continuation
                ? new BranchPictures(problem, continuation, kept).all()
                : new Pictures(job, problem.coordinates(), kept, summaries.items(), members).all();
        for (Pictures.Picture picture : pictures) {
            try {
                List<Panel> panels = picture.panels().get();
                for (int from = 0; from < panels.size(); from += MOST_PANELS) {
                    List<Panel> page = panels.subList(from, Math.min(from + MOST_PANELS, panels.size()));
                    sink.accept(picture.name(), new Figure(problem.title(), page).png());
                }
            } catch (IOException | RuntimeException | Error e) {
                trouble = trouble.or(() -> Optional.of(new Warning(Warning.NO_PICTURES, explain(picture.name(), e))));
            }
        }
        return trouble;
    }

    private void keep(Pictures.Kept kept) {
        if (solutions == null) {
            solutions = new Decimator<>(capacity(kept.solution()));
        }
        solutions.add(kept);
    }

    private int capacity(Solution example) {
        if (example.fieldNames().isEmpty()) {
            return 0;
        }
        double values =
                Math.max(example.modes().size(), 1.0) * example.fieldNames().size();
        values *= 1
                + example.branches().stream()
                        .mapToInt(branch -> branch.points().size())
                        .sum();
        var field = example.field(example.fieldNames().getFirst());
        for (String axis : field.axes()) {
            values *= field.basis(axis).size().orElseThrow();
        }
        int useful = switch (problem.axes().size()) {
            case 0 -> MOST_TIMES;
            case 1 -> MOST_ROWS_OF_A_HISTORY;
            default -> MOST_MAPS;
        };
        return (int) Math.min(useful, MOST_KEPT_VALUES / values);
    }

    private static String explain(String name, Throwable thrown) {
        Throwable root = thrown;
        while (root.getCause() != null) {
            root = root.getCause();
        }
        String message = String.valueOf(root.getMessage());
        boolean fonts = thrown instanceof LinkageError || message.matches("(?is).*font.*");
        return fonts
                ? "pictures need fonts and a JDK with graphics, and one is missing (on Debian: apt install fontconfig"
                        + " fonts-dejavu-core); the numbers are saved, and --no-plots skips the pictures"
                : "the picture '" + name + "' could not be made (" + message + "); the numbers are saved";
    }
}
