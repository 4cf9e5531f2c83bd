package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.numerics.Tolerances;
import java.util.Arrays;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Stages whose implicit part is linear. A change of step costs one numerical factorization and no symbolic work. */
final class LinearStages implements ImplicitPart {

    private final Discretization on;
    private final Pencil pencil;
    private final GridRows forcing;
    private final double[] forcingRows;
    private final double[] ones;
    private final StageRows rows;
    private final Set<Integer> idle;
    private final Set<Integer> unforced;
    private long version;

    LinearStages(Discretization on, Splitting splitting) {
        this.on = on;
        this.idle = splitting.idle();
        this.unforced = IntStream.range(0, splitting.mass().size())
                .filter(block -> splitting.isConstraint(block)
                        && splitting.constraintForcing().get(block).isZero())
                .boxed()
                .collect(Collectors.toSet());
        this.pencil = LinearMethods.pencil(on, splitting.mass(), splitting.linear(), Pencil.Matrices.BANDED);
        this.forcing = new GridRows(on, splitting.constraintForcing(), Expr.TIME);
        this.forcingRows = forcing.isEmpty() ? new double[0] : on.layout().newVector();
        this.ones = new double[on.lanes()];
        Arrays.fill(ones, 1);
        this.rows = new StageRows(on, splitting, pencil);
    }

    @Override
    public void freeze() {
        pencil.assemble();
        forcing.freeze();
        forcing.run(forcingRows);
        refresh();
    }

    @Override
    public void refresh() {
        version++;
    }

    @Override
    public String describe() {
        return pencil.describe();
    }

    @Override
    public Solver newSolver() {
        return new Factored();
    }

    private final class Factored implements Solver {
        private final Factors factors = pencil.newFactors(Tolerances.ELIMINATION_NOISE);
        private final double[] weight = new double[on.lanes()];
        private long factored = -1;

        @Override
        public void setWeight(double[] g) {
            if (factored != version || !Arrays.equals(g, weight)) {
                System.arraycopy(g, 0, weight, 0, weight.length);
                factors.factor(ones, weight);
                factored = version;
            }
        }

        @Override
        public Optional<Factors.Defect> defect(int lane) {
            return factored == version ? factors.defect(lane) : Optional.empty();
        }

        @Override
        public void lagPressure(double[] state) {
            factors.lagPressure(state);
        }

        @Override
        public Stage stage(LinearStage.Shape shape) {
            // The forcing of the constraints is one more vector of rows, with the weight that L has.
            int extra = forcing.isEmpty() ? 0 : 1;
            LinearStage.Shape whole =
                    new LinearStage.Shape(shape.states(), shape.stiff(), shape.forcings() + extra, idle, unforced);
            LinearStage stage = factors.fuse(whole).orElseGet(() -> inPasses(whole));
            return new Stage(shape, weight.length) {
                @Override
                void solve(double[] time, double[] stiffTime, double[] x) {
                    if (forcing.isLive()) {
                        on.arguments().time = time;
                        forcing.run(forcingRows);
                    }
                    if (extra > 0) {
                        vectors[shape.size()] = forcingRows;
                        System.arraycopy(weight, 0, weights, shape.size() * weight.length, weight.length);
                    }
                    stage.solve(vectors, weights, x);
                }

                @Override
                void record(Script script, double[] time, double[] stiffTime, double[] x) {
                    if (extra > 0) {
                        super.record(script, time, stiffTime, x);
                    } else {
                        stage.record(script, vectors.clone(), weights, x);
                    }
                }
            };
        }

        private LinearStage inPasses(LinearStage.Shape shape) {
            StageRows.Builder builder = rows.plan(shape, (state, product) -> {
                Arrays.fill(product, 0);
                pencil.addSecond(state, product);
            });
            return (vectors, weights, x) -> factors.solve(builder.build(vectors, weights), x);
        }
    }
}
