package dev.lobatto.codegen;

/** One value of a graph. {@link Operation} says what its fields mean. */
record Node(Operation operation, int a, int b, int c) {
    static Node constant(double value) {
        long bits = Double.doubleToRawLongBits(value);
        return new Node(Operation.CONSTANT, (int) (bits >>> 32), (int) bits, 0);
    }

    double value() {
        return Double.longBitsToDouble(((long) a << 32) | Integer.toUnsignedLong(b));
    }

    int arity() {
        return operation.arity;
    }

    int operand(int position) {
        return position == 0 ? a : position == 1 ? b : c;
    }

    /** Returns this node with each operand replaced by its entry in the given table. */
    Node renumbered(int[] numbers) {
        int arity = arity();
        return new Node(operation, arity > 0 ? numbers[a] : a, arity > 1 ? numbers[b] : b, arity > 2 ? numbers[c] : c);
    }

    // Written out because the generated methods of a record take tens of milliseconds to link in a fresh JVM.
    @Override
    public boolean equals(Object other) {
        return other instanceof Node node && operation == node.operation && a == node.a && b == node.b && c == node.c;
    }

    @Override
    public int hashCode() {
        return ((operation.hashCode() * 8191 + a) * 524_287 + b) * 131_071 + c;
    }
}
