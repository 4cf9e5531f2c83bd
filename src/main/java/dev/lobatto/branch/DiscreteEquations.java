package dev.lobatto.branch;

import dev.lobatto.branch.trace.Equations;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import dev.lobatto.structure.Structure;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A discretised problem of first order in time as {@link Equations}, with all derivatives taken symbolically.
 *
 * <p>A problem without time derivatives has no mass, but its singular points are still found as zero eigenvalues. Its mass
 * is then the Jacobian at the guess, slightly shifted: that gathers all but a few eigenvalues near -1, whatever the signs
 * and orders of the equations.
 */
final class DiscreteEquations implements Equations {
    /** A mode of this amplitude, in the units of the unknowns, leaves the nonlinear terms much as they are. */
    private static final double DISTURBANCE = 1e-3;

    private static final double[] ONE = {1};

    /** A defect keeps the unit 1 while the rows of its equation are within this power of two of that. */
    private static final int ORDINARY_ROWS = 12;

    private final Discretization on;
    private final Packing columns;
    private final Packing liveRows;
    private final StateChecks checks;
    private final Residual residual;
    private final Map<Integer, GridRows> parameterRows = new LinkedHashMap<>();
    private final Pencil pencil;
    private final @Nullable Pencil atGuess;
    private final boolean dynamic;
    private final double[] state;
    private final double[] argument;
    private final double[] image;
    private final double[] spare;
    private @Nullable ParameterPath path;
    private @Nullable Factors factors;
    private Invariances invariances;
    private int[] heldPlaces = {};
    private double[] heldValues = {};
    private double[] guess = {};
    private double nearby;
    private double[] units = {};

    /** Without dynamics, the shift of the mass for each place, and the least of them. */
    private double[] ownShifts = {};

    private double guessShift;

    /** The parameter at which the pencil can multiply but not yet precondition, or NaN. */
    private double unassembledAt = Double.NaN;

    /** Compiles the operators; {@code moving} are the parameters that may vary along a branch. */
    DiscreteEquations(Discretization on, List<Integer> moving) {
        this.on = on;
        this.columns = Packing.ofColumns(on.layout());
        this.liveRows = Packing.ofRows(on.layout());
        if (liveRows.size() != columns.size()) {
            throw new InvalidInputException(
                    "equations", "the sines and cosines of the equations do not match the unknowns");
        }
        this.checks = new StateChecks(on, columns);
        this.invariances = new Invariances(on, columns);
        Structure structure = on.structure();
        this.residual = new Residual(on, structure.map(Calculus::withoutRates));
        for (int index : moving) {
            List<Expr> rows = structure.map(row -> Calculus.parameterDerivative(Calculus.withoutRates(row), index));
            parameterRows.put(index, new GridRows(on, rows, Expr.STATE));
        }
        List<Expr> jacobian = structure.map(row -> Calculus.linearize(Calculus.withoutRates(row)));
        List<Expr> mass = structure.map(DiscreteEquations::massOf);
        this.dynamic = mass.stream().anyMatch(row -> !row.isZero());
        List<Expr> first = dynamic
                ? mass
                : structure.blocks().stream().map(this::ownUnknown).toList();
        this.pencil = LinearMethods.pencil(on, first, jacobian, Pencil.Matrices.CONSTANT);
        this.atGuess = dynamic ? null : LinearMethods.pencil(on, first, jacobian, Pencil.Matrices.CONSTANT);
        this.state = on.layout().newVector();
        this.argument = on.layout().newVector();
        this.image = on.layout().newVector();
        this.spare = on.layout().newVector();
    }

    /** Returns the derivative of a row with respect to the rates, where they are zero. */
    static Expr massOf(Expr row) {
        Expr inRates = Rewriter.replace(
                Calculus.linearize(row),
                Expr.UNKNOWN,
                node -> node.head() instanceof Jet jet && jet.perturbation() == (jet.timeOrder() == 0)
                        ? Expr.ZERO
                        : node);
        return Rewriter.replace(
                inRates,
                Expr.RATE,
                node -> node.head() instanceof Jet jet
                        ? Expr.of(jet.withVariable(jet.variable(), 0), node.arguments())
                        : node);
    }

