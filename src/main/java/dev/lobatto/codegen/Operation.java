package dev.lobatto.codegen;

/** What a node computes. The first {@code arity} fields of the node name other nodes; the rest are as noted here. */
enum Operation {
    /** Consecutive elements, one for each lane: a is the stream and b the displacement. */
    LOAD(0),
    /** One element for all lanes: a is the stream and b the displacement. */
    BROADCAST(0),
    /** The uniform with index a. */
    UNIFORM(0),
    /** The double whose high and low bits are a and b. */
    CONSTANT(0),
    NEGATE(1),
    ABS(1),
    SQRT(1),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    DIVIDE(2),
    MIN(2),
    MAX(2),
    FMA(3),
    /** The product of two values, summed over the iterations of a pass by fused multiply-adds. */
    SUM(2),
    /** Lanes picked from two values by the pattern with index c. */
    SHUFFLE(2),
    /** The unary function with index c. */
    UNARY_CALL(1),
    /** The binary function with index c. */
    BINARY_CALL(2);

    final int arity;

    Operation(int arity) {
        this.arity = arity;
    }

    boolean isCall() {
        return this == UNARY_CALL || this == BINARY_CALL;
    }
}
