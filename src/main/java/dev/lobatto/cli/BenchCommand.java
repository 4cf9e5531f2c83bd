package dev.lobatto.cli;

import dev.lobatto.codegen.WarmUp;
import dev.lobatto.expr.NearNames;
import dev.lobatto.fft.BatchLayout;
import dev.lobatto.fft.FftBackend;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.fft.Transform;
import dev.lobatto.fft.TransformKind;
import dev.lobatto.fft.TransformPlan;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.io.result.ResultFolder;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plot.SpeedPicture;
import dev.lobatto.simd.Lanes;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** {@code bench fft}: times FFTW, the Java FFT and, if it is there, JTransforms in turns, each warm and on the memory
 * that suits it. Prints a table, and draws speed against size. */
final class BenchCommand {
    private static final List<String> USUAL = List.of(
            "complex:128",
            "complex:1024",
            "complex:16384",
            "complex:1048576",
            "128",
            "384",
            "4096",
            "65536",
            "1048576",
            "complex:32x32",
            "complex:128x128",
            "complex:512x512",
            "32x32",
            "256x256",
            "1024x1024",
            "384@16",
            "cosine:96@16");
    private static final Map<String, TransformKind> KINDS = Map.of(
            "real",
            TransformKind.REAL,
            "complex",
            TransformKind.COMPLEX,
            "cosine",
            TransformKind.COSINE_II,
            "sine",
            TransformKind.SINE_II);
    private static final Pattern SIZE = Pattern.compile("(?:([a-z]+):)?(\\d{1,9}(?:x\\d{1,9})*)(?:@(\\d{1,9}))?");

    private static final String PICTURE = "fft-speed";

    /** The input after which every pass has done the work that gets it compiled. */
    private static final int WARMING_DOUBLES = 1 << 23;

    private static final int ROUNDS = 10;
    private static final long BURST_NANOSECONDS = 10_000_000;
    private static final int START = Lanes.ALIGNED_START;

    private final boolean withPeer = JTransformsPeer.load();
    private final SpeedPicture picture = new SpeedPicture();

    private BenchCommand() {}

    /** Returns the table, as far as it has come if the user interrupts. */
    static String run(CommandOptions arguments, BooleanSupplier interrupted) throws IOException {
        List<String> words = arguments.words.subList(1, arguments.words.size());
        if (words.isEmpty() || !words.getFirst().equals("fft")) {
            throw new InvalidInputException("the one benchmark is fft, as in: lobatto bench fft 384 complex:64x64@16");
        }
        List<String> sizes = words.size() == 1 ? USUAL : words.subList(1, words.size());
        List<Transform> transforms = sizes.stream().map(BenchCommand::parse).toList();
        if (!Fftw.available()) {
            throw new InvalidInputException("there is nothing to compare with, since FFTW is " + Fftw.describe());
        }
        if (arguments.noPlots) {
            return new BenchCommand().table(sizes, transforms, interrupted);
        }
        try (ResultFolder folder = arguments.out == null
                ? ResultFolder.claimNew(Path.of("out"), PICTURE)
                : ResultFolder.claim(arguments.out, arguments.overwrite)) {
            BenchCommand bench = new BenchCommand();
            String table = bench.table(sizes, transforms, interrupted);
            return bench.picture.isEmpty() ? table : bench.draw(folder, arguments.overwrite) + "\n" + table;
        }
    }

    private String table(List<String> sizes, List<Transform> transforms, BooleanSupplier interrupted) {
        List<String> lines = new ArrayList<>();
        lines.add("Microseconds for one forward transform, on one thread with " + Lanes.describe());
        lines.add("FFTW measures its plans for two seconds at most; patient plans of large sizes can be faster");
        lines.add(String.format(
                "%-22s %12s %12s %12s%s %11s",
                "size",
                "FFTW",
                "Java",
                "FFTW / Java",
                withPeer ? String.format(" %12s %12s", "JTransforms", "JT / Java") : "",
                "difference"));
        for (int index = 0; index < sizes.size() && !interrupted.getAsBoolean(); index++) {
            lines.add(compare(sizes.get(index), transforms.get(index)));
        }
        return String.join("\n", lines);
    }

    /** Saves the picture, and returns a line that says where, or why not. */
    private String draw(ResultFolder folder, boolean overwrite) throws IOException {
        byte[] png;
        try {
            png = picture.png("Forward transforms on one thread with " + Lanes.describe());
        } catch (IOException | RuntimeException | LinkageError | InternalError e) {
            return "No picture could be drawn, as on a machine without fonts: " + e.getMessage();
        }
        Path file = folder.path().resolve(PICTURE + ".png");
        return "Speed against size: "
                + Files.write(overwrite || !Files.exists(file) ? file : folder.newFile(PICTURE, "png"), png);
    }

    /** Adds a time to the picture, counting 5 n log2(n) operations for n complex points and half as many for real ones. */
    private void plot(Transform transform, String library, double seconds) {
        int[] shape = transform.shape();
        double points = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
        double operations =
                (transform.kind() == TransformKind.COMPLEX ? 5 : 2.5) * points * Math.log(points) / Math.log(2);
        String family = transform.kind().name().toLowerCase(Locale.ROOT).replace("_ii", "") + ", " + shape.length + "-D"
                + (transform.members() > 1 ? ", batches of " + transform.members() : "");
        picture.add(family, library, points, 1e-9 * operations / seconds);
    }

