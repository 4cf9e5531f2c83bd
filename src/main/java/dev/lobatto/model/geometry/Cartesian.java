package dev.lobatto.model.geometry;

import dev.lobatto.expr.Expr;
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
        return Measure.straight(axes, axis);
    }

    @Override
    public Expr scaleFactor(int axis) {
        return axes.stretch(axis);
    }

    @Override
    public Optional<Pole> interiorPole() {
        return Optional.empty();
    }
}
