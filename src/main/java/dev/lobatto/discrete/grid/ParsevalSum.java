package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.FourierAxis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Dummies;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The integral over a periodic box of a sum of products f g, where each factor is linear in the unknowns with uniform
 * coefficients. Along an axis of length L it is {@code L (a_0 c_0 + sum_k (a_k c_k + b_k d_k)/2)} for the cosines a and c and
 * the sines b and d of f and g, so no grid is needed. The factors are not multiplied out, which could cancel.
 */
final class ParsevalSum implements Source {
    /** A derivative of an unknown times the number with an index, with its factors as [axis][part][mode]. */
    private record Term(Jet jet, int number, double[][][] symbols) {}

    /** A linear function of the unknowns. Its constant is the number with an index. */
    private record Factor(Term[] terms, int constant) {}

    private record Product(int number, Factor left, Factor right) {}

    private final Discretization on;
    private final Domain domain;
    private final Sources.Target target;
    private final List<Expr> coefficients = new ArrayList<>();
    private final Product[] products;
    private final GridProgram numbers;

    /** The integrals of the squares of the waves, as [axis][part][mode]. */
    private final double[][][] norms;

    // The coefficients of two factors on one line along the last axis.
    private final double[] left;
    private final double[] right;

    /** Returns the source of an integral, if it has this form. */
    static Optional<Source> attempt(
            Discretization on, List<Grid> grids, Expr node, Sources.Target target, int live, Refinement refinement) {
        List<Written> written = new ArrayList<>();
        boolean splits =
                node.axes() == 0 && !node.has(Expr.PERTURBATION) && enter(on.domain(), Expr.ONE, node, 0, written);
        return splits ? Optional.of(new ParsevalSum(on, grids, written, target, live, refinement)) : Optional.empty();
    }

    private record Written(Expr weight, Polynomial left, Polynomial right) {}

    /** Does the same as {@link #split} for an integral, which must be along one more periodic axis. */
    private static boolean enter(Domain domain, Expr weight, Expr e, int set, List<Written> products) {
        return e.head() instanceof Head.Integral(int axis)
                && !Dummies.isIntegral(e)
                && !Domain.holds(set, axis)
                && domain.axis(axis) instanceof FourierAxis
                && split(domain, weight, e.arguments().getFirst(), set | 1 << axis, products);
    }

    /**
     * Appends the products of which a weight times an expression is the sum, inside the integrals along a set of axes.
     * Returns false if there are none such.
     */
    private static boolean split(Domain domain, Expr weight, Expr e, int set, List<Written> products) {
        Polynomial whole = set == domain.all() ? Polynomial.of(e, set) : null;
        if (whole != null && whole.degree() <= 1) {
            return products.add(new Written(weight, whole, Polynomial.of(new Monomial(Expr.ONE, List.of()), 1)));
        } else if (e.isSum() && !e.isNumber()) {
            boolean splits = e.constant() == 0 || split(domain, weight, Expr.of(e.constant()), set, products);
            for (int i = 0; splits && i < e.arguments().size(); i++) {
                splits = split(domain, weight.times(e.weight(i)), e.arguments().get(i), set, products);
            }
            return splits;
        } else if (!e.isProduct()) {
            return enter(domain, weight, e, set, products);
        }
        Expr uniform = weight;
        List<Expr> varying = new ArrayList<>();
        for (int i = 0; i < e.arguments().size(); i++) {
            Expr argument = e.arguments().get(i);
            if (argument.axes() == 0) {
                uniform = uniform.times(argument.power(e.weight(i)));
            } else if (e.weight(i) == 1 || e.weight(i) == 2) {
                varying.addAll(Collections.nCopies((int) e.weight(i), argument));
            } else {
                return false;
            }
        }
        if (varying.size() != 2 || set != domain.all()) {
            return varying.size() == 1 && split(domain, uniform, varying.getFirst(), set, products);
        }
        Polynomial left = Polynomial.of(varying.getFirst(), set);
        Polynomial right = Polynomial.of(varying.getLast(), set);
        return left != null
                && right != null
                && left.degree() <= 1
                && right.degree() <= 1
                && products.add(new Written(uniform, left, right));
    }

