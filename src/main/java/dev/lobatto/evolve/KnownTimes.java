package dev.lobatto.evolve;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.interval.Interval;
import dev.lobatto.expr.interval.Panels;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Time;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/**
 * When the known terms of one member jump, and how fast they change. Steady waves have a time scale in closed form. All
 * else is cut into {@link Panels}, in windows that depend on the problem alone and not on the steps that reach them.
 */
final class KnownTimes {
    private static final Head TIME = new Head.Time();

    /** The phase of a wave that a panel spans, in radians. */
    private static final double PANEL_PHASE = 6;

    /** A window that needs more panels is divided into {@link #DIVISIONS}, at most {@link #DEEPEST} times over. */
    private static final int MOST_PANELS = 1024;

    private static final int DIVISIONS = 16;
    private static final int DEEPEST = 6;
    private static final int KEPT_WINDOWS = 64;

    /** A function of both space and time is followed at so many nodes; bounds over all space would be far too wide. */
    private static final int WATCHED_NODES = 5;

    /** A function has set in when it has made this part of its largest departure from its first value. */
    static final double ONSET = 1e-2;

    private static final int SAMPLES_IN_PANEL = 4;

    private final Interval run;
    private final boolean endless;
    private final List<Expr> functions;
    private final SequencedMap<Interval, Panels> windows = new LinkedHashMap<>(KEPT_WINDOWS, 0.75f, true);
    private double frequency;
    private double onset = Double.NaN;

    /** Takes {@link #parts} with a number in place of each parameter, and whether the run may go past its end. */
    KnownTimes(Discretization on, List<Expr> parts, Time job, boolean endless) {
        this.endless = endless;
        run = new Interval(job.start(), job.end());
        Set<Expr> others = new LinkedHashSet<>();
        for (Expr part : parts) {
            double own = frequency(part);
            if (Double.isFinite(own)) {
                frequency = Math.max(frequency, own);
                continue;
            }
            for (int node = 0; node < (part.axes() == 0 ? 1 : WATCHED_NODES); node++) {
                others.add(atNode(on, withoutFixedDecay(part), node));
            }
        }
        functions = Panels.knownParts(List.copyOf(others), TIME);
    }

    /** Returns the known functions of time in some rows. Factors stay together, since one may switch another off. */
    static List<Expr> parts(List<Expr> rows) {
        Set<Expr> parts = new LinkedHashSet<>();
        Set<Expr> seen = new HashSet<>();
        rows.stream().filter(row -> row.has(Expr.TIME)).forEach(row -> collect(Calculus.expand(row), seen, parts));
        return List.copyOf(parts);
    }

    private static void collect(Expr node, Set<Expr> seen, Set<Expr> parts) {
        if (!node.has(Expr.TIME) || !seen.add(node)) {
            return;
        } else if (node.isSum() || (!node.isProduct() && !isFormula(node))) {
            node.arguments().forEach(argument -> collect(argument, seen, parts));
            return;
        }
        List<Expr> uniform = new ArrayList<>();
        List<Expr> varying = new ArrayList<>();
        for (Expr factor : node.isProduct() ? node.operands() : List.of(node)) {
            if (factor.has(Expr.TIME) && isFormula(factor)) {
                (factor.axes() == 0 ? uniform : varying).add(factor);
            } else {
                (factor.isProduct() ? factor.arguments() : List.of(factor)).forEach(e -> collect(e, seen, parts));
            }
        }
        parts.add(Expr.product(uniform));
        parts.add(Expr.product(varying));
    }

    private static boolean isFormula(Expr node) {
        return !node.has(Expr.UNKNOWN | Expr.REDUCTION | Expr.NOISE);
    }

    /** Returns the highest frequency in a polynomial of t and of steady waves, and NaN for anything else. */
    private static double frequency(Expr e) {
        if (!e.has(Expr.TIME) || e.head().equals(TIME)) {
            return 0;
        } else if (e.head() == Function.SIN || e.head() == Function.COS) {
            List<Expr> moving = e.arguments().getFirst().terms().stream()
                    .filter(term -> term.has(Expr.TIME))
                    .toList();
            Expr rate = Expr.sum(moving).over(Expr.of(TIME));
            return rate.isNumber() ? Math.abs(rate.constant()) : Double.NaN;
        }
        double highest = e.head() instanceof Head.Arithmetic ? 0 : Double.NaN;
        for (int i = 0; i < e.arguments().size() && !Double.isNaN(highest); i++) {
            Expr argument = e.arguments().get(i);
            boolean whole = !argument.has(Expr.TIME) || (e.weight(i) > 0 && e.weight(i) == Math.rint(e.weight(i)));
            double own = frequency(argument);
            highest = e.isSum() ? Math.max(highest, own) : whole ? highest + e.weight(i) * own : Double.NaN;
        }
        return highest;
    }

