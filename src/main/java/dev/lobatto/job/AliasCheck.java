package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.QuadratureCheck;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import dev.lobatto.problem.Inputs;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds known functions that the grid is too coarse to see. sin(20 x) on 16 points looks like sin(4 x), and leaves a
 * solution whose own spectrum raises no alarm. Each function is interpolated along lines in the direction of each axis, and
 * compared with itself between the points.
 */
public final class AliasCheck {
    /** The error of interpolation that is worth a warning in a start, which passes it on to the solution whole. */
    private static final double FOR_STARTS = 1e-5;

    /** The same in a forcing, whose fine scales the solve smooths. */
    private static final double FOR_FORCING = 1e-3;

    /** The same in the quadrature of an integral, which no spectrum would show. */
    private static final double FOR_KERNELS = 1e-9;

    /** A coefficient need only be smooth where the solution is not small, so only gross aliasing counts. */
    private static final double FOR_COEFFICIENTS = 0.3;

    /** Where the size is automatic, functions are looked at on about this many points, which few narrow pulses escape. */
    private static final int SEARCH_POINTS = 4096;

    /** Where the lines cross the other axes, as fractions of their ranges. */
    private static final double[] CROSSINGS = {0.2137, 0.5391, 0.8419};

    private static final Set<Head> PULSES = Set.of(Function.EXP, Function.SECH, Function.TANH, Function.HEAVISIDE);

    private final Discretization on;
    private final List<Probe> probes = new ArrayList<>();
    private final Map<QuadratureCheck, String> kernels = new LinkedHashMap<>();
    private final int[] aliased;
    private final List<Set<Warning>> warnings = new ArrayList<>();

    /** Compiles the checks of the forcing and the coefficients, and if asked of the starts. */
    AliasCheck(Discretization on, boolean starts) {
        this.on = on;
        Model model = on.structure().model();
        this.aliased = new int[on.lanes()];
        for (int lane = 0; lane < aliased.length; lane++) {
            warnings.add(new LinkedHashSet<>());
        }
        for (Block block : on.structure().blocks()) {
            addBlock(block);
        }
        model.reports().forEach((name, report) -> addKernels(report.re().plus(report.im()), "report." + name));
        for (Variable variable : starts ? on.structure().variables() : List.<Variable>of()) {
            List<Symmetry> symmetries = on.structure().symmetries().get(variable.index());
            Starts.written(model, variable)
                    .ifPresent(start -> add(
                            start.expr().minus(model.lift(variable)),
                            -1,
                            symmetries,
                            FOR_STARTS,
                            "the initial value of " + variable.name(),
                            variable));
        }
    }

    private void addKernels(Expr expr, String key) {
        QuadratureCheck.of(on, expr).forEach(check -> kernels.put(check, key));
    }

    private void inspectKernel(QuadratureCheck check, String key) {
        double[] errors = check.errors();
        for (int lane = 0; lane < errors.length; lane++) {
            aliased[lane] |= errors[lane] > Tolerances.SAME_NUMBER ? on.domain().all() : 0;
            if (errors[lane] > FOR_KERNELS) {
                warn(
                        lane,
                        "an integral in " + key + " is uncertain by " + Numbers.rough(errors[lane])
                                + " of its size; raise n,"
                                + " or split its range where the integrand is not smooth");
            }
        }
    }

    private void warn(int lane, String message) {
        warnings.get(lane).add(new Warning(Warning.UNDER_RESOLVED, message));
    }

    private void addBlock(Block block) {
        addKernels(block.expr(), block.row().place().key());
        String where = " in " + block.row().place().key();
        List<Expr> forcing =
                new ArrayList<>(LinearSplit.of(block.expr(), Expr.STATE).rest().terms());
        forcing.removeIf(term -> term.has(Expr.UNKNOWN));
        add(Expr.sum(forcing), -1, block.symmetries(), FOR_FORCING, "the forcing" + where, null);
        List<Symmetry> even = new ArrayList<>();
        block.symmetries().forEach(symmetry -> even.add(symmetry == Symmetry.NONE ? symmetry : Symmetry.COSINE));
        Set<Expr> coefficients = new LinkedHashSet<>();
        for (Expr node : Rewriter.nodes(block.expr(), Expr.UNKNOWN)) {
            if (node.isProduct() && !Dummies.areIn(node)) {
                List<Expr> known = new ArrayList<>(node.operands());
                known.removeIf(factor -> factor.has(Expr.UNKNOWN));
                coefficients.add(Expr.product(known));
            }
        }
        for (Expr coefficient : coefficients) {
            int axes = 0;
            for (int axis = 0; axis < on.domain().dimension(); axis++) {
                boolean onTheGrid = !on.domain().axis(axis).traits().couplesModes();
                axes |= onTheGrid || (isSearched(axis) && isBounded(coefficient)) ? 1 << axis : 0;
            }
            add(coefficient, axes, even, FOR_COEFFICIENTS, "a coefficient" + where, null);
        }
    }

    /** Returns whether the form of a function rules out a pole, which no size resolves and the solution may cancel. */
    private static boolean isBounded(Expr function) {
        boolean divides = function.isProduct()
                && IntStream.range(0, function.arguments().size())
                        .anyMatch(i -> function.weight(i) < 0
                                && function.arguments().get(i).axes() != 0);
        boolean arithmetic = function.isSum() || function.isProduct();
        return arithmetic
                ? !divides && function.arguments().stream().allMatch(AliasCheck::isBounded)
                : function.axes() == 0
                        || function.head() instanceof Head.Coordinate
                        || PULSES.contains(function.head());
    }

    private boolean isSearched(int axis) {
        Basis asked = on.structure().model().bases().get(axis);
        return asked.size().isEmpty()
                && !AxisTraits.of(asked).isStretched()
                && 2 * on.domain().axis(axis).size() < SEARCH_POINTS;
    }

