package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_Class;
import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_double;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.lobatto.simd.FloatVectors;
import dev.lobatto.simd.Precision;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Opcode;
import java.lang.classfile.TypeKind;
import java.lang.classfile.instruction.OperatorInstruction;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.Arrays;
import java.util.Locale;

/**
 * The bytecodes in which loops of different precisions and widths differ. Vector classes are only named here, never loaded.
 *
 * @param width the elements in a value: 1, those of a vector, or for floats those of half a vector
 */
record Instructions(Precision precision, int width) {
    static final ClassDesc ANY_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/Vector;");
    static final ClassDesc SPECIES = ClassDesc.ofDescriptor("Ljdk/incubator/vector/VectorSpecies;");
    static final ClassDesc MATH = ClassDesc.ofDescriptor("Ljava/lang/Math;");
    private static final ClassDesc DOUBLE_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/DoubleVector;");
    private static final ClassDesc FLOAT_VECTOR = ClassDesc.ofDescriptor("Ljdk/incubator/vector/FloatVector;");

    boolean isVector() {
        return width > 1;
    }

    private boolean isSingle() {
        return precision == Precision.SINGLE;
    }

    Instructions scalar() {
        return new Instructions(precision, 1);
    }

    /** Returns the kind of a value. */
    TypeKind kind() {
        return isVector() ? TypeKind.REFERENCE : elementKind();
    }

    TypeKind elementKind() {
        return isSingle() ? TypeKind.FLOAT : TypeKind.DOUBLE;
    }

    private ClassDesc element() {
        return elementKind().upperBound();
    }

    ClassDesc array() {
        return element().arrayType();
    }

    ClassDesc vector() {
        return isSingle() ? FLOAT_VECTOR : DOUBLE_VECTOR;
    }

    /** Leaves one number on the stack. */
    CodeBuilder number(CodeBuilder code, double value) {
        return isSingle() ? code.loadConstant((float) value) : code.loadConstant(value);
    }

    /** Precedes the operands of {@link #load} and {@link #broadcast}. */
    void beginRead(CodeBuilder code) {
        if (isVector()) {
            code.getstatic(
                    vector(),
                    width == precision.width()
                            ? "SPECIES_PREFERRED"
                            : "SPECIES_".concat(Integer.toString(width * precision.bits())),
                    SPECIES);
        }
    }

    /** Tells the compiler the class of a vector of floats on the stack; see {@link FloatVectors}. */
    void nameClass(CodeBuilder code) {
        if (isSingle()) {
            code.getstatic(
                            ClassDesc.of(FloatVectors.class.getName()),
                            width == precision.width() ? "WHOLE" : "HALF",
                            CD_Class)
                    .swap();
            code.invokevirtual(CD_Class, "cast", MethodTypeDesc.of(CD_Object, CD_Object))
                    .checkcast(FLOAT_VECTOR);
        }
    }

    /** Turns an array and an index into a value. */
    void load(CodeBuilder code) {
        if (isVector()) {
            code.invokestatic(vector(), "fromArray", MethodTypeDesc.of(vector(), SPECIES, array(), CD_int));
            nameClass(code);
        } else {
            code.arrayLoad(elementKind());
        }
    }

    /** Turns an array and an index into a value that has the one element in every lane. */
    void loadBroadcast(CodeBuilder code) {
        broadcast(code.arrayLoad(elementKind()));
    }

    /** Turns a number into a value. */
    void broadcast(CodeBuilder code) {
        if (isVector()) {
            code.invokestatic(vector(), "broadcast", MethodTypeDesc.of(vector(), SPECIES, element()));
            nameClass(code);
        }
    }

    /** Stores the value of a local variable at the array and the index that {@code address} puts on the stack. */
    void store(CodeBuilder code, int local, Runnable address) {
        if (isVector()) {
            code.aload(local);
            address.run();
            code.invokevirtual(vector(), "intoArray", MethodTypeDesc.of(CD_void, array(), CD_int));
        } else {
            address.run();
            code.loadLocal(elementKind(), local).arrayStore(elementKind());
        }
    }

    /** Turns the operands of an operation into its value. */
    void compute(CodeBuilder code, Operation operation) {
        if (isVector()) {
            // The receiver of a shuffle is its pattern; that of any other operation is the first operand.
            int arguments = operation == Operation.SHUFFLE ? 2 : operation.arity - 1;
            code.invokevirtual(vector(), method(operation), signature(vector(), ANY_VECTOR, arguments));
            nameClass(code);
            return;
        }
        switch (operation) {
            case ADD -> code.with(OperatorInstruction.of(isSingle() ? Opcode.FADD : Opcode.DADD));
            case SUBTRACT -> code.with(OperatorInstruction.of(isSingle() ? Opcode.FSUB : Opcode.DSUB));
            case MULTIPLY -> code.with(OperatorInstruction.of(isSingle() ? Opcode.FMUL : Opcode.DMUL));
            case DIVIDE -> code.with(OperatorInstruction.of(isSingle() ? Opcode.FDIV : Opcode.DDIV));
            case NEGATE -> code.with(OperatorInstruction.of(isSingle() ? Opcode.FNEG : Opcode.DNEG));
            case SQRT ->
                code.conversion(elementKind(), TypeKind.DOUBLE)
                        .invokestatic(MATH, "sqrt", signature(CD_double, CD_double, 1))
                        .conversion(TypeKind.DOUBLE, elementKind());
            default -> code.invokestatic(MATH, method(operation), signature(element(), element(), operation.arity));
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
