package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;

/** Ends a factorization that has met a defect. It never leaves this package. */
final class SingularOperator extends Exception {
    private static final long serialVersionUID = 1;

    private final Defect.Kind kind;

    SingularOperator(Defect.Kind kind, String detail) {
        super(detail, null, false, false);
        this.kind = kind;
    }

    static SingularOperator resonant(Box box, int variable) {
        return new SingularOperator(
                Defect.Kind.SINGULAR,
                " for " + box.structure.variables().get(variable).name());
    }

    Defect defect() {
        return new Defect(kind, String.valueOf(getMessage()));
    }
}
