package dev.lobatto.steady;

import dev.lobatto.discrete.space.Summands;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Term;
import dev.lobatto.linalg.lanes.SparseMatrix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Linear terms as a sum of a_i A_i, where only the numbers a_i depend on the member or its state. An operator is an expression
 * for each block. The first number is 1.
 */
record ScaledOperators(int blocks, Map<Expr, List<Expr>> byNumber) {
    private static final int CHANGING = Expr.STATE | Expr.PARAMETER | Expr.DATA;

    ScaledOperators(int blocks) {
        this(blocks, new LinkedHashMap<>(Map.of(Expr.ONE, zero(blocks))));
    }

    /** Returns the operator that is zero. */
    static List<Expr> zero(int blocks) {
        return new ArrayList<>(Collections.nCopies(blocks, Expr.ZERO));
    }

    /** Adds a term to a block of an operator. */
    static void add(List<Expr> operator, int block, Expr term) {
        operator.set(block, operator.get(block).plus(term));
    }

    /** Returns whether a term is taken at a position that differs between members or states. */
    static boolean moves(Term term) {
        return term.node().arguments().stream().anyMatch(position -> position.has(CHANGING));
    }

    /** Takes in the summands of a term's coefficient that have this form, and returns the sum of the others. */
    Expr take(int block, Term term) {
        if (moves(term)) {
            return term.coefficient();
        }
        List<Expr> left = new ArrayList<>();
        // A number stays whole, so that what cancels in it does so before any product.
        Expr coefficient = term.coefficient();
        for (Expr summand : coefficient.axes() == 0 ? List.of(coefficient) : coefficient.terms()) {
            List<Expr> changing = new ArrayList<>();
            List<Expr> fixed = new ArrayList<>(Summands.factors(summand, 0, false));
            Summands.factors(summand, 0, true).forEach(factor -> (factor.has(CHANGING) ? changing : fixed).add(factor));
            Expr shape = Expr.product(fixed);
            if (shape.has(CHANGING)) {
                left.add(summand);
            } else {
                List<Expr> operator = byNumber.computeIfAbsent(Expr.product(changing), _ -> zero(blocks));
                add(operator, block, term.withCoefficient(shape).toExpr());
            }
        }
        return Expr.sum(left);
    }

    List<Expr> numbers() {
        return List.copyOf(byNumber.keySet());
    }

    /** Returns the matrices in the order of the numbers. If asked, the first holds the defects of the free constants. */
    List<SparseMatrix> matrices(SharedMatrices shared, boolean withDefects, double negligible) {
        return byNumber.entrySet().stream()
                .map(entry -> shared.of(
                        entry.getValue(), withDefects && entry.getKey().equals(Expr.ONE), negligible))
                .toList();
    }
}
