package dev.lobatto;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Basis.Family;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A change of units: each named quantity q becomes q' = f q. A text is rewritten so that it keeps its value: q becomes
 * q'/f, a derivative along x gains the factor f of x, and an integral loses it.
 */
final class Units {
    private static final Pattern TOKEN = Pattern.compile("[a-z]+=-?[0-9.E-]+|[0-9.]+(?:E-?[0-9]+)?|\\w+|\\S");
    private static final Pattern POSITION = Pattern.compile("([a-z]+)=(.*)");

    private final Problem problem;
    private final Map<String, Double> factors = new HashMap<>();

    Units(Problem problem) {
        this.problem = problem;
    }

    void set(String name, double factor) {
        factors.put(name, factor);
    }

    double of(String name) {
        return factors.getOrDefault(name, 1.0);
    }

    Basis axis(String name) {
        Basis old = problem.axes().get(name);
        double f = of(name);
        Basis basis = Basis.of(old.family()).on(old.from() * f, old.to() * f);
        if (old.family() == Family.JACOBI) {
            basis = basis.indices(old.alpha(), old.beta());
        } else if (Double.isInfinite(old.to())) {
            basis = basis.scale(old.scale() * f);
        } else if (old.layerWidth().isPresent()) {
            double width = old.layerWidth().getAsDouble() * f;
            basis = old.layerPosition().isPresent()
                    ? basis.withLayerAt(old.layerPosition().getAsDouble() * f, width)
                    : basis.withWallLayers(width);
        }
        return old.size().isPresent() ? basis.size(old.size().getAsInt()) : basis;
    }

    /** Rewrites an expression, in which a position is a number written as in {@code u(x=-1)}. */
    String rewrite(String text) {
        return rewrite(TOKEN.matcher(text).results().map(MatchResult::group).toList());
    }

    private String rewrite(List<String> tokens) {
        StringBuilder text = new StringBuilder();
        for (int at = 0; at < tokens.size(); at++) {
            String token = tokens.get(at);
            Matcher position = POSITION.matcher(token);
            if (position.matches()) {
                text.append(position.group(1) + "=" + Double.parseDouble(position.group(2)) * of(position.group(1)));
            } else if (token.matches("d[a-z]*|lap|integ")) {
                int close = closing(tokens, at + 1);
                List<String> inside = tokens.subList(at + 2, close);
                int end = inside.size() - (token.equals("d") ? 4 : 0);
                String call = token + "(" + rewrite(inside.subList(0, end))
                        + String.join("", inside.subList(end, inside.size())) + ")";
                double factor = factor(token, tokens.subList(at + 2 + end, tokens.size()));
                text.append(factor == 1 ? call : "(" + factor + "*" + call + ")");
                at = close;
            } else {
                text.append(of(token) == 1 ? token : "(" + token + "/" + of(token) + ")");
            }
        }
        return text.toString();
    }

    private static int closing(List<String> tokens, int open) {
        int at = open;
        for (int depth = 1; depth > 0; ) {
            String token = tokens.get(++at);
            depth += token.equals("(") ? 1 : token.equals(")") ? -1 : 0;
        }
        return at;
    }

    /** Returns the factor of an operator, given the tokens after its operand. */
    private double factor(String operator, List<String> after) {
        List<String> axes = new ArrayList<>(problem.axes().keySet());
        if (problem.coordinates() == Coordinates.CYLINDRICAL) {
            axes.add("r");
        }
        return switch (operator) {
            case "d" -> Math.pow(of(after.get(1)), Integer.parseInt(after.get(3)));
            case "lap" -> of("r") * of("r");
            case "integ" -> 1 / axes.stream().mapToDouble(this::of).reduce(1, (a, b) -> a * b);
            case "dn" ->
                of(after.stream()
                        .map(POSITION::matcher)
                        .filter(Matcher::matches)
                        .findFirst()
                        .orElseThrow()
                        .group(1));
            default -> Math.pow(of(operator.substring(1, 2)), operator.length() - 1);
        };
    }
}
