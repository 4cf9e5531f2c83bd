package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;

/** The bytecodes in which scalar and vector loops differ. Vector classes are only named here, never loaded. */
enum Instructions {
    SCALAR(TypeKind.DOUBLE) {
        @Override
        void beginRead(CodeBuilder code) {}

        @Override
        void load(CodeBuilder code) {
            code.daload();
        }

        @Override
        void broadcast(CodeBuilder code) {}

        @Override
        void beginStore(CodeBuilder code, int local) {}

        @Override
        void store(CodeBuilder code, int local) {
            code.dload(local).dastore();
        }

        @Override
        void compute(CodeBuilder code, Operation operation) {
            switch (operation) {
                case ADD -> code.dadd();
                case SUBTRACT -> code.dsub();
                case MULTIPLY -> code.dmul();
                case DIVIDE -> code.ddiv();
                case NEGATE -> code.dneg();
                default -> code.invokestatic(MATH, method(operation), signature(CD_double, CD_double, operation.arity));
            }
        }
    },

    VECTOR(TypeKind.REFERENCE) {
        @Override
        void beginRead(CodeBuilder code) {
            code.getstatic(DOUBLE_VECTOR, "SPECIES_PREFERRED", SPECIES);
        }

        @Override
        void load(CodeBuilder code) {
            code.invokestatic(DOUBLE_VECTOR, "fromArray", MethodTypeDesc.of(DOUBLE_VECTOR, SPECIES, ARRAY, CD_int));
        }

        @Override
        void broadcast(CodeBuilder code) {
            code.invokestatic(DOUBLE_VECTOR, "broadcast", MethodTypeDesc.of(DOUBLE_VECTOR, SPECIES, CD_double));
        }

        @Override
        void beginStore(CodeBuilder code, int local) {
            code.aload(local);
        }

        @Override
        void store(CodeBuilder code, int local) {
            code.invokevirtual(DOUBLE_VECTOR, "intoArray", MethodTypeDesc.of(CD_void, ARRAY, CD_int));
        }

        @Override
        void compute(CodeBuilder code, Operation operation) {
            // The receiver of a shuffle is its pattern; that of any other operation is the first operand.
            int arguments = operation == Operation.SHUFFLE ? 2 : operation.arity - 1;
            code.invokevirtual(DOUBLE_VECTOR, method(operation), signature(DOUBLE_VECTOR, ANY_VECTOR, arguments));
        }
    };

    static final ClassDesc ARRAY = CD_double.arrayType();
    static final ClassDesc DOUBLE_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/DoubleVector;");
    static final ClassDesc ANY_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/Vector;");
    static final ClassDesc SPECIES = ClassDesc.ofDescriptor("Ljdk/incubator/vector/VectorSpecies;");
    private static final ClassDesc MATH = ClassDesc.ofDescriptor("Ljava/lang/Math;");

    final TypeKind kind;

    Instructions(TypeKind kind) {
        this.kind = kind;
    }

    /** Precedes the operands of {@link #load} and {@link #broadcast}. */
    abstract void beginRead(CodeBuilder code);

    /** Turns an array and an index into a value. */
    abstract void load(CodeBuilder code);

    /** Turns a double into a value. */
    abstract void broadcast(CodeBuilder code);

    /** Precedes the operands of {@link #store}. */
    abstract void beginStore(CodeBuilder code, int local);

    /** Writes the value of a local variable to an array and an index. */
    abstract void store(CodeBuilder code, int local);

    /** Turns the operands of an operation into its value. */
    abstract void compute(CodeBuilder code, Operation operation);

    private static MethodTypeDesc signature(ClassDesc result, ClassDesc parameter, int count) {
        ClassDesc[] parameters = new ClassDesc[count];
        Arrays.fill(parameters, parameter);
        return MethodTypeDesc.of(result, parameters);
    }

    private static String method(Operation operation) {
        return switch (operation) {
            case NEGATE -> "neg";
            case ABS -> "abs";
            case SQRT -> "sqrt";
            case ADD -> "add";
            case SUBTRACT -> "sub";
            case MULTIPLY -> "mul";
            case DIVIDE -> "div";
            case MIN -> "min";
            case MAX -> "max";
            case FMA -> "fma";
            case SHUFFLE -> "selectFrom";
            default -> throw new IllegalArgumentException(operation + " is not an instruction");
        };
    }
}
