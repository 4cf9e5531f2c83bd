package dev.lobatto.cli;

import java.io.PrintWriter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.DoubleSupplier;

/** One line on a terminal with the fraction done and the time remaining. A short run shows none. */
final class ProgressLine {
    private static final double QUIET_SECONDS = 0.5;
    private static final double REDRAW_SECONDS = 0.2;
    private static final int BAR_WIDTH = 30;
    private static final String ERASE = "\r\033[K";

    private record Sample(double seconds, double fraction) {}

    private final PrintWriter err;
    private final DoubleSupplier seconds;
    private final Deque<Sample> recent = new ArrayDeque<>();
    private double nextDraw = QUIET_SECONDS;
    private boolean shown;

    /** Takes a clock that gives the seconds since the work began. */
    ProgressLine(PrintWriter err, DoubleSupplier seconds) {
        this.err = err;
        this.seconds = seconds;
        recent.add(new Sample(0, 0));
    }

    void update(double fraction) {
        double now = seconds.getAsDouble();
        if (now < nextDraw) {
            return;
        }
        nextDraw = now + REDRAW_SECONDS;
        double done = Math.clamp(fraction, 0, 1);
        int filled = (int) (done * BAR_WIDTH);
        err.print(String.format(
                Locale.ROOT,
                "%s[%s%s] %3d%%  %s gone%s",
                ERASE,
                "#".repeat(filled),
                "-".repeat(BAR_WIDTH - filled),
                (int) (done * 100),
                duration(now),
                remaining(new Sample(now, done))));
        err.flush();
        shown = true;
    }

    void erase() {
        if (shown) {
            err.print(ERASE);
            err.flush();
            shown = false;
        }
    }

    /** Extrapolates from the later half of the time, since the start runs on code that is not yet compiled. */
    private String remaining(Sample now) {
        Sample since = recent.removeFirst();
        while (!recent.isEmpty() && recent.getFirst().seconds <= now.seconds / 2) {
            since = recent.removeFirst();
        }
        recent.addFirst(since);
        if (now.seconds > 1.01 * recent.getLast().seconds) {
            recent.addLast(now);
        }
        double rate = (now.fraction - since.fraction) / (now.seconds - since.seconds);
        return rate > 0 ? ", about " + duration((1 - now.fraction) / rate) + " left" : "";
    }

    private static String duration(double seconds) {
        long whole = Math.round(seconds);
        if (whole < 60) {
            return whole + " s";
        }
        return whole < 3600
                ? whole / 60 + " min " + whole % 60 + " s"
                : whole / 3600 + " h " + whole / 60 % 60 + " min";
    }
}
