package dev.lobatto.ffi;

import java.util.Optional;

/** A choice about the machine, made by a system property or, failing that, an environment variable. */
record Setting(String property, String variable) {
    Optional<String> value() {
        String value = System.getProperty(property, System.getenv(variable));
        return value == null || value.isBlank() ? Optional.empty() : Optional.of(value);
    }

    /** Returns the name under which the user gave the value. */
    String source() {
        return System.getProperty(property) == null ? variable : property;
    }
}
