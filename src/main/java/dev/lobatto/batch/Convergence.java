package dev.lobatto.batch;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Breaks;
import dev.lobatto.field.Field;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Numbers;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.problem.Solution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/**
 * How the spectrum of a field falls along an axis, and what follows for larger sizes. Let E(k) be the largest amplitude from
 * mode k on, and p(k) = log2(E(k/2) / E(k)) the fall over an octave. If E = k^-p, as near a singularity, each octave falls
 * alike. If E = exp(-c k), each falls twice as far as the last. The upper half of the modes is not used, since truncation
 * bends it.
 *
 * @param field the one that is farthest from resolved
 * @param algebraic whether the octaves fall alike
 * @param order the fall of the last octave
 * @param mode where that octave ends
 * @param level E there, relative to the peak
 */
record Convergence(Field field, boolean algebraic, double order, int mode, double level) {
    /** The lowest of three octaves must have a few modes. */
    private static final int FEWEST_MODES = 32;

    /** A spectrum that falls by less in an octave has not begun to converge. */
    private static final double FLAT = 0.6;

    /** Octaves whose falls differ by less than this, or than a fifth, fall alike. */
    private static final double ALIKE = 0.5;

    /** The modes of a shock fall as 1/k, and as k^(-4/3) while it forms. A front whose modes fall faster than this is smooth. */
    private static final double STEEPEST_FRONT = 2.2;

    /** Runs that stop at one inspection do so within a step of each other, which is less than this part of the time. */
    private static final double SAME_TIME = 0.02;

    /** Differences of this order between neighbouring values leave only what the grid hardly resolves. */
    private static final int DIFFERENCES = 6;

    /** Across more values than this, those differences would be rounding noise. */
    private static final int MOST_DIFFERENCED = 1024;

    /** Two solutions are compared at about this many points. */
    private static final int COMPARED_POINTS = 200;

    /**
     * Returns the law of the least resolved field, or nothing if its spectrum shows none yet.
     *
     * @param coarser the results of the sizes before
     * @param broken whether a known function breaks inside the range, where its aliases make the octaves fall unevenly
     */
    static Optional<Convergence> of(
            Solution solution, List<? extends Solution> coarser, List<String> fields, String axis, boolean broken) {
        String worst = leastResolved(solution, fields, axis);
        double[] spectrum =
                worst == null ? new double[0] : solution.field(worst).spectrum(axis);
        double peak = Decay.largest(spectrum, 0);
        int mode = spectrum.length / 2;
        while (mode >= FEWEST_MODES && Decay.largest(spectrum, mode) < Tolerances.FULL_ACCURACY * peak) {
            mode /= 2;
        }
        if (worst == null || mode < FEWEST_MODES) {
            return Optional.empty();
        }
        double[] falls = new double[3];
        for (int octave = 0; octave < falls.length; octave++) {
            int end = mode >> (2 - octave);
            falls[octave] = Math.log(Decay.largest(spectrum, end / 2) / Decay.largest(spectrum, end)) / Math.log(2);
        }
        double alike = Math.max(ALIKE, falls[2] / 5) * (broken ? 2 : 1);
        boolean algebraic = Math.abs(falls[2] - falls[1]) < alike && falls[2] - falls[0] < 2 * alike;
        boolean geometric = Math.abs(falls[2] / falls[1] - 2) < ALIKE && Math.abs(falls[1] / falls[0] - 2) < ALIKE;
        Field field = solution.field(worst);
        if (falls[2] > FLAT && (algebraic || geometric)) {
            return Optional.of(
                    new Convergence(field, !geometric, falls[2], mode, Decay.largest(spectrum, mode) / peak));
        } else if (coarser.size() < 2) {
            return Optional.empty();
        }
        // The error of the method may bend a spectrum further down, but alike at each size.
        double[] first = coarser.get(coarser.size() - 2).field(worst).spectrum(axis);
        double[] second = coarser.getLast().field(worst).spectrum(axis);
        double earlier = orderBetween(first, second);
        double later = orderBetween(second, spectrum);
        return later > 2 * FLAT && Math.abs(later - earlier) < ALIKE
                ? Optional.of(new Convergence(field, true, later, spectrum.length / 2, middle(spectrum)))
                : Optional.empty();
    }

