package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.NearNames;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;

/**
 * A field held as its coefficients, in the layout of {@link Domain}. They may be followed by a polynomial for each axis,
 * all of one length, in rising powers of the distance from its lower end; those are added to the series.
 */
public final class SeriesField implements Field {
    private static final double[] OWN_ENDS = {};

    private final Sampler sampler;
    private final List<Symmetry> symmetries;
    private final List<double[]> parts;

    /** The two ends of each axis as the user sees it; empty if those are the ends of the domain. */
    private final double[] ends;

    /** Takes over the coefficients of the real part and, if there are two arrays, of the imaginary part. */
    public SeriesField(Sampler sampler, List<Symmetry> symmetries, List<double[]> parts) {
        this(sampler, symmetries, parts, OWN_ENDS);
    }

    private SeriesField(Sampler sampler, List<Symmetry> symmetries, List<double[]> parts, double[] ends) {
        this.ends = ends;
        this.sampler = sampler;
        this.symmetries = symmetries;
        this.parts = parts;
    }

    /** Returns the same series {@link Stretch stretched} over other ranges, given as the two ends of each axis. */
    public SeriesField between(double[] others) {
        return new SeriesField(sampler, symmetries, parts, others);
    }

    /** Returns another series on the same axes. */
    SeriesField with(List<Symmetry> kinds, List<double[]> others) {
        return new SeriesField(sampler, kinds, others, ends);
    }

    /** Returns a field that has the axes and the kind of this one, but no coefficients. */
    public SeriesField outline() {
        return new SeriesField(
                sampler,
                symmetries,
                isComplex() ? List.of(new double[0], new double[1]) : List.of(new double[0]),
                ends);
    }

    /** Returns whether this is an {@link #outline}. */
    public boolean isOutline() {
        return parts.getFirst().length == 0;
    }

    public Domain domain() {
        return sampler.domain;
    }

    /** Returns which sines or cosines the field is made of, along each axis. */
    public List<Symmetry> symmetries() {
        return symmetries;
    }

    /** Returns the numbers that a real field is held as, which must not be changed. */
    public double[] stored() {
        if (isComplex()) {
            throw new IllegalStateException("the field is complex; ask its real() or its imaginary() part");
        }
        return parts.getFirst();
    }

    @Override
    public List<String> axes() {
        return domain().names();
    }

    @Override
    public Basis basis(String axis) {
        int index = indexOf(axis);
        Basis own = domain().axis(index).basis();
        return ends.length == 0 || Double.isInfinite(own.from())
                ? own
                : Stretch.on(own, ends[2 * index], ends[2 * index + 1]);
    }

    @Override
    public double[] nodes(String axis) {
        Axis own = domain().axis(indexOf(axis));
        return Stretch.carry(own.grid().nodes(), own.basis(), basis(axis));
    }

    @Override
    public boolean isComplex() {
        return parts.size() == 2;
    }

    @Override
    public SeriesField real() {
        return !isComplex() ? this : new SeriesField(sampler, symmetries, List.of(parts.getFirst()), ends);
    }

    @Override
    public SeriesField imaginary() {
        double[] part = isComplex() ? parts.getLast() : new double[parts.getFirst().length];
        return new SeriesField(sampler, symmetries, List.of(part), ends);
    }

    @Override
    public double[] values() {
        return completed(sampler.onGrid(stored(), symmetries));
    }

    /** Returns the {@link #values}, to rounding, for a caller that asks them of very many fields of one plan. */
    public double[] valuesInBulk() {
        return completed(sampler.onGridInBulk(stored(), symmetries));
    }

    private double[] completed(double[] values) {
        return stored().length == seriesLength()
                ? values
                : plusPolynomials(
                        stored(),
                        values,
                        domain().axes().stream()
                                .map(axis -> axis.grid().nodes())
                                .toArray(double[][]::new));
    }

    @Override
    public double[] valuesOn(double[]... points) {
        double[][] own = ends.length == 0 ? points : inDomain(points);
        return plusPolynomials(stored(), sampler.onPoints(stored(), symmetries, own), own);
    }

    /** Returns the grids of the domain that some points of the user lie on. */
    List<Grid> gridsOn(double[][] points) {
        return sampler.grids(ends.length == 0 ? points : inDomain(points));
    }

    private double[][] inDomain(double[][] points) {
        double[][] own = points.clone();
        for (int axis = 0; axis < Math.min(points.length, axes().size()); axis++) {
            Basis seen = basis(axes().get(axis));
            for (double position : points[axis]) {
                if (!Ranges.contains(seen, position)) {
                    throw new InvalidInputException(Ranges.outside(axes().get(axis), seen, position));
                }
            }
            own[axis] = Stretch.carry(points[axis], seen, domain().axis(axis).basis());
        }
        return own;
    }

    private int seriesLength() {
        return sampler.terms;
    }

    /** Adds to values the polynomials that follow the series in {@code all}. */
    double[] plusPolynomials(double[] all, double[] values, double[][] points) {
        int terms = (all.length - seriesLength()) / Math.max(1, points.length);
        for (int axis = points.length - 1, inner = 1; axis >= 0 && terms > 0; inner *= points[axis--].length) {
            double from = domain().axis(axis).basis().from();
            int first = seriesLength() + axis * terms;
            for (int at = 0; at < values.length; at++) {
                double distance = Double.isFinite(from) ? points[axis][at / inner % points[axis].length] - from : 0;
                double sum = 0;
                for (int power = terms - 1; power >= 0; power--) {
                    sum = all[first + power] + (sum == 0 ? 0 : sum * distance);
                }
                values[at] += sum;
            }
        }
        return values;
    }

    @Override
    public Field derivative(String axis, int order) {
        return DerivativeField.of(this, Orders.NONE, axis, order);
    }

    @Override
    public double[] coefficients() {
        double[] all = stored();
        if (Arrays.stream(all, seriesLength(), all.length).anyMatch(term -> term != 0)) {
            throw new IllegalStateException(
                    "the field is a series plus a polynomial that meets its conditions, so coefficients"
                            + " alone do not describe it; ask its values(), or solve on a chebyshev axis");
        }
        return CustomaryOrder.of(domain(), symmetries, all);
    }

    @Override
    public double[] spectrum(String axis) {
        int index = indexOf(axis);
        Domain domain = domain();
        int plane = domain.modes(domain.all());
        int pieces = domain.axis(index).pieces();
        int inner = domain.modes(domain.after(index)) * pieces;
        double[] spectrum = new double[domain.axis(index).modes() / pieces];
        for (int position = 0; position < plane; position++) {
            double amplitude = 0;
            for (double[] part : parts) {
                for (int at = position; at < seriesLength(); at += plane) {
                    amplitude += part[at] * part[at];
                }
            }
            int mode = position / inner % spectrum.length;
            spectrum[mode] = Math.max(spectrum[mode], amplitude);
        }
        for (int mode = 0; mode < spectrum.length; mode++) {
            spectrum[mode] = Math.sqrt(spectrum[mode]);
        }
        return spectrum;
    }

    int indexOf(String axis) {
        int index = axes().indexOf(axis);
        if (index < 0) {
            throw new InvalidInputException("the field has no axis '" + axis + "'" + NearNames.hint(axis, axes()));
        }
        return index;
    }
}
