package dev.lobatto.discrete.separated;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.FastOrIterativeFactors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Decay;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A pencil on several walled axes that are not all plain intervals, whose coefficients {@link Summands#separate}. It is
 * solved directly where a fast solver proves exact, and otherwise by GMRES with that solver as the preconditioner. It has
 * one lane.
 */
final class SeparatedPencil implements Pencil {
    private final SeparatedSpace space;
    private final TermTable first;
    private final TermTable second;
    private final boolean exact;
    private final FieldModes chooser;
    private @Nullable SkewModes skewModes;
    private double[][] work = {};
    private int version;

    SeparatedPencil(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        this.space = new SeparatedSpace(on);
        this.first = new TermTable(space, first, /* second= */ false);
        this.second = new TermTable(space, second, /* second= */ true);
        this.exact = exact;
        this.chooser = new FieldModes(space);
    }

    @Override
    public void assemble() {
        boolean firstChanged = first.evaluate();
        version += second.evaluate() || firstChanged ? 1 : 0;
    }

    /** Counts the changes of the coefficients, so that a solver knows when its factors still hold. */
    int version() {
        return version;
    }

    @Override
    public void addFirst(double[] x, double[] y) {
        space.add(first.terms(), 1, x, y);
    }

    @Override
    public void addSecond(double[] x, double[] y) {
        addSecond(1, x, y);
    }

    /** The defect of each free constant goes to the first row of its equation. */
    private void addSecond(double factor, double[] x, double[] y) {
        space.add(second.terms(), factor, x, y);
        List<Gauge> gauges = space.on.structure().gauges();
        for (int i = 0; i < gauges.size(); i++) {
            y[space.offsets[gauges.get(i).equation()]] +=
                    factor * x[space.on.layout().offset(gauges.get(i).variable())];
        }
    }

    /** Adds (a A + b B) x to y. */
    void add(double a, double b, double[] x, double[] y) {
        space.add(first.terms(), a, x, y);
        addSecond(b, x, y);
    }

    @Override
    public Factors newFactors(double tolerance) {
        return exact
                ? new FastOrIterativeFactors(space.on, this, new SeparatedFactors(space, this, true), tolerance)
                : newPreconditioner();
    }

    @Override
    public Factors newPreconditioner() {
        return new SeparatedFactors(space, this, false);
    }

    @Override
    public String describe() {
        return "matrix diagonalization, with a matrix along " + lineAxis()
                + " for each mode, under GMRES if the operator does not separate";
    }

    private String lineAxis() {
        return space.on.domain().names().get(space.lineAxis);
    }

    /** Factors a A + b B with the fast solver that suits it; there is none if a coefficient is not finite. */
    @Nullable
    KroneckerInverse invert(double a, double b, boolean manySolves) {
        List<KroneckerTerm> terms = new ArrayList<>();
        Arrays.stream(first.terms()).forEach(term -> terms.add(term.times(a)));
        Arrays.stream(second.terms()).forEach(term -> terms.add(term.times(b)));
        terms.removeIf(term -> term.scale() == 0);
        boolean finite =
                terms.stream().allMatch(term -> Double.isFinite(term.scale() * Decay.largest(term.samples(), 0)));
        return finite ? solver(terms, b, manySolves) : null;
    }

    private KroneckerInverse solver(List<KroneckerTerm> terms, double defectWeight, boolean manySolves) {
        if (!SeparatedSolver.suits(space, chooser, terms) && CapacitanceSolver.suits(space)) {
            if (skewModes == null) {
                skewModes = new SkewModes(space.axis(space.modalAxes[0]));
            }
            return new CapacitanceSolver(space, skewModes, terms, defectWeight, manySolves);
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
        return new SeparatedSolver(space, chooser, terms, defectWeight, work, manySolves);
    }
}