    private Expr ownUnknown(Block block) {
        Variable owner = on.structure().variables().get(block.owner());
        boolean fits = owner.domain() == 0
                || (!block.condition()
                        && on.structure().matches(Jet.of(owner.index(), owner.domain()), block)
                        && !on.structure().roles().isMultiplierConstraint(block));
        return fits ? Calculus.inRole(owner.toExpr(), true) : Expr.ZERO;
    }

    /** Returns the places of the unknowns x. */
    Packing columns() {
        return columns;
    }

    /** Returns the fields whose mean is held at that of the guess. */
    List<Variable> conserved() {
        return invariances.conserved();
    }

    /** Returns the unit of a field. */
    double unitOf(int variable) {
        return units[Math.max(0, columns.entriesBefore(on.layout().offset(variable + 1)) - 1)];
    }

    String describe() {
        return "linear solver: " + pencil.describe() + "\nresidual on the grid: " + residual.describe();
    }

    /** Prepares for one diagram; {@code nearby} is another value of the parameter at which the equations should exist. */
    void prepare(ParameterPath parameters, double[] guess, double nearby) {
        path = parameters;
        this.guess = guess.clone();
        this.nearby = nearby;
        double[] ones = new double[size()];
        Arrays.fill(ones, 1);
        measureIn(ones);
    }

    @Override
    public void measureIn(double[] entries) {
        units = entries.clone();
        double value = guess[size()];
        double[] laidOut = columns.unpacked(guess);
        heldPlaces = new int[0];
        if (atGuess != null) {
            findShifts();
        }
        linearize(guess);
        if (atGuess != null) {
            atGuess.assemble();
        }
        invariances = new Invariances(
                on,
                columns,
                laidOut,
                columns.unpacked(units),
                List.of(x -> rowsAt(x, value), x -> rowsAt(x, nearby)),
                x -> {
                    double[] rows = on.layout().newVector();
                    pencil.addFirst(x, rows);
                    return rows;
                });
        heldPlaces = conserved().stream()
                .mapToInt(variable -> on.layout().offset(variable.index()))
                .toArray();
        heldValues =
                Arrays.stream(heldPlaces).mapToDouble(place -> laidOut[place]).toArray();
    }

    /**
     * Gives each unknown a shift that is small beside its own part of the Jacobian, and no round number. Where that part is
     * zero at the guess, the whole row stands in, at another value of the parameter.
     */
    private void findShifts() {
        double[] smooth = smoothState();
        ownShifts = on.layout().newVector();
        for (boolean own : new boolean[] {true, false}) {
            double[] z = guess.clone();
            z[size()] = own ? z[size()] : nearby;
            linearize(z);
            for (Block block : on.structure().blocks()) {
                int first = on.layout().offset(block.owner());
                if (ownShifts[first] == 0 && !ownUnknown(block).isZero()) {
                    double[] alone = on.layout().newVector();
                    on.layout().copy(block.owner(), smooth, alone);
                    double ratio = largestRow(block, pencil::addSecond, own ? alone : smooth)
                            / largestRow(block, pencil::addFirst, alone);
                    double shift = 0.137 * (ratio > 0 && Double.isFinite(ratio) ? ratio : own ? 0 : 1);
                    Arrays.fill(ownShifts, first, on.layout().offset(block.owner() + 1), shift);
                }
            }
        }
        guessShift = columns.places()
                .filter(place -> on.layout().variableAt(place).domain() != 0)
                .mapToDouble(place -> ownShifts[place])
                .filter(shift -> shift > 0)
                .min()
                .orElse(1);
    }

    private double largestRow(Block block, LinearOperator adding, double[] laidOut) {
        double[] rows = on.layout().newVector();
        adding.apply(laidOut, rows);
        return on.layout().largestRow(block, rows);
    }

    /** Returns the probe at the size of the units, laid out. */
    private double[] smoothState() {
        return timesProbe(units);
    }

    private double[] timesProbe(double[] entries) {
        double[] probe = probe();
        Arrays.setAll(probe, i -> probe[i] * entries[i]);
        return columns.unpacked(probe);
    }

