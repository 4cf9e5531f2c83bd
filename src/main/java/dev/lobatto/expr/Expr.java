package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A real expression in a canonical form: like terms and like factors are merged, and numbers are folded. Immutable.
 *
 * <p>Expressions share their subexpressions, so walking one as a tree can take exponential time. Each therefore carries
 * a 128-bit digest of its structure, which stands for it in {@link #equals}, and every walk remembers what it has seen.
 */
public final class Expr {
    public static final int PARAMETER = 1;

    public static final int TIME = 2;

    /** The trait of holding an unknown. */
    public static final int STATE = 4;

    /** The trait of holding the argument of a linear operator. */
    public static final int PERTURBATION = 8;

    /** The trait of holding a time derivative. */
    public static final int RATE = 16;

    /** The trait of holding a random field. */
    public static final int NOISE = 32;

    /** The trait of holding an integral, a maximum or a {@link Head.Whole}. */
    public static final int REDUCTION = 64;

    /** The trait of holding a {@link Head.Derivative} or a {@link Head.Explicit}. */
    public static final int DEFERRED = 128;

    /** The trait of holding a {@link Head.Stepped}. */
    public static final int STEPPED = 256;

    /** The trait of holding a known field, whose values may differ between members and executions as a parameter does. */
    public static final int DATA = 512;

    /** The trait of holding a {@link Head.Call}. */
    public static final int CALL = 1024;

    /** The traits of holding an unknown in either role. */
    public static final int UNKNOWN = STATE | PERTURBATION;

    private static final int MOST_DEPTH = 500;
    private static final double[] NO_WEIGHTS = {};

    public static final Expr ZERO = of(0);

    public static final Expr ONE = of(1);

    private final Head head;
    private final List<Expr> arguments;
    private final double[] weights;
    private final double constant;
    private final int axes;
    private final int traits;
    private final int depth;
    private final long low;
    private final long high;

    private Expr(Head head, List<Expr> arguments, double[] weights, double constant) {
        this.head = head;
        this.arguments = List.copyOf(arguments);
        this.weights = weights;
        this.constant = constant + 0.0;
        int innerAxes = 0;
        int innerTraits = 0;
        int innerDepth = 0;
        long lowSum = mix(head.code()) + Double.doubleToLongBits(this.constant);
        long highSum = mix(~head.code()) ^ mix(Double.doubleToLongBits(this.constant));
        for (int i = 0; i < arguments.size(); i++) {
            Expr argument = arguments.get(i);
            innerAxes |= argument.axes;
            innerTraits |= argument.traits;
            innerDepth = Math.max(innerDepth, argument.depth);
            // Sums and products digest the same in any order.
            long role = mix(weights.length > 0 ? Double.doubleToLongBits(weights[i]) : i);
            lowSum += mix(argument.low + role);
            highSum += mix(argument.high ^ Long.rotateLeft(role, 29));
        }
        if (innerDepth >= MOST_DEPTH) {
            throw new InvalidInputException(
                    "the expression is nested more than " + MOST_DEPTH + " deep once its definitions are written out");
        }
        this.axes = axesOf(head, innerAxes);
        this.traits = innerTraits | traitsOf(head);
        this.depth = innerDepth + 1;
        this.low = mix(lowSum);
        this.high = mix(highSum + low);
    }

    private static int axesOf(Head head, int inner) {
        if (head instanceof Head.Coordinate coordinate) {
            return 1 << coordinate.axis();
        } else if (head instanceof Jet jet) {
            return jet.freeAxes() | inner;
        } else if (head instanceof Head.Integral integral) {
            return inner & ~(1 << integral.axis());
        }
        return head instanceof Head.Maximum || head instanceof Head.Whole ? 0 : inner;
    }

    private static int traitsOf(Head head) {
        if (head instanceof Jet jet) {
            return (jet.perturbation() ? PERTURBATION : STATE) | (jet.timeOrder() > 0 ? RATE : 0);
        } else if (head instanceof Head.Parameter) {
            return PARAMETER;
        } else if (head instanceof Head.Known known) {
            return known.timeOrder() == Head.Known.STEADY ? DATA : DATA | TIME;
        } else if (head instanceof Head.Call call) {
            return call.timed() ? CALL | DATA | TIME : CALL | DATA;
        } else if (head instanceof Head.Time) {
            return TIME;
        } else if (head instanceof Head.Integral || head instanceof Head.Maximum || head instanceof Head.Whole) {
            return REDUCTION;
        } else if (head instanceof Head.Derivative || head instanceof Head.Explicit) {
            return DEFERRED;
        } else if (head instanceof Head.Stepped) {
            return STEPPED;
        }
        return head.equals(Function.NOISE) ? NOISE : 0;
    }

    /** The finaliser of SplitMix64: every bit of the result depends on every bit of the argument. */
    static long mix(long bits) {
        long z = bits + 0x9E3779B97F4A7C15L;
        z = (z ^ (z >>> 30)) * 0xBF58476D1CE4E5B9L;
        z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
        return z ^ (z >>> 31);
    }

    public static Expr of(double value) {
        return new Expr(Head.Arithmetic.SUM, List.of(), NO_WEIGHTS, value);
    }

    /** Returns a node that is neither a sum nor a product. */
    public static Expr of(Head head, Expr... arguments) {
        return of(head, List.of(arguments));
    }

    /** Returns a node that is neither a sum nor a product. */
    public static Expr of(Head head, List<Expr> arguments) {
        Expr first = arguments.isEmpty() ? ZERO : arguments.getFirst();
        if (head instanceof Function function
                && first.isNumber()
                && arguments.getLast().isNumber()) {
            return of(
                    arguments.size() == 1
                            ? function.applyAsDouble(first.constant)
                            : function.applyAsDouble(first.constant, arguments.getLast().constant));
        }
        boolean linear = head instanceof Head.Integral || (traitsOf(head) & DEFERRED) != 0;
        if ((linear && first.isZero())
                || ((head instanceof Head.Maximum || head instanceof Head.Stepped) && first.axes == 0)) {
            return first;
        }
        return new Expr(head, arguments, NO_WEIGHTS, 0);
    }

    public static Expr sum(List<Expr> terms) {
        Map<Expr, Double> merged = new LinkedHashMap<>();
        double constant = 0;
        for (Expr term : terms) {
            if (term.isSum()) {
                constant += term.constant;
                for (int i = 0; i < term.weights.length; i++) {
                    accumulate(merged, term.arguments.get(i), term.weights[i]);
                }
            } else {
                accumulate(merged, term, 1);
            }
        }
        return weighted(Head.Arithmetic.SUM, merged, constant);
    }

    public static Expr product(List<Expr> factors) {
        Map<Expr, Double> merged = new LinkedHashMap<>();
        double scale = 1;
        for (Expr factor : factors) {
            if (factor.isNumber()) {
                scale *= factor.constant;
                continue;
            }
            Expr bare = factor;
            if (factor.isMultiple()) {
                scale *= factor.weights[0];
                bare = factor.arguments.getFirst();
            }
            if (bare.isProduct()) {
                for (int i = 0; i < bare.weights.length; i++) {
                    accumulate(merged, bare.arguments.get(i), bare.weights[i]);
                }
            } else {
                accumulate(merged, bare, 1);
            }
        }
        return weighted(Head.Arithmetic.PRODUCT, merged, 0).times(scale);
    }

    private static void accumulate(Map<Expr, Double> merged, Expr key, double weight) {
        double total = merged.getOrDefault(key, 0.0) + weight;
        if (total == 0) {
            merged.remove(key);
        } else {
            merged.put(key, total);
        }
    }

    private static Expr weighted(Head.Arithmetic head, Map<Expr, Double> merged, double constant) {
        if (merged.isEmpty()) {
            return head == Head.Arithmetic.SUM ? of(constant) : ONE;
        }
        List<Expr> keys = new ArrayList<>(merged.keySet());
        double[] weights = new double[keys.size()];
        int index = 0;
        for (double weight : merged.values()) {
            weights[index++] = weight;
        }
        if (weights.length == 1 && weights[0] == 1 && constant == 0) {
            return keys.getFirst();
        }
        return new Expr(head, keys, weights, constant);
    }

    public Expr plus(Expr other) {
        return sum(List.of(this, other));
    }

    public Expr minus(Expr other) {
        return plus(other.times(-1));
    }

    public Expr times(Expr other) {
        return product(List.of(this, other));
    }

    public Expr times(double factor) {
        if (factor == 1) {
            return this;
        } else if (isNumber()) {
            return of(constant * factor);
        } else if (factor == 0) {
            return ZERO;
        } else if (!isSum()) {
            return new Expr(Head.Arithmetic.SUM, List.of(this), new double[] {factor}, 0);
        }
        Map<Expr, Double> scaled = new LinkedHashMap<>();
        for (int i = 0; i < weights.length; i++) {
            accumulate(scaled, arguments.get(i), weights[i] * factor);
        }
        return weighted(Head.Arithmetic.SUM, scaled, constant == 0 ? 0 : constant * factor);
    }

    public Expr over(Expr other) {
        return isNumber() && other.isNumber() ? of(constant / other.constant) : times(other.power(-1));
    }

    /** Returns a constant power. Only a whole exponent passes into a product, since sqrt(x^2) is not x. */
    public Expr power(double exponent) {
        boolean whole = exponent == Math.rint(exponent);
        if (exponent == 1) {
            return this;
        } else if (isNumber() || exponent == 0) {
            return of(Math.pow(constant, exponent));
        } else if (whole && isMultiple()) {
            return arguments.getFirst().power(exponent).times(Math.pow(weights[0], exponent));
        } else if (head.equals(Function.ABS) && exponent % 2 == 0) {
            return arguments.getFirst().power(exponent);
        } else if (whole && isProduct()) {
            List<Expr> factors = new ArrayList<>();
            for (int i = 0; i < weights.length; i++) {
                factors.add(arguments.get(i).power(weights[i] * exponent));
            }
            return product(factors);
        }
        return new Expr(Head.Arithmetic.PRODUCT, List.of(this), new double[] {exponent}, 0);
    }

    /** Returns this node with other arguments, simplified again. */
    public Expr withArguments(List<Expr> replaced) {
        if (replaced.equals(arguments)) {
            return this;
        } else if (!(head instanceof Head.Arithmetic)) {
            return of(head, replaced);
        }
        List<Expr> operands = withWeights(replaced);
        return isSum() ? sum(operands).plus(of(constant)) : product(operands);
    }

    /** Returns the terms of a sum or the factors of a product, each with its weight applied. */
    public List<Expr> operands() {
        List<Expr> operands = withWeights(arguments);
        if (constant != 0) {
            operands.add(of(constant));
        }
        return operands;
    }

    private List<Expr> withWeights(List<Expr> bare) {
        List<Expr> operands = new ArrayList<>();
        for (int i = 0; i < weights.length; i++) {
            operands.add(isSum() ? bare.get(i).times(weights[i]) : bare.get(i).power(weights[i]));
        }
        return operands;
    }

    /** Returns the terms of a sum, or anything else as its own single term. */
    public List<Expr> terms() {
        return isSum() ? operands() : List.of(this);
    }

    /** Returns what this node does. */
    public Head head() {
        return head;
    }

    /** Returns the arguments, without their weights. */
    public List<Expr> arguments() {
        return arguments;
    }

    /** Returns the coefficient of a term or the exponent of a factor. */
    public double weight(int argument) {
        return weights[argument];
    }

    /** Returns the value of a number, or the constant term of a sum. */
    public double constant() {
        return constant;
    }

    /** Returns the set of axes along which this varies, one bit each. */
    public int axes() {
        return axes;
    }

    public boolean variesAlong(int axis) {
        return (axes >> axis & 1) != 0;
    }

    /** Returns whether this has any of the given traits. */
    public boolean has(int anyTraits) {
        return (traits & anyTraits) != 0;
    }

    /** Returns whether this is a sum, a multiple or a number. */
    public boolean isSum() {
        return head.equals(Head.Arithmetic.SUM);
    }

    /** Returns whether this is a product or a power. */
    public boolean isProduct() {
        return head.equals(Head.Arithmetic.PRODUCT);
    }

    public boolean isNumber() {
        return isSum() && arguments.isEmpty();
    }

    public boolean isZero() {
        return isNumber() && constant == 0;
    }

    /** Returns whether this is a number times one argument. */
    public boolean isMultiple() {
        return isSum() && weights.length == 1 && constant == 0;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Expr that && low == that.low && high == that.high;
    }

    @Override
    public int hashCode() {
        return Long.hashCode(low);
    }

    @Override
    public String toString() {
        return isNumber() ? Double.toString(constant) : head + "#" + Long.toHexString(low);
    }
}
