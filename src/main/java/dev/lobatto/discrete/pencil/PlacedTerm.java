package dev.lobatto.discrete.pencil;

import dev.lobatto.expr.Term;
import java.util.ArrayList;
import java.util.List;

/** A term with its block and its operator. */
public record PlacedTerm(int block, boolean second, Term term) {
    /** Lists the terms of two operators, block by block; the first may have no blocks at all. */
    public static List<PlacedTerm> all(List<List<Term>> first, List<List<Term>> second) {
        List<PlacedTerm> terms = new ArrayList<>();
        for (int block = 0; block < second.size(); block++) {
            for (Term term : first.isEmpty() ? List.<Term>of() : first.get(block)) {
                terms.add(new PlacedTerm(block, false, term));
            }
            for (Term term : second.get(block)) {
                terms.add(new PlacedTerm(block, true, term));
            }
        }
        return terms;
    }
}
