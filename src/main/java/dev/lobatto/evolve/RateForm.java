package dev.lobatto.evolve;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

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

    /** Finds the equations of the form dt(u) = v, and returns v for each u. */
    static Map<Integer, Integer> carriers(Splitting splitting) {
        Map<Integer, Integer> carriers = new HashMap<>();
        for (int index = 0; index < splitting.mass().size(); index++) {
            Block block = splitting.structure().blocks().get(index);
            if (!block.condition()
                    && splitting.explicit().get(index).isZero()
                    && splitting.mass().get(index).head() instanceof Jet rate
                    && splitting.linear().get(index).times(-1).head() instanceof Jet carrier
                    && rate.orders().total() + carrier.orders().total() == 0
                    && rate.variable() != carrier.variable()
                    && splitting.isDifferential(carrier.variable())) {
                carriers.put(rate.variable(), carrier.variable());
            }
        }
        return carriers;
    }
}
