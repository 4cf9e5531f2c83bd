package dev.lobatto.problem;

import dev.lobatto.field.Field;
import java.util.List;

/** A result with its fields. Immutable. Only Lobatto implements it, and it may gain methods. */
public interface Solution extends Summary {
    /** Returns the names of the unknowns, then of the scalars, then {@code dt(u)} where {@code dtt(u)} is used. */
    List<String> fieldNames();

    /** Returns a field, or a scalar as a field with no axes. For eigenvalues it belongs to the first. */
    Field field(String name);

    /** Returns for each eigenvalue its eigenfunction with the numbers reported from it; none for the other jobs. */
    List<Solution> modes();

    /** Returns the numbers alone, so that the fields can be forgotten. */
    Summary summary();
}
