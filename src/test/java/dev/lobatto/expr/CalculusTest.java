package dev.lobatto.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;

/** Random expressions in one parameter, each beside a plain Java function of the same meaning. */
class CalculusTest {
    private record Twin(Expr expr, DoubleUnaryOperator plain) {}

    private static final List<String> SMOOTH = List.of("sin", "cos", "tanh", "sech", "atan", "asinh", "erf", "erfc");

    private static Twin random(Random random, int depth) {
        if (depth == 0) {
            double number = random.nextInt(1, 5) / 2.0;
            return random.nextInt(3) == 0
                    ? new Twin(Expr.of(number), p -> number)
                    : new Twin(Expr.of(new Head.Parameter(0)), p -> p);
        }
        Twin a = random(random, depth - 1);
        Twin b = random(random, random.nextInt(depth));
        Expr positive = b.expr.power(2).plus(Expr.ONE);
        DoubleUnaryOperator size = p -> 1 + Math.pow(b.plain.applyAsDouble(p), 2);
        double exponent = random.nextInt(-3, 4) / 2.0;
        String name = SMOOTH.get(random.nextInt(SMOOTH.size()));
        return switch (random.nextInt(6)) {
            case 0 -> new Twin(a.expr.minus(b.expr), p -> a.plain.applyAsDouble(p) - b.plain.applyAsDouble(p));
            case 1 -> new Twin(a.expr.times(b.expr), p -> a.plain.applyAsDouble(p) * b.plain.applyAsDouble(p));
            case 2 -> new Twin(a.expr.over(positive), p -> a.plain.applyAsDouble(p) / size.applyAsDouble(p));
            case 3 -> new Twin(positive.power(exponent), p -> Math.pow(size.applyAsDouble(p), exponent));
            case 4 ->
                new Twin(
                        Expr.of(Function.LOG, positive).plus(a.expr),
                        p -> Math.log(size.applyAsDouble(p)) + a.plain.applyAsDouble(p));
            default ->
                new Twin(
                        Builtins.apply(name, ComplexExpr.of(a.expr)).re(),
                        p -> Builtins.apply(name, ComplexExpr.of(a.plain.applyAsDouble(p)))
                                .re()
                                .constant());
        };
    }

    @Property(seed = "11", tries = 400)
    void simplifyingKeepsValuesAndDerivativesMatchDifferences(@ForAll long seed) {
        Random random = new Random(seed);
        Twin twin = random(random, 4);
        double p = random.nextDouble(-1, 1);
        double expected = twin.plain.applyAsDouble(p);
        assertEquals(expected, Numeric.value(twin.expr, new double[] {p}), 1e-12 * (1 + Math.abs(expected)));
        double h = 1e-5;
        double slope = (twin.plain.applyAsDouble(p + h) - twin.plain.applyAsDouble(p - h)) / (2 * h);
        Expr derivative = Calculus.parameterDerivative(twin.expr, 0);
        assertEquals(
                slope, Numeric.value(derivative, new double[] {p}), 1e-6 * (1 + Math.abs(slope) + Math.abs(expected)));
    }

    @Property(seed = "12", tries = 200)
    void aSplitAddsUpToTheWhole(@ForAll long seed) {
        Random random = new Random(seed);
        Expr u = Expr.of(Jet.of(0, 0));
        Expr whole = random(random, 2)
                .expr
                .times(u.plus(u.power(2)).plus(random(random, 2).expr))
                .plus(u.times(3));
        LinearSplit split = LinearSplit.of(whole, Expr.STATE);
        List<Expr> parts = new ArrayList<>(List.of(split.rest()));
        split.terms().forEach(term -> parts.add(term.toExpr()));
        assertTrue(split.terms().stream().noneMatch(term -> term.coefficient().has(Expr.STATE)));
        Expr difference = Rewriter.replace(
                whole.minus(Expr.sum(parts)), Expr.STATE, node -> node.equals(u) ? Expr.of(0.7) : node);
        assertEquals(0, Numeric.value(difference, new double[] {0.3}), 1e-12);
    }

    @Property(seed = "13", tries = 2000)
    void anyTextParsesOrIsRefusedAtAPlaceInIt(
            @ForAll
                    @StringLength(max = 14)
                    @Chars({
                        'u', 'x', '1', '.', 'e', '+', '-', '*', '^', '(', ')', ',', '=', ' ', '\n', '\u2212', '\uFFFF'
                    })
                    String text) {
        try {
            assertTrue(Parser.expression(new Place("key", text, -1)).offset() < text.length());
        } catch (InvalidInputException e) {
            assertTrue(e.place().orElseThrow().offset() <= text.length());
        }
    }
}
