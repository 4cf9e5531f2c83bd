package dev.lobatto.expr;

import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;

/** Symbolic derivatives and substitutions. */
public final class Calculus {
    /** The highest derivative of the interpolant between records that holds no impulse. */
    public static final int HIGHEST_ORDER_OF_RECORDS = 4;

    private static final int HIGHEST_TIME_ORDER = 8;

    private Calculus() {}

    /** Returns a derivative in space. That of anything but a lone unknown or a known function without steps stays deferred. */
    public static Expr derivative(Expr e, Orders orders) {
        if (orders.total() == 0) {
            return e;
        } else if ((orders.axes() & ~e.axes()) != 0) {
            return Expr.ZERO;
        } else if (e.head() instanceof Jet || !e.has(Expr.UNKNOWN | Expr.STEPPED)) {
            return differentiate(e, orders);
        } else if (e.head() instanceof Head.Derivative inner) {
            return Expr.of(new Head.Derivative(orders.plus(inner.orders())), e.arguments());
        } else if (e.head() instanceof Head.Explicit) {
            return Expr.of(e.head(), derivative(e.arguments().getFirst(), orders));
        } else if (e.isSum()) {
            List<Expr> terms = new ArrayList<>();
            for (int i = 0; i < e.arguments().size(); i++) {
                terms.add(derivative(e.arguments().get(i), orders).times(e.weight(i)));
            }
            return Expr.sum(terms);
        }
        return Expr.of(new Head.Derivative(orders), e);
    }

    /** Works out every deferred derivative and drops every mark, so that what is left is pointwise in its leaves. */
    public static Expr expand(Expr e) {
        return Rewriter.replace(e, Expr.DEFERRED, node -> {
            if (node.head() instanceof Head.Derivative derivative) {
                return differentiate(node.arguments().getFirst(), derivative.orders());
            }
            return node.head() instanceof Head.Explicit ? node.arguments().getFirst() : node;
        });
    }

    /** Returns a derivative in space, by the chain rule all the way to the leaves. */
    static Expr differentiate(Expr e, Orders orders) {
        Expr result = e;
        for (int axis = 0; axis < Orders.AXES; axis++) {
            ChainRule rule = along(axis);
            for (int order = 0; order < orders.along(axis); order++) {
                result = rule.apply(result);
            }
        }
        return result;
    }

    private static ChainRule along(int axis) {
        return new ChainRule() {
            @Override
            boolean varies(Expr node) {
                return node.variesAlong(axis);
            }

            @Override
            Expr ofSymbol(Expr symbol) {
                if (symbol.head() instanceof Jet jet) {
                    Expr own = (jet.freeAxes() >> axis & 1) != 0 ? slope(symbol, axis) : Expr.ZERO;
                    return jet.pinned() == 0 ? own : own.plus(throughPositions(symbol, this));
                }
                return Expr.ONE;
            }

            @Override
            Expr ofJump(Expr jump) {
                if (!jump.has(Expr.UNKNOWN)) {
                    throw new InvalidInputException("this is the derivative of a function that jumps, such as sign or"
                            + " the slope of abs; smooth the jump, for instance with tanh");
                }
                return Expr.ZERO;
            }
        };
    }

    /** Returns the total derivative in time between the moments at which the expression jumps. */
    public static Expr timeDerivative(Expr e) {
        return timeDerivative(e, false);
    }

    /** Returns the total derivative in time, or refuses an expression that jumps, whose derivative holds an impulse. */
    public static Expr continuousTimeDerivative(Expr e) {
        return timeDerivative(e, true);
    }

    /** Returns whether the form of an expression shows it to be the same on both sides of a jump, as t*heaviside(t) is. */
    private static boolean bridges(Expr e, Expr jump) {
        Expr argument = jump.arguments().getFirst();
        Expr moving = argument;
        Expr root = Expr.ZERO;
        for (int i = 0; argument.isSum() && i < argument.arguments().size(); i++) {
            if (argument.arguments().get(i).has(Expr.TIME | Expr.UNKNOWN)) {
                moving = argument.arguments().get(i);
                root = moving.minus(argument.times(1 / argument.weight(i)));
            }
        }
        return !jump.head().equals(Function.FLOOR)
                && replaced(replaced(e, jump, Expr.ZERO), moving, root)
                        .equals(replaced(replaced(e, jump, Expr.ONE), moving, root));
    }