    private static @Nullable String leastResolved(Solution solution, List<String> fields, String axis) {
        String worst = null;
        double highest = 0;
        double scale = fields.stream()
                .mapToDouble(name -> Decay.largest(solution.field(name).spectrum(axis), 0))
                .max()
                .orElse(0);
        for (String name : fields) {
            double[] own = solution.field(name).spectrum(axis);
            double level = middle(own);
            // A field that is only the rounding noise of the others has a flat spectrum.
            boolean noise = Decay.largest(own, 0) < Tolerances.SAME_NUMBER * scale && level > Decay.ALARM;
            if (level > highest && !noise) {
                worst = name;
                highest = level;
            }
        }
        return worst;
    }

    /** Returns the law of a front, if runs at two sizes stopped at one time, and the finer was hardly better resolved. */
    static Optional<Convergence> ofFront(Solution solution, Solution coarser, List<String> fields, String axis) {
        String worst = leastResolved(solution, fields, axis);
        double time = solution.time().orElseThrow();
        if (worst == null || Math.abs(coarser.time().orElseThrow() - time) > SAME_TIME * Math.abs(time)) {
            return Optional.empty();
        }
        double[] spectrum = solution.field(worst).spectrum(axis);
        double order = orderBetween(coarser.field(worst).spectrum(axis), spectrum);
        return order < STEEPEST_FRONT && middle(spectrum) > Decay.ALARM
                ? Optional.of(
                        new Convergence(solution.field(worst), true, order, spectrum.length / 2, middle(spectrum)))
                : Optional.empty();
    }

    /** Returns E in the middle of a spectrum, relative to the peak. */
    private static double middle(double[] spectrum) {
        return Decay.largest(spectrum, spectrum.length / 2) / Decay.largest(spectrum, 0);
    }

    /** Returns the power of the size by which the middle of a spectrum has fallen; not finite if the sizes are equal. */
    private static double orderBetween(double[] coarse, double[] fine) {
        return Math.log(middle(coarse) / middle(fine)) / Math.log((double) fine.length / coarse.length);
    }

    /** Returns how many times as many modes as the field has along the axis bring the spectrum down to a tolerance. */
    double growthFor(double tolerance, String axis) {
        double octaves = Math.log(level / tolerance) / Math.log(2) / order;
        return mode * (algebraic ? Math.pow(2, octaves) : 1 + octaves / 2) / field.spectrum(axis).length;
    }

    /** Returns the sum of the modes that are left out, roughly and relative to the peak. */
    double remainder(String axis) {
        double modes = field.spectrum(axis).length;
        return Math.min(1, level * Math.pow(mode / modes, order) * modes / Math.max(1, order - 1));
    }

    /** Returns the largest relative difference between the results of two sizes: of their eigenvalues, or else their fields. */
    static double difference(Solution coarse, Solution fine, List<String> fields) {
        double difference = 0;
        int shared = Math.min(coarse.eigenvalues().size(), fine.eigenvalues().size());
        for (int i = 0; i < shared; i++) {
            var first = coarse.eigenvalues().get(i);
            var second = fine.eigenvalues().get(i);
            difference = Math.max(
                    difference,
                    Math.hypot(first.re() - second.re(), first.im() - second.im())
                            / Math.max(second.abs(), Double.MIN_NORMAL));
        }
        double scale = fields.stream()
                .mapToDouble(name -> Decay.largest(fine.field(name).real().values(), 0))
                .max()
                .orElse(0);
        for (String name : shared == 0 ? fields : List.<String>of()) {
            Field field = fine.field(name);
            double[][] points = someNodes(coarse.field(name));
            double[] gaps = magnitudes(field, points, coarse.field(name));
            double size = Math.max(
                    Decay.largest(field.real().values(), 0),
                    Decay.largest(field.imaginary().values(), 0));
            difference =
                    Math.max(difference, size > Tolerances.SAME_NUMBER * scale ? Decay.largest(gaps, 0) / size : 0);
        }
        return difference;
    }

