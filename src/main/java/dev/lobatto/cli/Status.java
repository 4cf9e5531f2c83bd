package dev.lobatto.cli;

import java.util.Locale;

/** How a command ended. */
enum Status {
    OK(0),
    INVALID(2),
    FAILED(3);

    final int exitCode;

    Status(int exitCode) {
        this.exitCode = exitCode;
    }

    String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
