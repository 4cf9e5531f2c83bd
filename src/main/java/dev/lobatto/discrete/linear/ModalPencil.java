package dev.lobatto.discrete.linear;

import dev.lobatto.discrete.Discretization;
import dev.lobatto.expr.Term;
import java.util.ArrayList;
import java.util.List;

/** Chooses the matrices for modal terms. They leave the scalars and their conditions alone. */
public final class ModalPencil {
    private ModalPencil() {}

    /**
     * Plans a pencil from the terms of each block.
     *
     * @param exact whether coefficients are kept to rounding; a preconditioner may shorten them to keep its band narrow
     */
    public static Pencil of(Discretization on, List<List<Term>> first, List<List<Term>> second, boolean exact) {
        if (on.structure().isTensor()) {
            return new TensorPencil(on, first, second, exact);
        }
        List<Group.Placed> terms = new ArrayList<>();
        for (int block = 0; block < second.size(); block++) {
            for (Term term : first.isEmpty() ? List.<Term>of() : first.get(block)) {
                terms.add(new Group.Placed(block, false, term));
            }
            for (Term term : second.get(block)) {
                terms.add(new Group.Placed(block, true, term));
            }
        }
        if (on.structure().isBox()) {
            return new BoxPencil(on, terms, exact);
        }
        return on.structure().walled() == 0 ? new DiagonalPencil(on, terms) : new BandedPencil(on, terms, exact);
    }
}
