package dev.lobatto.job;

import dev.lobatto.basis.Quadrature;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PointGrid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.interval.Interval;
import dev.lobatto.field.series.Domain;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How much a solution changes by what the grid misses of the known functions in one equation, along one axis. Let g be the
 * terms that hold them, with the solution put in, and e = g - P g the {@link GridInterpolant error} of the solver's series. If
 * the term a_j D^j u takes up e, then u changes by the j-fold integral of e over a_j. The term that does so most cheaply sets
 * the relative change:
 *
 * <pre>  min over j of  max |I^j e| / max |a_j u|.</pre>
 *
 * A rate counts as u over the time that has passed. A function that is rough only where the solution is nil, or whose pole the
 * solution cancels, thus has no effect.
 */
final class FeatureEffect {
    /** The cells are no longer than a panel or a gap between nodes, and only the size of the error is wanted. */
    private static final int POINTS_IN_A_CELL = 4;

    /** A series is summed directly at each point, so on a longer axis only the cells near a feature, or else the ends, are looked at. */
    private static final int LONGEST_WHOLE_AXIS = 600;

    private static final int MARGIN_NODES = 24;
    private static final int FEWEST_CELLS = 160;
    private static final int MOST_SUMMANDS = 1 << 25;
    private static final int MOST_VALUES = 1 << 19;

    /** A function whose own series is this accurate needs no weighing against each state. */
    private static final double PLAINLY_RESOLVED = 1e-10;

    private final Discretization on;
    private final KnownTerms terms;
    private final int index;
    private final int orders;
    private final int set;
    private final List<Grid> grids = new ArrayList<>();
    private final double[] weights;
    private final double length;
    private final double[] shares;
    private final Expr rough;
    private final boolean hasRates;
    private final GridInterpolant comparison;
    private final GridProgram sizes;
    private final @Nullable GridInterpolant bare;
    private final int bareCount;

    /** The largest errors and terms that were seen, as [2 j, or 2 j + 1 for rates][lane]. */
    record Tally(double[][] errors, double[][] sizes) {
        Tally(int orders, int lanes) {
            this(new double[2 * orders][lanes], new double[2 * orders][lanes]);
        }

        /** Returns the relative change of the solution. */
        double effect(int lane, double elapsed) {
            double rate = elapsed > 0 ? 1 / elapsed : 0;
            double effect = Double.POSITIVE_INFINITY;
            for (int at = 0; at < errors.length; at += 2) {
                double error = errors[at][lane] + rate * errors[at + 1][lane];
                effect = Math.min(effect, error == 0 ? 0 : error / (sizes[at][lane] + rate * sizes[at + 1][lane]));
            }
            return effect;
        }
    }

