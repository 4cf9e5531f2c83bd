package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.interval.Interval;
import dev.lobatto.expr.interval.Panels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.DoubleStream;

/**
 * Finds where known functions do something that the nodes of an axis may miss: a {@link Panels panel} that is shorter than
 * the gap between two nodes, a jump inside the range, or a feature beyond the last node. A search that finds nothing is
 * repeated for ever wider ranges of the parameters and the time, so that most members of a sweep need none.
 */
final class FeatureSearch {
    /** Panels beyond one for each node that a search may spend. */
    private static final int SPARE_PANELS = 2048;

    /** Polynomials with this many nodes in each panel match a function to a few digits at least. */
    private static final int AMPLE_NODES = 3;

    /** An unbounded axis is searched up to 2 to this power times its scale. */
    private static final int FARTHEST_OCTAVE = 30;

    /** Panels shrink in step with the distance from a pole, and are this share of it or more. */
    private static final double GRADING = 0.2;

    /** Those of a function that merely decays are this share of the distance from the origin or more. */
    private static final double FAR_GRADING = 0.04;

    /** The tails of a feature that are lower than this are left to the spectrum of the solution. */
    private static final double TAILS = 1e-7;

    /** Nearer than this share of the range to a pole, a solution that cancels it is rounding noise. */
    private static final double NEAREST_TO_A_BREAK = 1e-9;

    /** The functions that are not smooth where their first argument is zero. */
    private static final Set<Head> ROOTS = Set.of(Function.ABS, Function.CBRT, Function.LOG, Function.POWER);

    private final Discretization on;
    private final int index;
    private final Axis axis;
    private final boolean polynomial;
    private final List<Expr> near;
    private final List<Expr> far;
    private final List<Head> symbols = new ArrayList<>();
    private final TreeSet<Double> edges = new TreeSet<>();
    private final TreeSet<Double> suspects = new TreeSet<>();
    private final TreeSet<Double> inner = new TreeSet<>();
    private Map<Head, Interval> quiet = Map.of();
    private List<Map<Head, Interval>> searched = List.of();
    private double shortfall;
    private boolean ample = true;
    private boolean rough;

    /** Takes the expressions that matter within the reach of the grid, and those that matter beyond it too. */
    FeatureSearch(Discretization on, int index, List<Expr> within, List<Expr> everywhere) {
        this.on = on;
        this.index = index;
        axis = on.domain().axis(index);
        polynomial = axis.traits().isPolynomial();
        near = withSwitches(parts(within));
        far = withSwitches(parts(everywhere));
        for (Expr function : functions()) {
            for (Expr node : Rewriter.nodes(function, Expr.PARAMETER | Expr.TIME)) {
                if (node.arguments().isEmpty() && !symbols.contains(node.head())) {
                    symbols.add(node.head());
                }
            }
        }
    }

    private List<Expr> parts(List<Expr> expressions) {
        List<Expr> parts = new ArrayList<>();
        List<Expr> outside = new ArrayList<>();
        for (Expr expression : expressions) {
            // An integral along the axis has a rule of its own.
            outside.add(Rewriter.replace(
                    expression,
                    Expr.REDUCTION,
                    node -> node.head() instanceof Head.Integral(int along) && along == index
                            ? Expr.of(Jet.of(0, 0))
                            : node));
        }
        for (Expr part : Panels.knownParts(outside, new Head.Coordinate(index))) {
            addShapes(part, parts);
        }
        return parts;
    }

    /** A factor that is constant along the axis, as an amplitude is, has no say in where the features are. */
    private void addShapes(Expr function, List<Expr> shapes) {
        if (function.isSum()) {
            function.arguments().forEach(term -> addShapes(term, shapes));
        } else if (!isPlain(function) && function.axes() >> on.domain().dimension() == 0) {
            List<Expr> factors = new ArrayList<>(function.isProduct() ? function.operands() : List.of(function));
            factors.removeIf(factor -> !factor.variesAlong(index));
            shapes.add(Expr.product(factors));
            // Beside a pole, any feature of the other factors would look negligible.
            if (!axis.traits().isUnbounded()
                    && factors.removeIf(factor -> factor.isProduct() && factor.weight(0) < 0)) {
                addShapes(Expr.product(factors), shapes);
            }
        }
    }

