package dev.lobatto.model.geometry;

import dev.lobatto.expr.Expr;

/** A pole inside the domain, at the coordinate 0 of one axis, and what smooth fields do there. */
public interface Pole {
    /** What a field is, as its operator shows. */
    enum FieldKind {
        /** Under a Laplacian or its square. */
        SCALAR,
        /** A component of a vector along a direction that turns about the pole. */
        COMPONENT,
        /** The integral of a field from the pole outwards: a Stokes stream function, or a circulation. */
        FLUX,
        /** None of those. */
        OTHER
    }

    /** Returns the axis that starts at the pole. */
    int axis();

    /** Returns whether the pole is a single point, and not a line along another axis. */
    boolean isPoint();

    /** Returns whether the domain leaves out the directions around the pole, so that fields are symmetric about it. */
    boolean isSymmetric();

    /** Returns the kind of field whose operator has an indicial polynomial. */
    FieldKind classify(IndicialPolynomial indicial);

    /** Returns an expression that vanishes at the pole for every smooth field of a kind, or zero. */
    Expr regularity(Expr field, FieldKind kind);
}
