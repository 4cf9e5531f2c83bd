package dev.lobatto.discrete;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Route;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solver;
import dev.lobatto.structure.Structure;
import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** A linear problem for one field with its pencil, whose first operator is the identity and whose second is the problem's. */
public record Posed(Discretization on, Pencil pencil) implements AutoCloseable {
    public static Posed of(Problem.Builder builder) {
        Problem problem = builder.build();
        Structure structure = Structure.of(Model.of(problem), true);
        List<Basis> bases = List.copyOf(problem.axes().values());
        Route route = Route.choose(Solver.auto(), bases.size(), 1, 1);
        return LinearMethods.discretize(structure, bases, route, on -> {
            Expr field = Expr.of(Jet.of(0, on.domain().all()).withPerturbation(true));
            List<Expr> identity = structure.blocks().stream()
                    .map(block -> block.condition() ? Expr.ZERO : field)
                    .toList();
            Pencil pencil =
                    LinearMethods.pencil(on, identity, structure.map(Calculus::linearize), Pencil.Matrices.BANDED);
            pencil.assemble();
            return new Posed(on, pencil);
        });
    }

    /** Returns the interpolant of a function of the first axis and the last. */
    public double[] coefficients(DoubleBinaryOperator function) {
        Domain domain = on.domain();
        List<Grid> grids = domain.grids(Axis::grid);
        double[] first = grids.getFirst().nodes();
        double[] last = grids.getLast().nodes();
        double[] values = new double[Domain.points(grids, domain.all())];
        for (int i = 0; i < values.length; i++) {
            values[i] = function.applyAsDouble(first[i / (values.length / first.length)], last[i % last.length]);
        }
        double[] x = on.layout().newVector();
        on.transform(domain.all(), on.structure().symmetries().getFirst(), Orders.NONE, grids)
                .analyze(values, 0, x, on.layout().offset(0));
        return x;
    }

    /** Returns the rows of the terms that hold no unknown, as they stand on the right side. */
    public double[] rightSide() {
        Residual residual = new Residual(on, on.structure().map(row -> row.times(-1)));
        double[] rows = on.layout().newVector();
        residual.freeze();
        residual.evaluate(on.layout().newVector(), rows);
        return rows;
    }

    /** Returns (a A + B) x. */
    public double[] times(double a, double[] x) {
        double[] rows = on.layout().newVector();
        pencil.addFirst(x, rows);
        for (int i = 0; i < rows.length; i++) {
            rows[i] *= a;
        }
        pencil.addSecond(x, rows);
        return rows;
    }

    @Override
    public void close() {
        on.close();
    }
}
