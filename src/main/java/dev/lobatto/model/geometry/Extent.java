package dev.lobatto.model.geometry;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Numeric;
import dev.lobatto.field.series.Stretch;

/**
 * The range [a, b] of an axis, whose ends may hold parameters. The engine works on the fixed range [p, q] of the basis,
 * with a coordinate X of its own, and the user's coordinate is x = a + s (X - p) with the stretch s = (b - a) / (q - p).
 * One grid then serves every value of the parameters. A half line is only shifted.
 */
public record Extent(Expr from, Expr to, Basis planned) {
    /** Returns the range of the basis itself. */
    public static Extent fixed(Basis basis) {
        return new Extent(Expr.of(basis.from()), Expr.of(basis.to()), basis);
    }

    public boolean moves() {
        return !from.isNumber() || !to.isNumber();
    }

    public Expr length() {
        return to.minus(from);
    }

    /** Returns s. */
    public Expr stretch() {
        return moves() && Double.isFinite(planned.to()) ? length().times(1 / plannedLength()) : Expr.ONE;
    }

    private double plannedLength() {
        return planned.to() - planned.from();
    }

    /** Returns x at X = 0, in a form that is exactly zero for a range that scales about the origin. */
    private Expr offset() {
        if (Double.isInfinite(planned.to())) {
            return from.minus(Expr.of(planned.from()));
        }
        return from.times(planned.to()).minus(to.times(planned.from())).times(1 / plannedLength());
    }

    /** Returns x for X. */
    public Expr toUser(Expr position) {
        return moves() ? offset().plus(position.times(stretch())) : position;
    }

    /** Returns X for x. */
    public Expr toPlanned(Expr position) {
        if (!moves() || (position.isNumber() && Double.isInfinite(position.constant()))) {
            return position;
        } else if (position.equals(from) || position.equals(to)) {
            return Expr.of(position.equals(from) ? planned.from() : planned.to());
        }
        return position.minus(offset()).over(stretch());
    }

    /** Returns the basis on the range that some values of the parameters give, with its breaks and layers in proportion. */
    public Basis at(double[] parameters) {
        return moves() ? Stretch.on(planned, Numeric.value(from, parameters), Numeric.value(to, parameters)) : planned;
    }
}
