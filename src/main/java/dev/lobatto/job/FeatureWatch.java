package dev.lobatto.job;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PointGrid;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Decay;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Follows the known functions of one equation, condition or start through a run. Along each axis two cheap tests raise a
 * suspicion: a {@link FeatureSearch}, and a comparison of the forcing with its series between the nodes, which also notices a
 * function that does not fit the basis. Only then is the {@link FeatureEffect} measured.
 */
final class FeatureWatch {
    /** The error of interpolation that counts in a start, which passes it on to the solution whole. */
    static final double FOR_STARTS = 1e-5;

    /** The same in a forcing. Below it, the solution's own spectrum shows what is lacking. */
    private static final double FOR_FORCING = 1e-3;

    private static final int PROBED_LINES = 3;
    private static final int MOMENTS = 5;

    final KnownTerms terms;
    private final Discretization on;
    private final Expr forcing;
    private final boolean varies;
    private final boolean ordinary;
    private final List<FeatureSearch> searches = new ArrayList<>();
    private final List<Along> axes = new ArrayList<>();
    private final double[] since;
    private boolean wells;

    /** Takes whether the unknowns are eigenfunctions, which may live wherever there is a well. */
    FeatureWatch(Discretization on, KnownTerms terms, boolean modes) {
        this.on = on;
        this.terms = terms;
        wells = modes;
        forcing = Expr.sum(terms.forcing());
        varies = forcing.has(Expr.PARAMETER | Expr.TIME | Expr.DATA);
        ordinary = terms.start() == null && !KnownTerms.hasPole(forcing);
        since = new double[on.lanes()];
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            searches.add(new FeatureSearch(
                    on, axis, modes ? List.of() : terms.linear(), modes ? terms.all() : terms.rest()));
            // Sines do not hold even a constant.
            boolean sines = terms.start() != null
                    && terms.start().domain() != 0
                    && !forcing.isZero()
                    && !terms.symmetries().get(axis).holdsConstants();
            boolean probed = sines || forcing.variesAlong(axis);
            if (probed || !searches.get(axis).functions().isEmpty()) {
                axes.add(new Along(axis, probed));
            }
        }
    }

    /** Returns the axes along which there is anything to follow. */
    List<Along> axes() {
        return axes;
    }

    /** Counts a well between the nodes as missed whatever the state is there, since a mode may grow in it. */
    void seekWells() {
        wells = true;
    }

    /** Forgets earlier runs. */
    void reset() {
        for (Along along : axes) {
            along.tally = null;
            along.well = false;
            if (varies) {
                Arrays.fill(along.misfit, 0);
            }
        }
    }

    /** Compares the forcing with its series: at the start of a run, or later if it depends on the time. */
    void probe(boolean first) {
        if (first) {
            System.arraycopy(on.arguments().time, 0, since, 0, since.length);
            search();
        }
        for (Along along : axes) {
            along.measured &= !first;
            boolean spared = first && ordinary && along.search().isAmplyResolved();
            if (along.probed && !spared && (first ? varies || along.between == null : forcing.has(Expr.TIME))) {
                along.probe();
            }
        }
    }

    private void search() {
        boolean changed = false;
        for (FeatureSearch search : searches) {
            changed |= search.update(since, on.arguments().time);
        }
        for (int i = 0; changed && i < axes.size(); i++) {
            axes.get(i).effect = null;
            axes.get(i).between = searches.size() > 1 ? null : axes.get(i).between;
        }
    }

    /** Measures what is suspect, with the current state and over the time since the last call. */
    void weigh() {
        search();
        for (Along along : axes) {
            if (along.isSuspect()) {
                along.weigh();
            }
        }
        System.arraycopy(on.arguments().time, 0, since, 0, since.length);
    }

    /** What is known along one axis. */
    final class Along {
        final int index;
        final boolean inCoefficients;
        private final boolean probed;
        private final double[] misfit = new double[on.lanes()];
        private @Nullable GridInterpolant between;
        private @Nullable FeatureEffect effect;
        private FeatureEffect.@Nullable Tally tally;
        private boolean resolved;
        private boolean measured;
        private boolean well;

        private Along(int index, boolean probed) {
            this.index = index;
            this.probed = probed;
            boolean found = false;
            for (Expr term : terms.all()) {
                found |= term.has(Expr.UNKNOWN) && searches.get(index).holdsFunctions(term);
            }
            inCoefficients = found;
        }

        private void probe() {
            if (between == null) {
                Axis axis = on.domain().axis(index);
                List<Grid> grids = new ArrayList<>();
                for (int other = 0; other < searches.size(); other++) {
                    grids.add(
                            other == index
                                    ? axis.probeGrid()
                                    : new PointGrid(
                                            on.domain().axis(other),
                                            searches.get(other).crossings(PROBED_LINES)));
                }
                between = new GridInterpolant(
                        on,
                        List.of(forcing, KnownTerms.magnitude(terms.forcing())),
                        grids,
                        forcing.axes() | 1 << index,
                        index,
                        terms.start() == null ? axis.productGrid(1) : axis.grid(),
                        terms.symmetries().get(index));
            }
            between.sample();
            double[] errors = between.relativeErrors(0, 0);
            for (int lane = 0; lane < errors.length; lane++) {
                if (errors[lane] > (terms.start() == null ? FOR_FORCING : FOR_STARTS)
                        && between.relativeErrors(0, 1)[lane] > Tolerances.SAME_NUMBER) {
                    misfit[lane] = Math.max(misfit[lane], errors[lane]);
                }
            }
        }

        private boolean isSuspect() {

            return searches.get(index).isSuspect() || (terms.start() == null && Decay.largest(misfit, 0) > 0);
        }

        private void weigh() {
            boolean fresh = effect == null || tally == null;
            effect = effect == null ? new FeatureEffect(on, terms, index, searches) : effect;
            tally = tally == null ? new FeatureEffect.Tally(FeatureEffect.orders(terms, index), on.lanes()) : tally;
            resolved = fresh ? searches.get(index).isSuspect() && effect.isPlainlyResolved() : resolved;
            if (resolved) {
                return;
            }
            effect.measureTerms(tally);
            if (fresh || !measured || effect.rough().has(Expr.UNKNOWN | Expr.TIME)) {
                effect.measureErrors(tally);
            }
            measured = true;
            well |= wells && effect.hidesAWell();
            double[] now = on.arguments().time;
            if (effect.rough().has(Expr.TIME) && since[0] < now[0]) {
                on.arguments().time = new double[now.length];
                for (double moment : FeatureSearch.moments(on, effect.rough(), since[0], now[0], MOMENTS)) {
                    Arrays.fill(on.arguments().time, moment);
                    effect.measureErrors(tally);
                }
                on.arguments().time = now;
            }
        }

        /** Returns about how much the solution of a lane would change, relative to itself, if nothing were missed. */
        double effect(int lane, double elapsed) {
            if (tally == null) {
                return misfit[lane];
            }
            return well ? 1 : Math.max(tally.effect(lane, elapsed), terms.start() == null ? 0 : misfit[lane]);
        }

        /** Returns what the search along this axis has found. */
        FeatureSearch search() {
            return searches.get(index);
        }
    }
}
