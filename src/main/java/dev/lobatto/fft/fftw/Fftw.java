package dev.lobatto.fft.fftw;

import dev.lobatto.ffi.FftwLibrary;
import dev.lobatto.plan.InvalidInputException;

/** Whether FFTW is there, and its wisdom. The first call loads the library. */
public final class Fftw {
    /** Only execution is thread-safe in FFTW: planning, destroying and wisdom hold this lock. */
    static final Object PLANNER = new Object();

    private Fftw() {}

    public static boolean available() {
        return FftwLibrary.status().loaded();
    }

    /** Returns the version and origin of the library, or why there is none. */
    public static String describe() {
        String detail = FftwLibrary.status().detail();
        return available() ? FftwLibrary.version() + " " + detail : "not available: " + detail;
    }

    /** Throws {@link InvalidInputException}, with the cause and the remedy, unless FFTW can be used. */
    public static void require() {
        if (!available()) {
            throw new InvalidInputException("FFTW is " + describe() + ". The Java FFT needs no library");
        }
    }

    /**
     * Returns the choices that this process has made, or the empty string without FFTW. Measured plans round differently
     * from run to run, so a restart that is to be exact to the bit needs them back.
     */
    public static String exportWisdom() {
        if (!available()) {
            return "";
        }
        synchronized (PLANNER) {
            return Wisdom.export();
        }
    }

    /** Adopts what {@link #exportWisdom()} returned; false if it is damaged, from another build, or FFTW is absent. */
    public static boolean importWisdom(String wisdom) {
        if (!available()) {
            return false;
        }
        synchronized (PLANNER) {
            return Wisdom.pin(wisdom);
        }
    }
}
