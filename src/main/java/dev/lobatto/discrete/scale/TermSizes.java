package dev.lobatto.discrete.scale;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Ranges;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.OffAxis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The magnitudes of the terms of the equations, or of their Jacobian, with no cancellation between them. A derivative of an
 * unknown counts as its size times the lowest wavenumber for each order, so polynomial terms need no grid. Any other factor
 * counts as its largest {@link Magnitude} on the grid.
 */
final class TermSizes {
    /**
     * One term: a weight, times powers of the sizes of some variables, times a factor that is sampled.
     *
     * @param column the variable whose coefficient this is in the Jacobian, or -1
     * @param rate whether it is the coefficient of that variable's time derivative
     * @param sampled the index of the sampled factor, or -1
     */
    record Monomial(
            int block, int column, boolean rate, double weight, int[] variables, double[] powers, int sampled) {}

    /** The factors that vary along one set of axes. */
    private record Sampling(GridProgram program, int[] indices) {}

    final Monomial[] monomials;

    private final Discretization on;
    private final List<Monomial> found = new ArrayList<>();
    private final Map<Expr, Integer> factors = new LinkedHashMap<>();
    private final Sampling[] samplings;
    private final double[] largest;

    TermSizes(Discretization on, boolean jacobian) {
        this.on = on;
        List<Expr> rows = on.structure().map(Calculus::expand);
        for (int block = 0; block < rows.size(); block++) {
            if (jacobian) {
                for (Term term : slopes(rows.get(block))) {
                    Jet jet = term.jet();
                    double weight = wavenumbers(jet);
                    for (int axis = 0; axis < on.domain().dimension(); axis++) {
                        weight *= Domain.holds(term.integrated(), axis) ? Math.PI / wavenumber(axis) : 1;
                    }
                    add(block, jet.variable(), jet.timeOrder() > 0, weight, term.coefficient());
                }
            } else {
                add(block, -1, false, 1, rows.get(block));
            }
        }
        monomials = found.toArray(Monomial[]::new);
        largest = new double[factors.size() * on.lanes()];
        Map<Integer, List<Expr>> byAxes = new HashMap<>();
        for (Expr factor : factors.keySet()) {
            byAxes.computeIfAbsent(factor.axes(), _ -> new ArrayList<>()).add(factor);
        }
        samplings = byAxes.values().stream().map(this::sampling).toArray(Sampling[]::new);
    }

    /** A row that has no derivative, such as one with a maximum, is known by its linear terms alone. */
    private static List<Term> slopes(Expr row) {
        LinearSplit split;
        try {
            split = LinearSplit.of(Calculus.linearize(row), Expr.PERTURBATION);
        } catch (InvalidInputException _) {
            return LinearSplit.of(row, Expr.STATE).terms();
        }
        List<Term> terms = new ArrayList<>(split.terms());
        for (Expr node : Rewriter.nodes(split.rest(), Expr.PERTURBATION)) {
            if (node.head() instanceof Jet) {
                Expr onConstant = Rewriter.replaceJets(
                        split.rest(), (jet, other) -> jet.perturbation() ? Expr.of(other.equals(node) ? 1 : 0) : other);
                terms.add(new Term(onConstant, node, 0));
            }
        }
        return terms;
    }