    /** Adds a jump at each kink and each root, which might else be too mild to be found, and pass for a narrow feature. */
    private List<Expr> withSwitches(List<Expr> shapes) {
        Set<Expr> all = new LinkedHashSet<>(shapes);
        Rewriter walk = new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                List<Expr> in = node.variesAlong(index) ? node.arguments() : List.of();
                for (int i = 0; i < in.size(); i++) {
                    Head head = node.head();
                    boolean root = node.isProduct() ? node.weight(i) % 1 != 0 : ROOTS.contains(head) && i == 0;
                    if (root || head == Function.MIN || head == Function.MAX) {
                        all.add(Expr.of(
                                Function.HEAVISIDE,
                                root ? in.get(i) : in.getFirst().minus(in.getLast())));
                    }
                    apply(in.get(i));
                }
                return node;
            }
        };
        shapes.forEach(walk::apply);
        return List.copyOf(all);
    }

    /** Returns whether the form rules out a feature: a low polynomial, with powers of a coordinate that starts at zero. */
    private boolean isPlain(Expr function) {
        if (!function.variesAlong(index) || function.head() instanceof Head.Coordinate) {
            return true;
        }
        boolean plain = function.head() instanceof Head.Arithmetic;
        for (int i = 0; plain && i < function.arguments().size(); i++) {
            Expr part = function.arguments().get(i);
            double power = function.isSum() ? 1 : function.weight(i);
            boolean radial =
                    part.head() instanceof Head.Coordinate && axis.basis().from() == 0;
            plain = !part.variesAlong(index)
                    || (Math.abs(power) <= 4 && (radial || (power > 0 && power % 1 == 0)) && isPlain(part));
        }
        return plain;
    }

    /** Returns the functions that are searched. */
    List<Expr> functions() {
        List<Expr> all = new ArrayList<>(near);
        all.addAll(far);
        return all;
    }

    /** Returns whether a term holds a function whose form does not rule out a feature. */
    boolean holdsFunctions(Expr term) {
        return !parts(List.of(term)).isEmpty();
    }

    /** Searches at the current parameters, over the times of each lane; returns whether what is known has changed. */
    boolean update(double[] since, double[] until) {
        if ((near.isEmpty() && far.isEmpty())
                || (symbols.isEmpty() ? !searched.isEmpty() : isInQuietRanges(since, until))) {
            return false;
        }
        List<Map<Head, Interval>> members = new ArrayList<>();
        Map<Head, Interval> hull = new HashMap<>(quiet);
        for (int lane = 0; lane < on.lanes(); lane++) {
            Map<Head, Interval> member = new HashMap<>();
            for (Head symbol : symbols) {
                Interval range = symbol instanceof Head.Parameter(int parameter)
                        ? Interval.of(on.arguments().parameters[parameter * on.lanes() + lane])
                        : new Interval(since[lane], until[lane]);
                member.put(symbol, range);
                hull.merge(symbol, range, Interval::hull);
            }
            if (!members.contains(member)) {
                members.add(member);
            }
        }
        if (members.equals(searched)) {
            return false;
        }
        searched = members;
        boolean hopeful = suspects.isEmpty() && (!quiet.isEmpty() || members.size() > 1);
        hull.replaceAll((symbol, range) -> range.extrapolatedFrom(quiet.getOrDefault(symbol, range)));
        if (hopeful && isQuiet(List.of(hull), false)) {
            quiet = hull;
        } else {
            quiet = isQuiet(members, true) ? members.getLast() : Map.of();
        }
        return true;
    }

    private boolean isInQuietRanges(double[] since, double[] until) {
        boolean inside = !quiet.isEmpty();
        for (Map.Entry<Head, Interval> range : quiet.entrySet()) {
            double[] parameters = on.arguments().parameters;
            int at = range.getKey() instanceof Head.Parameter(int parameter) ? parameter * on.lanes() : -1;
            for (int lane = 0; lane < on.lanes(); lane++) {
                inside &= range.getValue().low() <= (at < 0 ? since[lane] : parameters[at + lane])
                        && range.getValue().high() >= (at < 0 ? until[lane] : parameters[at + lane]);
            }
        }
        return inside;
    }

    private boolean isQuiet(List<Map<Head, Interval>> members, boolean actual) {
        edges.clear();
        suspects.clear();
        inner.clear();
        shortfall = 0;
        ample = true;
        rough = false;

        boolean complete = true;
        for (Map<Head, Interval> member : members) {
            for (boolean beyond : new boolean[] {false, true}) {
                if (!(beyond ? far : near).isEmpty()) {
                    double[] first = firstEdges(axis, beyond);
                    int most = first.length + axis.size() + (actual ? SPARE_PANELS : 0);
                    Panels panels = Panels.of(
                            beyond ? far : near, new Head.Coordinate(index), first, new Box(on, member, actual), most);
                    complete &= actual || (panels.complete() && isSmoothOnPieces(panels));
                    rough |= !isSmoothOnPieces(panels);
                    note(panels);
                }
            }
        }
        return complete && suspects.isEmpty();
    }

    /** The values of the symbols: {@code actual} ones, or ranges that stand for many members. */
    private record Box(Discretization on, Map<Head, Interval> values, boolean actual) implements Panels.Symbols {
        @Override
        public Interval range(Head symbol) {
            if (symbol instanceof Head.Coordinate(int other)) {
                double[] ends = firstEdges(on.domain().axis(other), true);
                return new Interval(ends[0], ends[ends.length - 1]);
            }
            return values.getOrDefault(symbol, Interval.of(0));
        }

        @Override
        public double negligibleTail() {
            return TAILS;
        }

        @Override
        public boolean movesZeros() {
            return actual;
        }
    }

    /** Returns a few times of the first lane, among them those at which the functions change fastest. */
    static double[] moments(Discretization on, Expr function, double since, double until, int count) {
        Map<Head, Interval> values = new HashMap<>();
        for (int parameter = 0; parameter * on.lanes() < on.arguments().parameters.length; parameter++) {
            values.put(new Head.Parameter(parameter), Interval.of(on.arguments().parameters[parameter * on.lanes()]));
        }
        Head time = new Head.Time();
        List<Expr> parts = Panels.knownParts(List.of(function), time);
        double[] ends = {since, until};
        return spread(
                Panels.of(parts, time, ends, new Box(on, values, true), 32 * count)
                        .edges(),
                count);
    }

    private static double[] firstEdges(Axis axis, boolean beyond) {
        Basis basis = axis.basis();
        if (!axis.traits().isUnbounded()) {
            return new double[] {basis.from(), basis.to()};
        }
        double[] nodes = axis.grid().nodes();
        double origin = origin(basis);
        double reach = beyond ? Math.scalb(basis.scale(), FARTHEST_OCTAVE) : nodes[nodes.length - 1] - origin;
        TreeSet<Double> first = new TreeSet<>(List.of(origin));
        for (double distance = reach; distance > basis.scale() / 2 || first.size() == 1; distance /= 2) {
            first.add(origin + distance);
            first.add(Math.max(basis.from(), origin - distance));
        }
        return array(first);
    }

    private static double origin(Basis basis) {
        return Double.isFinite(basis.from()) ? basis.from() : 0;
    }

    /** A jump on a break of the axis does no harm, but a singularity there does: panels shrink towards it. */
    private boolean isSmoothOnPieces(Panels panels) {
        double[] all = panels.edges();
        for (double place : panels.breaks()) {
            int edge = Arrays.binarySearch(all, place);
            if (Breaks.indexAt(axis.basis(), place) < 0
                    || edge < 1
                    || Math.min(place - all[edge - 1], all[edge + 1] - place)
                            < NEAREST_TO_A_BREAK * (all[all.length - 1] - all[0])) {
                return false;
            }
        }
        return true;
    }

    private void note(Panels panels) {
        double[] nodes = axis.grid().nodes();
        double[] all = panels.edges();
        Basis basis = axis.basis();
        boolean unbounded = axis.traits().isUnbounded();
        double tiny = NEAREST_TO_A_BREAK * (unbounded ? basis.scale() : basis.to() - basis.from());
        TreeSet<Double> breaks = new TreeSet<>();
        for (double place : panels.breaks()) {
            breaks.add(place);
            if (place > all[0] + tiny && place < all[all.length - 1] - tiny && Breaks.indexAt(basis, place) < 0) {
                inner.add(place);
                suspects.add(place);
                edges.add(place);
            }
        }
        List<Double> graded = new ArrayList<>();
        double before = shortfall;
        shortfall = 0;
        for (int i = 0; i + 1 < all.length; i++) {
            double width = all[i + 1] - all[i];
            double middle = all[i] + width / 2;
            Double below = breaks.floor(middle);
            Double above = breaks.ceiling(middle);
            double fromBreak = Math.min(
                    below == null ? Double.MAX_VALUE : middle - below,
                    above == null ? Double.MAX_VALUE : above - middle);
            double fromOrigin = Math.abs(middle - origin(basis));
            int cell =
                    Math.clamp(-Arrays.binarySearch(nodes, Math.nextUp(middle)) - 2, 0, Math.max(0, nodes.length - 2));
            double gap = nodes.length > 1 ? nodes[cell + 1] - nodes[cell] : basis.to() - basis.from();
            double reach = unbounded ? fromOrigin / (nodes[nodes.length - 1] - origin(basis)) : 0;
            ample &= width >= AMPLE_NODES * gap;
            if (width >= GRADING * fromBreak) {
                if (fromBreak > tiny && reach < 1) {
                    graded.add(all[i]);
                }
            } else if (fromBreak > tiny
                    && (!unbounded || fromOrigin < basis.scale() || width < FAR_GRADING * fromOrigin)
                    && (width < gap || reach > 1)) {
                // The gaps beside a wall shrink as 1/n^2.
                boolean crowded = axis.traits().couplesModes() && (cell == 0 || cell == nodes.length - 2);
                shortfall = Math.max(shortfall, Math.max(reach, crowded ? Math.sqrt(gap / width) : gap / width));
                suspects.add(middle);
                edges.addAll(List.of(all[i], all[i + 1]));
            } else if (reach < 1 || width < GRADING * fromOrigin) {
                edges.addAll(List.of(all[i], all[i + 1]));
            }
        }
        edges.addAll(shortfall > 0 ? graded : List.of());
        shortfall = Math.max(shortfall, before);
    }

    /** Returns whether the nodes may miss something. */
    boolean isSuspect() {
        return !suspects.isEmpty();
    }

    /** Returns whether the functions are smooth, and their series need no comparison to be known for a fair match. */
    boolean isAmplyResolved() {
        return polynomial && ample && !rough;
    }

    /** Returns whether a function jumps, kinks or is singular, if only at an end. */
    boolean isRough() {
        return rough;
    }

    /** Returns whether that happens inside the range. */
    boolean isBroken() {
        return !inner.isEmpty();
    }

    /** Returns the places inside the range where it does, other than the breaks of the axis. */
    List<Double> innerBreaks() {
        return List.copyOf(inner);
    }

    /** Returns the middle one of the places where they may. */
    double place() {
        return array(suspects)[suspects.size() / 2];
    }

    /** Returns about how many times as many nodes would miss nothing but jumps; 0 if these do. */
    double shortfall() {
        return shortfall;
    }

    /**
     * Returns cells that are no longer than a panel and hold no node: up to {@code most} of those that lie within so many
     * nodes of a suspect place, or of the {@code ends}.
     */
    List<Interval> cells(int margin, boolean ends, int most) {
        double[] nodes = axis.grid().nodes();
        double[] all = withNodes(nodes.length);
        List<Interval> cells = new ArrayList<>();
        int node = 0;
        for (int i = 0; i + 1 < all.length && cells.size() < most; i++) {
            node += node < nodes.length && nodes[node] <= all[i] ? 1 : 0;
            boolean first = node < margin;
            boolean last = node + margin >= nodes.length;
            Double next = suspects.ceiling(first ? Double.NEGATIVE_INFINITY : nodes[node - margin]);
            if ((ends && (first || last)) || (next != null && (last || next <= nodes[node + margin]))) {
                cells.add(new Interval(all[i], all[i + 1]));
            }
        }
        return cells;
    }

    /** Returns up to so many places at which lines along another axis meet the features of this one. */
    double[] crossings(int count) {
        return spread(withNodes(Math.min(count, 12)), count);
    }

    private double[] withNodes(int count) {
        double[] nodes = axis.grid().nodes();
        TreeSet<Double> cells = new TreeSet<>(edges);
        for (int i = 0; i < count; i++) {
            cells.add(nodes[(int) ((2L * i + 1) * nodes.length / (2L * count))]);
        }
        DoubleStream.of(axis.basis().from(), axis.basis().to())
                .filter(Double::isFinite)
                .forEach(cells::add);
        return array(cells);
    }

    /** Returns a point in each of so many evenly chosen cells, off its middle, where a symmetry may put a zero. */
    private static double[] spread(double[] cells, int most) {
        double[] points = new double[Math.min(most, cells.length - 1)];
        for (int i = 0; i < points.length; i++) {
            int cell = (int) ((2L * i + 1) * (cells.length - 1) / (2L * points.length));
            points[i] = cells[cell] + 0.382 * (cells[cell + 1] - cells[cell]);
        }
        return points;
    }

    private static double[] array(SortedSet<Double> numbers) {
        double[] array = new double[numbers.size()];
        int at = 0;
        for (double number : numbers) {
            array[at++] = number;
        }
        return array;
    }
}
