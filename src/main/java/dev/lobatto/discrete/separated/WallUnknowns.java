package dev.lobatto.discrete.separated;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.AxisProduct;
import dev.lobatto.tensor.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The unknowns of a {@link CapacitanceSolver}, each a series on a wall with an equation of its own. With D = S + w a^T,
 *
 * <pre>D^j u = S^j u + sum over i &lt; j of (a^T D^i u) S^(j-1-i) w</pre>
 *
 * so the means a^T D^i u are unknowns. So is the factor of each polynomial that an equation's tests cannot see, whose
 * equation is the condition in that place, or for a pressure that it lacks that degree; and the defect of a free constant.
 */
final class WallUnknowns {
    /** A face, through a term if there is one, times a profile along the modal axis is added to the rows of a field. */
    private record Source(int face, int field, @Nullable KroneckerTerm through, double factor, double[] profile) {}

    /** A functional of a field along the modal axis, through a term if there is one, is added to a face's equation. */
    private record Measurement(
            int face, int field, @Nullable KroneckerTerm through, AxisProduct functional) {}

    /** A face whose equation is the condition at a place in the rows. */
    private record Datum(int face, int at) {}

    private final SeparatedSpace space;
    private final SkewModes modes;
    private final int axis;
    private final Shape face;
    private final int faceSize;
    private final int volume;
    private final List<Source> sources = new ArrayList<>();
    private final List<Measurement> measurements = new ArrayList<>();
    private final List<Datum> data = new ArrayList<>();
    private final List<Integer> means = new ArrayList<>();
    private final int firstDefect;
    private final double[] work;
    private int count;

    /** Lists the unknowns; {@code ofRows} has for each equation the matrix from its rows to amplitudes. */
    WallUnknowns(
            SeparatedSpace space,
            SkewModes modes,
            List<double[]> ofRows,
            List<KroneckerTerm> terms,
            double defectWeight) {
        this.space = space;
        this.modes = modes;
        axis = space.modalAxes[0];
        face = space.shape.with(axis, 1);
        faceSize = space.size(face);
        volume = faceSize * modes.size;
        work = new double[faceSize];
        for (int field = 0; field < ofRows.size(); field++) {
            addMeans(field, terms);
            addTauTerms(field, ofRows.get(field), terms);
        }
        firstDefect = count;
        for (Gauge gauge : space.on.structure().gauges()) {
            double[] profile = column(ofRows.get(gauge.equation()), 0);
            sources.add(new Source(count, gauge.equation(), null, -defectWeight, profile));
            measurements.add(new Measurement(count++, space.field(gauge.variable()), null, coefficient(0)));
        }
    }

    private void addMeans(int field, List<KroneckerTerm> terms) {
        List<KroneckerTerm> own = terms.stream()
                .filter(term -> !term.isAcross(axis) && space.field(term.variable()) == field)
                .toList();
        int highest =
                own.stream().mapToInt(term -> term.orders().along(axis)).max().orElse(0);
        for (int order = 0; order < highest; order++) {
            for (KroneckerTerm term : own) {
                int power = term.orders().along(axis) - 1 - order;
                if (power >= 0) {
                    sources.add(new Source(
                            count, space.field(term.block().owner()), term.onFace(axis), -1, modes.correction(power)));
                }
            }
            means.add(count);
            measurements.add(new Measurement(count++, field, null, functional(modes.endMean(order))));
        }
    }

    private void addTauTerms(int field, double[] ofRows, List<KroneckerTerm> terms) {
        Block equation = space.equations.get(field);
        int n = space.shape.extent(axis);
        for (int place = space.rows(equation, axis); place < n; place++) {
            sources.add(new Source(count, field, null, 1, column(ofRows, place)));
            for (KroneckerTerm term : terms) {
                if (term.isAcross(axis)
                        && term.block().owner() == equation.owner()
                        && space.firstRow(term.block(), axis) == place) {
                    AxisProduct row =
                            functional(modes.functional(term.matrix(axis).dense()));
                    measurements.add(new Measurement(count, space.field(term.variable()), term.onFace(axis), row));
                }
            }
            if (space.on.structure().roles().isMultiplierConstraint(equation)) {
                measurements.add(new Measurement(count, field, null, coefficient(place)));
            }
            data.add(new Datum(count++, space.on.layout().offset(equation.owner()) + place * face.inner(axis)));
        }
        if (modes.size > n) {
            sources.add(new Source(count, field, null, 1, modes.highest()));
            measurements.add(new Measurement(count++, field, null, functional(modes.highest())));
        }
    }

