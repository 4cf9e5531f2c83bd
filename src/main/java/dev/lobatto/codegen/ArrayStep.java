package dev.lobatto.codegen;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** One node of a {@link BlockedKernel}, computed by a plain loop between blocks of its scratch array. The operands of the node, and the target, are displacements in the scratch slot. */
record ArrayStep(Node node, int target, int scratchSlot, int lanes, List<Object> functions) implements Kernel {

    @Override
    public void run(double[][] arrays, int[] offsets, double[] uniforms, int count) {
        double[] s = arrays[scratchSlot];
        int start = offsets[scratchSlot];
        int to = start + target;
        switch (node.operation()) {
            case LOAD -> System.arraycopy(arrays[node.a()], offsets[node.a()] + node.b(), s, to, count);
            case CONSTANT -> Arrays.fill(s, to, to + count, node.value());
            case UNIFORM -> {
                for (int i = 0; i < count; i++) {
                    s[to + i] = uniforms[node.a() * lanes + (i & (lanes - 1))];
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
