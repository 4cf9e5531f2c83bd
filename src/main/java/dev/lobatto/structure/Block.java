package dev.lobatto.structure;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import dev.lobatto.model.Row;
import java.util.List;

/**
 * The rows of one equation or condition. They are stored where the coefficients of one variable are, so that residuals and
 * states have one layout. Along a walled axis an equation gives up its last rows, and conditions take their place.
 *
 * @param row what must vanish
 * @param condition whether it is a condition
 * @param owner the variable whose place holds the rows
 * @param axes the set of axes along which it must hold
 * @param testOrders along each walled axis of that set, the order of the test functions
 * @param dropped along each axis of the owner, how many of the last places the rows leave out; along an axis outside the set
 *     there is one row, the last that is left
 * @param symmetries of the test functions, for each axis of the domain
 * @param joining the further places that the rows leave out along a broken axis
 */
public record Block(
        Row row,
        boolean condition,
        int owner,
        int axes,
        Orders testOrders,
        Orders dropped,
        List<Symmetry> symmetries,
        Joining joining) {

    /**
     * What the joins of a broken axis take.
     *
     * @param places how many more of the last places the rows leave out along that axis
     * @param index for a join, that of its break; otherwise -1
     */
    public record Joining(int axis, int places, int index) {}

    /** Creates a block that leaves no places to joins. */
    public Block(
            Row row,
            boolean condition,
            int owner,
            int axes,
            Orders testOrders,
            Orders dropped,
            List<Symmetry> symmetries) {
        this(row, condition, owner, axes, testOrders, dropped, symmetries, new Joining(0, 0, -1));
    }

    Block with(Joining other) {
        return new Block(row, condition, owner, axes, testOrders, dropped, symmetries, other);
    }

    /** Returns how many of the last places along an axis the rows leave out, those of joins included. */
    public int leftOut(int axis) {
        return dropped.along(axis) + (axis == joining.axis ? joining.places : 0);
    }

    public Expr expr() {
        return row.expr();
    }
}
