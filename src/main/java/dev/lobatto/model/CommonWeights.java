package dev.lobatto.model;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Numeric;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.expr.interval.Interval;
import dev.lobatto.expr.interval.Panels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;

/**
 * Divides w L u = w f by a steep known weight w, which may vanish only if every term holds it as it stands. A series holds the residual only to a part of its
 * largest value, so where w is small the equation would not be met at all.
 *
 * <p>The candidates are the factors in front of the highest derivative. With R = max |w| / min |w|, a coefficient c
 * carries w if max |c / w| is below sqrt(R) max |c| / max |w|; one that has nothing to do with w reaches R.
 */
final class CommonWeights {
    /** A factor that every coefficient holds as it stands is worth removing once it costs three digits. */
    private static final double STEEP_IF_SHARED = 1e3;
    /** Any other may leave quotients that are harder to resolve, so it must cost six. */
    private static final double STEEP = 1e6;
    /** The places along each axis at which functions are compared: the walls, and points that are not special. */
    private static final double[] SHARES = {0, 0.23, 0.49, 0.76, 1};
    /** Stands for the time, and for each part of an eigenvalue. */
    private static final double GENERIC = 0.618;

    private static final int MOST_PANELS = 200;
    private static final Set<Head> POSITIVE = Set.of(Function.EXP, Function.COSH, Function.SECH);

    private final Model model;
    private final double[] parameters;
    private final List<Row> parts;
    private final List<Term> linear = new ArrayList<>();
    private final List<Expr> coefficients = new ArrayList<>();
    private final List<Expr> forcing = new ArrayList<>();

    /** Takes the rows of one equation, since the parts of a complex one must keep one weight. */
    private CommonWeights(Model model, List<Row> parts) {
        this.model = model;
        this.parts = parts;
        double[] own = model.parameters().ownValues();
        parameters = Arrays.copyOf(own, model.parameterCount());
        Arrays.fill(parameters, own.length, parameters.length, GENERIC);
        for (Row part : parts) {
            LinearSplit split = LinearSplit.of(part.expanded(), Expr.STATE);
            linear.addAll(split.terms());
            split.terms().forEach(term -> coefficients.add(term.integrated() == 0 ? term.coefficient() : Expr.ONE));
            for (Expr term : split.rest().terms()) {
                List<Expr> known = factors(term);
                known.removeIf(factor -> factor.has(Expr.UNKNOWN));
                (term.has(Expr.UNKNOWN) ? coefficients : forcing).add(Expr.product(known));
            }
        }
    }

    /** Returns the model with every such weight divided out of its equations, and of its conditions along walls. */
    static Model divide(Model model) {
        return model.with(model.variables(), divide(model, model.equations()), divide(model, model.conditions()));
    }

    private static List<Row> divide(Model model, List<Row> rows) {
        List<Row> result = new ArrayList<>();
        while (result.size() < rows.size()) {
            Row first = rows.get(result.size());
            List<Row> parts = rows.subList(result.size(), rows.size()).stream()
                    .takeWhile(row -> row.place().equals(first.place())
                            && row.expr().axes() == first.expr().axes())
                    .toList();
            Expr weight = first.expr().axes() != 0 && hasVaryingFactor(first)
                    ? new CommonWeights(model, parts).weight()
                    : Expr.ONE;
            parts.forEach(row -> result.add(weight.isNumber() ? row : row.with(divided(row.expr(), weight))));
        }
        return result;
    }

    private static boolean hasVaryingFactor(Row row) {
        return Rewriter.nodes(row.expr(), Expr.UNKNOWN).stream()
                .filter(Expr::isProduct)
                .flatMap(node -> node.arguments().stream())
                .anyMatch(factor -> factor.axes() != 0 && !factor.has(Expr.UNKNOWN));
    }

    /** Returns the factors of a term with their powers, and without the number in front. */
    private static List<Expr> factors(Expr term) {
        Expr bare = term.isMultiple() ? term.arguments().getFirst() : term;
        return bare.isProduct() ? bare.operands() : new ArrayList<>(List.of(bare));
    }

    private static Expr base(Expr factor) {
        return factor.isProduct() ? factor.arguments().getFirst() : factor;
    }

    private Expr weight() {
        Expr leading = linear.stream()
                .max(Comparator.comparingInt(term -> term.jet().orders().total()))
                .map(Term::coefficient)
                .orElse(coefficients.isEmpty() ? Expr.ONE : coefficients.getFirst());
        if (leading.axes() == 0) {
            return Expr.ONE;
        }
        List<Expr> common = factors(leading.terms().getFirst());
        leading.terms().forEach(term -> common.retainAll(factors(term)));
        Expr weight = Expr.product(common.stream().filter(this::isWeight).toList());
        return weight.isNumber() && !common.contains(leading) && leading.terms().size() > 1 && isWeight(leading)
                ? leading
                : weight;
    }

