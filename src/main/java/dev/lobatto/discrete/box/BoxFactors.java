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
import java.util.stream.IntStream;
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
    private Map<List<Object>, ClusterSolver> solvers = new HashMap<>();
    private List<BoxTerm> liftedFor = List.of();
    private Lift[] lifts = {};
    private BoxTerm[][] blocks = {};
    private Elimination[] eliminations = {};
    private Step[] steps = {};
    private int[] gauged = {};
    private double[] sides = {};
    /** The part of a solution that is found before the clusters are solved. */
    private double[] known = {};

    private double[] faces = {};
    private double[] edges = {};
    private int liftPasses;
    private boolean exact;
    private @Nullable Defect defect;

    /** A cluster, with the terms that its equations inherit from earlier ones. */
    private record Step(ClusterSolver solver, BoxTerm[][] inherited) {}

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
            Arrangement arrangement = new Arrangement(box, BoxTerm.merge(terms));
            return arrangement.isExact()
                    && Cluster.find(box, arrangement).stream().allMatch(Cluster::exact);
        } catch (SingularOperator e) {
            return true;
        }
    }

    /** Prepares to solve with the sum of terms, and with {@code defectWeight} times the defect of each free constant. */
    void factor(List<BoxTerm> terms, double defectWeight) {
        defect = null;
        exact = true;
        try {
            if (!terms.stream().allMatch(term -> Double.isFinite(term.coefficient()))) {
                throw new SingularOperator(Defect.Kind.NOT_FINITE, "");
            }
            Arrangement arrangement = new Arrangement(box, BoxTerm.merge(terms));
            List<BoxTerm> kept = new ArrayList<>(arrangement.original);
            kept.addAll(arrangement.walls);
            kept.addAll(arrangement.tangential);
            liftPasses = arrangement.tangential.isEmpty() ? 1 : box.walled.length + 1;
            blocks = byBlock(kept);
            eliminations = arrangement.eliminations.toArray(new Elimination[0]);
            planLifts(arrangement);
            planSteps(arrangement, defectWeight);
        } catch (SingularOperator e) {
            defect = e.defect();
        }
    }

    /** Returns whether {@link #solve} inverts the operator that was factored, or says that it has no inverse. */
    boolean isExact() {
        return exact;
    }

    /** Returns whether every cluster is one Helmholtz equation, or has no derivative. */
    boolean isScalar() {
        return Arrays.stream(steps).allMatch(step -> step.solver instanceof ScalarSolver)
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
        Arrays.fill(x, defect == null ? 0 : Double.NaN);
        if (defect != null) {
            return;
        }
        sides = sides.length == rows.length ? sides : new double[rows.length];
        System.arraycopy(rows, 0, sides, 0, rows.length);
        boolean offset = takeOutLeadingTerms(x);
        // A pass puts right the terms along the walls that the last one has set, but may disturb those of later axes.
        for (int pass = 1; pass <= liftPasses && lift(x, offset, pass == liftPasses); pass++) {
            offset = true;
        }
        for (int equation = 0; equation < box.equations(); equation++) {
            box.rows(equation).clearDropped(sides, box.rowsAt(equation));
        }
        for (Elimination elimination : eliminations) {
            elimination.forward(box, sides);
        }
        for (Step step : steps) {
            for (BoxTerm[] terms : step.inherited) {
                box.add(terms, -1, x, sides);
            }
            step.solver.solve(sides, x, defects);
        }
        for (int i = eliminations.length - 1; i >= 0; i--) {
            eliminations[i].backward(box, sides, x);
        }
        if (offset) {
            Matrices.addMultiple(1, known, 0, x, 0, x.length);
        }
        for (int variable : gauged) {
            x[box.layout.offset(variable)] = defects[variable];
        }
    }

    /** Moves to {@link #known} each field that an equation nearly gives; returns whether there is one. */
    private boolean takeOutLeadingTerms(double[] x) {
        boolean any = false;
        for (Elimination elimination : eliminations) {
            if (elimination.cancels()) {
                BoxTerm leading = elimination.rest()[0];
                int at = box.layout.offset(leading.variable());
                Matrices.addMultiple(
                        1 / leading.coefficient(), sides, box.rowsAt(elimination.equation()), x, at, box.shape.size());
                any = true;
            }
        }
        if (any) {
            settle(x, blocks.length, false);
        }
        return any;
    }

    /** Moves to {@link #known} fields that meet the conditions; returns whether these have any data. */
    private boolean lift(double[] x, boolean accumulate, boolean last) {
        boolean any = false;
        for (Lift lift : lifts) {
            if (lift.hasData(sides)) {
                lift.apply(sides, x, faces, edges);
                any = true;
            }
        }
        if (any) {
            settle(x, last ? box.equations() : blocks.length, accumulate);
        }
        return any;
    }

    /** Takes a part of the solution out of the right-hand sides of the first blocks, and out of x. */
    private void settle(double[] x, int count, boolean accumulate) {
        for (int block = 0; block < count; block++) {
            box.add(blocks[block], -1, x, sides);
        }
        known = known.length == x.length ? known : new double[x.length];
        if (accumulate) {
            Matrices.addMultiple(1, x, 0, known, 0, x.length);
        } else {
            System.arraycopy(x, 0, known, 0, x.length);
        }
        Arrays.fill(x, 0);
    }

    private void planLifts(Arrangement arrangement) throws SingularOperator {
        if (arrangement.walls.equals(liftedFor) && lifts.length > 0) {
            return;
        }
        List<Lift> planned = new ArrayList<>();
        for (Member member : arrangement.members) {
            planned.add(new Lift(box, member, arrangement.walls));
        }
        lifts = planned.toArray(new Lift[0]);
        liftedFor = arrangement.walls;
        int scratch = planned.stream().mapToInt(Lift::scratch).max().orElse(0);
        if (faces.length < scratch) {
            faces = new double[scratch];
            edges = new double[scratch];
        }
    }

    private void planSteps(Arrangement arrangement, double defectWeight) throws SingularOperator {
        List<Cluster> clusters = Cluster.find(box, arrangement);
        List<BoxTerm> gauges = new ArrayList<>();
        for (Gauge gauge : box.structure.gauges()) {
            gauges.add(new BoxTerm(gauge.equation(), gauge.variable(), Orders.NONE, defectWeight));
        }
        gauged = gauges.stream().mapToInt(BoxTerm::variable).toArray();
        exact = arrangement.isExact() && clusters.stream().allMatch(Cluster::exact);
        Map<List<Object>, ClusterSolver> earlier = solvers;
        solvers = new HashMap<>();
        List<Step> planned = new ArrayList<>();
        try {
            for (Cluster cluster : clusters) {
                List<BoxTerm> own = gauges.stream()
                        .filter(gauge -> Cluster.rowOf(cluster.members(), gauge) >= 0
                                && Cluster.columnOf(cluster.members(), gauge) >= 0)
                        .toList();
                var task = new ClusterSolver.Task(cluster, own, approximating || !exact, tolerance);
                boolean scalar = ScalarSolver.suits(box, task);
                List<Object> key = List.of(cluster.members(), scalar);
                ClusterSolver kept = earlier.remove(key);
                ClusterSolver solver = kept == null ? create(cluster, scalar) : kept;
                solvers.put(key, solver);
                solver.prepare(task);
                planned.add(new Step(solver, byBlock(cluster.inherited())));
            }
        } finally {
            earlier.values().forEach(ClusterSolver::release);
            steps = planned.toArray(new Step[0]);
        }
    }

    private ClusterSolver create(Cluster cluster, boolean scalar) {
        if (cluster.isFlow()) {
            return new StokesSolver(box, cluster);
        }
        if (PlateSolver.suits(cluster.members())) {
            return new PlateSolver(box, cluster.members().getFirst());
        }
        return scalar ? new ScalarSolver(box, cluster.members().getFirst()) : new ModeBlocks(box, cluster.members());
    }

    private BoxTerm[][] byBlock(List<BoxTerm> terms) {
        return IntStream.range(0, box.structure.blocks().size())
                .mapToObj(block -> BoxTerm.ofBlock(terms, block))
                .toArray(BoxTerm[][]::new);
    }
}
