package dev.lobatto.structure;

import dev.lobatto.model.Row;
import java.util.Map;

/**
 * A field whose additive constant appears in no equation. While solving, the place of that constant holds another
 * unknown: a constant added to one equation, without which it might have no solution. That defect must come out as zero,
 * and the constant itself is set afterwards.
 *
 * @param variable the field
 * @param equation the block that takes the defect
 * @param condition what sets the constant
 * @param given whether the user stated it; otherwise it sets the mean to zero
 * @param shares by variable, what is added to each field that moves with the constant, if 1 is added to this one
 */
public record Gauge(int variable, int equation, Row condition, boolean given, Map<Integer, Double> shares) {
    /** Adds a constant to the field, and its share to each companion. Each has its own so far past its offset. */
    public void shift(double[] state, int[] offsets, int place, double constant) {
        for (int field = 0; field < offsets.length; field++) {
            Double share = shares.get(field);
            if (share != null) {
                state[offsets[field] + place] += share * constant;
            }
        }
    }
}
