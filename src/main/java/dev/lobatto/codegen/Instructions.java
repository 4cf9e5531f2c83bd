package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;
import java.util.Locale;

/** The bytecodes in which scalar and vector loops differ. Vector classes are only named here, never loaded. */
enum Instructions {
    SCALAR(TypeKind.DOUBLE),
    VECTOR(TypeKind.REFERENCE);

    static final ClassDesc ARRAY = CD_double.arrayType();
    static final ClassDesc DOUBLE_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/DoubleVector;");
    static final ClassDesc ANY_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/Vector;");
    static final ClassDesc SPECIES = ClassDesc.ofDescriptor("Ljdk/incubator/vector/VectorSpecies;");
    static final ClassDesc MATH = ClassDesc.ofDescriptor("Ljava/lang/Math;");

    final TypeKind kind;

    Instructions(TypeKind kind) {
        this.kind = kind;
    }

    /** Precedes the operands of {@link #load} and {@link #broadcast}. */
    void beginRead(CodeBuilder code) {
        if (this == VECTOR) {
            code.getstatic(DOUBLE_VECTOR, "SPECIES_PREFERRED", SPECIES);
        }
    }

    /** Turns an array and an index into a value. */
    void load(CodeBuilder code) {
        if (this == VECTOR) {
            code.invokestatic(DOUBLE_VECTOR, "fromArray", MethodTypeDesc.of(DOUBLE_VECTOR, SPECIES, ARRAY, CD_int));
        } else {
            code.daload();
        }
    }

    /** Turns a double into a value. */
    void broadcast(CodeBuilder code) {
        if (this == VECTOR) {
            code.invokestatic(DOUBLE_VECTOR, "broadcast", MethodTypeDesc.of(DOUBLE_VECTOR, SPECIES, CD_double));
        }
    }

    /** Stores the value of a local variable at the array and the index that {@code address} puts on the stack. */
    void store(CodeBuilder code, int local, Runnable address) {
        if (this == VECTOR) {
            code.aload(local);
            address.run();
            code.invokevirtual(DOUBLE_VECTOR, "intoArray", MethodTypeDesc.of(CD_void, ARRAY, CD_int));
        } else {
            address.run();
            code.dload(local).dastore();
        }
    }

    /** Turns the operands of an operation into its value. */
    void compute(CodeBuilder code, Operation operation) {
        if (this == VECTOR) {
            // The receiver of a shuffle is its pattern; that of any other operation is the first operand.
            int arguments = operation == Operation.SHUFFLE ? 2 : operation.arity - 1;
            code.invokevirtual(DOUBLE_VECTOR, method(operation), signature(DOUBLE_VECTOR, ANY_VECTOR, arguments));
            return;
        }
        switch (operation) {
            case ADD -> code.dadd();
            case SUBTRACT -> code.dsub();
            case MULTIPLY -> code.dmul();
            case DIVIDE -> code.ddiv();
            case NEGATE -> code.dneg();
            default -> code.invokestatic(MATH, method(operation), signature(CD_double, CD_double, operation.arity));
        }
    }

    private static MethodTypeDesc signature(ClassDesc result, ClassDesc parameter, int count) {
        ClassDesc[] parameters = new ClassDesc[count];
        Arrays.fill(parameters, parameter);
        return MethodTypeDesc.of(result, parameters);
    }

    private static String method(Operation operation) {
        return switch (operation) {
            case NEGATE -> "neg";
            case ABS, SQRT, ADD, MIN, MAX, FMA -> operation.name().toLowerCase(Locale.ROOT);
            case SUBTRACT -> "sub";
            case MULTIPLY -> "mul";
            case DIVIDE -> "div";

            case SHUFFLE -> "selectFrom";
            default -> throw new IllegalArgumentException(operation + " is not an instruction");
        };
    }
}
