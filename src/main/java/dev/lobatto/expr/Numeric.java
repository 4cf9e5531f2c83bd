package dev.lobatto.expr;

/** Evaluates expressions that hold nothing but numbers and parameters. */
public final class Numeric {
    private Numeric() {}

    /** Returns whether an expression is fixed once the parameters are. */
    public static boolean isConstant(Expr e) {
        return e.axes() == 0 && !e.has(Expr.UNKNOWN | Expr.TIME | Expr.REDUCTION);
    }

    public static double value(Expr e, double[] parameters) {
        Expr folded = Rewriter.replace(
                e,
                Expr.PARAMETER | Expr.DEFERRED,
                node -> node.head() instanceof Head.Parameter parameter
                        ? Expr.of(parameters[parameter.index()])
                        : Calculus.expand(node));
        if (!folded.isNumber()) {
            throw new IllegalArgumentException("not a constant expression");
        }
        return folded.constant();
    }
}
