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
import dev.lobatto.model.OwnFunctions;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Roles;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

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
    private final Map<Integer, Diagnostic> diagnostics = new LinkedHashMap<>();
    private final Set<Integer> idle = new TreeSet<>();
    private boolean stiffOutsideMatrices;
    private @Nullable Feedback feedback;

    /** A field that is left out of the steps, where its equation is L v = 0. Its true equation is L v + source = 0. */
    record Diagnostic(int variable, Expr source) {}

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
        splitAll(withoutSources(rests), stiffImplicit);
        if (!diagnostics.isEmpty() && !(hasLinearRates() && fitsMatrices())) {
            diagnostics.clear();
            splitAll(rests, stiffImplicit);
        }
        refuseNonlinearConstraintsOnPositions();
        diagnostics.values().forEach(diagnostic -> idle.add(diagnostic.variable));
        idle.addAll(idleMultipliers());
    }

    private void splitAll(List<Expr> rests, boolean stiffImplicit) {
        List.of(linear, nonlinear, explicit, constraintForcing).forEach(List::clear);
        for (int block = 0; block < rests.size(); block++) {
            split(block, rests.get(block), stiffImplicit);
        }
    }

    /** Leaves out the source of each diagnostic that the matrices of the rates give from it. */
    private List<Expr> withoutSources(List<Expr> rests) {
        List<Expr> stepped = new ArrayList<>(rests);
        roles.diagnostics().forEach((index, variable) -> {
            ModalTerms.Sorted own = ModalTerms.sort(
                    rests.get(index), Expr.STATE, term -> term.jet().variable() == variable && fits(index, term));
            List<Expr> others = new ArrayList<>(stepped);
            others.set(index, own.rest());
            if (method.takesConditionsOnRates(structure)
                    && others.stream().flatMap(row -> jets(row).stream()).noneMatch(jet -> jet.variable() == variable)
                    && structure.gauges().stream()
                            .allMatch(gauge -> (gauge.equation() == index) == (gauge.variable() == variable))) {
                stepped.set(index, sum(own.chosen()));
                diagnostics.put(index, new Diagnostic(variable, own.rest()));
            }
        });
        return stepped;
    }

    /**
     * On uncoupled modes a stage needs only the projection that a multiplier makes. Its value is kept if its place holds the
     * defect of a constraint whose mean may not balance, or if constraints hide further ones, so that no rates give it.
     */
    private List<Integer> idleMultipliers() {
        List<Integer> multipliers = IntStream.range(0, structure.variables().size())
                .filter(this::isMultiplier)
                .boxed()
                .toList();
        if (multipliers.isEmpty()
                || !method.isDiagonal()
                || !isModal()
                || multipliers.stream()
                        .anyMatch(each -> roles.constraintOf(each).isEmpty())
                || RateForm.of(this).hasHidden()) {
            return List.of();
        }
        return multipliers.stream()
                .filter(each -> structure.gauges().stream()
                        .allMatch(gauge -> gauge.variable() != each || balancesItself(gauge.equation())))
                .toList();
    }

    private boolean balancesItself(int block) {
        return isConstraint(block)
                && constraintForcing.get(block).isZero()
                && jets(linear.get(block)).stream().allMatch(jet -> jet.orders().total() > 0);
    }

    private boolean fits(int index, Term term) {
        return !term.coefficient().has(Expr.TIME)
                && ModalTerms.isModal(method, structure, structure.blocks().get(index), term, Pencil.Matrices.BANDED);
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
                term -> fits(index, term)
                        && !spoilsSeparation(index, term)
                        && !ModalTerms.isPeriodicMean(structure, block, term));
        int least = Math.max(STIFF_ORDER + order(mass.get(index)), order(sum(modal.chosen())));
        boolean diffuses = order(modal.rest()) >= least;
        List<Expr> implicitTerms = new ArrayList<>();
        List<Expr> explicitTerms = new ArrayList<>();
        for (Expr term : modal.rest().terms()) {
            boolean marked = OwnFunctions.called(term, Expr.UNKNOWN).isPresent()
                    || Rewriter.nodes(term, Expr.DEFERRED).stream()
                            .anyMatch(node -> node.head() instanceof Head.Explicit);
            boolean high = order(term) >= least && !isOneWay(index, term, least);
            boolean stiff = !marked && !isConstraint(index) && (high || hasStiffPole(term, least, diffuses));
            stiffOutsideMatrices |= stiff;
            boolean needed = isConstraint(index) || jets(term).stream().anyMatch(jet -> isMultiplier(jet.variable()));
            boolean implicit = term.has(Expr.STATE) && (needed || (stiff && stiffImplicit));
            if (implicit) {
                OwnFunctions.requireExplicit(
                        term,
                        block.row().place(),
                        "so it cannot take an unknown in a condition or an equation without a time derivative, nor take a pressure; name it under [define] and use it where there is one");
            }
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

    /** Returns whether the high derivatives in a term are all of fields that this equation drives too weakly in return. */
    private boolean isOneWay(int index, Expr term, int least) {
        if (!method.isDiagonal() || isConstraint(index)) {
            return false;
        }
        Feedback loops = feedback == null ? new Feedback(structure, mass, STIFF_ORDER) : feedback;
        feedback = loops;
        return jets(term).stream().allMatch(jet -> order(jet) < least || loops.isWeak(index, jet));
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

    /** Returns whether a step has constraints to keep. */
    boolean hasConstraints() {
        return IntStream.range(0, mass.size())
                .anyMatch(
                        block -> mass.get(block).isZero() && !(method.isDiagonal() && diagnostics.containsKey(block)));
    }

    /** Returns by block the fields that are left out of the steps; each is used only by earlier ones. */
    Map<Integer, Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** Returns the variables whose values no step needs: those fields, and multipliers that act as projections. */
    Set<Integer> idle() {
        return idle;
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

        return !needsNewton() && fitsMatrices();
    }

    private boolean fitsMatrices() {
        return !structure.hasScalars()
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