    @Override
    public double[] probe() {
        double[] smooth = invariances.smoothState(4);
        defectPlaces().forEach(place -> smooth[place] = 0);
        return columns.packed(smooth);
    }

    /** Returns the places of the constants that were added to equations to make the system square. */
    private IntStream defectPlaces() {
        return IntStream.concat(
                        on.structure().gauges().stream().mapToInt(Gauge::variable),
                        on.structure().variables().stream()
                                .filter(v -> v.kind() == Variable.Kind.SLACK)
                                .mapToInt(Variable::index))
                .map(on.layout()::offset)
                .filter(columns::contains);
    }

    /** A constant that is added to an equation is measured as the rows of that are. */
    @Override
    public void completeUnits(double[] entries) {
        defectPlaces().forEach(place -> {
            double[] defect = on.layout().newVector();
            defect[place] = 1;
            double[] smooth = timesProbe(entries);
            int exponent = Math.getExponent(on.structure().blocks().stream()
                    .mapToDouble(block ->
                            largestRow(block, pencil::addSecond, smooth) / largestRow(block, pencil::addSecond, defect))
                    .filter(ratio -> ratio > 0 && Double.isFinite(ratio))
                    .min()
                    .orElse(1));
            entries[columns.entriesBefore(place)] = Math.abs(exponent) > ORDINARY_ROWS ? Math.scalb(1.0, exponent) : 1;
        });
    }

    /** Gives the parameters their values at a place. */
    void setParameter(double value) {
        on.setParameters(List.of(Objects.requireNonNull(path).values(value)));
    }

    private double[] rowsAt(double[] laidOut, double value) {
        double[] rows = on.layout().newVector();
        setParameter(value);
        residual.freeze();
        residual.evaluate(laidOut, rows);
        return rows;
    }

    @Override
    public int size() {
        return columns.size();
    }

    /** A complex unknown has both its parts, and slack variables are left out. */
    @Override
    public int[] unknownEnds() {
        return on.structure().variables().stream()
                .filter(variable -> variable.part() != Variable.Part.REAL && variable.kind() != Variable.Kind.SLACK)
                .mapToInt(variable -> columns.entriesBefore(on.layout().offset(variable.index() + 1)))
                .toArray();
    }

    @Override
    public void residual(double[] z, double[] rows) {
        double[] laidOut = columns.unpacked(z);
        double[] all = rowsAt(laidOut, z[size()]);
        for (int i = 0; i < heldPlaces.length; i++) {
            all[heldPlaces[i]] = laidOut[heldPlaces[i]] - heldValues[i];
        }
        liveRows.pack(all, rows);
    }

    @Override
    public void parameterDerivative(double[] z, double[] rows) {
        double[] slopes = Objects.requireNonNull(path).slopes(z[size()]);
        setParameter(z[size()]);
        on.arguments().state = columns.unpacked(z);
        Arrays.fill(image, 0);
        parameterRows.forEach((index, derivative) -> {
            if (slopes[index] != 0 && !derivative.isEmpty()) {
                Arrays.fill(spare, 0);
                derivative.freeze();
                derivative.run(spare);
                Vectors.addMultiple(image.length, slopes[index], spare, image);
            }
        });
        store(0, rows);
    }

    @Override
    public void linearize(double[] z) {
        setParameter(z[size()]);
        columns.unpack(z, state);
        on.arguments().state = state;
        pencil.assembleProducts();
        unassembledAt = z[size()];
    }

    @Override
    public void jacobian(double[] v, double[] rows) {
        load(v);
        pencil.addSecond(argument, image);
        store(1, rows);
    }

    @Override
    public void mass(double[] v, double[] rows) {
        load(v);
        if (atGuess == null) {
            pencil.addFirst(argument, image);
        } else {
            atGuess.addSecond(argument, image);
            Arrays.setAll(argument, place -> ownShifts[place] * argument[place]);
            atGuess.addFirst(argument, image);
        }
        store(0, rows);
    }

    private void load(double[] v) {
        columns.unpack(v, argument);
        Arrays.fill(image, 0);
    }

