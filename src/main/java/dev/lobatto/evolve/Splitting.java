package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.LinearMethod;
import dev.lobatto.discrete.pencil.ModalTerms;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Roles;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The equations as M dx/dt + L x + S(x, t) = F(x, t) + G(t), block by block. M, L and S are implicit and F is explicit; G is
 * the forcing of the constraints, which are the rows without a rate and hold exactly at every stage.
 *
 * <p>A linear term that fits the modal matrices goes into L. Any other term is explicit unless it must not be: it stands in
 * a constraint, holds a multiplier such as a pressure, or is as stiff as a diffusion and no stiffer linear term governs
 * it. Then it goes into L if it is linear and steady, and otherwise into S, which takes Newton's method in every stage.
 */
final class Splitting {
    /** A term that is this many orders above the rate would limit an explicit step as a diffusion does. */
    private static final int STIFF_ORDER = 2;

    private final Structure structure;
    private final Roles roles;
    private final LinearMethod method;
    private final List<Expr> mass = new ArrayList<>();
    private final List<Expr> linear = new ArrayList<>();
    private final List<Expr> nonlinear = new ArrayList<>();
    private final List<Expr> explicit = new ArrayList<>();
    private final List<Expr> constraintForcing = new ArrayList<>();
    private boolean stiffOutsideMatrices;

    /** Splits; with {@code stiffImplicit} false, stiffness alone makes no term implicit. */
    Splitting(Structure structure, boolean stiffImplicit) {
        this.structure = structure;
        this.roles = structure.roles();
        this.method = LinearMethods.choose(structure);
        List<Expr> rests = new ArrayList<>();
        for (Block block : structure.blocks()) {
            LinearSplit rates = FirstOrder.rates(block.row());
            mass.add(sum(rates.terms()));
            rests.add(rates.rest());
        }
        for (int block = 0; block < rests.size(); block++) {
            split(block, rests.get(block), stiffImplicit);
        }
        refuseNonlinearConstraintsOnPositions();
    }

    /** Their multiplier would be a second difference of rounding errors (an index of 3), and no check would show it. */
    private void refuseNonlinearConstraintsOnPositions() {
        Set<Integer> positions = RateForm.carriers(this).keySet();
        for (int index = 0; index < nonlinear.size(); index++) {
            Block block = structure.blocks().get(index);
            boolean needsMultiplier = !block.condition()
                    || structure.variables().get(block.owner()).kind() != Variable.Kind.FIELD;
            if (isConstraint(index)
                    && needsMultiplier
                    && !nonlinear.get(index).isZero()
                    && jets(block.expr()).stream().allMatch(jet -> positions.contains(jet.variable()))) {
                throw new InvalidInputException(
                        block.row().place(),
                        "a nonlinear constraint on unknowns of second order in time is not supported; name their velocities as"
                                + " unknowns, and state the constraint's time derivative in those");
            }
        }
    }

    static Expr sum(List<Term> terms) {
        return Expr.sum(terms.stream().map(Term::toExpr).toList());
    }

    private static Set<Jet> jets(Expr e) {
        return Rewriter.jets(Calculus.expand(e));
    }

    private int order(Expr e) {
        return jets(e).stream().mapToInt(this::order).reduce(0, Math::max);
    }

    private int order(Jet jet) {
        return jet.orders().total() + roles.hiddenOrder(jet.variable());
    }

    private void split(int index, Expr rest, boolean stiffImplicit) {
        Block block = structure.blocks().get(index);
        ModalTerms.Sorted modal = ModalTerms.sort(
                rest,
                Expr.STATE,
                term -> !term.coefficient().has(Expr.TIME)
                        && !spoilsSeparation(index, term)
                        && ModalTerms.isModal(method, structure, block, term, Pencil.Matrices.BANDED));
        int least = Math.max(STIFF_ORDER + order(mass.get(index)), order(sum(modal.chosen())));
        boolean diffuses = order(modal.rest()) >= least;
        List<Expr> implicitTerms = new ArrayList<>();
        List<Expr> explicitTerms = new ArrayList<>();
        for (Expr term : modal.rest().terms()) {
            boolean marked =
                    Rewriter.nodes(term, Expr.DEFERRED).stream().anyMatch(node -> node.head() instanceof Head.Explicit);
            boolean high = order(term) >= least && !isOneWay(index, term, least);
            boolean stiff = !marked && !isConstraint(index) && (high || hasStiffPole(term, least, diffuses));
            stiffOutsideMatrices |= stiff;
            boolean needed = isConstraint(index) || jets(term).stream().anyMatch(jet -> isMultiplier(jet.variable()));
            boolean implicit = term.has(Expr.STATE) && (needed || (stiff && stiffImplicit));
            (implicit ? implicitTerms : explicitTerms).add(implicit && marked ? Calculus.expand(term) : term);
        }
        ModalTerms.Sorted steady = ModalTerms.sort(
                Expr.sum(implicitTerms), Expr.STATE, term -> !term.coefficient().has(Expr.TIME));
        List<Expr> nonlinearTerms = new ArrayList<>();
        steady.rest().terms().forEach(term -> (term.has(Expr.STATE) ? nonlinearTerms : explicitTerms).add(term));
        linear.add(Calculus.inRole(sum(modal.chosen()).plus(sum(steady.chosen())), true));
        nonlinear.add(Expr.sum(nonlinearTerms));
        Expr forcing = Expr.sum(explicitTerms).times(-1);
        explicit.add(isConstraint(index) ? Expr.ZERO : forcing);
        constraintForcing.add(isConstraint(index) ? forcing : Expr.ZERO);
    }

