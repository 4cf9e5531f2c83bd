package dev.lobatto.ffi;

import java.util.Locale;

/** The operating system and processor, named as the jars of native libraries name them. */
public enum Platform {
    LINUX,
    MACOSX,
    WINDOWS;

    /** Returns the system that this JVM runs on; other kinds of Unix count as Linux. */
    public static Platform current() {
        String name = System.getProperty("os.name", "");
        if (name.startsWith("Mac")) {
            return MACOSX;
        }
        return name.startsWith("Windows") ? WINDOWS : LINUX;
    }

    /** Returns the Maven classifier of this machine, such as {@code linux-x86_64}. */
    public static String classifier() {
        String architecture = System.getProperty("os.arch", "");
        String processor = switch (architecture) {
            case "amd64" -> "x86_64";
            case "aarch64" -> "arm64";
            default -> architecture;
        };
        return current().name().toLowerCase(Locale.ROOT) + "-" + processor;
    }
}
