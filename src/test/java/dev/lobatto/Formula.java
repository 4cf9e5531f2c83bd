package dev.lobatto;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A closed form, with a parser and rules of differentiation that share nothing with the engine. Derivatives are worked
 * out as the text is read, so a formula prints with arithmetic and elementary functions alone.
 *
 * @param head a number, a name, an operator or a function
 * @param arguments none for a number or a name
 */
record Formula(String head, List<Formula> arguments) {
    private static final Pattern TOKEN = Pattern.compile("[0-9.]+(?:E-?[0-9]+)?|\\w+|\\S");
    private static final Formula ZERO = of("0");
    private static final Formula ONE = of("1");

    private static Formula of(String head, Formula... arguments) {
        return new Formula(head, List.of(arguments));
    }

    /** Reads a text in which {@code lap} is that of a cylinder with the axes r, phi and z. */
    static Formula parse(String text, Map<String, String> definitions) {
        Reader reader = new Reader(text, definitions);
        Formula formula = reader.sum();
        if (!reader.tokens.isEmpty()) {
            throw new IllegalArgumentException(reader.tokens + " is left over in " + text);
        }
        return formula;
    }

    private Formula plus(Formula other) {
        return equals(ZERO) ? other : other.equals(ZERO) ? this : of("+", this, other);
    }

    private Formula times(Formula other) {
        if (equals(ZERO) || other.equals(ZERO)) {
            return ZERO;
        }
        return equals(ONE) ? other : other.equals(ONE) ? this : of("*", this, other);
    }

    private Formula over(Formula other) {
        return equals(ZERO) ? ZERO : of("/", this, other);
    }

    private Formula negated() {
        return of("-1").times(this);
    }

    private Formula power(int exponent) {
        return exponent == 0 ? ONE : exponent == 1 ? this : of("^", this, of("" + exponent));
    }

    private Formula derivative(String name, int order) {
        return order == 0 ? this : derivative(name).derivative(name, order - 1);
    }

    private Formula derivative(String name) {
        if (arguments.isEmpty()) {
            return head.equals(name) ? ONE : ZERO;
        }
        Formula f = arguments.getFirst();
        Formula g = arguments.getLast();
        Formula df = f.derivative(name);
        return switch (head) {
            case "+" -> df.plus(g.derivative(name));
            case "*" -> df.times(g).plus(f.times(g.derivative(name)));
            case "/" ->
                df.over(g).plus(f.times(g.derivative(name)).over(g.power(2)).negated());
            case "^" -> g.times(f.power(Integer.parseInt(g.head) - 1)).times(df);
            case "sin" -> of("cos", f).times(df);
            case "cos" -> of("sin", f).times(df).negated();
            case "exp" -> times(df);
            case "sqrt" -> df.over(of("2").times(this));
            default -> throw new IllegalArgumentException("there is no rule for " + head);
        };
    }

    /** Returns the formula with a number in place of a name. */
    Formula at(String name, double value) {
        return arguments.isEmpty() && head.equals(name)
                ? of("" + value)
                : new Formula(
                        head,
                        arguments.stream().map(each -> each.at(name, value)).toList());
    }

    @Override
    public String toString() {
        return switch (arguments.size()) {
            case 0 -> head.startsWith("-") ? "(" + head + ")" : head;
            case 1 -> head + "(" + arguments.getFirst() + ")";
            default -> "(" + arguments.getFirst() + head + arguments.getLast() + ")";
        };
    }

    /** Recursive descent. */
    private static final class Reader {
        final Deque<String> tokens = new ArrayDeque<>();
        final Map<String, String> definitions;

        Reader(String text, Map<String, String> definitions) {
            this.definitions = definitions;
            TOKEN.matcher(text).results().map(MatchResult::group).forEach(tokens::add);
        }

        boolean takes(String token) {
            return token.equals(tokens.peek()) && tokens.remove(token);
        }

        Formula sum() {
            Formula sum = product();
            while (takes("+") || "-".equals(tokens.peek())) {
                sum = sum.plus(product());
            }
            return sum;
        }

        Formula product() {
            Formula product = factor();
            while ("*".equals(tokens.peek()) || "/".equals(tokens.peek())) {
                product = tokens.remove().equals("*") ? product.times(factor()) : product.over(factor());
            }
            return product;
        }

        Formula factor() {
            if (takes("-")) {
                return factor().negated();
            }
            Formula base = atom();
            return takes("^") ? base.power(Integer.parseInt(tokens.remove())) : base;
        }

        Formula atom() {
            String name = "(".equals(tokens.peek()) ? "" : tokens.remove();
            if (!takes("(")) {
                return definitions.containsKey(name) ? parse(definitions.get(name), definitions) : of(name);
            }
            List<Formula> inside = new ArrayList<>();
            do {
                inside.add(sum());
            } while (tokens.remove().equals(","));
            Formula f = inside.getFirst();
            return switch (name) {
                case "" -> f;
                case "sin", "cos", "exp", "sqrt", "abs" -> of(name, f);
                case "d" -> f.derivative(inside.get(1).head, Integer.parseInt(inside.get(2).head));
                case "dx", "dy", "dz", "dr", "ds", "dt", "dxx", "dyy", "dzz", "dss", "dtt" ->
                    f.derivative(name.substring(1, 2), name.length() - 1);
                case "lap" ->
                    f.derivative("r", 2)
                            .plus(f.derivative("r").over(of("r")))
                            .plus(f.derivative("phi", 2).over(of("r").power(2)))
                            .plus(f.derivative("z", 2));
                default -> throw new IllegalArgumentException("there is no function " + name);
            };
        }
    }
}
