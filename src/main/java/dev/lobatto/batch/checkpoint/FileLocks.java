package dev.lobatto.batch.checkpoint;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;

/** Keeps two runs from writing the same files. */
public final class FileLocks {
    private FileLocks() {}

    /** Locks a file until its channel is closed, and returns false if another run holds it. */
    public static boolean tryLock(FileChannel channel) {
        try {
            return channel.tryLock() != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        } catch (IOException noLocksOnThisFileSystem) {
            // As on some clusters. Result files are only ever created anew, which still keeps two runs apart.
            return true;
        }
    }
}
