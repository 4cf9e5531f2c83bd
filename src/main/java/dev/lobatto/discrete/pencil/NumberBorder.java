package dev.lobatto.discrete.pencil;

import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.GridRows;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Expr;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The terms of a pencil that tie its modes together through a few numbers alone: unknown scalars, integrals over the whole
 * domain, and values at points. They add up to the sum of c_j l_j(x), with known columns c_j and linear functionals l_j.
 */
public final class NumberBorder {
    /** Each number costs a solve in each factorization and two vectors, so beyond this many an iteration does as well. */
    private static final int MOST_NUMBERS = 16;

    /** A number, times a known function in the rows of a block of the first or the second operator. */
    private record Product(int block, boolean second, Expr function, Expr number) {}

    private final List<Product> products;
    private final Discretization on;

    /** Each functional as rows, where it has them; the program evaluates the others. */
    private final @Nullable SeparableFunctional[] separable;

    private final GridProgram numbers;
    private final GridRows[] functions;
    private final double[][] columns;

    private NumberBorder(Discretization on, List<Product> products) {
        this.on = on;
        this.products = products;
        separable = new SeparableFunctional[products.size()];
        List<Expr> others = new ArrayList<>();
        for (int j = 0; j < separable.length; j++) {
            separable[j] = SeparableFunctional.of(on, products.get(j).number).orElse(null);
            others.add(separable[j] == null ? products.get(j).number : Expr.ZERO);
        }
        numbers = GridProgram.ofNumbers(on, others, Expr.PERTURBATION);
        functions = new GridRows[products.size()];
        columns = new double[products.size()][];
        for (int j = 0; j < functions.length; j++) {
            List<Expr> rows =
                    new ArrayList<>(Collections.nCopies(on.structure().blocks().size(), Expr.ZERO));
            rows.set(products.get(j).block, products.get(j).function);
            functions[j] = new GridRows(on, rows, Expr.PERTURBATION);
            columns[j] = on.layout().newVector();
        }
    }

    /** Plans two operators, each an expression for each block, if they {@link #isFormedBy are a border}. */
    public static Optional<NumberBorder> find(Discretization on, List<Expr> first, List<Expr> second) {
        return products(first, second).map(products -> new NumberBorder(on, products));
    }

    /** Returns whether two operators are a few such products. */
    public static boolean isFormedBy(List<Expr> first, List<Expr> second) {
        return products(first, second).isPresent();
    }

    private static Optional<List<Product>> products(List<Expr> first, List<Expr> second) {
        List<Product> products = new ArrayList<>();
        boolean found = collect(first, false, products) && collect(second, true, products);
        return found && !products.isEmpty() && products.size() <= MOST_NUMBERS
                ? Optional.of(products)
                : Optional.empty();
    }

    private static boolean collect(List<Expr> rows, boolean second, List<Product> products) {
        for (int block = 0; block < rows.size(); block++) {
            Map<Expr, Expr> byFunction = new LinkedHashMap<>();
            for (Expr term :
                    rows.get(block).isZero() ? List.<Expr>of() : rows.get(block).terms()) {
                Expr function = Expr.product(Summands.factors(term, 0, false));
                if (function.has(Expr.PERTURBATION)) {
                    return false;
                }
                byFunction.merge(function, Expr.product(Summands.factors(term, 0, true)), Expr::plus);
            }
            for (Map.Entry<Expr, Expr> entry : byFunction.entrySet()) {
                products.add(new Product(block, second, entry.getKey(), entry.getValue()));
            }
        }
        return true;
    }

    /** Evaluates the columns and the coefficients of the functionals from the current arguments. */
    public void freeze() {
        numbers.freeze();
        for (int j = 0; j < functions.length; j++) {
            SeparableFunctional rows = separable[j];
            if (rows != null) {
                rows.freeze();
            }
            functions[j].freeze();
            functions[j].run(columns[j]);
        }
    }

    public int size() {
        return columns.length;
    }

    /** Returns c_j, as rows. */
    double[] column(int j) {
        return columns[j];
    }

    /** Stores each l_j(x), times a if it belongs to the first operator and otherwise times b. */
    void measure(double a, double b, double[] x, double[] values) {
        on.arguments().perturbation = x;
        numbers.run();
        for (int j = 0; j < columns.length; j++) {
            SeparableFunctional rows = separable[j];
            values[j] = (products.get(j).second ? b : a) * (rows == null ? numbers.number(j, 0) : rows.apply(x));
        }
    }
}