    private ParsevalSum(
            Discretization on,
            List<Grid> grids,
            List<Written> written,
            Sources.Target target,
            int live,
            Refinement refinement) {
        this.on = on;
        this.domain = on.domain();
        this.target = target;
        products = written.stream()
                .map(each -> new Product(number(each.weight), factor(each.left), factor(each.right)))
                .toArray(Product[]::new);
        numbers = new GridProgram(on, grids, 0, coefficients, live, refinement);
        norms = new double[domain.dimension()][][];
        Arrays.setAll(norms, axis -> norms(domain.axis(axis)));
        left = new double[domain.axes().getLast().modes()];
        right = new double[left.length];
    }

    private int number(Expr coefficient) {
        coefficients.add(coefficient);
        return coefficients.size() - 1;
    }

    private Factor factor(Polynomial linear) {
        List<Term> terms = new ArrayList<>();
        List<Expr> constants = new ArrayList<>();
        linear.weights.forEach((monomial, weight) -> {
            if (monomial.jets().isEmpty()) {
                constants.add(monomial.factor().times(weight));
            } else {
                Jet jet = monomial.jets().getFirst();
                terms.add(new Term(jet, number(monomial.factor().times(weight)), symbols(jet)));
            }
        });
        return new Factor(terms.toArray(Term[]::new), number(Expr.sum(constants)));
    }

    private double[][][] symbols(Jet jet) {
        double[][][] symbols = new double[domain.dimension()][2][];
        for (int axis = 0; axis < symbols.length; axis++) {
            FourierAxis waves = (FourierAxis) domain.axis(axis);
            int order = jet.orders().along(axis);
            for (int part = 0; part < 2; part++) {
                int source = waves.partOfDerivative(order, part);
                symbols[axis][part] = new double[waves.modes()];
                Arrays.setAll(symbols[axis][part], mode -> waves.symbol(Symmetry.NONE, order, source, mode));
            }
        }
        return symbols;
    }

    private static double[][] norms(Axis axis) {
        double length = axis.basis().to() - axis.basis().from();
        double[][] norms = new double[2][axis.modes()];
        Arrays.fill(norms[0], length / 2);
        Arrays.fill(norms[1], length / 2);
        norms[0][0] = length;
        norms[1][0] = 0;
        return norms;
    }

    @Override
    public void freeze() {
        numbers.freeze();
    }

    @Override
    public void fill() {
        numbers.run();
        for (int lane = 0; lane < on.lanes(); lane++) {
            double sum = 0;
            for (Product product : products) {
                sum += numbers.number(product.number, lane) * integrate(product, lane);
            }
            target.array()[target.at() + lane] = sum;
        }
    }

    private double integrate(Product product, int lane) {
        // A constant meets only the first wave.
        boolean constant = product.right.terms.length == 0;
        int lines = constant ? 1 : domain.modes(domain.all()) / left.length;
        int planes = constant ? 1 : domain.parts(domain.all());
        double total = 0;
        for (int plane = 0; plane < planes; plane++) {
            double[] along = norms[norms.length - 1][plane % 2];
            for (int line = 0; line < lines; line++) {
                load(product.left, plane, line, lane, left);
                load(product.right, plane, line, lane, right);
                double sum = 0;
                for (int mode = 0; mode < along.length; mode++) {
                    sum += along[mode] * left[mode] * right[mode];
                }
                total += across(norms, plane, line) * sum;
            }
        }
        return total;
    }

    /** Returns the product of the entries that some tables have for a line, over all axes but the last. */
    private static double across(double[][][] tables, int plane, int line) {
        double product = 1;
        int rest = line;
        for (int axis = tables.length - 2; axis >= 0; axis--) {
            double[] table = tables[axis][plane >> (tables.length - 1 - axis) & 1];
            product *= table[rest % table.length];
            rest /= table.length;
        }
        return product;
    }

    private void load(Factor factor, int plane, int line, int lane, double[] series) {
        Arrays.fill(series, 0);
        series[0] = plane == 0 && line == 0 ? numbers.number(factor.constant, lane) : 0;
        int lanes = on.lanes();
        for (Term term : factor.terms) {
            int source = plane;
            for (int axis = 0; axis < norms.length; axis++) {
                source ^= term.jet.orders().along(axis) % 2 << (norms.length - 1 - axis);
            }
            double[] vector = on.arguments().vectorOf(term.jet);
            int first = on.layout().offset(term.jet.variable(), source) + line * series.length * lanes + lane;
            double weight = numbers.number(term.number, lane) * across(term.symbols, plane, line);
            double[] along = term.symbols[norms.length - 1][plane % 2];
            for (int mode = 0; mode < series.length; mode++) {
                series[mode] += weight * along[mode] * vector[first + mode * lanes];
            }
        }
    }
}
