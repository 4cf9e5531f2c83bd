package dev.lobatto.model.geometry;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Orders;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Each coordinate is a length: the Laplacian is u_xx + u_yy + u_zz, and the element of volume is dx dy dz. */
record Cartesian(Axes axes) implements CoordinateSystem {
    @Override
    public boolean isFlat() {
        return true;
    }

    @Override
    public int volumePower(int axis) {
        return 0;
    }

    @Override
    public Measure measure(int axis) {
        return new Measure(Expr.ONE, axes.length(axis), 1);
    }

    @Override
    public boolean isPolar(int axis) {
        return false;
    }

    @Override
    public Optional<Pole> interiorPole() {
        return Optional.empty();
    }

    @Override
    public Expr gradient(Expr e, int axis) {
        return Calculus.derivative(e, Orders.NONE.plus(axis, 1));
    }

    @Override
    public Expr laplacian(Expr e) {
        List<Expr> terms = new ArrayList<>();
        for (int axis = 0; axis < axes.bases().size(); axis++) {
            terms.add(Calculus.derivative(e, Orders.NONE.plus(axis, 2)));
        }
        return Expr.sum(terms);
    }
}
