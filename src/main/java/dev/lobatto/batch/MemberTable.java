package dev.lobatto.batch;

import dev.lobatto.batch.checkpoint.Journal;
import dev.lobatto.job.Outcome;
import dev.lobatto.plan.LobattoException;
import dev.lobatto.problem.Member;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.Sweep;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.RandomAccess;
import org.jspecify.annotations.Nullable;

/**
 * The members of a sweep that have finished, as rows of numbers: the parts of the reports, the time, the steps and their
 * error. Only a member that has more to say, such as a warning or a failure, takes an object of its own.
 */
final class MemberTable extends AbstractList<Member> implements RandomAccess {
    private static final int ROWS_OF_A_PAGE = 1 << 10;
    private static final int BESIDE_THE_REPORTS = 3;

    private final Sweep sweep;
    private final double[][] numbers;

    /** For each member its failure or its summary; null, as a whole page may be, if its row says all. */
    private final @Nullable Object[] @Nullable [] others;

    private Outcome.@Nullable ReportNames names;
    private int size;

    MemberTable(Sweep sweep) {
        this.sweep = sweep;
        numbers = new double[Math.ceilDiv(sweep.size(), ROWS_OF_A_PAGE)][];
        others = new Object[numbers.length][];
    }

    /** Adds a member whose result, unless it failed, is the last of its saved solutions. */
    void append(Journal.Entry entry) {
        int page = size / ROWS_OF_A_PAGE;
        int row = size % ROWS_OF_A_PAGE;
        Outcome result = entry.failure().isEmpty() ? (Outcome) entry.solutions().getLast() : null;
        names = names == null && result != null ? result.names() : names;
        if (result != null
                && result.isPlain()
                && result.names().equals(names)
                && !Double.isNaN(result.stepError().orElse(0))) {
            int reports = result.values().length;
            int at = row * (reports + BESIDE_THE_REPORTS);
            if (numbers[page] == null) {
                numbers[page] = new double[Math.min(sweep.size(), ROWS_OF_A_PAGE) * (reports + BESIDE_THE_REPORTS)];
            }
            System.arraycopy(result.values(), 0, numbers[page], at, reports);
            numbers[page][at + reports] = result.time().orElse(Double.NaN);
            numbers[page][at + reports + 1] = (double) result.steps();
            numbers[page][at + reports + 2] = result.stepError().orElse(Double.NaN);
        } else {
            others[page] = others[page] == null ? new Object[ROWS_OF_A_PAGE] : others[page];
            Objects.requireNonNull(others[page])[row] = result == null ? Failures.of(entry) : result.summary();
        }
        size++;
    }

    @Override
    public Member get(int index) {
        return new Row(this, Objects.checkIndex(index, size));
    }

    @Override
    public int size() {
        return size;
    }

    private @Nullable Object other(int index) {
        @Nullable Object[] page = others[index / ROWS_OF_A_PAGE];
        return page == null ? null : page[index % ROWS_OF_A_PAGE];
    }

    private Summary summary(int index) {
        Outcome.ReportNames known = Objects.requireNonNull(names);
        double[] page = numbers[index / ROWS_OF_A_PAGE];
        int reports = 2 * known.all().size();
        int end = index % ROWS_OF_A_PAGE * (reports + BESIDE_THE_REPORTS) + reports;
        return new Outcome(
                Map.of(),
                known,
                Arrays.copyOfRange(page, end - reports, end),
                List.of(),
                unlessNaN(page[end]),
                (long) page[end + 1],
                List.of(),
                List.of(),
                List.of(),
                unlessNaN(page[end + 2]));
    }

    private static OptionalDouble unlessNaN(double value) {
        return Double.isNaN(value) ? OptionalDouble.empty() : OptionalDouble.of(value);
    }

    private record Row(MemberTable table, int index) implements Member {
        @Override
        public Map<String, Double> parameters() {
            return table.sweep.parameters(index);
        }

        @Override
        public Optional<String> failure() {
            return table.other(index) instanceof Failures.Failure failure
                    ? Optional.of(failure.message())
                    : Optional.empty();
        }

        @Override
        public Optional<LobattoException> exception() {
            return table.other(index) instanceof Failures.Failure failure
                    ? Optional.of(failure.exception().get())
                    : Optional.empty();
        }

        @Override
        public Summary summary() {
            Object other = table.other(index);
            if (other instanceof Failures.Failure failure) {
                throw new IllegalStateException("member " + index + " failed: " + failure.message());
            }
            return other == null ? table.summary(index) : (Summary) other;
        }

        /** Comparing the tables would compare their rows, without end. */
        @Override
        @SuppressWarnings("ReferenceEquality")
        public boolean equals(Object other) {
            return other instanceof Row row && row.table == table && row.index == index;
        }

        @Override
        public int hashCode() {
            return index;
        }

        @Override
        public String toString() {
            return "member " + index + " " + parameters()
                    + failure().map(why -> ": " + why).orElse("");
        }
    }
}
