package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.NearNames;
import dev.lobatto.field.Field;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;

/**
 * A field held as its coefficients, in the layout of {@link Domain}. They may be followed by a polynomial for each axis,
 * all of one length, in rising powers of the distance from its lower end; those are added to the series.
 */
public final class SeriesField implements Field {
    private final Sampler sampler;
    private final List<Symmetry> symmetries;
    private final List<double[]> parts;

    /** Takes over the coefficients of the real part and, if there are two arrays, of the imaginary part. */
    public SeriesField(Sampler sampler, List<Symmetry> symmetries, List<double[]> parts) {
        this.sampler = sampler;
        this.symmetries = symmetries;
        this.parts = parts;
    }

    /** Returns a field that has the axes and the kind of this one, but no coefficients. */
    public SeriesField outline() {
        return new SeriesField(
                sampler, symmetries, isComplex() ? List.of(new double[0], new double[1]) : List.of(new double[0]));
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

    /** Returns the coefficients of a real field, which must not be changed. */
    public double[] coefficients() {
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
        return domain().axis(indexOf(axis)).basis();
    }

    @Override
    public double[] nodes(String axis) {
        return domain().axis(indexOf(axis)).grid().nodes().clone();
    }

    @Override
    public boolean isComplex() {
        return parts.size() == 2;
    }

    @Override
    public SeriesField real() {
        return !isComplex() ? this : new SeriesField(sampler, symmetries, List.of(parts.getFirst()));
    }

    @Override
    public SeriesField imaginary() {
        double[] part = isComplex() ? parts.getLast() : new double[parts.getFirst().length];
        return new SeriesField(sampler, symmetries, List.of(part));
    }

    @Override
    public double[] values() {
        return completed(sampler.onGrid(coefficients(), symmetries));
    }

    /** Returns the {@link #values}, to rounding, for a caller that asks them of very many fields of one plan. */
    public double[] valuesInBulk() {
        return completed(sampler.onGridInBulk(coefficients(), symmetries));
    }

    private double[] completed(double[] values) {
        return coefficients().length == seriesLength()
                ? values
                : plusPolynomials(values, axes().stream().map(this::nodes).toArray(double[][]::new));
    }

    @Override
    public double[] valuesOn(double[]... points) {
        return plusPolynomials(sampler.onPoints(coefficients(), symmetries, points), points);
    }

    private int seriesLength() {
        return sampler.terms;
    }

    private double[] plusPolynomials(double[] values, double[][] points) {
        double[] all = coefficients();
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
    public double at(double... point) {
        return valuesOn(Arrays.stream(point).mapToObj(x -> new double[] {x}).toArray(double[][]::new))[0];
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

    private int indexOf(String axis) {
        int index = axes().indexOf(axis);
        if (index < 0) {
            throw new InvalidInputException("the field has no axis '" + axis + "'" + NearNames.hint(axis, axes()));
        }
        return index;
    }
}
