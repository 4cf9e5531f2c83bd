package dev.lobatto.plan;

import org.jspecify.annotations.Nullable;

/** An error whose message names the cause in the user's terms and, where there is one, the remedy. */
public abstract sealed class LobattoException extends RuntimeException
        permits InvalidInputException, SolveFailedException {
    private static final long serialVersionUID = 1;

    LobattoException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
