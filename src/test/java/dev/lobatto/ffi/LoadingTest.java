package dev.lobatto.ffi;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.ffi.link.Library;
import dev.lobatto.fft.fftw.Fftw;
import dev.lobatto.plan.Plan;
import java.io.File;
import java.io.IOException;
import java.net.JarURLConnection;
import java.net.URI;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.netlib.lapack.Dgeev;

/** Libraries load once in a process, so each situation gets a JVM of its own. */
class LoadingTest {
    private static final String CLASS_PATH = System.getProperty("java.class.path");

    @TempDir
    Path folder;

    @Test
    void processesRaceForAnOddlyNamedCacheAndMendADamagedCopy() throws Exception {
        Map<String, String> environment =
                Map.of("LOBATTO_CACHE", folder.resolve("a b%20!#'/deep").toString());
        List<Process> racers = new ArrayList<>();
        for (int i = 0; i < 3; i++) {
            racers.add(start(CLASS_PATH, environment, "fftw", "small"));
        }
        for (Process racer : racers) {
            assertEquals(List.of("fftw: 10.0", "small: 1"), finish(racer));
        }
        List<Path> files = filesNamed("");
        assertEquals(1, files.size(), "only FFTW is unpacked, and nothing is left over: " + files);

        byte[] intact = Files.readAllBytes(files.getFirst());
        Files.write(files.getFirst(), Arrays.copyOf(intact, intact.length / 2));
        assertEquals(List.of("fftw: 10.0"), run(environment, "fftw"));
        assertEquals(intact.length, Files.size(files.getFirst()));

        String own = Files.move(files.getFirst(), folder.resolve("own.so")).toString();
        List<String> output = run(Map.of("LOBATTO_FFTW", own, "LOBATTO_LAPACK", own), "fftw", "describe");
        assertEquals("fftw: 10.0", output.getFirst());
        assertContains(output.getLast(), "from LOBATTO_FFTW=" + own, "does not define dgemm_");
    }

    @Test
    void aCacheThatCannotBeWrittenCostsNothing() throws Exception {
        Path blocked = Files.createFile(folder.resolve("file")).resolve("cache");
        List<String> output = run(Map.of("LOBATTO_CACHE", blocked.toString()), "measure", "eigen");
        assertEquals(List.of("measure: 10.0", "eigen: 3.0"), output);
        assertEquals(List.of(blocked.getParent()), filesNamed(""));
    }

    @Test
    void wisdomIsKeptReusedAndReplacedWhenDamaged() throws Exception {
        assertEquals(List.of("measure: 10.0", "restore: true false"), run(Map.of(), "measure", "restore"));
        Path wisdom = filesNamed(".wisdom").getFirst();
        FileTime longAgo = FileTime.fromMillis(1_000_000_000);
        Files.setLastModifiedTime(wisdom, longAgo);
        assertEquals(List.of("measure: 10.0"), run(Map.of(), "measure"));
        assertEquals(longAgo, Files.getLastModifiedTime(wisdom), "nothing new was measured");

        String damaged = Files.readString(wisdom).replace("#x0 ", "#xfffff ");
        Files.writeString(wisdom, damaged);
        assertEquals(List.of("measure: 10.0"), run(Map.of(), "measure"));
        assertNotEquals(damaged, Files.readString(wisdom));
    }

    @Test
    void withoutTheJarsJavaTakesOver() throws Exception {
        String classes = Stream.of(Plan.class, Dgeev.class, LoadingProbe.class)
                .map(type -> Path.of(URI.create(location(type).toString())).toString())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> output = finish(start(classes, Map.of(), "auto", "large", "fftw", "eigen", "describe"));
        assertEquals(List.of("auto: 10.0", "large: 1"), output.subList(0, 2));
        assertContains(output.get(2), "refused", "org.bytedeco:fftw", "LOBATTO_FFTW");
        assertEquals("eigen: 3.0", output.get(3));
        assertContains(output.get(4), "in Java", "org.bytedeco:openblas", "LOBATTO_LAPACK");
    }

    @Test
    void aNamedLibraryThatIsWrongIsReportedAndNotReplaced() throws Exception {
        String missing = folder.resolve("missing.so").toString();
        List<String> output =
                run(Map.of("LOBATTO_FFTW", missing, "LOBATTO_LAPACK", "none"), "auto", "fftw", "eigen", "describe");
        assertEquals("auto: 10.0", output.getFirst());
        assertContains(output.get(1), "refused", missing, "no such file");
        assertEquals("eigen: 3.0", output.get(2));
        assertContains(output.get(3), "in Java", "LOBATTO_LAPACK=none");
    }

    @Test
    void eachLibraryIsSearchedAlone() {
        assertTrue(Fftw.available() && Lapack.available());
        assertTrue(Library.FFTW.find("fftw_destroy_plan").isPresent()
                && Library.LAPACK.find("dgemm_").isPresent());
        assertEquals(Optional.empty(), Library.FFTW.find("dgemm_"));
        assertEquals(Optional.empty(), Library.LAPACK.find("fftw_destroy_plan"));
    }

    @Test
    void aSecondClassLoaderGetsItsOwnCopy() throws Exception {
        assertTrue(Fftw.available(), Fftw.describe());
        String folderInJar = "org/bytedeco/fftw/" + Platform.classifier() + "/";
        var jar = (JarURLConnection)
                getClass().getClassLoader().getResource(folderInJar).openConnection();
        URL[] path = {location(Fftw.class), jar.getJarFileURL()};
        try (URLClassLoader loader = new URLClassLoader(path, ClassLoader.getPlatformClassLoader())) {
            assertEquals(
                    Fftw.describe(),
                    loader.loadClass(Fftw.class.getName()).getMethod("describe").invoke(null));
        }
    }

    private static URL location(Class<?> type) {
        return type.getProtectionDomain().getCodeSource().getLocation();
    }

    private List<String> run(Map<String, String> environment, String... tasks) throws Exception {
        return finish(start(CLASS_PATH, environment, tasks));
    }

    private Process start(String classPath, Map<String, String> environment, String... tasks) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:TieredStopAtLevel=1",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                classPath,
                LoadingProbe.class.getName()));
        command.addAll(List.of(tasks));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("LOBATTO_"));
        builder.environment().put("LOBATTO_CACHE", folder.toString());
        builder.environment().putAll(environment);
        return builder.start();
    }

    private static List<String> finish(Process process) throws Exception {
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertEquals(0, process.waitFor(), output);
        return output.lines()
                .filter(line -> line.matches("[a-z]+( refused)?: .*"))
                .toList();
    }

    private List<Path> filesNamed(String ending) throws IOException {
        try (Stream<Path> paths = Files.walk(folder)) {
            return paths.filter(Files::isRegularFile)
                    .filter(path -> path.toString().endsWith(ending))
                    .toList();
        }
    }

    private static void assertContains(String text, String... parts) {
        for (String part : parts) {
            assertTrue(text.contains(part), text);
        }
    }
}
