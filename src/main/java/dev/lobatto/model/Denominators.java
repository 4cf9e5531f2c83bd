package dev.lobatto.model;

import dev.lobatto.expr.ComplexExpr;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Syntax;
import dev.lobatto.model.geometry.Boundary;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Multiplies an equation by the denominators that hold the eigenvalue, which leaves a polynomial in it. This works on the
 * text's own structure, since a quotient of complex numbers is no longer a quotient once it is written in real parts.
 */
final class Denominators {
    private static final int HIGHEST_POWER = 8;

    /** A value times whole powers of the factors that hold the eigenvalue and no unknown. */
    private record Fraction(ComplexExpr rest, Map<ComplexExpr, Integer> powers) {}

    private final Resolver resolver;
    private final Head eigenvalue;
    private final Place place;
    private final @Nullable Boundary wall;
    private boolean divides;

    private Denominators(Resolver resolver, Head eigenvalue, Place place, @Nullable Boundary wall) {
        this.resolver = resolver;
        this.eigenvalue = eigenvalue;
        this.place = place;
        this.wall = wall;
    }

    /** Resolves an equation or a condition; {@code eigenvalue} is the symbol of its real part. */
    static ComplexExpr cleared(
            Resolver resolver, Head eigenvalue, Syntax syntax, Place place, @Nullable Boundary wall) {
        ComplexExpr written = resolver.resolve(syntax, place, wall);
        Denominators denominators = new Denominators(resolver, eigenvalue, place, wall);
        Fraction fraction = denominators.read(syntax);
        return denominators.divides ? numerator(fraction, commonPowers(List.of(fraction))) : written;
    }

    private Fraction read(Syntax syntax) {
        if (syntax instanceof Syntax.Chain chain) {
            return chain(chain);
        } else if (syntax instanceof Syntax.Negation negation) {
            return negated(read(negation.operand()));
        } else if (syntax instanceof Syntax.Power power) {
            ComplexExpr exponent = resolver.resolve(power.exponent(), place, wall);
            double value = exponent.isReal() && exponent.re().isNumber()
                    ? exponent.re().constant()
                    : Double.NaN;
            if (value == Math.rint(value) && Math.abs(value) <= HIGHEST_POWER) {
                return times(new Fraction(ComplexExpr.of(1), Map.of()), read(power.base()), (int) value);
            }
        }
        return over(resolver.resolve(syntax, place, wall), Map.of());
    }

    private Fraction chain(Syntax.Chain chain) {
        List<Fraction> terms = new ArrayList<>(List.of(read(chain.first())));
        for (Syntax.Link link : chain.links()) {
            Fraction operand = read(link.operand());
            switch (link.operator()) {
                case '*' -> terms.set(0, times(terms.getFirst(), operand, 1));
                case '/' -> terms.set(0, times(terms.getFirst(), operand, -1));
                case '-' -> terms.add(negated(operand));
                default -> terms.add(operand);
            }
        }
        if (terms.size() == 1) {
            return terms.getFirst();
        }
        Map<ComplexExpr, Integer> common = commonPowers(terms);
        ComplexExpr sum = ComplexExpr.of(0);
        for (Fraction term : terms) {
            sum = sum.plus(numerator(term, common));
        }
        return over(sum, common);
    }

    private Fraction over(ComplexExpr top, Map<ComplexExpr, Integer> below) {
        Expr both = top.re().plus(top.im().power(2));
        boolean factor = !both.has(Expr.UNKNOWN)
                && Rewriter.nodes(both, Expr.PARAMETER).stream()
                        .anyMatch(node -> node.head().equals(eigenvalue));
        Map<ComplexExpr, Integer> powers = new LinkedHashMap<>(below);
        if (factor) {
            powers.merge(top, 1, Integer::sum);
        }
        return new Fraction(factor ? ComplexExpr.of(1) : top, powers);
    }

    private Fraction times(Fraction first, Fraction second, int power) {
        Map<ComplexExpr, Integer> powers = new LinkedHashMap<>(first.powers);
        second.powers.forEach((factor, own) -> powers.merge(factor, own * power, Integer::sum));
        divides |= power < 0 && !second.powers.isEmpty();
        return new Fraction(first.rest.times(second.rest.power(ComplexExpr.of(power))), powers);
    }

    private static Fraction negated(Fraction fraction) {
        return new Fraction(fraction.rest.times(-1), fraction.powers);
    }

    /** Returns the lowest negative power of each factor. */
    private static Map<ComplexExpr, Integer> commonPowers(List<Fraction> terms) {
        Map<ComplexExpr, Integer> common = new LinkedHashMap<>();
        terms.forEach(term -> term.powers.forEach((factor, power) -> common.merge(factor, power, Math::min)));
        common.values().removeIf(power -> power >= 0);
        return common;
    }

    private static ComplexExpr numerator(Fraction fraction, Map<ComplexExpr, Integer> common) {
        Map<ComplexExpr, Integer> powers = new LinkedHashMap<>(fraction.powers);
        common.forEach((factor, power) -> powers.merge(factor, -power, Integer::sum));
        ComplexExpr product = fraction.rest;
        for (Map.Entry<ComplexExpr, Integer> factor : powers.entrySet()) {
            product = product.times(factor.getKey().power(ComplexExpr.of(factor.getValue())));
        }
        return product;
    }
}
