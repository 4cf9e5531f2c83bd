package dev.lobatto.batch.checkpoint;

import java.io.Closeable;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A file that one run at a time may write. The system drops a process's lock as soon as it closes any handle of the
 * file, so a second run in this process is turned away before it opens one. The content is not read through a channel,
 * which an interrupt of the thread would close.
 */
public final class LockedFile implements Closeable {
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path realPath;
    private final RandomAccessFile content;
    private boolean closed;

    private LockedFile(Path realPath, RandomAccessFile content) {
        this.realPath = realPath;
        this.content = content;
    }

    /** Opens or creates a file, unless another run holds it. */
    public static Optional<LockedFile> open(Path file) throws IOException {
        Path realPath = Objects.requireNonNull(file.toAbsolutePath().getParent())
                .toRealPath()
                .resolve(file.getFileName());
        if (!HELD.add(realPath)) {
            return Optional.empty();
        }
        LockedFile opened;
        try {
            // This refuses a link, and names the cause of any other refusal.
            Files.newByteChannel(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)
                    .close();
            opened = new LockedFile(realPath, new RandomAccessFile(file.toFile(), "rw"));
        } catch (IOException | RuntimeException e) {
            HELD.remove(realPath);
            throw e;
        }
        if (opened.tryLock()) {
            return Optional.of(opened);
        }
        opened.close();
        return Optional.empty();
    }

    private boolean tryLock() {
        try {
            return content.getChannel().tryLock() != null;
        } catch (OverlappingFileLockException heldUnderAnotherName) {
            return false;
        } catch (IOException noLocksOnThisFileSystem) {
            // As on some clusters. The files of a new run are only ever created anew, which still keeps two apart.
            return true;
        }
    }

    public RandomAccessFile content() {
        return content;
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try {
                content.close();
            } finally {
                HELD.remove(realPath);
            }
        }
    }
}
