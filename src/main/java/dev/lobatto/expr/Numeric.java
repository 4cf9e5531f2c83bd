package dev.lobatto.expr;

/** Evaluates expressions that hold nothing but numbers and parameters. */
public final class Numeric {
    private Numeric() {}

    /** Returns whether an expression is fixed once the parameters are. */
    public static boolean isConstant(Expr e) {
        return e.axes() == 0 && !e.has(Expr.UNKNOWN | Expr.TIME | Expr.REDUCTION | Expr.DATA);
    }

    public static double value(Expr e, double[] parameters) {
        Expr folded = folded(e, parameters);
        if (!folded.isNumber()) {
            throw new IllegalArgumentException("not a constant expression");
        }
        return folded.constant();
    }

    /** Returns the value of an expression, or NaN if it needs more than these parameters. */
    public static double valueOrNaN(Expr e, double[] parameters) {
        Expr folded = e.isNumber() ? e : folded(e, parameters);
        return folded.isNumber() ? folded.constant() : Double.NaN;
    }

    private static Expr folded(Expr e, double[] parameters) {
        return Rewriter.replace(
                e,
                Expr.PARAMETER | Expr.DEFERRED,
                node -> node.head() instanceof Head.Parameter(int index) && index < parameters.length
                        ? Expr.of(parameters[index])
                        : Calculus.expand(node));
    }
}