    private static Transform parse(String size) {
        Matcher parts = SIZE.matcher(size.toLowerCase(Locale.ROOT));
        if (!parts.matches()) {
            throw new InvalidInputException(
                    "'" + size + "' is not a size; write [KIND:]N[xN[xN]][@MEMBERS], as in complex:64x64@16");
        }
        String name = parts.group(1) == null ? "real" : parts.group(1);
        TransformKind kind = KINDS.get(name);
        if (kind == null) {
            String hint = NearNames.hint(name, KINDS.keySet());
            throw new InvalidInputException("'" + name + "' is not a kind of transform"
                    + (hint.isEmpty() ? "; choose real, complex, cosine or sine" : hint));
        }
        int[] shape = Arrays.stream(parts.group(2).split("x", -1))
                .mapToInt(Integer::parseInt)
                .toArray();
        return Transform.of(kind, shape)
                .batched(parts.group(3) == null ? 1 : Integer.parseInt(parts.group(3)), BatchLayout.INNERMOST);
    }

    /** Each back end gets the layout of a batch that it is fastest on. */
    private String compare(String size, Transform transform) {
        int members = transform.members();
        double[] input = new SplittableRandom(1)
                .doubles((long) START + transform.inputLength(), -1, 1)
                .toArray();
        double[] output = new double[START + transform.outputLength()];
        try (Arena arena = Arena.ofConfined();
                TransformPlan java = transform.plan(FftBackend.JAVA);
                TransformPlan fftw = transform
                        .batched(members, BatchLayout.OUTERMOST)
                        .plan(FftBackend.FFTW, PlanningEffort.MEASURE)) {
            MemorySegment from = arena.allocate((long) Double.BYTES * transform.inputLength(), 64);
            MemorySegment to = arena.allocate((long) Double.BYTES * transform.outputLength(), 64);
            int inputParts = transform.kind() == TransformKind.COMPLEX ? 2 : 1;
            for (int i = 0; i < transform.inputLength(); i++) {
                from.setAtIndex(
                        ValueLayout.JAVA_DOUBLE,
                        i,
                        input[interleaved(i, transform.inputLength(), members, inputParts)]);
            }
            List<Runnable> contenders = new ArrayList<>(
                    List.of(() -> fftw.execute(from, to), () -> java.execute(input, START, output, START)));
            if (withPeer) {
                JTransformsPeer.of(transform).ifPresent(contenders::add);
            }
            double[] seconds =
                    race(Math.ceilDiv(WARMING_DOUBLES, transform.inputLength()), contenders.toArray(Runnable[]::new));
            plot(transform, "Lobatto", seconds[1] / members);
            plot(transform, "FFTW", seconds[0] / members);
            String peer = withPeer ? String.format(" %12s %12s", "-", "-") : "";
            if (seconds.length > 2) {
                plot(transform, "JTransforms", seconds[2]);
                peer = String.format(
                        Locale.ROOT, " %12.3f %12.2f", 1e6 * seconds[2], seconds[2] * members / seconds[1]);
            }
            int outputParts = transform.kind() == TransformKind.REAL ? 2 : inputParts;
            double error = 0;
            double largest = 0;
            for (int i = 0; i < transform.outputLength(); i++) {
                double value = to.getAtIndex(ValueLayout.JAVA_DOUBLE, i);
                error = Math.max(
                        error,
                        Math.abs(value - output[interleaved(i, transform.outputLength(), members, outputParts)]));
                largest = Math.max(largest, Math.abs(value));
            }
            return String.format(
                    Locale.ROOT,
                    "%-22s %12.3f %12.3f %12.2f%s %11.0e",
                    size,
                    1e6 * seconds[0] / members,
                    1e6 * seconds[1] / members,
                    seconds[0] / seconds[1],
                    peer,
                    error / largest);
        }
    }

    /** Returns where double i of the members, laid one after another, lies when they are interleaved. */
    private static int interleaved(int i, int length, int members, int parts) {
        int each = length / members;
        return START + (i % each / parts * members + i / each) * parts + i % parts;
    }

    /** Returns the least seconds for a run of each contender. */
    private static double[] race(int warmingRuns, Runnable... contenders) {
        for (Runnable contender : contenders) {
            for (int run = 0; run < warmingRuns; run++) {
                contender.run();
            }
        }
        double[] least = new double[contenders.length];
        Arrays.fill(least, Double.POSITIVE_INFINITY);
        for (int round = 0; round < 2 * ROUNDS; round++) {
            if (round % ROUNDS == 0) {
                awaitVectors();
            }
            for (int index = 0; index < contenders.length; index++) {
                least[index] = Math.min(least[index], burst(contenders[index]));
            }
        }
        return least;
    }

    private static void awaitVectors() {
        try {
            WarmUp.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static double burst(Runnable contender) {
        long start = System.nanoTime();
        long runs = 0;
        long elapsed = 0;
        // The clock is read less and less often, since reading it takes as long as a short transform.
        for (long batch = 1; elapsed < BURST_NANOSECONDS; batch += batch / 4 + 1) {
            for (long run = 0; run < batch; run++) {
                contender.run();
            }
            runs += batch;
            elapsed = System.nanoTime() - start;
        }
        return 1e-9 * (double) elapsed / (double) runs;
    }
}
