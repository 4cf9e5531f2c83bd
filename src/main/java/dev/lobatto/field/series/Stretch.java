package dev.lobatto.field.series;

import dev.lobatto.basis.Basis;
import java.util.Arrays;

/** The shift and the stretch that take one range of an axis to another. A half line is only shifted. */
public final class Stretch {
    private Stretch() {}

    /** Returns a basis on another range, with its breaks and its layer in proportion. */
    public static Basis on(Basis basis, double from, double to) {
        if (basis.layerWidth().isEmpty()) {
            Basis whole = basis.withBreaks().on(from, to);
            double[] breaks = basis.breaks().stream().mapToDouble(at -> at).toArray();
            return whole.withBreaks(carry(breaks, basis, whole));
        }
        Basis plain = Basis.of(basis.family()).on(from, to);
        plain = basis.size().isPresent() ? plain.size(basis.size().getAsInt()) : plain;
        double width = factor(basis, plain) * basis.layerWidth().getAsDouble();
        return basis.layerPosition().isEmpty()
                ? plain.withWallLayers(width)
                : plain.withLayerAt(carry(new double[] {basis.layerPosition().getAsDouble()}, basis, plain)[0], width);
    }

    /** Returns the length of the second range over that of the first. */
    public static double factor(Basis from, Basis to) {
        return Double.isFinite(to.to()) ? (to.to() - to.from()) / (from.to() - from.from()) : 1;
    }

    /** Returns positions in one range as they lie in another. The ends go exactly to the ends. */
    public static double[] carry(double[] positions, Basis from, Basis to) {
        if (from.from() == to.from() && from.to() == to.to()) {
            return positions.clone();
        }
        double factor = factor(from, to);
        return Arrays.stream(positions)
                .map(x -> x == from.to() ? to.to() : to.from() + factor * (x - from.from()))
                .toArray();
    }
}
