package dev.lobatto.codegen;

import dev.lobatto.simd.Precision;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** One node of a {@link BlockedKernel}, computed by a plain loop between blocks of its scratch array. The operands of the node, and the target, are displacements in the scratch slot. */
record ArrayStep(Node node, int target, int scratchSlot, int lanes, List<Object> functions) implements Kernel {

    @Override
    public void run(Object[] arrays, int[] offsets, Object uniforms, int count) {
        int start = offsets[scratchSlot];
        int to = start + target;
        if (!(arrays[scratchSlot] instanceof double[] s)) {
            for (int i = 0; i < count; i++) {
                Precision.set(arrays[scratchSlot], to + i, element(arrays, offsets, uniforms, i));
            }
            return;
        }
        switch (node.operation()) {
            case LOAD -> System.arraycopy(arrays[node.a()], offsets[node.a()] + node.b(), s, to, count);
            case CONSTANT -> Arrays.fill(s, to, to + count, node.value());
            case UNIFORM -> {
                for (int i = 0; i < count; i++) {
                    s[to + i] = ((double[]) uniforms)[node.a() * lanes + (i & (lanes - 1))];
                }
            }
            case ADD, SUBTRACT, MULTIPLY, FMA ->
                multiplyOrAdd(s, to, start + node.a(), start + node.b(), start + node.c(), count);
            default -> {
                if (node.arity() == 1) {
                    unary(s, to, start + node.a(), count);
                } else {
                    binary(s, to, start + node.a(), start + node.b(), count);
                }
            }
        }
    }

    @Override
    public Kernel inSingle() {
        return node.arity() == 0 || node.operation().isCall() ? this : generated();
    }

    /** Floats have no array loops for their arithmetic. */
    private Kernel generated() {
        Graph graph = new Graph();
        int[] operands = new int[3];
        for (int position = 0; position < node.arity(); position++) {
            operands[position] = graph.add(Operation.LOAD, scratchSlot, node.operand(position), 0);
        }
        graph.store(scratchSlot, target, graph.add(node.operation(), operands[0], operands[1], operands[2]));
        return new FlatKernel(Loop.pointwise(graph, scratchSlot + 1, lanes), Backend.SINGLE);
    }

    /** Returns one element of a leaf or of a call, in either precision. */
    private double element(Object[] arrays, int[] offsets, Object uniforms, int i) {
        Object scratch = arrays[scratchSlot];
        int at = offsets[scratchSlot] + i;
        return switch (node.operation()) {
            case LOAD -> Precision.get(arrays[node.a()], offsets[node.a()] + node.b() + i);
            case CONSTANT -> node.value();
            case UNIFORM -> Precision.get(uniforms, node.a() * lanes + (i & (lanes - 1)));
            case UNARY_CALL ->
                ((DoubleUnaryOperator) functions.get(node.c())).applyAsDouble(Precision.get(scratch, at + node.a()));
            case BINARY_CALL ->
                ((DoubleBinaryOperator) functions.get(node.c()))
                        .applyAsDouble(Precision.get(scratch, at + node.a()), Precision.get(scratch, at + node.b()));
            default -> throw new IllegalStateException(node.operation() + " on floats is generated code");
        };
    }

    private void multiplyOrAdd(double[] s, int to, int a, int b, int c, int count) {
        switch (node.operation()) {
            case ADD -> {
                for (int i = 0; i < count; i++) {
                    s[to + i] = s[a + i] + s[b + i];
                }
            }
            case SUBTRACT -> {
                for (int i = 0; i < count; i++) {
                    s[to + i] = s[a + i] - s[b + i];
                }
            }
            case MULTIPLY -> {
                for (int i = 0; i < count; i++) {
                    s[to + i] = s[a + i] * s[b + i];
                }
            }
            default -> {
                for (int i = 0; i < count; i++) {
                    s[to + i] = Math.fma(s[a + i], s[b + i], s[c + i]);
                }
            }
        }
    }

    private void unary(double[] s, int to, int a, int count) {
        if (node.operation() == Operation.UNARY_CALL) {
            DoubleUnaryOperator function = (DoubleUnaryOperator) functions.get(node.c());
            for (int i = 0; i < count; i++) {
                s[to + i] = function.applyAsDouble(s[a + i]);
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            s[to + i] = switch (node.operation()) {
                case NEGATE -> -s[a + i];
                case ABS -> Math.abs(s[a + i]);
                default -> Math.sqrt(s[a + i]);
            };
        }
    }

    private void binary(double[] s, int to, int a, int b, int count) {
        if (node.operation() == Operation.BINARY_CALL) {
            DoubleBinaryOperator function = (DoubleBinaryOperator) functions.get(node.c());
            for (int i = 0; i < count; i++) {
                s[to + i] = function.applyAsDouble(s[a + i], s[b + i]);
            }
            return;
        }
        for (int i = 0; i < count; i++) {
            s[to + i] = switch (node.operation()) {
                case MIN -> Math.min(s[a + i], s[b + i]);
                case MAX -> Math.max(s[a + i], s[b + i]);
                default -> s[a + i] / s[b + i];
            };
        }
    }
}
