package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;

/** A walk that maps each distinct subexpression once. */
public abstract class Rewriter {
    /** The most distinct subexpressions of one expression. */
    public static final int MOST_NODES = 100_000;

    private final Map<Expr, Expr> seen = new HashMap<>();

    /** Returns the image of one node, calling {@link #apply} for those of its arguments that it needs. */
    protected abstract Expr rewrite(Expr node);

    /** Returns the image of an expression. */
    public final Expr apply(Expr node) {
        Expr image = seen.get(node);
        if (image == null) {
            if (seen.size() > MOST_NODES) {
                throw new InvalidInputException("the expression grows past " + MOST_NODES
                        + " operations when its definitions and derivatives are written out");
            }
            image = rewrite(node);
            seen.put(node, image);
        }
        return image;
    }

    /** Returns the node with each argument replaced by its image. */
    protected final Expr applyToArguments(Expr node) {
        List<Expr> images = new ArrayList<>();
        for (Expr argument : node.arguments()) {
            images.add(apply(argument));
        }
        return node.withArguments(images);
    }

    /** Applies a rule from the leaves upwards to every node that has one of the traits. */
    public static Expr replace(Expr root, int traits, UnaryOperator<Expr> rule) {
        return new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                if (!node.has(traits)) {
                    return node;
                }
                Expr image = applyToArguments(node);
                // A sum or a product that has shrunk to one argument must not pass that to the rule again.
                boolean shrunk = node.head() instanceof Head.Arithmetic && !(image.head() instanceof Head.Arithmetic);
                return shrunk ? image : rule.apply(image);
            }
        }.apply(root);
    }

    /** Applies a rule to each {@link Jet} node as it was written, and never to what that rule has made. */
    public static Expr replaceJets(Expr root, BiFunction<Jet, Expr, Expr> rule) {
        return new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                if (node.head() instanceof Jet jet) {
                    return rule.apply(jet, node);
                }
                return node.has(Expr.UNKNOWN) ? applyToArguments(node) : node;
            }
        }.apply(root);
    }

    /** Returns the distinct nodes that have one of the traits, each after its arguments. */
    public static Set<Expr> nodes(Expr root, int traits) {
        Set<Expr> found = new LinkedHashSet<>();
        collect(root, traits, found);
        return found;
    }

    /** Returns the distinct derivatives of unknowns. */
    public static Set<Jet> jets(Expr root) {
        Set<Jet> found = new LinkedHashSet<>();
        for (Expr node : nodes(root, Expr.UNKNOWN)) {
            if (node.head() instanceof Jet jet) {
                found.add(jet);
            }
        }
        return found;
    }

    private static void collect(Expr node, int traits, Set<Expr> found) {
        if (node.has(traits) && !found.contains(node)) {
            for (Expr argument : node.arguments()) {
                collect(argument, traits, found);
            }
            found.add(node);
        }
    }
}
