package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.expr.Orders;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The fast solver of an operator with constant coefficients in a box: its inverse if it separates, and otherwise a
 * preconditioner. Plans and eigenfunctions are kept when only the numbers change. A solve allocates nothing.
 */
final class BoxFactors {
    private final Box box;
    private final boolean approximating;
    private final double tolerance;
    private final double[] defects;
    private Map<List<Object>, CoupledSolver> solvers = new HashMap<>();
    private List<BoxTerm> liftedFor = List.of();
    private WallLifting[] lifts = {};
    private BoxTerm[][] blocks = {};
    private FieldElimination[] eliminations = {};
    private Step[] steps = {};
    private int[] gauged = {};
    private double[] ownSides = {};
    /** The part of a solution that is found before the groups are solved. */
    private double[] known = {};

    private int liftPasses;
    private boolean exact;
    private boolean accurate;
    private boolean rough;

    /** Whether the only field has one Helmholtz equation, and is found in the array of its right-hand side. */
    private boolean inPlace;

    private @Nullable Defect defect;

    /** A group, with the terms that its equations inherit from earlier ones. */
    private record Step(CoupledSolver solver, BoxTerm[][] inherited) {}

    /**
     * Creates a solver with nothing factored.
     *
     * @param approximating whether the operators will be only the nearest to the true ones
     * @param tolerance the relative residual at which the iteration for a pressure stops
     */
    BoxFactors(Box box, boolean approximating, double tolerance) {
        this.box = box;
        this.approximating = approximating;
        this.tolerance = tolerance;
        defects = new double[box.structure.variables().size()];
    }

    /** Returns whether an operator separates, without factoring it. */
    static boolean separates(Box box, List<BoxTerm> terms) {
        try {
            EquationPairing pairing = new EquationPairing(box, BoxTerm.merge(terms));
            return pairing.isExact()
                    && CoupledFields.find(box, pairing).stream().allMatch(CoupledFields::exact);
        } catch (SingularOperator e) {
            return true;
        }
    }

    /** Prepares to solve with the sum of terms, and with {@code defectWeight} times the defect of each free constant. */
    void factor(List<BoxTerm> terms, double defectWeight) {
        defect = null;
        exact = true;
        accurate = false;
        rough = false;
        try {
            if (!terms.stream().allMatch(term -> Double.isFinite(term.coefficient()))) {
                throw new SingularOperator(Defect.Kind.NOT_FINITE, "");
            }
            EquationPairing pairing = new EquationPairing(box, BoxTerm.merge(terms));
            List<BoxTerm> kept = new ArrayList<>(pairing.original);
            kept.addAll(pairing.walls);
            kept.addAll(pairing.tangential);
            liftPasses = pairing.tangential.isEmpty() ? 1 : box.walled.length + 1;
            blocks = box.byBlock(kept);
            eliminations = pairing.eliminations.toArray(new FieldElimination[0]);
            planLifts(pairing);
            planSteps(pairing, defectWeight);
            boolean plain = eliminations.length == 0 && liftPasses == 1;
            inPlace = plain && defects.length == 1 && steps.length == 1 && steps[0].solver instanceof ScalarSolver;
            accurate = exact && inPlace && ((ScalarSolver) steps[0].solver).isWellConditioned();
        } catch (SingularOperator e) {
            defect = e.defect();
        }
    }

    /** Returns whether {@link #solve} inverts the operator that was factored, or says that it has no inverse. */
    boolean isExact() {
        return exact;
    }

    /** Returns whether a solve, and the last one with its data on the walls, loses no more than a few digits. */
    boolean isAccurate() {
        return accurate && !rough;
    }

    /** Returns whether every group has a solver for Helmholtz equations, or has no derivative. */
    boolean isHelmholtz() {
        return Arrays.stream(steps)
                        .allMatch(step ->
                                step.solver instanceof ScalarSolver || step.solver instanceof SparseSystemSolver)
                || Arrays.stream(blocks, 0, Math.min(blocks.length, box.equations()))
                        .flatMap(Arrays::stream)
                        .allMatch(term -> term.orders().total() == 0);
    }

    /** Returns what is wrong with the operator, or with the last solve. */
    Optional<Defect> defect() {
        Optional<Defect> found = Optional.ofNullable(defect);
        for (int i = 0; i < steps.length && found.isEmpty(); i++) {
            found = steps[i].solver.defect();
        }
        return found;
    }

    /** Has the next solve correct the pressure in x by a projection, and not iterate. */
    void lagPressure(double[] x) {
        for (Step step : steps) {
            if (defect == null && step.solver instanceof StokesSolver stokes) {
                stokes.lagPressure(x);
            }
        }
    }