    /**
     * At a pole dr(u)/r is as stiff as drr(u). In a nonlinear term the other factors mostly cancel the
     * pole, so it counts only beside a diffusion that does not fit the matrices either.
     */
    private boolean hasStiffPole(Expr term, int least, boolean besideDiffusion) {
        return term.has(Expr.STATE)
                && structure.pole(term) >= least
                && (besideDiffusion || !LinearSplit.of(term, Expr.STATE).rest().has(Expr.STATE));
    }

    /**
     * Returns whether the high derivatives in a term are all of fields that this equation does not drive in return: their
     * own equations are of that order, and differentiate no other field. Such a term cannot feed an instability.
     */
    private boolean isOneWay(int index, Expr term, int least) {
        for (Jet jet : jets(term)) {
            int order = order(jet);
            String name = nameOf(jet);
            int[] own = IntStream.range(0, mass.size())
                    .filter(block -> !structure.blocks().get(block).condition()
                            && jets(mass.get(block)).stream()
                                    .anyMatch(rate -> nameOf(rate).equals(name)))
                    .toArray();
            boolean apart = own.length > 0
                    && method.isDiagonal()
                    && Arrays.stream(own).allMatch(block -> block != index && standsAlone(block, name, order));
            if (order >= least && !apart) {
                return false;
            }
        }
        return true;
    }

    private boolean standsAlone(int block, String name, int order) {
        Set<Jet> jets = jets(structure.blocks().get(block).expr());
        return jets.stream().anyMatch(jet -> jet.orders().total() >= order)
                && jets.stream()
                        .allMatch(jet -> nameOf(jet).equals(name)
                                || (isDifferential(jet.variable())
                                        && jet.orders().total() + jet.timeOrder() == 0));
    }

    private String nameOf(Jet jet) {
        return structure.variables().get(jet.variable()).name();
    }

    /** A term of low order that would turn a fast solve into an iteration is cheaper explicit. */
    private boolean spoilsSeparation(int index, Term term) {
        Block block = structure.blocks().get(index);
        Jet jet = term.jet();
        if (isConstraint(index)
                || block.condition()
                || isMultiplier(jet.variable())
                || jet.orders().total() >= STIFF_ORDER) {
            return false;
        }
        return method.isSlowedBy(structure, block, term);
    }

    Structure structure() {
        return structure;
    }

    boolean isConstraint(int block) {
        return roles.isConstraint(block);
    }

    boolean hasConstraints() {
        return mass.stream().anyMatch(Expr::isZero);
    }

    boolean isDifferential(int variable) {
        return roles.isDifferential(variable);
    }

    boolean isMultiplier(int variable) {
        return roles.isMultiplier(variable);
    }

    /** Returns whether a stiff term does not fit the modal matrices. */
    boolean hasStiffOutsideMatrices() {
        return stiffOutsideMatrices;
    }

    /** An equation diffuses if it holds an even derivative of its own unknown, or of one that has no rate. */
    boolean diffuses() {
        List<Block> blocks = structure.blocks();
        for (int index = 0; index < blocks.size(); index++) {
            Set<Jet> rates = Rewriter.jets(mass.get(index));
            for (Jet jet : jets(blocks.get(index).expr())) {
                int order = jet.orders().total();
                boolean own = rates.stream().anyMatch(rate -> rate.variable() == jet.variable());
                if (!rates.isEmpty()
                        && jet.timeOrder() == 0
                        && order > 0
                        && order % 2 == 0
                        && (own || !isDifferential(jet.variable()))) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Returns whether S is not zero. */
    boolean needsNewton() {
        return !nonlinear.stream().allMatch(Expr::isZero);
    }

    /**
     * Returns whether S lets the rates be solved for linearly: it holds no multiplier, and in a constraint it is only the
     * source of a field without a rate, as a density is of its potential.
     */
    boolean hasLinearRates() {
        for (int block = 0; block < nonlinear.size(); block++) {
            Expr terms = nonlinear.get(block);
            boolean source = jets(terms).stream().allMatch(jet -> isDifferential(jet.variable()))
                    && jets(linear.get(block)).stream().anyMatch(jet -> !isDifferential(jet.variable()));
            if (!terms.isZero()
                    && ((isConstraint(block) && !source)
                            || jets(terms).stream().anyMatch(jet -> isMultiplier(jet.variable())))) {
                return false;
            }
        }
        return true;
    }

    /** Returns S, in the state. */
    List<Expr> nonlinear() {
        return nonlinear;
    }

    /** Returns whether M and L are small or banded matrices, so that each lane can have its own. */
    boolean isModal() {

        return !needsNewton()
                && !structure.hasScalars()
                && LinearMethods.sort(structure, mass, Pencil.Matrices.BANDED).isComplete()
                && LinearMethods.sort(structure, linear, Pencil.Matrices.BANDED).isComplete();
    }

    /** Returns M, in the perturbation. */
    List<Expr> mass() {
        return mass;
    }

    /** Returns L, in the perturbation. */
    List<Expr> linear() {
        return linear;
    }

    /** Returns L x + S - G, in the state. */
    List<Expr> implicitResidual() {
        List<Expr> rows = new ArrayList<>();
        for (int block = 0; block < linear.size(); block++) {
            rows.add(Calculus.inRole(linear.get(block), false)
                    .plus(nonlinear.get(block))
                    .minus(constraintForcing.get(block)));
        }
        return rows;
    }

    /** Returns F, in the state. */
    List<Expr> explicit() {
        return explicit;
    }

    /** Returns G. */
    List<Expr> constraintForcing() {
        return constraintForcing;
    }
}
