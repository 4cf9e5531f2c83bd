package dev.lobatto.expr;

import java.util.List;

/** An expression as it was typed, before its names have a meaning. */
public sealed interface Syntax {
    /** Returns the index in the text that an error about this node points at. */
    int offset();

    record Literal(double value, int offset) implements Syntax {}

    record Name(String name, int offset) implements Syntax {}

    /** A run of terms, or of factors. It is flat so that a long sum does not make a deep tree. */
    record Chain(Syntax first, List<Link> links, int offset) implements Syntax {}

    /** One of {@code + - * /} with its right operand. */
    record Link(char operator, Syntax operand) {}

    /** A leading minus. */
    record Negation(Syntax operand, int offset) implements Syntax {}

    record Power(Syntax base, Syntax exponent, int offset) implements Syntax {}

    /** Brackets after an expression: a function's arguments, or the point at which a field is taken. */
    record Call(Syntax target, List<Syntax> arguments, int offset) implements Syntax {}

    /** An argument of the form {@code x=0}. */
    record Binding(String name, Syntax value, int offset) implements Syntax {}
}