    private void add(int block, int column, boolean rate, double common, Expr sum) {
        for (Expr term : Calculus.withoutRates(sum).terms()) {
            Expr bare = term.isMultiple() ? term.arguments().getFirst() : term;
            double weight = common * (term.isMultiple() ? term.weight(0) : 1);
            List<Expr> rest = new ArrayList<>();
            List<Integer> variables = new ArrayList<>();
            List<Double> powers = new ArrayList<>();
            for (Expr factor : bare.isProduct() ? bare.operands() : List.of(bare)) {
                double power = factor.isProduct() ? factor.weight(0) : 1;
                Expr base = factor.isProduct() ? factor.arguments().getFirst() : factor;
                if (base.head() instanceof Jet jet && power > 0) {
                    weight *= Math.pow(wavenumbers(jet), power);
                    variables.add(jet.variable());
                    powers.add(power);
                } else {
                    rest.add(factor);
                }
            }
            Expr other = Expr.product(rest);
            found.add(new Monomial(
                    block,
                    column,
                    rate,
                    Math.abs(other.isNumber() ? weight * other.constant() : weight),
                    variables.stream().mapToInt(Integer::intValue).toArray(),
                    powers.stream().mapToDouble(Double::doubleValue).toArray(),
                    other.isNumber() ? -1 : factors.computeIfAbsent(other, _ -> factors.size())));
        }
    }

    private double wavenumbers(Jet jet) {
        double product = 1;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            product *= Math.pow(wavenumber(axis), jet.orders().along(axis));
        }
        return product;
    }

    private double wavenumber(int axis) {
        AxisTraits traits = on.domain().axis(axis).traits();
        Basis basis = traits.basis();
        return traits.isUnbounded()
                ? 1 / basis.scale()
                : (traits.isPeriodic() ? 2 : 1) * Math.PI / (basis.to() - basis.from());
    }

    private Sampling sampling(List<Expr> alike) {
        int set = alike.getFirst().axes() & on.domain().all();
        Magnitude magnitude = new Magnitude();
        List<Expr> outputs = alike.stream()
                .map(factor -> withoutDummies(magnitude.apply(factor).times(window(set))))
                .toList();
        List<Grid> grids = OffAxis.grids(on, on.domain().grids(Axis::grid), alike);
        return new Sampling(
                new GridProgram(on, grids, set, outputs, GridProgram.FROZEN),
                alike.stream().mapToInt(factors::get).toArray());
    }

    private static Expr withoutDummies(Expr e) {
        return Dummies.areIn(e) ? Expr.ZERO : e;
    }

    /** A coefficient may grow without bound at far nodes, where the fields that it multiplies are gone. */
    private Expr window(int set) {
        Expr exponent = Expr.ZERO;
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            if (Domain.holds(set, axis) && on.domain().axis(axis).traits().isUnbounded()) {
                double middle = Ranges.inside(on.domain().axis(axis).basis());
                Expr distance =
                        Expr.of(Function.ABS, Expr.of(new Head.Coordinate(axis)).minus(Expr.of(middle)));
                exponent = exponent.minus(distance.times(wavenumber(axis)));
            }
        }
        return Expr.of(Function.EXP, exponent);
    }

    /** Samples the factors of all lanes at a state, and at the current parameters and time. Poles are passed over. */
    void sample(double[] state) {
        double[] before = on.arguments().state;
        on.arguments().state = state;
        int lanes = on.lanes();
        for (Sampling sampling : samplings) {
            sampling.program.freeze();
            for (int output = 0; output < sampling.indices.length; output++) {
                double[] values = sampling.program.output(output);
                for (int lane = 0; lane < lanes; lane++) {
                    double most = 0;
                    for (int at = lane; at < sampling.program.count(); at += lanes) {
                        double value = values[GridProgram.START + at];
                        most = value > most && value < Double.POSITIVE_INFINITY ? value : most;
                    }
                    largest[sampling.indices[output] * lanes + lane] = most;
                }
            }
        }
        on.arguments().state = before;
    }

    /** Returns the magnitude of a term in a lane, from the sizes of the variables, which lie as [variable][lane]. */
    double of(Monomial term, double[] sizes, int lane) {
        int lanes = on.lanes();
        double value = term.weight * (term.sampled < 0 ? 1 : largest[term.sampled * lanes + lane]);
        for (int i = 0; i < term.variables.length; i++) {
            double size = sizes[term.variables[i] * lanes + lane];
            value *= term.powers[i] == 1 ? size : Math.pow(size, term.powers[i]);
        }
        return Double.isFinite(value) ? value : 0;
    }
}