    /** Solves for the fields of x, and sets its numbers to zero. After a defect it is not finite. */
    void solve(double[] rows, double[] x) {
        if (defect != null) {
            Arrays.fill(x, Double.NaN);
            return;
        }
        if (!inPlace) {
            Arrays.fill(x, 0);
            ownSides = ownSides.length == rows.length ? ownSides : new double[rows.length];
        }
        double[] sides = inPlace ? x : ownSides;
        System.arraycopy(rows, 0, sides, 0, rows.length);
        boolean offset = takeOutLeadingTerms(x);
        // A pass puts right the terms along the walls that the last one has set, but may disturb those of later axes.
        for (int pass = 1; pass < liftPasses && buildLifts(sides); pass++) {
            addLifts(x);
            settle(x, offset);
            offset = true;
        }
        buildLifts(sides);
        rough = false;
        for (WallLifting lift : lifts) {
            rough |= lift.subtractImage(blocks, sides);
        }
        for (int equation = 0; equation < box.equations(); equation++) {
            box.rows(equation).clearDropped(sides, box.rowsAt(equation));
        }
        for (FieldElimination elimination : eliminations) {
            elimination.forward(box, sides);
        }
        for (Step step : steps) {
            box.add(step.inherited, -1, x, sides);
            step.solver.solve(sides, x, defects);
        }
        for (int i = eliminations.length - 1; i >= 0; i--) {
            eliminations[i].backward(box, sides, x);
        }
        if (offset) {
            Matrices.addMultiple(1, known, 0, x, 0, x.length);
        }
        addLifts(x);
        for (int variable : gauged) {
            x[box.layout.offset(variable)] = defects[variable];
        }
    }

    /** Moves to {@link #known} each field that an equation nearly gives; returns whether there is one. */
    private boolean takeOutLeadingTerms(double[] x) {
        boolean any = false;
        for (FieldElimination elimination : eliminations) {
            if (elimination.cancels()) {
                BoxTerm leading = elimination.rest()[0];
                int at = box.layout.offset(leading.variable());
                Matrices.addMultiple(
                        1 / leading.coefficient(),
                        ownSides,
                        box.rowsAt(elimination.equation()),
                        x,
                        at,
                        box.shape.size());
                any = true;
            }
        }
        if (any) {
            settle(x, false);
        }
        return any;
    }

    /** Builds fields that meet the conditions; returns whether these have any data. */
    private boolean buildLifts(double[] sides) {
        boolean any = false;
        for (WallLifting lift : lifts) {
            any |= lift.build(sides);
        }
        return any;
    }

    private void addLifts(double[] x) {
        for (WallLifting lift : lifts) {
            lift.addTo(x);
        }
    }

    /** Moves a part of the solution from x to {@link #known}, and takes it out of the right-hand sides. */
    private void settle(double[] x, boolean accumulate) {
        box.add(blocks, -1, x, ownSides);
        known = known.length == x.length ? known : new double[x.length];
        if (accumulate) {
            Matrices.addMultiple(1, x, 0, known, 0, x.length);
        } else {
            System.arraycopy(x, 0, known, 0, x.length);
        }
        Arrays.fill(x, 0);
    }

    private void planLifts(EquationPairing pairing) throws SingularOperator {
        if (pairing.walls.equals(liftedFor) && lifts.length > 0) {
            return;
        }
        List<WallLifting> planned = new ArrayList<>();
        for (FieldEquation member : pairing.members) {
            planned.add(new WallLifting(box, member, pairing.walls));
        }
        lifts = planned.toArray(new WallLifting[0]);
        liftedFor = pairing.walls;
    }

    private void planSteps(EquationPairing pairing, double defectWeight) throws SingularOperator {
        List<CoupledFields> groups = CoupledFields.find(box, pairing);
        List<BoxTerm> gauges = new ArrayList<>();
        for (Gauge gauge : box.structure.gauges()) {
            gauges.add(new BoxTerm(gauge.equation(), gauge.variable(), Orders.NONE, defectWeight));
        }
        gauged = gauges.stream().mapToInt(BoxTerm::variable).toArray();
        exact = pairing.isExact() && groups.stream().allMatch(CoupledFields::exact);
        Map<List<Object>, CoupledSolver> earlier = solvers;
        solvers = new HashMap<>();
        List<Step> planned = new ArrayList<>();
        try {
            for (CoupledFields group : groups) {
                List<BoxTerm> own = gauges.stream()
                        .filter(gauge -> CoupledFields.rowOf(group.members(), gauge) >= 0
                                && CoupledFields.columnOf(group.members(), gauge) >= 0)
                        .toList();
                var task = new CoupledSolver.Task(group, own, approximating || !exact, tolerance);
                boolean scalar = ScalarSolver.suits(box, task);
                boolean sparse = SparseSystemSolver.suits(box, task);
                List<Object> key = List.of(group.members(), scalar, sparse);
                CoupledSolver kept = earlier.remove(key);
                CoupledSolver solver = kept == null ? create(group, scalar, sparse) : kept;
                solvers.put(key, solver);
                solver.prepare(task);
                planned.add(new Step(solver, box.byBlock(group.inherited())));
            }
        } finally {
            earlier.values().forEach(CoupledSolver::release);
            steps = planned.toArray(new Step[0]);
        }
    }

    private CoupledSolver create(CoupledFields group, boolean scalar, boolean sparse) {
        if (group.isFlow()) {
            return new StokesSolver(box, group);
        }
        if (PlateSolver.suits(group.members())) {
            return new PlateSolver(box, group.members().getFirst());
        }
        if (scalar) {
            return new ScalarSolver(box, group.members().getFirst());
        }
        return sparse ? new SparseSystemSolver(box, group.members()) : new ModeBlocks(box, group.members());
    }
}
