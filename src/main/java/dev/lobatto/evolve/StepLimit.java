package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.job.Snapshot;
import dev.lobatto.problem.Time;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The longest step from here, in each lane. A step that Lobatto chooses is at most {@code max_step} and a part of every
 * panel of the {@link KnownTimes} that it enters, and it ends at the next break. A given step is left as it is, and is
 * only told what lies in its way.
 */
final class StepLimit {
    /** Steps in a panel, where each has its error estimated and so need only see the known terms. */
    private static final int ADAPTIVE_STEPS = 4;

    /** Steps in a panel, where they must follow the known terms unchecked. */
    private static final int COURANT_STEPS = 16;

    /** A given step passes over a feature if it could hold so many of its panels. */
    private static final int PASSED_PANELS = 4;

    /** Panels shrink to a few times the doubt about a break only where a function is singular, as sqrt(t) is at 0. */
    private static final int SINGULAR_DOUBTS = 16;

    private final Discretization on;
    private final Time job;
    private final boolean endless;
    private final double end;
    private final boolean given;
    private final int stepsInPanel;
    private final double longest;
    private final List<Expr> parts;
    private final boolean hasParameters;
    private final @Nullable KnownTimes[] known;
    private final @Nullable Panels[] windows;

    /** Until then a given step meets no break and no panel shorter than itself. */
    private final double[] calmUntil;

    private List<Expr> latest = List.of();

    StepLimit(Discretization on, Time job, boolean endless) {
        this.endless = endless;
        end = endless ? Double.POSITIVE_INFINITY : job.end();
        this.on = on;
        this.job = job;
        given = job.control() == Time.Control.STEP;
        stepsInPanel = job.control() == Time.Control.CFL ? COURANT_STEPS : ADAPTIVE_STEPS;
        longest = job.maxStep().orElse(Double.POSITIVE_INFINITY);
        parts = KnownTimes.parts(on.structure().map(row -> row));
        hasParameters = parts.stream().anyMatch(part -> part.has(Expr.PARAMETER));
        known = new KnownTimes[on.lanes()];
        windows = new Panels[on.lanes()];
        calmUntil = new double[on.lanes()];
    }

    /** Takes in the current parameters. Members whose known terms are the same share what is found about them. */
    void begin() {
        Arrays.fill(windows, null);
        Arrays.fill(calmUntil, Double.NEGATIVE_INFINITY);
        for (int lane = 0; lane < known.length; lane++) {
            KnownTimes before = known[(lane + known.length - 1) % known.length];
            List<Expr> own = hasParameters ? withNumbers(lane) : parts;
            known[lane] = before != null && own.equals(latest) ? before : new KnownTimes(on, own, job, endless);
            latest = own;
        }
    }

    /** Takes in parameters that have changed during a run. */
    void freeze() {
        if (hasParameters) {
            begin();
        }
    }

    /** Takes or restores how far the way is known to be clear. */
    void transfer(Snapshot snapshot) {
        if (snapshot.holdsStart()) {
            snapshot.inPlace("limit.calm", calmUntil);
        }
    }

    private List<Expr> withNumbers(int lane) {
        return parts.stream()
                .map(part -> Rewriter.replace(
                        part,
                        Expr.PARAMETER,
                        node -> node.head() instanceof Head.Parameter(int index)
                                ? Expr.of(on.arguments().parameters[index * known.length + lane])
                                : node))
                .toList();
    }

    private KnownTimes known(int lane) {
        return Objects.requireNonNull(known[lane]);
    }

    /** Returns the {@link KnownTimes#onset} of a lane. */
    double onset(int lane) {
        return known(lane).onset();
    }

    private Panels window(int lane, double time) {
        Panels window = windows[lane];
        double after = time + known(lane).doubt(time);
        if (window == null || after < window.edges()[0] || after >= window.edges()[window.edges().length - 1]) {
            window = known(lane).after(time);
            windows[lane] = window;
        }
        return window;
    }

