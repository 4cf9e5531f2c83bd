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
 */
public record Block(
        Row row, boolean condition, int owner, int axes, Orders testOrders, Orders dropped, List<Symmetry> symmetries) {

    public Expr expr() {
        return row.expr();
    }
}
