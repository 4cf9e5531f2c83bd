package dev.lobatto.io.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Objects;

/** Words for a failure of the file system, whose own message is often only a path. */
public final class FileFault {
    private FileFault() {}

    /** Returns the cause, without the path. */
    public static String reason(IOException fault) {
        return switch (fault) {
            case NoSuchFileException _ -> "there is no such file or folder";
            case AccessDeniedException _ -> "permission is denied";
            case FileAlreadyExistsException e -> e.getFile() + " is in the way";
            case FileSystemException e -> Objects.requireNonNullElse(e.getReason(), "the file system refused");
            default -> Objects.requireNonNullElse(fault.getMessage(), "the file system refused");
        };
    }
}