    /** Shortens the next step of a lane as far as is needed. */
    void apply(int lane, Clock clock) {
        if (given) {
            return;
        }
        KnownTimes times = known(lane);
        double allowed = Math.min(longest, times.wavePanel() / stepsInPanel);
        allowed = Math.min(allowed, KnownStore.of(on).longestStep(lane, clock.time(), clock.wanted()));
        if (times.hasPanels()) {
            double time = clock.time();
            double doubt = times.doubt(time);
            Panels window = window(lane, time);
            double[] edges = window.edges();
            int next = KnownTimes.firstAbove(window.breaks(), time + doubt);
            double stop = next < window.breaks().length ? window.breaks()[next] : edges[edges.length - 1];
            clock.stopAt(stop + times.doubt(stop) < clock.goal() && stop > time ? stop : clock.goal());
            double reach = Math.min(stop, time + clock.wanted());
            for (int i = KnownTimes.firstAbove(edges, time + doubt); i < edges.length && edges[i - 1] < reach; i++) {
                double inside = Math.max(doubt, (edges[i] - edges[i - 1]) / stepsInPanel);
                allowed = Math.min(allowed, Math.max(inside, edges[i - 1] - time));
            }
        }
        if (clock.wanted() > allowed) {
            clock.want(allowed);
        }
    }

    private boolean hasBreak(int lane, double time, double from, double to) {
        double[] breaks = window(lane, time).breaks();
        int next = KnownTimes.firstAbove(breaks, from - known(lane).doubt(from));
        return next < breaks.length && breaks[next] <= to + known(lane).doubt(to);
    }

    /** Returns whether a step starts at a break, or a given step just after one. */
    boolean followsBreak(int lane, double time, double step) {
        return known(lane).hasPanels()
                && time >= calmUntil[lane]
                && hasBreak(lane, time, given ? time - step : time, time);
    }

    /** Returns the time just after this one, on the far side of a break that lies at it. */
    double justAfter(int lane, double time) {
        return time + 2 * known(lane).doubt(time);
    }

    /** Returns the time from which to take a step, moved by a few roundings so that no stage lies across a break. */
    double origin(int lane, double time, double step) {
        if (given || !known(lane).hasPanels()) {
            return time;
        } else if (hasBreak(lane, time, time, time)) {
            return justAfter(lane, time);
        }
        double next = time + step;
        return hasBreak(lane, time, next, next) ? time - 2 * known(lane).doubt(next) : time;
    }

    /** Returns whether a given step touches a break, or a panel that is shorter than itself. */
    boolean isEventful(int lane, double time, double step) {
        if (time + 2 * step < calmUntil[lane]) {
            return false;
        } else if (!known(lane).hasPanels()) {
            calmUntil[lane] = Double.POSITIVE_INFINITY;
            return false;
        }
        Panels window = window(lane, time);
        double[] edges = window.edges();
        double from = time - known(lane).doubt(time);
        int panel = Math.max(1, KnownTimes.firstAbove(edges, from));
        while (panel < edges.length && edges[panel] - edges[panel - 1] >= job.controlValue()) {
            panel++;
        }
        int next = KnownTimes.firstAbove(window.breaks(), from);
        double event = Math.min(edges[panel - 1], next < window.breaks().length ? window.breaks()[next] : end);
        calmUntil[lane] = event - known(lane).doubt(event);
        return time + step >= calmUntil[lane] && event < end;
    }

    /** Returns the length of the shortest panel that a given step passes over unseen, or infinity. */
    double passedOver(int lane, double time, double step) {
        KnownTimes times = known(lane);
        double shortest = times.wavePanel();
        double nearby = Double.POSITIVE_INFINITY;
        for (double at = time; times.hasPanels() && at + times.doubt(at) < Math.min(end, time + step); ) {
            double[] edges = window(lane, at).edges();
            int first = Math.max(1, KnownTimes.firstAbove(edges, time - step));
            for (int i = first; i < edges.length && edges[i - 1] < time + 2 * step; i++) {
                double length = edges[i] - edges[i - 1];
                nearby = Math.min(nearby, length / times.doubt(edges[i]));
                shortest = edges[i] > time && edges[i - 1] < time + step ? Math.min(shortest, length) : shortest;
            }
            at = PASSED_PANELS * shortest < step ? end : edges[edges.length - 1];
        }
        return PASSED_PANELS * shortest < step && nearby > SINGULAR_DOUBTS ? shortest : Double.POSITIVE_INFINITY;
    }
}
