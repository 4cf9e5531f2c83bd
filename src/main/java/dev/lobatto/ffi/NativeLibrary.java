package dev.lobatto.ffi;

import dev.lobatto.ffi.link.Library;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.SymbolLookup;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A shared library that the user names or a jar of org.bytedeco holds. Loading never throws: it reports a status.
 *
 * @param library what it is loaded as
 * @param artifact the Maven artifact, which is also the folder in its jar
 * @param setting where the user may name a file to load in its place, or {@code none}
 * @param files the names in the jar in the order of loading; the last is the library, and the others may be absent
 * @param symbols what a user's file must define
 */
@SuppressWarnings("restricted")
record NativeLibrary(Library library, String artifact, Setting setting, List<String> files, List<String> symbols) {
    private static final String DISABLED = "none";

    LibraryStatus load() {
        LibraryStatus expected = locate();
        if (!expected.loaded()) {
            return expected;
        }
        try {
            Optional<String> named = setting.value();
            if (named.isPresent()) {
                loadOwn(Path.of(named.get()).toAbsolutePath());
            } else {
                loadPacked();
            }
            return expected;
        } catch (IllegalCallerException e) {
            return new LibraryStatus(
                    false, "the JVM denies native access; pass --enable-native-access for Lobatto's module");
        } catch (IOException | UnsatisfiedLinkError | IllegalArgumentException | UnsupportedOperationException e) {
            return new LibraryStatus(
                    false, "the library " + expected.detail() + " cannot be loaded (" + e.getMessage() + "); " + own());
        }
    }

    /** Returns what loading would try, without touching the library. */
    LibraryStatus locate() {
        Optional<String> named = setting.value();
        if (named.isPresent()) {
            return named.get().equalsIgnoreCase(DISABLED)
                    ? new LibraryStatus(false, "switched off by " + setting.source() + "=" + DISABLED)
                    : new LibraryStatus(true, "from " + setting.source() + "=" + named.get());
        }
        String jar = "org.bytedeco:" + artifact + " for " + Platform.classifier();
        return resource(files.getLast()) == null
                ? new LibraryStatus(false, jar + " is not on the class path; add it, or " + own())
                : new LibraryStatus(true, "from " + jar);
    }

    private String own() {
        return "set " + setting.variable() + " to the path of a working shared library";
    }

    private void loadOwn(Path file) throws IOException {
        if (!Files.isRegularFile(file)) {
            throw new IOException("there is no such file");
        }
        SymbolLookup lookup = SymbolLookup.libraryLookup(file, Arena.global());
        for (String symbol : symbols) {
            if (lookup.find(symbol).isEmpty()) {
                throw new IOException("it does not define " + symbol);
            }
        }
        System.load(file.toString());
        library.bind(lookup);
    }

    private void loadPacked() throws IOException {
        List<PackedFile> packed = new ArrayList<>();
        for (String name : files) {
            URL source = resource(name);
            if (source != null) {
                packed.add(PackedFile.of(name, source));
            }
        }
        String version = Long.toHexString(packed.getLast().checksum());
        Optional<Path> cache = UserCache.folder();
        if (cache.isEmpty() || !loadsFrom(cache.get().resolve(artifact + "-" + version), packed)) {
            loadFromTemporaryFolder(packed);
        }
    }

    /** Fails where the folder cannot be written, forbids execution, or serves another class loader of this JVM. */
    private boolean loadsFrom(Path folder, List<PackedFile> packed) {
        try {
            unpackAndLoad(folder, packed);
            return true;
        } catch (IOException | UnsatisfiedLinkError e) {
            return false;
        }
    }

    private void loadFromTemporaryFolder(List<PackedFile> packed) throws IOException {
        Path folder;
        try {
            folder = Files.createTempDirectory("lobatto-" + artifact);
        } catch (IOException e) {
            throw new IOException("no folder can be written to unpack it; name one in LOBATTO_CACHE", e);
        }
        try {
            unpackAndLoad(folder.toAbsolutePath(), packed);
        } finally {
            for (PackedFile file : packed) {
                discard(folder.resolve(file.name()));
            }
            discard(folder);
        }
    }

    private void unpackAndLoad(Path folder, List<PackedFile> packed) throws IOException {
        List<Path> copies = new ArrayList<>();
        for (PackedFile file : packed) {
            copies.add(file.unpackInto(folder));
        }
        for (Path copy : copies) {
            System.load(copy.toString());
        }
        library.bind(SymbolLookup.libraryLookup(copies.getLast(), Arena.global()));
    }

    /** A loaded library needs its file no longer, except on Windows, which refuses to delete it. */
    private static void discard(Path path) {
        if (!path.toFile().delete()) {
            path.toFile().deleteOnExit();
        }
    }

    private @Nullable URL resource(String name) {
        ClassLoader loader = NativeLibrary.class.getClassLoader();
        String path = "org/bytedeco/" + artifact + "/" + Platform.classifier() + "/" + name;
        return loader == null ? ClassLoader.getSystemResource(path) : loader.getResource(path);
    }
}