    /** Plans the measurement for what the searches along each axis have found. */
    FeatureEffect(Discretization on, KnownTerms terms, int index, List<FeatureSearch> searches) {
        this.on = on;
        this.terms = terms;
        this.index = index;
        Axis axis = on.domain().axis(index);
        FeatureSearch search = searches.get(index);
        boolean whole =
                axis.size() <= LONGEST_WHOLE_AXIS && !(axis.traits().hasLimitsAtInfinity() && search.isSuspect());
        int most = Math.max(FEWEST_CELLS, MOST_SUMMANDS / (POINTS_IN_A_CELL * axis.size()));
        List<Interval> cells = search.cells(whole ? axis.size() : MARGIN_NODES, whole || !search.isSuspect(), most);
        Quadrature rule = Quadrature.gauss(POINTS_IN_A_CELL, 0, 0);
        double[] points = new double[cells.size() * POINTS_IN_A_CELL];
        weights = new double[points.length];
        double[] references = rule.nodes();
        double[] parts = rule.weights();
        for (int at = 0; at < points.length; at++) {
            Interval cell = cells.get(at / POINTS_IN_A_CELL);
            double half = (cell.high() - cell.low()) / 2;
            points[at] = cell.low() + half * (1 + references[at % POINTS_IN_A_CELL]);
            weights[at] = half * parts[at % POINTS_IN_A_CELL];
        }
        double range = axis.basis().to() - axis.basis().from();
        length = Double.isFinite(range) ? range : 4 * axis.basis().scale();

        Expr row = Expr.sum(terms.all());
        set = (row.axes() | 1 << index) & on.domain().all();
        orders = orders(terms, index);
        int lines = (int) Math.pow((double) MOST_VALUES / points.length, 1.0 / Math.max(1, Integer.bitCount(set) - 1));
        for (int other = 0; other < searches.size(); other++) {
            double[] places = other == index ? points : searches.get(other).crossings(Math.max(3, lines));
            grids.add(new PointGrid(on.domain().axis(other), places));
        }
        shares = shares(row);

        List<Expr> still = new ArrayList<>();
        List<Expr> rates = new ArrayList<>();
        for (Expr term : terms.all()) {
            if (!term.has(Expr.UNKNOWN) || search.holdsFunctions(term)) {
                (term.has(Expr.RATE) ? rates : still).add(KnownTerms.undifferentiated(term, -1));
            }
        }
        hasRates = !rates.isEmpty();
        rough = Expr.sum(still).plus(Expr.sum(rates));
        Grid samples = terms.start() != null ? axis.grid() : axis.productGrid(rough.has(Expr.UNKNOWN) ? 2 : 1);
        Symmetry symmetry = terms.symmetries().get(index);
        List<Expr> outputs = List.of(Expr.sum(still), Expr.sum(rates), KnownTerms.magnitude(still));
        comparison = new GridInterpolant(on, outputs, grids, set, index, samples, symmetry);
        List<Grid> own = new ArrayList<>(grids);
        own.set(index, axis.grid());
        sizes = new GridProgram(on, own, set, termsByOrder(), GridProgram.FROZEN);
        List<Expr> functions = search.functions();
        bareCount = functions.size();
        bare = rough.has(Expr.UNKNOWN)
                        && !rough.has(Expr.TIME)
                        && on.domain().dimension() > 1
                        && symmetry == Symmetry.NONE
                ? new GridInterpolant(on, functions, grids, set, index, samples, symmetry)
                : null;
    }

    /** Returns one more than the highest order along an axis. */
    static int orders(KnownTerms terms, int index) {
        return KnownTerms.order(KnownTerms.magnitude(terms.all()), index) + 1;
    }

    /** Returns the sum of |a_j u| for each order j, and for the rates of that order. */
    private List<Expr> termsByOrder() {
        List<Expr> sums = new ArrayList<>();
        for (int at = 0; at < 2 * orders; at++) {
            List<Expr> own = new ArrayList<>();
            for (Expr term : terms.all()) {
                if (term.has(Expr.UNKNOWN) && 2 * KnownTerms.order(term, index) + (term.has(Expr.RATE) ? 1 : 0) == at) {
                    own.add(KnownTerms.undifferentiated(term, index));
                }
            }
            if (at + 2 < 2 * orders) {
                own.removeIf(KnownTerms::hasPole);
            }
            sums.add(terms.start() != null && at == 0 ? Expr.sum(terms.rest()) : KnownTerms.magnitude(own));
        }
        return sums;
    }

    /** Returns the part of the cross-section that each line stands for, or nothing unless errors diffuse across the lines. */
    private double[] shares(Expr row) {
        int across = set & ~(1 << index);
        double[] parts = new double[Domain.points(grids, across)];
        Arrays.fill(parts, 1);
        for (int other = 0; other < grids.size(); other++) {
            Axis axis = on.domain().axis(other);
            if (Domain.holds(across, other) && (axis.traits().isUnbounded() || KnownTerms.order(row, other) < 2)) {
                return new double[0];
            }
            double[] places = grids.get(other).nodes();
            int stride = Domain.points(grids, across & on.domain().after(other));
            for (int line = 0; Domain.holds(across, other) && line < parts.length; line++) {
                int at = line / stride % places.length;
                double below = at == 0 ? axis.basis().from() : places[at - 1];
                double above = at + 1 == places.length ? axis.basis().to() : places[at + 1];
                parts[line] *=
                        (above - below) / (axis.basis().to() - axis.basis().from());
            }
        }
        return parts;
    }

    /** Returns whether the functions are resolved whatever multiplies them, where that is cheaper to find out. */
    boolean isPlainlyResolved() {
        boolean resolved = bare != null;
        if (bare != null) {
            bare.sample();
            for (int function = 0; function < bareCount; function++) {
                resolved &=
                        Arrays.stream(bare.relativeErrors(function, function)).allMatch(e -> e < PLAINLY_RESOLVED);
            }
        }
        return resolved;
    }