    private double[] column(double[] matrix, int index) {
        return IntStream.range(0, modes.size)
                .mapToDouble(mode -> matrix[mode * space.shape.extent(axis) + index])
                .toArray();
    }

    private AxisProduct functional(double[] row) {
        return AxisProduct.of(AxisMatrix.ofRow(row), space.outer(face, axis), face.inner(axis));
    }

    private AxisProduct coefficient(int degree) {
        return functional(Arrays.copyOfRange(modes.backward, degree * modes.size, (degree + 1) * modes.size));
    }

    /** Returns the length of a vector of unknowns. */
    int size() {
        return count * faceSize;
    }

    /** Returns for each periodic mode the places of its unknowns. A defect has only the first of each plane. */
    int[][] placesByWave() {
        int[][] places = new int[space.waves()][];
        Arrays.setAll(
                places,
                wave -> IntStream.range(0, size())
                        .filter(at -> space.wave(face, at) == wave && !isIdle(at))
                        .toArray());
        return places;
    }

    private boolean isIdle(int at) {
        return at >= firstDefect * faceSize && at % face.size() != 0;
    }

    /** Adds a multiple of what the unknowns put into the rows, as amplitudes. */
    void drive(double factor, double[] unknowns, double[] sides) {
        int inner = face.inner(axis);
        for (int index = 0; index < sources.size(); index++) {
            Source source = sources.get(index);
            Arrays.fill(work, 0);
            transfer(source.through, factor * source.factor, unknowns, source.face * faceSize, work, 0);
            for (int at = 0; at < work.length; at++) {
                int first = source.field * volume + at / inner * inner * modes.size + at % inner;
                if (work[at] != 0 && !isIdle(source.face * faceSize + at)) {
                    for (int mode = 0; mode < modes.size; mode++) {
                        sides[first + mode * inner] += work[at] * source.profile[mode];
                    }
                }
            }
        }
    }

    /** Adds what the fields put into the equations of the unknowns. */
    void measure(double[] amplitudes, double[] misses) {
        for (int index = 0; index < measurements.size(); index++) {
            Measurement measurement = measurements.get(index);
            measurement.functional.apply(amplitudes, measurement.field * volume, work, 0);
            transfer(measurement.through, 1, work, 0, misses, measurement.face * faceSize);
        }
    }

    private void transfer(@Nullable KroneckerTerm through, double factor, double[] x, int from, double[] y, int to) {
        if (through == null) {
            Matrices.addMultiple(factor, x, from, y, to, faceSize);
        } else {
            through.add(factor, x, from, y, to);
        }
    }

    /** Adds what the means put into their own equations. */
    void addOwnPart(double[] unknowns, double[] misses) {
        for (int mean : means) {
            Matrices.addMultiple(-1, unknowns, mean * faceSize, misses, mean * faceSize, faceSize);
        }
    }

    /** Subtracts the rows of the conditions across the modal axis. */
    void subtractData(double[] rows, double[] misses) {
        int inner = face.inner(axis);
        int slab = inner * space.shape.extent(axis);
        for (int index = 0; index < data.size(); index++) {
            Datum datum = data.get(index);
            for (int o = 0; o < space.outer(face, axis); o++) {
                Matrices.addMultiple(-1, rows, datum.at + o * slab, misses, datum.face * faceSize + o * inner, inner);
            }
        }
    }

    /** Puts a multiple of each defect in the place of its free constant. */
    void storeDefects(double factor, double[] unknowns, double[] x) {
        for (int face = firstDefect; face < count; face++) {
            Gauge gauge = space.on.structure().gauges().get(face - firstDefect);
            space.on
                    .layout()
                    .setConstant(space.on.layout().offset(gauge.variable()), x, factor * unknowns[face * work.length]);
        }
    }
}
