package dev.lobatto.codegen;

import dev.lobatto.numerics.MultiplyAdd;

/** The arithmetic of kernels and passes. Each method takes handles to values and returns a handle to its result. */
public abstract sealed class GraphBuilder permits KernelBuilder, PassBuilder {
    final Graph graph = new Graph();

    GraphBuilder() {}

    public int constant(double value) {
        return graph.add(Node.constant(value));
    }

    public int add(int a, int b) {
        return graph.add(Operation.ADD, a, b, 0);
    }

    public int subtract(int a, int b) {
        return graph.add(Operation.SUBTRACT, a, b, 0);
    }

    public int multiply(int a, int b) {
        return graph.add(Operation.MULTIPLY, a, b, 0);
    }

    public int divide(int a, int b) {
        return graph.add(Operation.DIVIDE, a, b, 0);
    }

    public int min(int a, int b) {
        return graph.add(Operation.MIN, a, b, 0);
    }

    public int max(int a, int b) {
        return graph.add(Operation.MAX, a, b, 0);
    }

    public int negate(int a) {
        return graph.add(Operation.NEGATE, a, 0, 0);
    }

    public int abs(int a) {
        return graph.add(Operation.ABS, a, 0, 0);
    }

    public int sqrt(int a) {
        return graph.add(Operation.SQRT, a, 0, 0);
    }

    /** Returns a b + c, rounded as by {@link MultiplyAdd}. */
    public int fma(int a, int b, int c) {
        return MultiplyAdd.isFused() ? graph.add(Operation.FMA, a, b, c) : add(multiply(a, b), c);
    }
}
