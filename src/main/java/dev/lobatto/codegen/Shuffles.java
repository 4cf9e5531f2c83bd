package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_long;

import dev.lobatto.simd.Lanes;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.lang.constant.MethodTypeDesc;
import java.util.List;

/**
 * Writes the shuffles of a vector loop, whose patterns are static fields of its class. AVX-512 picks from two vectors in
 * one instruction. With narrower vectors the compiler has no code for that, so each is rearranged and the two blended.
 */
final class Shuffles {
    private static final ClassDesc SHUFFLE = ClassDesc.ofDescriptor("Ljdk/incubator/vector/VectorShuffle;");
    private static final ClassDesc MASK = ClassDesc.ofDescriptor("Ljdk/incubator/vector/VectorMask;");

    private final ClassDesc owner;
    private final Instructions instructions;
    private final List<List<Integer>> patterns;
    private final boolean direct;

    // Local variables, for each pattern.
    private final int[] orders;
    private final int[] masks;

    Shuffles(ClassDesc owner, Instructions instructions, List<List<Integer>> patterns) {
        this.instructions = instructions;
        this.owner = owner;
        this.patterns = patterns;
        direct = !patterns.isEmpty() && Lanes.hasWideRegisters();
        orders = new int[patterns.size()];
        masks = new int[patterns.size()];
    }

    void writeFields(ClassBuilder type) {
        int flags = ClassFile.ACC_STATIC | ClassFile.ACC_FINAL;
        for (int index = 0; index < patterns.size(); index++) {
            type.withField(orderField(index), direct ? instructions.array() : SHUFFLE, flags);
            if (!direct) {
                type.withField(maskField(index), MASK, flags);
            }
        }
        if (!patterns.isEmpty()) {
            type.withMethodBody(
                    ConstantDescs.CLASS_INIT_NAME, ConstantDescs.MTD_void, ClassFile.ACC_STATIC, this::initialise);
        }
    }

    /** Reads the patterns into local variables, before the loop. */
    void writeLoads(CodeBuilder code) {
        for (int index = 0; index < patterns.size(); index++) {
            orders[index] = code.allocateLocal(TypeKind.REFERENCE);
            if (direct) {
                instructions.beginRead(code);
                instructions.load(code.getstatic(owner, orderField(index), instructions.array())
                        .iconst_0());
            } else {
                masks[index] = code.allocateLocal(TypeKind.REFERENCE);
                code.getstatic(owner, maskField(index), MASK).astore(masks[index]);
                code.getstatic(owner, orderField(index), SHUFFLE);
            }
            code.astore(orders[index]);
        }
    }

    /** Leaves on the stack the lanes that a pattern picks from the vectors in two local variables. */
    void write(CodeBuilder code, int pattern, int a, int b) {
        if (direct) {
            instructions.compute(code.aload(orders[pattern]).aload(a).aload(b), Operation.SHUFFLE);
            return;
        }
        MethodTypeDesc rearrange = MethodTypeDesc.of(instructions.vector(), SHUFFLE);
        code.aload(a).aload(orders[pattern]).invokevirtual(instructions.vector(), "rearrange", rearrange);
        instructions.nameClass(code);
        if (a != b) {
            code.aload(b).aload(orders[pattern]).invokevirtual(instructions.vector(), "rearrange", rearrange);
            instructions.nameClass(code);
            code.aload(masks[pattern])
                    .invokevirtual(
                            instructions.vector(),
                            "blend",
                            MethodTypeDesc.of(instructions.vector(), Instructions.ANY_VECTOR, MASK));
            instructions.nameClass(code);
        }
    }

    private void initialise(CodeBuilder code) {
        for (int index = 0; index < patterns.size(); index++) {
            if (direct) {
                initialiseSources(code, index);
            } else {
                initialiseOrderAndMask(code, index);
            }
        }
        code.return_();
    }

    private void initialiseSources(CodeBuilder code, int index) {
        List<Integer> pattern = patterns.get(index);
        code.loadConstant(pattern.size()).newarray(instructions.elementKind());
        for (int lane = 0; lane < pattern.size(); lane++) {
            code.dup().loadConstant(lane);
            instructions.number(code, pattern.get(lane)).arrayStore(instructions.elementKind());
        }
        code.putstatic(owner, orderField(index), instructions.array());
    }

    private void initialiseOrderAndMask(CodeBuilder code, int index) {
        List<Integer> pattern = patterns.get(index);
        long fromSecond = 0;
        instructions.beginRead(code);
        code.loadConstant(pattern.size()).newarray(TypeKind.INT);
        for (int lane = 0; lane < pattern.size(); lane++) {
            int source = pattern.get(lane);
            code.dup().loadConstant(lane).loadConstant(source % pattern.size()).iastore();
            fromSecond |= (long) (source / pattern.size()) << lane;
        }
        code.invokestatic(SHUFFLE, "fromValues", MethodTypeDesc.of(SHUFFLE, Instructions.SPECIES, CD_int.arrayType()));
        code.putstatic(owner, orderField(index), SHUFFLE);
        instructions.beginRead(code);
        code.loadConstant(fromSecond)
                .invokestatic(MASK, "fromLong", MethodTypeDesc.of(MASK, Instructions.SPECIES, CD_long));
        code.putstatic(owner, maskField(index), MASK);
    }

    private static String orderField(int index) {
        return "ORDER_" + index;
    }

    private static String maskField(int index) {
        return "MASK_" + index;
    }
}
