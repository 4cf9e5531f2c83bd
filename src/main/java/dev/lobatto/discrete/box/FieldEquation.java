package dev.lobatto.discrete.box;

import java.util.List;

/**
 * A field with the equation that is solved for it.
 *
 * @param isMultiplier whether the equation is a constraint and the field its multiplier, as with a pressure
 * @param keys what fixes its modes along each walled axis
 */
record FieldEquation(int equation, int variable, boolean isMultiplier, List<ModeCache.Key> keys) {
    /** Returns how the equation is imposed along one of the walled axes, which are numbered from 0. */
    TestSpace space(int walled) {
        return keys.get(walled).space();
    }
}
