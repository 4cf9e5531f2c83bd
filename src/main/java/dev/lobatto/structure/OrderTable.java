package dev.lobatto.structure;

import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Row;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Pairing;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;

/**
 * The highest derivative of each field in each equation. Pairing equations with fields so that these orders have the
 * greatest sum gives the order of the system, which is the number of conditions that it takes (Jacobi's bound).
 */
final class OrderTable {
    /** The affinity of an equation for a field that it must not be paired with. */
    static final long FORBIDDEN = -(1L << 50);

    private static final long PER_ORDER = 1L << 32;
    private static final long PER_RATE = 1L << 18;

    private final Model model;
    private final List<Variable> fields;
    private final List<Set<Jet>> written = new ArrayList<>();
    private final List<Set<Jet>> jets = new ArrayList<>();

    OrderTable(Model model) {
        this.model = model;
        this.fields = model.variables().stream()
                .filter(variable -> variable.kind() == Variable.Kind.FIELD)
                .toList();
        for (Row equation : model.equations()) {
            written.add(equation.jets());
            jets.add(TangentialAdvection.effectiveJets(model, equation, written.getLast()));
        }
        if (fields.size() != jets.size()) {
            throw new InvalidInputException(
                    "equations",
                    "a complex equation has only a real or only an imaginary part, so it fixes half an unknown");
        }
    }

    /** How well an equation suits a field. */
    interface Affinity {
        long of(int equation, int field);
    }

    /** Returns the unknowns that equations determine. */
    List<Variable> fields() {
        return fields;
    }

    /** Returns whether a slope asks for no condition, since its flow stops at the walls. */
    boolean hasTangentialAdvection() {
        return !written.equals(jets);
    }

    boolean hasRate(int equation) {
        return model.equations().get(equation).hasRate();
    }

    boolean holds(int equation, int variable) {
        return jets.get(equation).stream().anyMatch(jet -> jet.variable() == variable);
    }

    boolean holdsRate(int equation, int variable) {
        return highest(equation, jet -> jet.variable() == variable ? jet.timeOrder() : 0) > 0;
    }

    /** Returns whether the equations hold a variable only under derivatives in space, so that its constant is free. */
    boolean isOnlyDifferentiated(int variable) {
        return written.stream()
                        .flatMap(Set::stream)
                        .noneMatch(jet ->
                                jet.variable() == variable && jet.orders().total() == 0)
                && model.joins().stream().noneMatch(join -> feelsConstant(join.expr(), variable));
    }

    private static boolean feelsConstant(Expr join, int variable) {
        return !join.equals(Rewriter.replaceJets(
                join,
                (jet, node) -> jet.variable() == variable && jet.orders().total() == 0 ? node.plus(Expr.ONE) : node));
    }

    Set<Jet> jets(int equation) {
        return jets.get(equation);
    }

    /** Returns the field of each equation, in a pairing with the greatest order along a set of axes. */
    int[] pair(int axes) {
        // Among equals, an equation goes with the field whose rate it gives.
        return pair(
                (equation, field) -> weight(
                        equation,
                        field,
                        jet -> PER_ORDER * orderAlong(jet, axes)
                                + PER_RATE * jet.timeOrder()
                                + jet.orders().total()),
                OrderTable::undetermined);
    }

    /** Returns the field of each equation in the heaviest pairing, or refuses a field that is left with a forbidden one. */
    int[] pair(Affinity affinity, Function<Variable, InvalidInputException> refusal) {
        long[][] weights = new long[fields.size()][fields.size()];
        for (int equation = 0; equation < weights.length; equation++) {
            for (int j = 0; j < weights.length; j++) {
                weights[equation][j] = affinity.of(equation, fields.get(j).index());
            }
        }
        int[] paired = new Pairing(weights.length).heaviest(weights);
        for (int equation = 0; equation < paired.length; equation++) {
            Variable field = fields.get(paired[equation]);
            if (weights[equation][paired[equation]] == FORBIDDEN) {
                throw refusal.apply(field);
            }
            paired[equation] = field.index();
        }
        return paired;
    }

    /** Returns the greatest weight of a derivative of a field in an equation, or FORBIDDEN if it holds none. */
    long weight(int equation, int field, ToLongFunction<Jet> ofDerivative) {
        long weight = FORBIDDEN;
        for (Jet jet : jets.get(equation)) {
            weight = jet.variable() == field ? Math.max(weight, ofDerivative.applyAsLong(jet)) : weight;
        }
        return weight;
    }

    static InvalidInputException undetermined(Variable field) {
        return new InvalidInputException(
                "equations",
                "no equation is left to determine '" + field.name() + "'; each unknown needs one that holds it");
    }

    private static int orderAlong(Jet jet, int axes) {
        int order = 0;
        for (int rest = axes & jet.freeAxes(); rest != 0; rest &= rest - 1) {
            order = Math.max(order, jet.orders().along(Integer.numberOfTrailingZeros(rest)));
        }
        return order;
    }

    /** Returns the highest order of a variable in an equation, along any of a set of axes. */
    int order(int equation, int variable, int axes) {
        return highest(equation, jet -> jet.variable() == variable ? orderAlong(jet, axes) : 0);
    }

    /** Returns the highest order in an equation, along any of a set of axes. */
    int order(int equation, int axes) {
        return written.get(equation).stream()
                .mapToInt(jet -> orderAlong(jet, axes))
                .max()
                .orElse(0);
    }

    /** Returns the order of each equation in the field that it is paired with. */
    int[] ofPairs(int[] paired, int axes) {
        return IntStream.range(0, paired.length)
                .map(equation -> order(equation, paired[equation], axes))
                .toArray();
    }

    /** Returns the number of conditions that the system takes along an axis. */
    int systemOrder(int axis) {
        return Arrays.stream(ofPairs(pair(1 << axis), 1 << axis)).sum();
    }

    /** Returns the coefficient of the highest derivative of a variable along an axis in an equation. */
    Expr leadingCoefficient(int equation, int variable, int axis) {
        int order = order(equation, variable, 1 << axis);
        Expr linear = Calculus.linearize(
                Calculus.expand(model.equations().get(equation).expr()));
        return Rewriter.replaceJets(linear, (jet, node) -> {
            boolean leading = jet.variable() == variable && orderAlong(jet, 1 << axis) == order;
            return jet.perturbation() ? Expr.of(leading ? 1 : 0) : node;
        });
    }

    /** Returns the highest of an order over the derivatives in an equation. */
    int highest(int equation, ToIntFunction<Jet> order) {
        return jets.get(equation).stream().mapToInt(order).max().orElse(0);
    }
}
