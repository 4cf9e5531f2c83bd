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
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * The folder of one run. A hidden file in it is locked while the run lasts, and lists the files that the run wrote, so
 * that replacing its results removes those and nothing else. A run that writes nothing leaves nothing.
 */
public final class ResultFolder implements Closeable {
    static final String SOLUTION = "solution.nc";
    static final String REPORT = "report.csv";

    private static final String LISTING = ".lobatto";
    private static final String PLAIN_NAME = "[\\p{L}\\p{M}\\p{N}_-]+\\.[a-z]+";

    private final Path path;
    private final List<Path> createdFolders;
    private final LockedFile listing;
    private final List<String> files = new ArrayList<>();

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

    private void list(String name) throws IOException {
        listing.content().write((name + "\n").getBytes(UTF_8));
        files.add(name);
    }

    @Override
    public void close() throws IOException {
        try (listing) {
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
            if (name.matches(PLAIN_NAME) && !name.equals(spared)) {
                Files.deleteIfExists(path.resolve(name));
            }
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