    /** Returns the points along an axis at which a function is compared with its interpolant. */
    private Grid pointsBetween(int index) {
        Axis axis = on.domain().axis(index);
        Grid dense = isSearched(index) ? axis.productGrid(2 * SEARCH_POINTS / axis.size()) : axis.probeGrid();
        return dense.size() > 2 * axis.size() ? dense : axis.probeGrid();
    }

    private void add(
            Expr function, int axes, List<Symmetry> symmetries, double limit, String what, @Nullable Variable start) {
        for (int axis = 0; axis < on.domain().dimension() && !function.has(Expr.NOISE); axis++) {
            // Sines do not hold even a constant.
            boolean sines = start != null
                    && start.domain() != 0
                    && !function.isZero()
                    && !symmetries.get(axis).holdsConstants();
            if (sines || Domain.holds(axes & function.axes(), axis)) {
                probes.add(new Probe(lines(function, axis), axis, symmetries, limit, what, start));
            }
        }
    }

    /** Returns the function along a few lines in the direction of an axis. */
    private List<Expr> lines(Expr function, int along) {
        Set<Expr> lines = new LinkedHashSet<>();
        for (int line = 0; line < CROSSINGS.length; line++) {
            Expr restricted = function;
            for (int axis = 0; axis < on.domain().dimension(); axis++) {
                if (axis != along) {
                    double[] nodes = on.domain().axis(axis).grid().nodes();
                    double fraction = CROSSINGS[(line + axis) % CROSSINGS.length];
                    double position = nodes[0] + fraction * (nodes[nodes.length - 1] - nodes[0]);
                    restricted = Calculus.at(restricted, axis, Expr.of(position));
                }
            }
            lines.add(restricted);
        }
        return List.copyOf(lines);
    }

    /** Forgets earlier runs. */
    public void reset() {
        Arrays.fill(aliased, 0);
        warnings.forEach(Set::clear);
    }

    /** Takes or restores what has been found in the first lane. */
    void transfer(Snapshot snapshot) {
        aliased[0] = (int) snapshot.number("aliases.axes", aliased[0]);
        String messages = String.join(
                "\n", warnings.getFirst().stream().map(Warning::message).toList());
        snapshot.text("aliases.messages", messages).lines().forEach(message -> warn(0, message));
    }

    /** Checks at the current parameters and time: everything if {@code first}, and otherwise what depends on the time. */
    public void inspect(Inputs inputs, boolean first) {
        if (first) {
            kernels.forEach(this::inspectKernel);
        }
        for (Probe probe : probes) {
            if (probe.start == null ? first || probe.timed : first && !Starts.isGiven(inputs, probe.start)) {
                probe.inspect();
            }
        }
    }

    /** Returns the set of axes along which a function of a lane was aliased. */
    int aliased(int lane) {
        return aliased[lane];
    }

    /** Returns a warning for each function of a lane that was aliased. */
    List<Warning> warnings(int lane) {
        return List.copyOf(warnings.get(lane));
    }

    private final class Probe {
        final @Nullable Variable start;
        final boolean timed;
        private final int axis;
        private final int lineCount;
        private final double limit;
        private final String what;
        private final GridProgram sampled;
        private final GridProgram between;
        private final TensorTransform analysis;
        private final TensorTransform synthesis;

        Probe(
                List<Expr> lines,
                int axis,
                List<Symmetry> symmetries,
                double limit,
                String what,
                @Nullable Variable start) {
            this.start = start;
            this.timed = lines.stream().anyMatch(line -> line.has(Expr.TIME));
            this.axis = axis;
            this.lineCount = lines.size();
            this.limit = limit;
            this.what = what;
            List<Grid> own = on.domain().grids(each -> start == null ? each.productGrid(1) : each.grid());
            List<Grid> other = new ArrayList<>(on.domain().grids(Axis::probeGrid));
            other.set(axis, pointsBetween(axis));
            this.sampled = new GridProgram(on, own, 1 << axis, lines, GridProgram.FROZEN);
            this.between = new GridProgram(on, other, 1 << axis, lines, GridProgram.FROZEN);
            this.analysis = on.transform(1 << axis, symmetries, Orders.NONE, own);
            this.synthesis = on.transform(1 << axis, symmetries, Orders.NONE, other);
        }

        void inspect() {
            sampled.freeze();
            between.freeze();
            int lanes = on.lanes();
            double[] series = new double[on.domain().size(1 << axis) * lanes];
            double[] interpolated = new double[between.count()];
            double[] error = new double[lanes];
            double[] size = new double[lanes];
            for (int line = 0; line < lineCount; line++) {
                analysis.analyze(sampled.output(line), GridProgram.START, series, 0);
                synthesis.synthesize(series, 0, interpolated, 0);
                for (int i = 0; i < interpolated.length; i++) {
                    double exact = between.output(line)[GridProgram.START + i];
                    error[i % lanes] += (exact - interpolated[i]) * (exact - interpolated[i]);
                    size[i % lanes] += exact * exact;
                }
            }
            String name = on.domain().names().get(axis);
            for (int lane = 0; lane < lanes; lane++) {
                double noise = Tolerances.FULL_ACCURACY * Tolerances.FULL_ACCURACY * interpolated.length;
                if (error[lane] > limit * limit * size[lane] && error[lane] > noise) {
                    aliased[lane] |= 1 << axis;
                    warn(
                            lane,
                            what + " is under-resolved along " + name
                                    + ": it has a jump, does not fit the basis at"
                                    + " the ends, or varies too fast for n = "
                                    + on.domain().axis(axis).size()
                                    + "; smooth it or raise domain." + name + ".n");
                }
            }
        }
    }
}
