package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;
import java.util.List;
import java.util.Locale;

/** The pointwise functions that an expression may call, by name. */
public final class Builtins {
    public static final List<String> UNARY = List.of(
            "sin",
            "cos",
            "tan",
            "sec",
            "csc",
            "cot",
            "sinh",
            "cosh",
            "tanh",
            "sech",
            "csch",
            "coth",
            "exp",
            "log",
            "ln",
            "log10",
            "log2",
            "sqrt",
            "abs",
            "re",
            "im",
            "conj",
            "arg",
            "asin",
            "acos",
            "atan",
            "arcsin",
            "arccos",
            "arctan",
            "asinh",
            "acosh",
            "atanh",
            "expm1",
            "log1p",
            "cbrt",
            "erf",
            "erfc",
            "sign",
            "heaviside",
            "floor",
            "ceil");

    public static final List<String> BINARY = List.of("atan2", "hypot", "mod", "pow", "besselj", "min", "max");

    private Builtins() {}

    /** Applies one of {@link #UNARY}. */
    public static ComplexExpr apply(String name, ComplexExpr z) {
        return switch (name) {
            case "sin" -> z.sin();
            case "cos" -> z.cos();
            case "tan" ->
                z.isReal()
                        ? ComplexExpr.of(Expr.of(Function.TAN, z.re()))
                        : z.sin().over(z.cos());
            case "sec" -> ComplexExpr.of(1).over(z.cos());
            case "csc" -> ComplexExpr.of(1).over(z.sin());
            case "cot" -> z.cos().over(z.sin());
            case "sinh" -> z.sinh();
            case "cosh" -> z.cosh();
            case "tanh" ->
                z.isReal()
                        ? ComplexExpr.of(Expr.of(Function.TANH, z.re()))
                        : z.sinh().over(z.cosh());
            case "sech" ->
                z.isReal()
                        ? ComplexExpr.of(Expr.of(Function.SECH, z.re()))
                        : ComplexExpr.of(1).over(z.cosh());
            case "csch" -> ComplexExpr.of(1).over(z.sinh());
            case "coth" -> ComplexExpr.of(1).over(apply("tanh", z));
            case "exp" -> z.exp();
            case "log", "ln" -> z.log();
            case "log10" -> z.log().over(ComplexExpr.of(Math.log(10)));
            case "log2" -> z.log().over(ComplexExpr.of(Math.log(2)));
            case "sqrt" -> z.power(ComplexExpr.of(0.5));
            case "abs" -> ComplexExpr.of(z.modulus());
            case "re" -> ComplexExpr.of(z.re());
            case "im" -> ComplexExpr.of(z.im());
            case "conj" -> z.conjugate();
            case "arg" -> ComplexExpr.of(z.argument());
            default -> ComplexExpr.of(applyReal(name, real(name, z)));
        };
    }

    /** Applies one of {@link #BINARY}. */
    public static ComplexExpr apply(String name, ComplexExpr first, ComplexExpr second) {
        if (name.equals("pow")) {
            return first.power(second);
        }
        Expr x = real(name, first);
        Expr y = real(name, second);
        return ComplexExpr.of(
                switch (name) {
                    case "atan2" -> Expr.of(Function.ATAN2, x, y);
                    case "hypot" -> x.power(2).plus(y.power(2)).power(0.5);
                    case "mod" -> x.minus(y.times(Expr.of(Function.FLOOR, x.over(y))));
                    case "besselj" -> {
                        if (x.isNumber() && x.constant() != Math.rint(x.constant())) {
                            throw new InvalidInputException("besselj(n, x) takes a whole order n");
                        }
                        yield Expr.of(Function.BESSEL_J, x, y);
                    }
                    case "min" -> Expr.of(Function.MIN, x, y);
                    case "max" -> Expr.of(Function.MAX, x, y);
                    default -> throw new IllegalArgumentException(name);
                });
    }

    /** Returns the argument of a function that is only defined for real ones. */
    public static Expr real(String function, ComplexExpr z) {
        if (!z.isReal()) {
            throw new InvalidInputException(
                    function + " needs a real argument; take re(...), im(...) or abs(...) first");
        }
        return z.re();
    }

    private static Expr applyReal(String name, Expr x) {
        return switch (name) {
            case "arcsin", "arccos", "arctan" -> applyReal("a" + name.substring(3), x);
            case "acosh" ->
                Expr.of(
                        Function.ASINH,
                        x.minus(Expr.ONE).power(0.5).times(x.plus(Expr.ONE).power(0.5)));
            case "atanh" ->
                Expr.of(Function.LOG1P, x)
                        .minus(Expr.of(Function.LOG1P, x.times(-1)))
                        .times(0.5);

            case "ceil" -> Expr.of(Function.FLOOR, x.times(-1)).times(-1);
            default -> Expr.of(Function.valueOf(name.toUpperCase(Locale.ROOT)), x);
        };
    }
}
