package dev.lobatto.steady;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Polynomials;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownSeries;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.job.Keyword;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import dev.lobatto.solve.interval.IntervalMethod;
import dev.lobatto.solve.interval.IntervalSolution;
import dev.lobatto.solve.interval.IntervalSystem;
import dev.lobatto.solve.interval.IntervalSystem.Condition;
import dev.lobatto.solve.interval.IntervalSystem.Equation;
import dev.lobatto.solve.interval.IntervalSystem.PointValue;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Newton steps by one of the classical methods on an interval. */
final class IntervalSteps extends NamedMethod {
    private record LinearRow(boolean condition, List<Term> terms, Expr rightSide) {}

    private final IntervalMethod method;
    private final Basis basis;
    private final Polynomials family;
    private final List<LinearRow> rows = new ArrayList<>();

    /** The value at 1 of each of the family's polynomials; those of the axis are scaled to be 1 there. */
    private final double[] endValues;

    /** The power of two in which each unknown is handed to the method, so that all are of one size. */
    private final double[] units;

    IntervalSteps(Discretization on, IntervalMethod method) {
        super(on);
        this.method = method;
        basis = on.domain().axis(0).basis();
        family = AxisTraits.of(basis).polynomials();
        units = new double[on.structure().variables().size()];
        endValues = family.values(on.domain().axis(0).modes(), 1);
        for (Block block : on.structure().blocks()) {
            List<Term> terms = jacobianTerms(block)
                    .orElseThrow(() -> new InvalidInputException(
                            block.row().place(),
                            "this solver.method is for differential equations, but here an unknown stands under an integral"
                                    + " or at a fixed point; use \"auto\""));
            rows.add(new LinearRow(block.condition(), terms, rightSide(block.expr())));
        }
    }

    @Override
    double step(double[] state) {
        List<Variable> variables = on.structure().variables();
        double[][] series = new double[variables.size()][];
        Arrays.setAll(series, index -> toChebyshev(on.layout().extract(index, 0, state)));
        scales.at(state);
        for (int index = 0; index < units.length; index++) {
            double size = Math.max(scales.size(index, 0), UnknownScales.SMALL_SHARE * scales.inherited(index, 0));
            units[index] = size > 0 ? Math.scalb(1.0, Math.getExponent(size)) : 1;
        }
        IntervalSystem system = system(new PointFunctions(
                basis,
                on.arguments().parameters,
                series,
                known -> toChebyshev(KnownSeries.of(on, known).coefficients().clone())));
        IntervalSolution solution = method.solve(system, family, endValues.length);
        for (int index = 0; index < series.length; index++) {
            double[] own = Polynomials.chebyshev().convert(solution.series()[index], family);
            int variable = index;
            boolean gauged = on.structure().gauges().stream().anyMatch(gauge -> gauge.variable() == variable);
            for (int k = gauged ? 1 : 0; k < on.layout().length(index); k++) {
                state[on.layout().offset(index) + k] = units[index] * own[k] * endValues[k];
            }
        }
        return solution.algebraicError();
    }

    @Override
    String describe() {
        Solver solver = on.structure().model().problem().solver();
        String detail = switch (method) {
            case IntervalMethod.Iterative iterative ->
                Keyword.of(iterative.krylov()) + " with a " + Keyword.of(iterative.preconditioner())
                        + " preconditioner, on "
                        + (iterative.weak() ? "the weak form at Legendre" : "the strong form at Chebyshev") + " nodes";
            case IntervalMethod.QuasiInverse _ -> "banded, on Chebyshev polynomials";
            case IntervalMethod.WeakCollocation _ -> "dense, in weak form at Legendre nodes";
            case IntervalMethod.Galerkin galerkin ->
                "banded, or dense for rough coefficients, "
                        + (galerkin.chebyshevLegendre()
                                ? "with Legendre's weight and data at Chebyshev nodes"
                                : "for " + family + " polynomials");
            default -> "dense, for " + family + " polynomials";
        };
        return Keyword.of(solver.method()) + ": " + detail;
    }

    private double[] toChebyshev(double[] coefficients) {
        Arrays.setAll(coefficients, k -> coefficients[k] / endValues[k]);
        return family.convert(coefficients, Polynomials.chebyshev());
    }

    private IntervalSystem system(PointFunctions functions) {
        List<Equation> equations = new ArrayList<>();
        List<Condition> conditions = new ArrayList<>();
        for (LinearRow row : rows) {
            if (row.condition()) {
                conditions.add(condition(row, functions));
            } else {
                List<IntervalSystem.Term> terms =
                        row.terms().stream().map(term -> term(term, functions)).toList();
                equations.add(new Equation(terms, functions.of(row.rightSide())));
            }
        }
        for (Variable variable : on.structure().variables()) {
            if (variable.domain() == 0) {
                equations.add(new Equation(List.of(new IntervalSystem.Term(variable.index(), 1, x -> 1)), x -> 0));
            }
        }
        on.structure().gauges().forEach(gauge -> pin(gauge, conditions));
        return new IntervalSystem(basis.from(), basis.to(), equations, conditions);
    }

    private IntervalSystem.Term term(Term term, PointFunctions functions) {
        return new IntervalSystem.Term(
                term.jet().variable(),
                term.jet().orders().total(),
                functions.of(term.coefficient().times(units[term.jet().variable()])));
    }

    private Condition condition(LinearRow row, PointFunctions functions) {
        List<PointValue> points = new ArrayList<>();
        List<IntervalSystem.Term> integrals = new ArrayList<>();
        for (Term term : row.terms()) {
            if (term.jet().freeAxes() != 0) {
                integrals.add(term(term, functions));
            } else {
                double x = term.jet().isPinned(0) ? functions.number(term.position(0)) : basis.from();
                double weight = functions.number(new Term(term.coefficient(), Expr.ONE, term.integrated()).toExpr());
                points.add(new PointValue(
                        term.jet().variable(),
                        term.jet().orders().total(),
                        x,
                        weight * units[term.jet().variable()]));
            }
        }
        return new Condition(points, integrals, functions.number(row.rightSide()));
    }

    /**
     * Makes a free constant visible, by adding the value itself to the condition on its highest derivative. The forcing
     * is known to balance, so that value comes out as zero and the condition holds as it was given.
     */
    private void pin(Gauge gauge, List<Condition> conditions) {
        int chosen = -1;
        PointValue highest = new PointValue(gauge.variable(), 0, 0, 0);
        for (int index = 0; index < conditions.size(); index++) {
            for (PointValue point : conditions.get(index).points()) {
                if (point.unknown() == gauge.variable() && point.order() > highest.order()) {
                    chosen = index;
                    highest = point;
                }
            }
        }
        if (chosen < 0) {
            throw new InvalidInputException(
                    "solver.method",
                    "this method cannot fix the free constant in "
                            + on.structure().variables().get(gauge.variable()).name() + "; use \"auto\"");
        }
        double outward = 2 * highest.x() > basis.from() + basis.to() ? 1 : -1;
        double weight = highest.weight() * Math.pow(outward / (basis.to() - basis.from()), highest.order());
        Condition condition = conditions.get(chosen);
        List<PointValue> points = new ArrayList<>(condition.points());
        points.add(new PointValue(gauge.variable(), 0, highest.x(), weight));
        conditions.set(chosen, new Condition(points, condition.integrals(), condition.value()));
    }
}
