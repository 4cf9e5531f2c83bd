package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Decay;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Two operators A and B whose coefficients {@link Summands#separate}, and solvers for a A + b B. It has one lane. */
public final class TensorOperators {
    /** The error on a smooth field up to which a solver counts as the inverse. */
    private static final double EXACT = 1e-10;

    private static final double NEAR_MISS = 1e-4;
    private static final double NO_RESIDUAL = 1e-12;

    private final TensorSpace space;
    private final TermTable first;
    private final TermTable second;
    private final FieldModes chooser;
    private @Nullable SkewModes skewModes;
    private double[][] work = {};

    /** Counts the changes of the coefficients, so that a solver knows when its factors still hold. */
    private int version;

    /** Plans the operators from the terms of each block. */
    public TensorOperators(Discretization on, List<List<Term>> first, List<List<Term>> second) {
        this.space = new TensorSpace(on);
        this.first = new TermTable(space, first);
        this.second = new TermTable(space, second);
        this.chooser = new FieldModes(space);
    }

    /** Evaluates the coefficients from the current arguments. */
    public void assemble() {
        boolean firstChanged = first.evaluate();
        version += second.evaluate() || firstChanged ? 1 : 0;
    }

    /** Adds a multiple of A x to y. */
    public void addFirst(double factor, double[] x, double[] y) {
        space.add(first.terms(), factor, x, y);
    }

    /** Adds a multiple of B x to y, with the defects of the free constants. */
    public void addSecond(double factor, double[] x, double[] y) {
        space.add(second.terms(), factor, x, y);
        space.addDefects(factor, x, y);
    }

    /** Returns the name of the axis that keeps its band. */
    public String lineAxis() {
        return space.on.domain().names().get(space.lineAxis);
    }

    private TensorSolver solver(List<KroneckerTerm> terms, double defectWeight) {
        if (!SeparatedSolver.suits(space, chooser, terms) && CapacitanceSolver.suits(space)) {
            if (skewModes == null) {
                skewModes = new SkewModes(space.axis(space.modalAxes[0]));
            }
            return new CapacitanceSolver(space, skewModes, terms, defectWeight);
        } else if (!SeparatedSolver.canLift(space, terms)) {
            String axis = space.on.domain().names().get(space.modalAxes[0]);
            throw new InvalidInputException(
                    "domain." + axis,
                    "a pressure, or a field whose conditions stand on another, is not supported on these axes: beside '"
                            + lineAxis() + "' there may be one periodic axis, and one interval without a map");
        }
        if (work.length == 0) {
            work = Stream.generate(space.on.layout()::newVector).limit(4).toArray(double[][]::new);
        }
        return new SeparatedSolver(space, chooser, terms, defectWeight, work);
    }

    /** A solver with its own factors. */
    public final class Inverse {
        private @Nullable TensorSolver solver;
        private double a;
        private double b;
        private int factored = -1;
        private @Nullable Boolean exact;
        private @Nullable Boolean singular;

        /** The residual and the correction, if each solve is refined. */
        private double[][] refinement = {};

        /** Prepares to solve with a A + b B. Nothing is done if that has not changed. */
        public void factor(double firstFactor, double secondFactor) {
            if (factored == version && a == firstFactor && b == secondFactor) {
                return;
            }
            a = firstFactor;
            b = secondFactor;
            exact = null;
            refinement = new double[0][];
            singular = null;
            solver = null;
            factored = -1;
            List<KroneckerTerm> terms = new ArrayList<>();
            Arrays.stream(first.terms()).forEach(term -> terms.add(term.times(a)));
            Arrays.stream(second.terms()).forEach(term -> terms.add(term.times(b)));
            terms.removeIf(term -> term.scale() == 0);
            if (terms.stream().allMatch(term -> Double.isFinite(term.scale() * Decay.largest(term.samples(), 0)))) {
                solver = solver(terms, b);
            }
            factored = version;
        }

        /** Returns whether every coefficient is finite. */
        public boolean isFinite() {
            return solver != null;
        }

        /** Solves for the fields of x, which must not be the array of the rows. */
        public void solve(double[] rows, double[] x) {
            if (solver == null) {
                Arrays.fill(x, Double.NaN);
                return;
            }
            solver.solve(rows, x);
            if (refinement.length > 0) {
                System.arraycopy(rows, 0, refinement[0], 0, rows.length);
                addFirst(-a, x, refinement[0]);
                addSecond(-b, x, refinement[0]);
                solver.solve(refinement[0], refinement[1]);
                TermMatrix.addMultiple(1, refinement[1], 0, x, 0, x.length);
            }
        }

        /** Returns whether the solver is singular. */
        public boolean isSingular() {
            if (singular == null) {
                singular = solver == null || solver.isSingular();
            }
            return singular;
        }

        /** Returns whether the solver recovers a smooth field from its rows. Pressures are judged by their effect. */
        public boolean isExact() {
            if (exact == null) {
                exact = recoversSmoothField();
            }
            return exact;
        }

        /**
         * A near miss is tried again with one refinement. An error that then leaves no residual is the conditioning of the operator,
         * which no iteration would cure.
         */
        private boolean recoversSmoothField() {
            double[] field = smoothField();
            double[] rows = rowsOf(field);
            double[] miss = new double[field.length];
            double error = error(field, rows, miss);
            if (error < EXACT || !(error < NEAR_MISS)) {
                return error < EXACT;
            }
            refinement = new double[2][field.length];
            if (error(field, rows, miss) < EXACT
                    || Decay.largest(rowsOf(miss), 0) < NO_RESIDUAL * Decay.largest(rows, 0)) {
                return true;
            }
            refinement = new double[0][];
            return false;
        }

        private double error(double[] field, double[] rows, double[] miss) {
            solve(rows, miss);
            TermMatrix.addMultiple(-1, field, 0, miss, 0, miss.length);
            return space.equations.stream()
                    .filter(block -> !space.on.structure().roles().isMultiplierConstraint(block))
                    .mapToDouble(block -> space.on.layout().largest(block.owner(), 0, miss))
                    .max()
                    .orElseThrow();
        }

        private double[] rowsOf(double[] field) {
            double[] rows = new double[field.length];
            addFirst(a, field, rows);
            addSecond(b, field, rows);
            return rows;
        }
    }

    /** Returns fixed random coefficients for the modes of every periodic wavenumber and of low degree. */
    private double[] smoothField() {
        SplittableRandom random = new SplittableRandom(1);
        double[] field = space.on.layout().newVector();
        Extents shape = space.shape;
        Extents corner = shape;
        for (int axis = 0; axis < shape.axes(); axis++) {
            corner = axis == space.waveAxis ? corner : corner.with(axis, Math.clamp(shape.along(axis) - 2, 1, 5));
        }
        for (Block equation : space.equations) {
            for (int index = 0; index < corner.size(); index++) {
                int place = index / corner.inner(-1) * shape.inner(-1);
                for (int axis = 0; axis < shape.axes(); axis++) {
                    place += corner.index(axis, index) * shape.inner(axis);
                }
                if (space.isAlive(equation.owner(), place)) {
                    field[space.on.layout().offset(equation.owner()) + place] = random.nextDouble(-1, 1);
                }
            }
        }
        return field;
    }
}