    private boolean isWeight(Expr factor) {
        if (factor.axes() == 0) {
            return false;
        }
        Expr base = base(factor);
        boolean positive = POSITIVE.contains(base.head())
                || (base.head().equals(Function.POWER)
                        && base.arguments().getFirst().axes() == 0);
        boolean shared = allHold(coefficients, factor);
        boolean outermost = shared
                && allHold(forcing, factor)
                && parts.stream().noneMatch(row -> row.expr().has(Expr.DEFERRED));
        if (model.axesWith(AxisTraits::isUnbounded) != 0) {
            // Far out a quotient could be 0/0, and the weight of a flux says which solutions are meant.
            return positive && outermost;
        } else if (positive && shared && factor.has(Expr.PARAMETER) && (outermost || !hasRate())) {
            // Other values of the parameter make it as steep as they like.
            return true;
        }
        double[] sizes = sizes(factor);
        double range = largest(sizes) / Arrays.stream(sizes).min().orElseThrow();
        if (outermost
                && largest(sizes)
                        > STEEP_IF_SHARED
                                * Arrays.stream(sizes)
                                        .filter(size -> size > 0)
                                        .min()
                                        .orElse(0)
                && isSmooth(base)) {
            // Every term holds it, so its zeros say nothing: the quotient holds there by continuity.
            return true;
        }
        boolean steep = shared
                ? range > STEEP_IF_SHARED
                : range > STEEP && coefficients.stream().allMatch(each -> carries(each, factor, sizes, range));
        return steep && (positive || isSmooth(base.power(-1)));
    }

    private boolean hasRate() {
        return parts.stream().anyMatch(Row::hasRate);
    }

    private static boolean allHold(List<Expr> sums, Expr factor) {
        return sums.stream()
                .flatMap(sum -> sum.terms().stream())
                .allMatch(term -> factors(term).contains(factor));
    }

    private boolean carries(Expr coefficient, Expr weight, double[] sizes, double range) {
        return largest(sizes(over(coefficient, weight))) * largest(sizes)
                <= Math.sqrt(range) * largest(sizes(coefficient));
    }

    private static double largest(double[] sizes) {
        return Arrays.stream(sizes).max().orElseThrow();
    }

    /** Returns the magnitudes of a function on a coarse grid; NaN if it is no formula. */
    private double[] sizes(Expr function) {
        List<Expr> samples = List.of(Rewriter.replace(
                function, Expr.TIME, node -> node.head() instanceof Head.Time ? Expr.of(GENERIC) : node));
        for (int axis = 0; axis < model.bases().size(); axis++) {
            Basis basis = model.bases().get(axis);
            List<Expr> finer = new ArrayList<>();
            for (int i = 0; i < (function.variesAlong(axis) ? SHARES.length : 1); i++) {
                Expr position = Expr.of((1 - SHARES[i]) * basis.from() + SHARES[i] * basis.to());
                for (Expr sample : samples) {
                    finer.add(Calculus.at(sample, axis, position));
                }
            }
            samples = finer;
        }
        return samples.stream()
                .mapToDouble(sample -> Math.abs(Numeric.valueOrNaN(sample, parameters)))
                .toArray();
    }

    private boolean isSmooth(Expr base) {
        if (Integer.bitCount(base.axes()) != 1 || base.has(Expr.TIME)) {
            return false;
        }
        int axis = Integer.numberOfTrailingZeros(base.axes());
        double[] ends = {model.bases().get(axis).from(), model.bases().get(axis).to()};
        Panels panels = Panels.of(
                List.of(Parameters.substitute(base, parameters)),
                new Head.Coordinate(axis),
                ends,
                _ -> new Interval(ends[0], ends[1]),
                MOST_PANELS);
        return panels.complete() && panels.breaks().length == 0;
    }

    private static Expr divided(Expr equation, Expr weight) {
        LinearSplit split = LinearSplit.of(
                Rewriter.replace(
                        equation,
                        Expr.DEFERRED,
                        node -> node.head() instanceof Head.Derivative ? Calculus.expand(node) : node),
                Expr.STATE);
        List<Expr> terms = new ArrayList<>(List.of(over(split.rest(), weight)));
        split.terms()
                .forEach(term -> terms.add(
                        term.withCoefficient(over(term.coefficient(), weight)).toExpr()));
        return Expr.sum(terms);
    }

    /** Divides term by term, and joins the exponentials of each so that they cancel before they overflow. */
    private static Expr over(Expr sum, Expr weight) {
        if (sum.equals(weight)) {
            return Expr.ONE;
        }
        List<Expr> quotients = new ArrayList<>();
        for (Expr term : sum.terms()) {
            Expr quotient = term.over(weight);
            Expr exponent = Expr.ZERO;
            for (Expr factor : factors(quotient)) {
                if (base(factor).head().equals(Function.EXP) && !factor.has(Expr.UNKNOWN)) {
                    double power = factor.isProduct() ? factor.weight(0) : 1;
                    exponent = exponent.plus(base(factor).arguments().getFirst().times(power));
                    quotient = quotient.over(factor);
                }
            }
            quotients.add(quotient.times(Expr.of(Function.EXP, exponent)));
        }
        return Expr.sum(quotients);
    }
}
