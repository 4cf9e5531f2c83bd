package dev.lobatto.structure;

import dev.lobatto.model.Row;

/**
 * A field whose additive constant appears in no equation. While solving, the place of that constant holds another
 * unknown: a constant added to one equation, without which it might have no solution. That defect must come out as zero,
 * and the constant itself is set afterwards.
 *
 * @param variable the field
 * @param equation the block that takes the defect
 * @param condition what sets the constant
 * @param given whether the user stated it; otherwise it sets the mean to zero
 */
public record Gauge(int variable, int equation, Row condition, boolean given) {}
