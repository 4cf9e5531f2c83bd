package dev.lobatto.model;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Orders;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Calls of the caller's own functions, and where they may not stand. */
public final class OwnFunctions {
    private OwnFunctions() {}

    /** Returns a call of a function, by its position among the problem's. */
    static Expr call(Problem problem, int index, List<Expr> operands) {
        List<Expr> arguments = new ArrayList<>();
        for (int axis = 0; axis < problem.axes().size(); axis++) {
            arguments.add(Expr.of(new Head.Coordinate(axis)));
        }
        int domain = (1 << arguments.size()) - 1;
        String name = problem.functions().get(index);
        for (Expr operand : operands) {
            if ((operand.axes() & ~domain) != 0) {
                throw new InvalidInputException("the arguments of " + name + "(...) may not hold a dummy");
            }
            arguments.add(Expr.of(new Head.Whole(), operand));
        }
        return Expr.of(new Head.Call(name, index, domain, Orders.NONE, true), arguments);
    }

    /** Returns an expression in which the time that functions see stands still. */
    public static Expr withoutTime(Expr e) {
        return Rewriter.replace(
                e,
                Expr.CALL,
                node -> node.head() instanceof Head.Call call
                        ? Expr.of(
                                new Head.Call(call.name(), call.index(), call.domain(), call.orders(), false),
                                node.arguments())
                        : node);
    }

    /** Returns the name of a function that an expression calls with any of some traits. */
    public static Optional<String> called(Expr e, int traits) {
        for (Expr node : Rewriter.nodes(e, Expr.CALL)) {
            if (node.head() instanceof Head.Call call && node.has(traits)) {
                return Optional.of(call.name());
            }
        }
        return Optional.empty();
    }

    /** Refuses a function of the unknowns in a term that is solved for; the reason says why it is. */
    public static void requireExplicit(Expr term, Place place, String reason) {
        called(term, Expr.UNKNOWN).ifPresent(name -> {
            throw new InvalidInputException(place, name + "(...) is code and has no derivative, " + reason);
        });
    }
}
