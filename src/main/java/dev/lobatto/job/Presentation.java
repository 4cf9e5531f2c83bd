package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.codegen.Backend;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.discrete.space.RowReduction;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.job.filter.Filters;
import dev.lobatto.job.filter.JumpReconstruction;
import dev.lobatto.model.Variable;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Solver;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns a state into the one that reports, files and pictures show: itself, filtered, or with its jumps made sharp. */
public final class Presentation {
    /** A reconstruction has this many times the grid values, which makes room for a jump within one cell. */
    private static final int REFINEMENT = 16;

    private final Discretization source;
    private final Discretization target;
    private final Solver solver;
    private final @Nullable JumpReconstruction jumps;
    private final boolean[] found;
    private final double[] shown;

    /** For each axis, the factor of the filter as [mode][lane]. */
    private final double[][] factors;

    /** Plans what the problem's solver keys ask for, or refuses it. */
    public Presentation(Discretization on) {
        Filters.check(on.structure().model());
        source = on;
        solver = on.structure().model().problem().solver();
        found = new boolean[on.lanes()];
        if (solver.shocks() == Solver.Shocks.NONE) {
            target = on;
            jumps = null;
        } else {
            Basis basis = on.domain().axis(0).basis();
            int points = REFINEMENT * basis.size().orElseThrow();
            // One thread and the Java FFT hold nothing that must be closed.
            Route plain = new Route(on.lanes(), Backend.INTERPRETED, LineEngine.JAVA_SCALAR, 1);
            target = new Discretization(
                    on.structure(), List.of(basis.size(points)), plain, _ -> RowReduction.TRUNCATION);
            jumps = new JumpReconstruction(
                    on.domain().axis(0).modes(), points, target.domain().axis(0).modes());
        }
        shown = Filters.areAskedFor(solver) ? target.layout().newVector() : new double[0];
        factors = new double
                [solver.filter() == Solver.Filter.NONE ? 0 : on.domain().dimension()][];
        for (int axis = 0; axis < factors.length; axis++) {
            int modes = on.domain().axis(axis).modes();
            factors[axis] = new double[modes * on.lanes()];
            for (int at = 0; at < factors[axis].length; at++) {
                int mode = at / on.lanes();
                factors[axis][at] = Filters.factor(solver.filter(), solver.filterOrder(), (double) mode / modes);
            }
        }
    }

    /** Returns the discretization that shown states belong to. */
    public Discretization on() {
        return target;
    }

    /** Returns whether the last state had a front in a lane, which no resolution would remove. */
    public boolean foundFront(int lane) {
        return found[lane];
    }

    /** Returns the state to show, valid until the next call; the given one is left intact. */
    public double[] show(double[] state) {
        if (jumps != null) {
            shareArguments();
            Arrays.fill(found, false);
            source.structure().variables().forEach(variable -> reconstruct(jumps, variable, state));
        } else if (solver.filter() != Solver.Filter.NONE) {
            System.arraycopy(state, 0, shown, 0, shown.length);
            for (int axis = 0; axis < factors.length; axis++) {
                Filters.scale(source, axis, factors[axis], shown);
            }
        }
        return Filters.areAskedFor(solver) ? shown : state;
    }

    private void shareArguments() {
        double[] parameters = source.arguments().parameters;
        System.arraycopy(parameters, 0, target.arguments().parameters, 0, parameters.length);
        target.arguments().time = source.arguments().time;
        for (int lane = 0; lane < source.lanes(); lane++) {
            KnownStore.of(target).copy(KnownStore.of(source), lane, lane);
        }
    }

    /**
     * Replaces a start that was interpolated by the leading modes of a finer interpolant, if it is written as a formula.
     * Interpolation would put a jump anywhere within its cell.
     */
    public void refineStart(Inputs inputs, double[] state) {
        if (jumps == null || !inputs.starts().isEmpty()) {
            return;
        }
        shareArguments();
        double[] fine = target.layout().newVector();
        new Starts(target).load(inputs, fine);
        for (Variable variable : source.structure().variables()) {
            int planes = variable.domain() == 0 ? 1 : 2;
            int index = variable.index();
            for (int plane = 0; plane < planes; plane++) {
                int length = source.layout().length(index) / planes;
                System.arraycopy(
                        fine,
                        target.layout().offset(index, plane),
                        state,
                        source.layout().offset(index, plane),
                        length);
            }
        }
    }

    private void reconstruct(JumpReconstruction reconstruction, Variable variable, double[] state) {
        int lanes = source.lanes();
        int index = variable.index();
        for (int lane = 0; lane < lanes; lane++) {
            double[] series = source.layout().extract(index, lane, state);
            double[] fine =
                    variable.domain() == 0 ? series : new double[target.layout().length(index) / lanes];
            found[lane] |= variable.domain() != 0 && reconstruction.apply(series, fine);
            for (int i = 0; i < fine.length; i++) {
                shown[target.layout().offset(index) + i * lanes + lane] = fine[i];
            }
        }
    }
}