    /** Drops the f(x) of exp(f(x) + g(t)), which could make the whole underflow at every node that is watched. */
    private static Expr withoutFixedDecay(Expr part) {
        return Rewriter.replace(part, Expr.TIME, node -> {
            if (node.head() != Function.EXP) {
                return node;
            }
            List<Expr> terms = new ArrayList<>(node.arguments().getFirst().terms());
            terms.removeIf(term -> term.axes() != 0 && !term.has(Expr.TIME));
            return Expr.of(Function.EXP, Expr.sum(terms));
        });
    }

    private static Expr atNode(Discretization on, Expr part, int node) {
        Expr pinned = part;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            double[] nodes = on.domain().axis(axis).grid().nodes();
            double share = (node * (axis + 1) % WATCHED_NODES + 0.5) / WATCHED_NODES;
            pinned = Calculus.at(pinned, axis, Expr.of(nodes[(int) (share * nodes.length)]));
        }
        return pinned;
    }

    /** Returns the length of a panel of the fastest steady wave; infinite if there is none. */
    double wavePanel() {
        return PANEL_PHASE / frequency;
    }

    /** Returns whether there is anything but steady waves and polynomials. */
    boolean hasPanels() {
        return !functions.isEmpty() && run.low() < run.high();
    }

    /** Returns a time just before the first pulse or ramp sets in, or else the start. */
    double onset() {
        if (Double.isNaN(onset)) {
            onset = hasPanels() ? findOnset(after(run.low()).edges()) : run.low();
        }
        return onset;
    }

    private double findOnset(double[] edges) {
        double[] times = new double[SAMPLES_IN_PANEL * (edges.length - 1) + 1];
        times[0] = run.low();
        for (int i = 0; i + 1 < times.length; i++) {
            int panel = i / SAMPLES_IN_PANEL;
            times[i + 1] =
                    edges[panel] + (edges[panel + 1] - edges[panel]) * (i % SAMPLES_IN_PANEL + 0.5) / SAMPLES_IN_PANEL;
        }
        int first = times.length;
        for (Expr function : functions) {
            double origin = value(function, run.low());
            double[] departures = Arrays.stream(times)
                    .map(time -> Math.abs(value(function, time) - origin))
                    .toArray();
            double level = ONSET * Arrays.stream(departures).max().orElseThrow();
            for (int i = 1; i < first; i++) {
                first = departures[i] > level ? i : first;
            }
        }
        return first < times.length ? times[first - 1] : run.low();
    }

    private static double value(Expr function, double time) {
        try {
            Expr value =
                    Rewriter.replace(function, Expr.TIME, node -> node.head().equals(TIME) ? Expr.of(time) : node);
            return value.isNumber() ? value.constant() : Double.NaN;
        } catch (InvalidInputException _) {
            return Double.NaN;
        }
    }

    /** Returns how far a break may lie from a time and still count as being at it: a little more than its error. */
    double doubt(double time) {
        return Math.max(64 * Math.ulp(time), 0x1p-60 * (run.high() - run.low()));
    }

    /** Returns the panels of the window that holds the moments just after a time. */
    Panels after(double time) {
        Interval window = stretch(time + doubt(time));
        for (int depth = 0; ; depth++) {
            Panels panels = windows.computeIfAbsent(window, this::cut);
            if (windows.size() > KEPT_WINDOWS) {
                windows.pollFirstEntry();
            }
            if (panels.complete() || depth == DEEPEST) {
                return panels;
            }
            double[] ends = new double[DIVISIONS + 1];
            for (int i = 0; i <= DIVISIONS; i++) {
                ends[i] =
                        i == DIVISIONS ? window.high() : window.low() + (window.high() - window.low()) * i / DIVISIONS;
            }
            int part = Math.clamp(firstAbove(ends, time + doubt(time)), 1, DIVISIONS);
            window = new Interval(ends[part - 1], ends[part]);
        }
    }

    /** Returns the run, or past its end the stretch that holds a time. Each stretch is as long as all before it. */
    private Interval stretch(double time) {
        Interval stretch = run;
        while (endless && time >= stretch.high()) {
            stretch = new Interval(stretch.high(), 2 * stretch.high() - run.low());
        }
        return stretch;
    }

    private Panels cut(Interval window) {
        Interval whole = stretch(window.low());
        return Panels.of(functions, TIME, new double[] {window.low(), window.high()}, _ -> whole, MOST_PANELS);
    }

    /** Returns the index of the first of some rising times that is later than a given one, or their number. */
    static int firstAbove(double[] times, double time) {
        int found = Arrays.binarySearch(times, time);
        return found < 0 ? -found - 1 : found + 1;
    }
}