    private static double[] magnitudes(Field field, double[][] points, Field less) {
        double[] re = field.real().valuesOn(points);
        double[] otherRe = less.real().valuesOn(points);
        double[] im = field.isComplex() ? field.imaginary().valuesOn(points) : new double[re.length];
        double[] otherIm = less.isComplex() ? less.imaginary().valuesOn(points) : new double[re.length];
        Arrays.setAll(re, at -> Math.hypot(re[at] - otherRe[at], im[at] - otherIm[at]));
        return re;
    }

    private static double[][] someNodes(Field field) {
        List<double[]> points = new ArrayList<>();
        for (String axis : field.axes()) {
            double[] nodes = field.nodes(axis);
            double[] some = new double
                    [Math.min(
                            nodes.length,
                            COMPARED_POINTS / field.axes().size() / field.axes().size())];
            Arrays.setAll(some, i -> nodes[(int) ((2L * i + 1) * nodes.length / (2L * some.length))]);
            points.add(some);
        }
        return points.toArray(double[][]::new);
    }

    /** Returns where the field is roughest along an axis, as "x = 0, y = 1". */
    String singularity(String along) {
        List<String> axes = field.axes();
        int[] sizes = axes.stream().mapToInt(axis -> field.nodes(axis).length).toArray();
        int index = axes.indexOf(along);
        int n = sizes[index] / (field.basis(along).breaks().size() + 1);
        int stride = Arrays.stream(sizes, index + 1, sizes.length).reduce(1, (a, b) -> a * b);
        int reach = Math.max(1, n / Math.min(2 * mode, MOST_DIFFERENCED));
        boolean periodic = AxisTraits.of(field.basis(along)).isPeriodic();
        int roughest = 0;
        double highest = 0;
        for (Field part : field.isComplex() ? List.of(field.real(), field.imaginary()) : List.of(field)) {
            double[] values = part.values();
            for (int pass = 0; pass < DIFFERENCES / 2; pass++) {
                double[] last = values;
                values = new double[last.length];
                for (int at = 0; at < last.length; at++) {
                    int j = at / stride % n;
                    int below = periodic ? (j + n - reach) % n : j - reach;
                    int above = periodic ? (j + reach) % n : j + reach;
                    boolean inside = periodic || Math.min(j, n - 1 - j) >= (pass + 1) * reach;
                    values[at] = inside
                            ? last[at + (below - j) * stride] - 2 * last[at] + last[at + (above - j) * stride]
                            : 0;
                }
            }
            for (int at = 0; at < values.length; at++) {
                if (Math.abs(values[at]) > highest) {
                    highest = Math.abs(values[at]);
                    roughest = at;
                }
            }
        }
        StringJoiner place = new StringJoiner(", ");
        for (int axis = 0, step = field.real().values().length; axis < sizes.length; axis++) {
            step /= sizes[axis];
            place.add(axes.get(axis) + " = "
                    + position(axes.get(axis), roughest / step % sizes[axis], axis == index ? reach : 1));
        }
        return place.toString();
    }

    /** Returns a node to the digits that its neighbours leave, or the end of its piece if the differences reach that. */
    private String position(String axis, int index, int step) {
        int each = field.basis(axis).size().orElseThrow();
        int node = index % each;
        double[] nodes = Arrays.copyOfRange(field.nodes(axis), index - node, index - node + each);
        Basis basis = Breaks.piece(field.basis(axis), index / each);
        int reach = AxisTraits.of(basis).isPeriodic() ? -1 : Math.min(DIFFERENCES * step, nodes.length / 8);
        if (node <= reach || node >= nodes.length - 1 - reach) {
            double end = node <= reach ? basis.from() : basis.to();
            return Double.isFinite(end) ? Numbers.brief(end) : end > 0 ? "inf" : "-inf";
        }
        double gap = nodes.length > 1 ? step * Math.abs(nodes[node] - nodes[node == 0 ? 1 : node - 1]) : 1;
        double unit = Math.pow(10, Math.ceil(Math.log10(gap)));
        return Numbers.brief(Math.rint(nodes[node] / unit) * unit + 0.0);
    }
}
