package dev.lobatto.io.result;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import dev.lobatto.batch.checkpoint.LockedFile;
import dev.lobatto.io.text.Wording;
import dev.lobatto.plan.InvalidInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The folder of one run. A hidden file in it is locked while the run lasts, and lists the files that the run wrote, so
 * that replacing its results removes those and nothing else. A run that writes nothing leaves nothing.
 */
public final class ResultFolder implements Closeable {
    static final String SOLUTION = "solution.nc";
    static final String REPORT = "report.csv";

    static final String PARTS = "solution.parts";
    private static final String PART_NAME = "[0-9]{8}\\.nc";
    private static final String STAGING = ".lobatto-staging-";
    private static final String LISTING = ".lobatto";
    private static final String PLAIN_NAME = "[\\p{L}\\p{M}\\p{N}_-]+\\.[a-z]+";

    private final Path path;
    private final List<Path> createdFolders;
    private final LockedFile listing;
    private final List<String> files = new ArrayList<>();
    private @Nullable Path staging;

    private ResultFolder(Path path, List<Path> createdFolders) throws IOException {
        this.path = path;
        this.createdFolders = createdFolders;
        listing = LockedFile.open(path.resolve(LISTING))
                .orElseThrow(() -> new InvalidInputException(
                        path + ": another run is writing here; wait, or choose another --out"));
    }

    /** Takes the named folder. Earlier results in it are refused, or else replaced when the first new one is written. */
    public static ResultFolder claim(Path path, boolean overwrite) {
        try {
            List<Path> missing = createFolders(path);
            ResultFolder folder = new ResultFolder(path, missing);
            if (!overwrite && holdsResults(path)) {
                folder.close();
                throw new InvalidInputException(path + ": this folder holds earlier results; choose another --out,"
                        + " or add --overwrite to replace them");
            }
            return folder;
        } catch (IOException e) {
            throw unwritable(path, e);
        }
    }

    /** Takes the first of {@code parent/name}, {@code parent/name-2} and so on that does not exist. */
    public static ResultFolder claimNew(Path parent, String name) {
        try {
            List<Path> missing = createFolders(parent);
            for (int number = 1; ; number++) {
                Path path = parent.resolve(numbered(UniqueNames.plain(name), number));
                if (tryCreate(path)) {
                    missing.addFirst(path);
                    return new ResultFolder(path, missing);
                }
            }
        } catch (IOException e) {
            throw unwritable(parent, e);
        }
    }

    /** Returns the folders that {@link #claimNew} has made for a name, oldest first. */
    public static List<Path> earlier(Path parent, String name) {
        return Stream.iterate(1, number -> number + 1)
                .map(number -> parent.resolve(numbered(UniqueNames.plain(name), number)))
                .takeWhile(Files::exists)
                .toList();
    }

    public static boolean holdsResults(Path path) {
        return Files.exists(path.resolve(SOLUTION), NOFOLLOW_LINKS)
                || Files.exists(path.resolve(PARTS), NOFOLLOW_LINKS)
                || Files.exists(path.resolve(REPORT), NOFOLLOW_LINKS);
    }

    public Path path() {
        return path;
    }

    public List<String> files() {
        return List.copyOf(files);
    }

    /** Returns the path for a new file, named as nearly as is safe after {@code stem}, which may be a user's text. */
    public Path newFile(String stem, String extension) throws IOException {
        if (files.isEmpty()) {
            removeEarlierResults("");
        }
        String name;
        int number = 1;
        do {
            name = numbered(UniqueNames.plain(stem), number++) + "." + extension;
        } while (Files.exists(path.resolve(name), NOFOLLOW_LINKS) || isListedInAnyCase(name));
        list(name);
        return path.resolve(name);
    }

    /** Takes over solution.nc from the run that is resumed, in place of the first new file. */
    void keepSolution() throws IOException {
        removeEarlierResults(SOLUTION);
        list(SOLUTION);
    }

    /** Takes solution.parts in place of the first new file, and keeps there only the parts of so many members. */
    void takeParts(int members) throws IOException {
        removeEarlierResults(PARTS);
        list(PARTS);
        Files.createDirectories(path.resolve(PARTS));
        removeParts(members);
    }

    /** Returns the path of the part that begins at a member. The names sort as the members do. */
    Path part(int first) {
        return path.resolve(PARTS).resolve(String.format(Locale.ROOT, "%08d.nc", first));
    }

