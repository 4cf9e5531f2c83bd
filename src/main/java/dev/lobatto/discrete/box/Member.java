package dev.lobatto.discrete.box;

import java.util.List;

/**
 * A field with the equation that is solved for it.
 *
 * @param keys what fixes its modes along each walled axis
 */
record Member(int equation, int variable, List<ModeCache.Key> keys) {
    boolean isPressure() {
        return keys.getFirst().test().kind() == AxisTest.Kind.PRESSURE;
    }
}