    private static Expr replaced(Expr e, Expr part, Expr value) {
        return new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                return node.equals(part) ? value : applyToArguments(node);
            }
        }.apply(e);
    }

    private static Expr timeDerivative(Expr e, boolean refuseJumps) {
        return new ChainRule() {
            @Override
            Expr ofJump(Expr jump) {
                if (refuseJumps && !bridges(e, jump)) {
                    throw new InvalidInputException(
                            "this is the time derivative of a function that jumps, such as heaviside or the"
                                    + " slope of abs; smooth the jump, for instance with tanh, or take what stands under dt as the unknown");
                }
                return Expr.ZERO;
            }

            @Override
            Expr ofValues(Expr sampled) {
                if (sampled.head() instanceof Head.Call call) {
                    throw new InvalidInputException(
                            call.name()
                                    + "(...) is code and has no derivative in time, which dt(...), a wall value or a constraint needs; give it as a known field that varies in time, or as an unknown");
                }
                Head.Known known = (Head.Known) sampled.head();
                if (known.timeOrder() == HIGHEST_ORDER_OF_RECORDS) {
                    throw new InvalidInputException(
                            "a known field has no derivatives in time of an order above " + HIGHEST_ORDER_OF_RECORDS);
                }
                return known.timeOrder() == Head.Known.STEADY
                        ? Expr.ZERO
                        : Expr.of(
                                new Head.Known(
                                        known.index(),
                                        known.imaginary(),
                                        known.domain(),
                                        known.orders(),
                                        known.timeOrder() + 1),
                                sampled.arguments());
            }

            @Override
            boolean varies(Expr node) {
                return node.has(Expr.TIME | Expr.UNKNOWN);
            }

            @Override
            Expr ofSymbol(Expr symbol) {
                if (!(symbol.head() instanceof Jet jet)) {
                    return Expr.ONE;
                } else if (jet.timeOrder() == HIGHEST_TIME_ORDER) {
                    throw new InvalidInputException(
                            "time derivatives of an order above " + HIGHEST_TIME_ORDER + " are not supported");
                } else if (symbol.has(Expr.TIME)) {
                    throw new InvalidInputException("a value at a moving point has no time derivative here");
                }
                return Expr.of(jet.withVariable(jet.variable(), jet.timeOrder() + 1), symbol.arguments());
            }
        }.apply(e);
    }

    /**
     * Returns the derivative in the direction of the perturbation: the action of the Jacobian. The result of a {@link Head.Call}
     * is held fixed, as an explicit step holds it; whoever solves for a term refuses calls on the unknowns in it.
     */
    public static Expr linearize(Expr e) {
        return new ChainRule() {
            @Override
            boolean varies(Expr node) {
                return node.has(Expr.STATE);
            }

            @Override
            Expr ofSymbol(Expr symbol) {
                return Expr.of(((Jet) symbol.head()).withPerturbation(true), symbol.arguments());
            }
        }.apply(e);
    }

    public static Expr parameterDerivative(Expr e, int index) {
        Head wanted = new Head.Parameter(index);
        return new ChainRule() {
            @Override
            Expr ofValues(Expr sampled) {
                if (sampled.head() instanceof Head.Call call
                        && sampled.arguments().stream()
                                .skip(call.positions())
                                .anyMatch(whole ->
                                        !apply(whole.arguments().getFirst()).isZero())) {
                    throw new InvalidInputException(
                            call.name() + "(...) is code and has no derivative by the parameter, which this job needs");
                }
                return Expr.ZERO;
            }

            @Override
            boolean varies(Expr node) {
                return node.has(Expr.PARAMETER);
            }

            @Override
            Expr ofSymbol(Expr symbol) {
                if (!(symbol.head() instanceof Jet)) {
                    return symbol.head().equals(wanted) ? Expr.ONE : Expr.ZERO;
                }
                return throughPositions(symbol, this);
            }
        }.apply(e);
    }

    /** Returns the part of the derivative of an unknown that is due to the motion of the point where it is taken. */
    private static Expr throughPositions(Expr node, ChainRule rule) {
        Jet jet = (Jet) node.head();
        List<Expr> terms = new ArrayList<>();
        for (int axis = 0; axis < Orders.AXES; axis++) {
            Expr speed = jet.isPinned(axis) ? rule.apply(node.arguments().get(jet.pinIndex(axis))) : Expr.ZERO;
            if (!speed.isZero()) {
                terms.add(slope(node, axis).times(speed));
            }
        }
        return Expr.sum(terms);
    }

    private static Expr slope(Expr node, int axis) {
        Jet jet = (Jet) node.head();
        return Expr.of(jet.withOrders(jet.orders().plus(axis, 1)), node.arguments());
    }

    /** Returns an expression at a fixed position along one axis. */
    public static Expr at(Expr e, int axis, Expr position) {
        return new Rewriter() {
            @Override
            protected Expr rewrite(Expr node) {
                if (!node.variesAlong(axis)) {
                    return node;
                } else if (node.head() instanceof Head.Coordinate) {
                    return position;
                } else if (node.head() instanceof Jet jet && (jet.freeAxes() >> axis & 1) != 0) {
                    List<Expr> positions =
                            new ArrayList<>(applyToArguments(node).arguments());
                    positions.add(jet.pinIndex(axis), position);
                    int pinned = jet.pinned() | 1 << axis;
                    return Expr.of(
                            new Jet(
                                    jet.variable(),
                                    jet.domain(),
                                    jet.timeOrder(),
                                    jet.orders(),
                                    pinned,
                                    jet.perturbation()),
                            positions);
                }
                return applyToArguments(node);
            }
        }.apply(expand(e));
    }

    /** Returns the derivative in space of a function, at the position, that a {@link Jet} node takes of its unknown. */
    public static Expr inPlaceOf(Expr node, Expr function) {
        Jet jet = (Jet) node.head();
        Expr result = derivative(function, jet.orders());
        for (int axis = 0; axis < Orders.AXES; axis++) {
            result = jet.isPinned(axis) ? at(result, axis, node.arguments().get(jet.pinIndex(axis))) : result;
        }
        return result;
    }

    /** Returns the expression with every time derivative set to zero. */
    public static Expr withoutRates(Expr e) {
        return Rewriter.replace(e, Expr.RATE, node -> node.head() instanceof Jet ? Expr.ZERO : node);
    }

    /** Returns the expression with the unknowns in the role of the perturbation, or of the state. */
    public static Expr inRole(Expr e, boolean perturbation) {
        return Rewriter.replace(
                e,
                Expr.UNKNOWN,
                node -> node.head() instanceof Jet jet
                        ? Expr.of(jet.withPerturbation(perturbation), node.arguments())
                        : node);
    }
}
