package dev.lobatto.cli;

/** How a command ended. */
enum Status {
    OK(0),
    INVALID(2),
    FAILED(3);

    final int exitCode;

    Status(int exitCode) {
        this.exitCode = exitCode;
    }
}
