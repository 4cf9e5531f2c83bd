package dev.lobatto.io.result;

import dev.lobatto.evolve.SaveTimes;
import dev.lobatto.io.netcdf.Header;
import dev.lobatto.io.netcdf.NetcdfWriter;
import dev.lobatto.io.result.DatasetLayout.Moments;
import dev.lobatto.io.result.DatasetLayout.PerField;
import dev.lobatto.io.result.DatasetLayout.PerFrame;
import dev.lobatto.io.result.DatasetLayout.PerMember;
import dev.lobatto.io.result.DatasetLayout.PerNumber;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Time;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** solution.nc or a part, written row by row. All solutions of one execution share a grid. */
final class Dataset implements Closeable {
    /** Two such texts fit into the spare room of the header at four bytes a character. */
    private static final int LONGEST_NOTE = NetcdfWriter.SPARE_BYTES / 10;

    private final Contents contents;
    private final DatasetLayout layout;
    private final NetcdfWriter writer;
    private final Ensembles ensembles;

    private int rows;

    /** Creates the file, or goes on after some records of it. The fields that it holds are added to the ensembles. */
    Dataset(Path file, Contents contents, DatasetLayout layout, Optional<NetcdfWriter.Extent> kept, Ensembles ensembles)
            throws IOException {
        this.contents = contents;
        this.layout = layout;
        this.ensembles = ensembles;
        writer = new NetcdfWriter(file, layout.header, kept);
    }

    /** Takes the next row. If the file holds it already, the row need have no fields. */
    void append(ResultRow row) throws IOException {
        List<SavedState> frames = framesThatFit(row);
        if (!contents.isSweep() && !frames.isEmpty()) {
            frames.getLast()
                    .solution()
                    .stepError()
                    .ifPresent(error -> layout.header.attributes().put(DatasetLayout.STEP_ERROR, error));
        }
        if (rows < writer.records()) {
            recall(row.isFailed() ? 0 : frames.size());
        } else {
            write(layout.perMember, row);
            for (int i = 0; i < layout.perFrame.size(); i++) {
                if (layout.perFrame.get(i) instanceof PerField column) {
                    write(column, frames, row.isFailed());
                } else {
                    write((PerNumber) layout.perFrame.get(i), frames);
                }
            }
            write(layout.afterFrames, row);
            writer.endRecord();
        }
        rows++;
    }

    private void write(List<PerMember> columns, ResultRow row) throws IOException {
        for (int i = 0; i < columns.size(); i++) {
            PerMember column = columns.get(i);
            writer.write(column.variable(), 0, column.value().applyAsDouble(row));
        }
    }

    private void write(PerNumber column, List<SavedState> frames) throws IOException {
        for (int i = 0; i < column.variable().count(); i++) {
            double value = i < frames.size() ? column.value().applyAsDouble(frames.get(i)) : Double.NaN;
            if (contents.isSweep()) {
                writer.write(column.variable(), i, value);
            } else {
                // A steady state has no records, and only an array can be written outside one.
                writer.write(column.variable(), i, new double[] {value});
            }
        }
    }

    private void write(PerField column, List<SavedState> frames, boolean failed) throws IOException {
        long written = 0;
        for (int i = 0; i < frames.size(); i++) {
            double[] values = column.values().apply(frames.get(i));
            if ((long) values.length * layout.framesInRecord()
                    != column.variable().count()) {
                throw new IllegalStateException("the grid changed during the run");
            }
            writer.write(column.variable(), written, values);
            written += values.length;
            if (column.averaged() && !failed) {
                ensembles.of(column.variable().name(), i, values.length).add(values);
            }
        }
        writer.blank(column.variable(), written, column.variable().count() - written);
    }

    /** Adds to the statistics the fields that the file holds of the present row. */
    private void recall(int frames) throws IOException {
        for (PerFrame each : layout.perFrame) {
            for (int i = 0; i < frames && each instanceof PerField column && column.averaged(); i++) {
                double[] values = new double[(int) (column.variable().count() / layout.framesInRecord())];
                writer.read(column.variable(), rows, (long) i * values.length, values);
                ensembles.of(column.variable().name(), i, values.length).add(values);
            }
        }
    }

    void flush() throws IOException {
        writer.flush();
    }

    NetcdfWriter.Extent secure() throws IOException {
        return writer.secure();
    }

    /** Writes the statistics of the members, and how the run ended. */
    void finish(Optional<String> error, List<Warning> warnings) throws IOException {
        for (Moments moments : layout.moments) {
            long written = 0;
            for (Ensemble ensemble : ensembles.of(moments.field())) {
                writer.write(moments.mean(), written, ensemble.mean());
                writer.write(moments.spread(), written, ensemble.spread());
                written += ensemble.mean().length;
            }
        }
        Optional<String> cause = error;
        try {
            writer.flush();
        } catch (IOException e) {
            cause = error.or(() -> Optional.of("the results cannot be written: " + e.getMessage()));
            throw e;
        } finally {
            describeEnd(layout.header, cause, warnings);
            writer.updateAttributes();
        }
    }

    static void describeEnd(Header header, Optional<String> error, List<Warning> warnings) {
        header.attributes().put("status", error.isPresent() ? "failed" : "ok");
        error.ifPresent(text -> note(header, "error", text));
        if (!warnings.isEmpty()) {
            note(
                    header,
                    "warnings",
                    warnings.stream().map(w -> w.code() + ": " + w.message()).collect(Collectors.joining("\n")));
        }
    }

    @Override
    public void close() throws IOException {
        writer.close();
    }

    private static void note(Header header, String name, String text) {
        header.attributes().put(name, Wording.shortened(text, LONGEST_NOTE));
    }

    /** The last state of a member that failed lies between two saved times, and so has no place in their series. */
    private List<SavedState> framesThatFit(ResultRow row) {
        List<SavedState> frames = row.frames();
        if (row.isFailed() && !frames.isEmpty() && contents.file().job() instanceof Time time) {
            if (!contents.savesHistory()) {
                return List.of(frames.getLast());
            }
            if (frames.getLast().time() != new SaveTimes(time).time(frames.size() - 1)) {
                return frames.subList(0, frames.size() - 1);
            }
        }
        return frames.size() <= layout.framesInRecord() ? frames : frames.subList(0, layout.framesInRecord());
    }
}