    /** The row of a conserved mean is replaced by a multiple of the mean itself. */
    private void store(double held, double[] rows) {
        for (int place : heldPlaces) {
            image[place] = held * argument[place];
        }
        liveRows.pack(image, rows);
    }

    @Override
    public boolean hasDynamics() {
        return dynamic;
    }

    @Override
    public Optional<LinearOperator> preconditioner(double shift) {
        if (on.domain().dimension() == 0) {
            return Optional.empty();
        } else if (factors == null) {
            factors = (atGuess == null ? pencil : atGuess).newPreconditioner();
        }
        if (dynamic && !Double.isNaN(unassembledAt)) {
            setParameter(unassembledAt);
            on.arguments().state = state;
            pencil.assembleSolvers();
            unassembledAt = Double.NaN;
        }
        Factors solver = factors;
        double wanted = dynamic ? shift : guessShift;
        for (int attempt = 0; attempt == 0 || (attempt < 4 && solver.defect(0).isPresent()); attempt++) {
            solver.factor(new double[] {wanted * Math.pow(3.1, attempt)}, ONE);
        }
        // The solver leaves the rows of the scalars alone, so they are only brought to the units of their unknowns.
        Map<Integer, Double> passed = new LinkedHashMap<>();
        Arrays.stream(heldPlaces).forEach(place -> passed.put(place, 1.0));
        for (Block block : on.structure().blocks()) {
            int place = on.layout().offset(block.owner());
            if (on.structure().variables().get(block.owner()).domain() == 0) {
                double[] smooth = smoothState();
                double row = largestRow(block, pencil::addSecond, smooth)
                        + wanted * largestRow(block, pencil::addFirst, smooth);
                passed.put(place, row > 0 ? units[columns.entriesBefore(place)] / row : 1);
            }
        }
        double[] laidOut = on.layout().newVector();
        return Optional.of((rows, x) -> {
            liveRows.unpack(rows, laidOut);
            solver.solve(laidOut, spare);
            passed.forEach((place, weight) -> spare[place] = weight * laidOut[place]);
            columns.pack(spare, x);
        });
    }

    @Override
    public List<double[]> symmetries(double[] z, double stateScale) {
        return invariances.directions(columns.unpacked(z), stateScale).stream()
                .map(columns::packed)
                .toList();
    }

    @Override
    public boolean isConservative() {
        return dynamic && invariances.isConservative();
    }

    @Override
    public double[] drift(double[] direction) {
        return isConservative() ? columns.packed(invariances.timesI(columns.unpacked(direction))) : direction;
    }

    @Override
    public double[] signature(double[] z) {
        double[] laidOut = columns.unpacked(z);
        invariances.reduce(laidOut);
        double[] signature = z.clone();
        columns.pack(laidOut, signature);
        return signature;
    }

    @Override
    public Stream<double[]> reflections() {
        return SignChanges.of(on, columns);
    }

    @Override
    public double roughness(double[] mode) {
        return checks.roughness(inUnits(mode));
    }

    @Override
    public boolean resolves(double[] z, double stateScale) {
        return checks.resolves(columns.unpacked(z), levels(stateScale));
    }

    @Override
    public Optional<String> flaw(double[] z, double stateScale) {
        return checks.imbalance(columns.unpacked(z), levels(stateScale));
    }

    /** Returns a state with a little of a mode, if there is one, laid out. A coefficient that multiplies zero acts on that. */
    double[] disturbed(double[] z, double[] mode) {
        double[] sum = z.clone();
        double largest = mode.length == 0 ? 0 : Decay.largest(inUnits(mode), 0);
        for (int i = 0; largest > 0 && i < size(); i++) {
            sum[i] += DISTURBANCE * mode[i] / largest;
        }
        return columns.unpacked(sum);
    }

    private double[] levels(double stateScale) {
        return columns.unpacked(
                Arrays.stream(units).map(unit -> unit * stateScale).toArray());
    }

    private double[] inUnits(double[] x) {
        double[] scaled = new double[size()];
        Arrays.setAll(scaled, i -> x[i] / units[i]);
        return columns.unpacked(scaled);
    }
}
