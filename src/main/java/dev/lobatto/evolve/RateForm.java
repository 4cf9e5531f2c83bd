package dev.lobatto.evolve;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A linear splitting rearranged as K z = F + H(t) - J x, where z holds the rate of each differential variable and the value
 * of each other one. A constraint on differential variables alone, such as a wall value or a divergence, holds no part of z
 * and is differentiated in time until it does.
 *
 * @param unknown K, in the perturbation
 * @param known J, in the perturbation
 * @param forcing H
 * @param stated those constraints as they are stated, in the state, and zero for the other blocks
 * @param hidden those that were differentiated twice, after the first time: where dt(u) = v, the wall value of v
 * @param carriers v for each such u
 */
record RateForm(
        List<Expr> unknown,
        List<Expr> known,
        List<Expr> forcing,
        List<Expr> stated,
        List<Expr> hidden,
        Map<Integer, Integer> carriers) {
    static RateForm of(Splitting splitting) {
        Map<Integer, Integer> carriers = carriers(splitting);
        List<Expr> unknown = new ArrayList<>();
        List<Expr> known = new ArrayList<>();
        List<Expr> forcing = new ArrayList<>();
        List<Expr> stated = new ArrayList<>();
        List<Expr> hidden = new ArrayList<>();
        for (int block = 0; block < splitting.mass().size(); block++) {
            LinearSplit linear = LinearSplit.of(splitting.linear().get(block), Expr.PERTURBATION);
            List<Term> ofStates = new ArrayList<>();
            List<Term> ofOthers = new ArrayList<>();
            linear.terms()
                    .forEach(term -> (splitting.isDifferential(term.jet().variable()) ? ofStates : ofOthers).add(term));
            Expr drive = splitting.constraintForcing().get(block);
            if (!splitting.isConstraint(block) || !ofOthers.isEmpty()) {
                unknown.add(splitting.mass().get(block).plus(Splitting.sum(ofOthers)));
                known.add(Splitting.sum(ofStates).plus(linear.rest()));
                forcing.add(drive);
                stated.add(Expr.ZERO);
                hidden.add(Expr.ZERO);
                continue;
            }
            stated.add(Calculus.inRole(splitting.linear().get(block), false).minus(drive));
            boolean carried = linear.rest().isZero()
                    && ofStates.stream()
                            .allMatch(term -> carriers.containsKey(term.jet().variable()));
            if (carried) {
                ofStates.replaceAll(term -> term.withJet(
                        term.jet().withVariable(carriers.getOrDefault(term.jet().variable(), 0), 0)));
                drive = Calculus.timeDerivative(drive);
            }
            hidden.add(carried ? Calculus.inRole(Splitting.sum(ofStates), false).minus(drive) : Expr.ZERO);
            drive = Calculus.timeDerivative(drive);
            unknown.add(Splitting.sum(ofStates).plus(linear.rest()));
            known.add(Expr.ZERO);
            forcing.add(drive);
        }
        return new RateForm(unknown, known, forcing, stated, hidden, carriers);
    }

    /** Returns whether a constraint was differentiated twice. */
    boolean hasHidden() {
        return !hidden.stream().allMatch(Expr::isZero);
    }

    /** Finds the equations of the form dt(u) = v, whatever factor they have, and returns v for each u. */
    static Map<Integer, Integer> carriers(Splitting splitting) {
        Map<Integer, Integer> carriers = new HashMap<>();
        for (int index = 0; index < splitting.mass().size(); index++) {
            Term rate = loneValue(splitting.mass().get(index));
            Term carrier = loneValue(splitting.linear().get(index));
            if (rate != null
                    && carrier != null
                    && !splitting.structure().blocks().get(index).condition()
                    && splitting.explicit().get(index).isZero()
                    && rate.coefficient().plus(carrier.coefficient()).isZero()
                    && rate.jet().variable() != carrier.jet().variable()
                    && splitting.isDifferential(carrier.jet().variable())) {
                carriers.put(rate.jet().variable(), carrier.jet().variable());
            }
        }
        return carriers;
    }

    /** Returns the term of an operator that is a multiple of one unknown. */
    private static @Nullable Term loneValue(Expr operator) {
        LinearSplit split = LinearSplit.of(operator, Expr.PERTURBATION);
        Term term = split.terms().size() == 1 && split.rest().isZero()
                ? split.terms().getFirst()
                : null;
        return term != null && term.jet().orders().total() + term.jet().pinned() + term.integrated() == 0 ? term : null;
    }
}