    private List<Path> parts() {
        return entries(path.resolve(PARTS), PART_NAME);
    }

    private void removeParts(int from) throws IOException {
        for (Path part : parts()) {
            if (part.compareTo(part(from)) >= 0) {
                Files.delete(part);
            }
        }
    }

    long bytesOfFields() {
        return Stream.concat(Stream.of(path.resolve(SOLUTION)), parts().stream())
                .mapToLong(file -> file.toFile().length())
                .sum();
    }

    /** Returns a hidden folder that goes when the run ends. No other run has its name, so a task of an earlier one cannot write there. */
    Path staging() throws IOException {
        if (staging == null) {
            removeStaging();
            staging = Files.createDirectory(path.resolve(STAGING + UUID.randomUUID()));
        }
        return staging;
    }

    private void removeStaging() throws IOException {
        for (Path folder : entries(path, Pattern.quote(STAGING) + ".*")) {
            try {
                for (Path file : Files.isSymbolicLink(folder) ? List.<Path>of() : entries(folder, ".*")) {
                    Files.deleteIfExists(file);
                }
                Files.delete(folder);
            } catch (FileSystemException aTaskStillWritesThere) {
                // The next run in this folder tries again.
            }
        }
    }

    private static List<Path> entries(Path folder, String pattern) {
        String[] names = folder.toFile().list();
        return names == null
                ? List.of()
                : Stream.of(names)
                        .filter(Pattern.compile(pattern).asMatchPredicate())
                        .map(folder::resolve)
                        .toList();
    }

    private void list(String name) throws IOException {
        listing.content().write((name + "\n").getBytes(UTF_8));
        files.add(name);
    }

    @Override
    public void close() throws IOException {
        try (listing) {
            if (staging != null) {
                removeStaging();
            }
            if (listing.content().length() > 0) {
                return;
            }
            Files.deleteIfExists(path.resolve(LISTING));
        }
        for (Path folder : createdFolders) {
            try {
                Files.deleteIfExists(folder);
            } catch (DirectoryNotEmptyException sharedWithAnotherRun) {
                return;
            }
        }
    }

    private void removeEarlierResults(String spared) throws IOException {
        byte[] bytes = new byte[(int) Math.min(listing.content().length(), 1 << 20)];
        listing.content().readFully(bytes);
        String listed = new String(bytes, UTF_8);
        for (String name :
                Stream.concat(listed.lines(), Stream.of(SOLUTION, REPORT)).toList()) {
            if (name.matches(PLAIN_NAME) && !name.equals(spared) && !name.equals(PARTS)) {
                Files.deleteIfExists(path.resolve(name));
            }
        }
        if (!spared.equals(PARTS) && Files.exists(path.resolve(PARTS), NOFOLLOW_LINKS)) {
            removeParts(0);
            if (entries(path.resolve(PARTS), ".*").isEmpty()) {
                Files.delete(path.resolve(PARTS));
            }
        }
        if (staging == null && listed.contains(PARTS)) {
            removeStaging();
        }
        listing.content().setLength(0);
    }

    /** The folder may be copied to a file system where {@code U.png} and {@code u.png} are one file. */
    private boolean isListedInAnyCase(String name) {
        return files.stream().anyMatch(file -> file.toLowerCase(Locale.ROOT).equals(name.toLowerCase(Locale.ROOT)));
    }

    private static String numbered(String name, int number) {
        return number == 1 ? name : name + "-" + number;
    }

    /** Creates the folders on the way to a path that do not exist, and returns them innermost first. */
    private static List<Path> createFolders(Path path) throws IOException {
        List<Path> missing = new ArrayList<>();
        for (Path step = path; step != null && Files.notExists(step, NOFOLLOW_LINKS); step = step.getParent()) {
            missing.add(step);
        }
        if (!Files.isDirectory(path)) {
            Files.createDirectories(path);
        }
        return missing;
    }

    private static boolean tryCreate(Path folder) throws IOException {
        try {
            Files.createDirectory(folder);
            return true;
        } catch (FileAlreadyExistsException taken) {
            return false;
        }
    }

    private static InvalidInputException unwritable(Path path, IOException cause) {
        return new InvalidInputException(
                path + ": results cannot be written here: " + Wording.reason(cause) + "; choose another --out");
    }
}