    /** Returns the terms whose error is measured. */
    Expr rough() {
        return rough;
    }

    /** Notes the sizes of the terms at the current arguments. */
    void measureTerms(Tally tally) {
        sizes.freeze();
        for (int at = 0; at < 2 * orders; at++) {
            raise(tally.sizes[at], GridInterpolant.largest(sizes.output(at), GridProgram.START, on.lanes()));
        }
    }

    /** Notes the errors at the current arguments. */
    void measureErrors(Tally tally) {
        int lanes = on.lanes();
        comparison.sample();
        double[] magnitude = GridInterpolant.largest(comparison.values(2), GridProgram.START, lanes);
        for (int rates = 0; rates < (hasRates ? 2 : 1); rates++) {
            double[] errors = comparison.errors(rates);
            double[] peaks = GridInterpolant.largest(errors, 0, lanes);
            double[][] norms = new double[orders][lanes];
            double[] line = new double[comparison.points];
            for (int each = 0; each < comparison.outer * comparison.inner; each++) {
                int lane = each % lanes;
                int first = each / comparison.inner * line.length * comparison.inner + each % comparison.inner;
                Arrays.setAll(line, at -> errors[first + at * comparison.inner]);
                double mass = 0;
                for (int order = 0; order < orders && peaks[lane] > Tolerances.SAME_NUMBER * magnitude[lane]; order++) {
                    mass = order == 0 ? 0 : Math.max(mass * length / 4, Math.abs(integrate(line)));
                    double norm = terms.start() == null
                            ? Math.max(mass, GridInterpolant.largest(line, 0, 1)[0])
                            : rootMeanSquare(line);
                    norms[order][lane] = order >= 2 && shares.length > 0
                            ? norms[order][lane] + shares[each / lanes] * norm
                            : Math.max(norms[order][lane], norm);
                }
            }
            for (int order = 0; order < orders; order++) {
                raise(tally.errors[2 * order + rates], norms[order]);
            }
        }
    }

    /** The error of a start is measured in the mean, as its comparison between the nodes measures it. */
    private double rootMeanSquare(double[] line) {
        double root = 0;
        for (int at = 0; at < line.length; at++) {
            root = Math.hypot(root, line[at] * Math.sqrt(weights[at] / length));
        }
        return root;
    }

    /** Replaces values by their indefinite integral of mean zero, and returns the definite one. */
    private double integrate(double[] line) {
        double sum = 0;
        double mean = 0;
        double extent = 0;
        for (int at = 0; at < line.length; at++) {
            double part = weights[at] * line[at];
            line[at] = sum + part / 2;
            sum += part;
            mean += weights[at] * line[at];
            extent += weights[at];
        }
        for (int at = 0; at < line.length; at++) {
            line[at] -= mean / extent;
        }
        return sum;
    }

    private static void raise(double[] largest, double[] values) {
        Arrays.setAll(largest, lane -> Math.max(largest[lane], values[lane]));
    }

    /**
     * Returns whether solutions oscillate, at the current eigenvalue, in a pocket that holds no node. Such a well may have a
     * mode of its own, however small the modes that were found are there.
     */
    boolean hidesAWell() {
        GridProgram program = new GridProgram(on, grids, set, List.of(terms.oscillation(index)), GridProgram.FROZEN);
        program.freeze();
        double[] points = grids.get(index).nodes();
        double[] nodes = on.domain().axis(index).grid().nodes();
        for (int each = 0; each < comparison.outer * comparison.inner; each++) {
            int first = each / comparison.inner * points.length * comparison.inner + each % comparison.inner;
            int barrier = -1;
            for (int at = 0; at < points.length; at++) {
                if (program.output(0)[GridProgram.START + first + at * comparison.inner] < 0) {
                    if (barrier >= 0
                            && at > barrier + 1
                            && Arrays.binarySearch(nodes, points[barrier]) == Arrays.binarySearch(nodes, points[at])) {
                        return true;
                    }
                    barrier = at;
                }
            }
        }
        return false;
    }
}
