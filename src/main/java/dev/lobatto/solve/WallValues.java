package dev.lobatto.solve;

import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.simd.Operands;
import dev.lobatto.tensor.Shape;
import org.jspecify.annotations.Nullable;

/**
 * The right sides g of the conditions on the faces of a box. Each is laid out as a field without the axis of its face. The
 * arrays are not copied: they are read at every execution, so they may be refilled in between.
 */
public final class WallValues {
    /** Zero on every face. */
    public static final WallValues ZERO = new WallValues(new double[2 * BoxArguments.MOST_AXES][]);

    private final double[] @Nullable [] faces;

    private WallValues(double[] @Nullable [] faces) {
        this.faces = faces;
    }

    /** Returns these data with others on one face. */
    public WallValues with(Face face, double[] values) {
        double[] @Nullable [] changed = faces.clone();
        changed[face.index()] = values;
        return new WallValues(changed);
    }

    /** Returns the arrays by {@link Face#index}, having checked them against the shape of a field. */
    double[] @Nullable [] checked(Shape shape, boolean[] takesData) {
        for (int index = 0; index < faces.length; index++) {
            double[] values = faces[index];
            if (values == null) {
                continue;
            }
            int axis = index / 2;
            if (axis >= shape.rank() || !takesData[axis]) {
                throw new InvalidInputException(face(index) + " takes no data: the box has no such axis, or it is"
                        + " one of sines and cosines");
            }
            if (values.length != shape.size() / shape.extent(axis)) {
                Operands.requireLength("the data on " + face(index), values, shape.size() / shape.extent(axis));
            }
            if (!Double.isFinite(Matrices.largestMagnitude(values))) {
                throw new InvalidInputException("the data on " + face(index) + " are not finite");
            }
        }
        return faces;
    }

    private static Face face(int index) {
        return new Face(index / 2, index % 2 == 1);
    }
}
