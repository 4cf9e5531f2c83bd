package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import dev.lobatto.numerics.MultiplyAdd;
import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.classfile.CodeBuilder;
import java.lang.classfile.Label;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.function.IntConsumer;

/**
 * Writes a {@link Loop} as a hidden class with one flat method. Every value lives in a local variable and every access
 * is a constant away from the position of its stream, so the compiler keeps vectors in registers and merges the bounds
 * checks.
 */
final class LoopWriter {
    private static final int ARRAYS = 1;
    private static final int OFFSETS = 2;
    private static final int CONSTANTS = 3;
    private static final int TABLE = 4;
    private static final int INDEX = 5;
    private static final int END = 6;
    /** The most operations of a pass that is written out; some way beyond this the compiler boxes its vectors. */
    private static final int LONGEST_UNROLLED = 300;

    /** Whether the Vector API has been told to check no bounds, as the launcher tells it. */
    private static final boolean UNCHECKED = Integer.getInteger("jdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK", 2) == 0;

    private static final MethodTypeDesc OF_TWO_INTS = MethodTypeDesc.of(CD_int, CD_int, CD_int);

    static final ClassDesc PARENT = ClassDesc.of(LoopCode.class.getName());
    static final MethodTypeDesc RUN = MethodTypeDesc.of(
            CD_void, CD_Object.arrayType(), CD_int.arrayType(), CD_Object, CD_int.arrayType(), CD_int, CD_int);

    private final Loop loop;
    private final Instructions instructions;
    private final ClassDesc self;
    private final boolean[] used;
    private final Schedule schedule;
    private final boolean unchecked;
    private final List<List<Integer>> order;

    /** For each stream, a constant that is added to its position. */
    private final int[] origins;

    // Local variables: for each stream its array, offset and position, and each node.
    private final int[] arrays;
    private final int[] offsets;
    private final int[] positions;
    private final int[] values;

    private final Shuffles shuffles;

    private LoopWriter(Loop loop, Instructions instructions, String role) {
        this.loop = loop;
        this.instructions = instructions;
        this.self = HiddenClasses.named(role + (loop.isPass() ? "Pass" : "Kernel") + loop.size() + "_"
                + loop.stores().size());
        this.used = loop.usedStreams();
        this.schedule = instructions.isVector() ? loop.schedule() : Schedule.OPEN;
        this.unchecked = UNCHECKED && instructions.isVector();
        this.order = IterationOrder.of(loop);
        this.origins = new int[used.length];
        this.arrays = new int[used.length];
        this.offsets = new int[used.length];
        this.positions = new int[used.length];
        this.values = new int[loop.nodes().size()];
        this.shuffles = new Shuffles(self, instructions, loop.patterns());
    }

    /** The class is named, for profiles and for the launcher's directives, by its role and its numbers of operations and stores. */
    static LoopCode define(Loop loop, int width, String role) {
        LoopWriter writer = new LoopWriter(loop, new Instructions(loop.precision(), width), role);
        return HiddenClasses.instantiate(writer.self.displayName(), LoopCode.class, writer::writeClass);
    }

    private void writeClass(ClassBuilder type) {
        type.withMethodBody("run", RUN, ClassFile.ACC_PUBLIC, this::writeRun);
        shuffles.writeFields(type);
    }

    private void writeRun(CodeBuilder code) {
        Label done = code.newLabel();
        code.iload(INDEX).iload(END).if_icmpge(done);
        openSlots(code);
        writeInvariants(code);
        boolean unrolled = !loop.sums() && schedule.isFixed() && schedule.count() * loop.size() <= LONGEST_UNROLLED;
        if (!unrolled) {
            displaceRows(code);
        }
        if (unchecked && schedule.isFixed()) {
            clampOffsets(code, unrolled);
        }
        if (schedule.isFixed()) {
            code.iconst_0().istore(INDEX).loadConstant(schedule.count()).istore(END);
        }
        if (loop.sums()) {
            forEachLane(code, lane -> writeSums(code, lane));
        } else if (unrolled) {
            writeUnrolled(code);
        } else {
            writeIterations(code, () -> forEachLane(code, lane -> writeBody(code, lane)));
        }
        code.labelBinding(done).return_();
    }

    private void writeUnrolled(CodeBuilder code) {
        System.arraycopy(offsets, 0, positions, 0, positions.length);
        for (int iteration = 0; iteration < schedule.count(); iteration++) {
            for (int stream = 0; stream < used.length; stream++) {
                origins[stream] = schedule.position(loop.streams(), stream, iteration);
            }
            writeBody(code, -1);
        }
    }

    private void writeBody(CodeBuilder code, int lane) {
        for (int index = 0; index < order.size(); index++) {
            for (int number : order.get(index)) {
                if (!isInvariant(loop.nodes().get(number))) {
                    writeNode(code, number, lane);
                }
            }
            writeStore(code, loop.stores().get(index), lane);
        }
    }

    /**
     * Reads the first and the last row of each tabled stream, for the sake of the bounds checks, which then cover all others.
     * A check further on would split the iteration, and all that is live there would have to be in registers at once.
     */
    private void checkBounds(CodeBuilder code) {
        for (int stream = 0; stream < used.length; stream++) {
            if (!isCheckedFirst(stream)) {
                continue;
            }
            IntSummaryStatistics rows = rows(stream);
            Instructions reader = instructions;
            for (Node node : loop.nodes()) {
                reader = node.operation() == Operation.BROADCAST && node.a() == stream ? instructions.scalar() : reader;
            }
            for (int row : new int[] {rows.getMin(), rows.getMax()}) {
                reader.beginRead(code);
                writeAddress(code, stream, row, -1);
                reader.load(code);
                code.storeLocal(reader.kind(), code.allocateLocal(reader.kind()));
            }
        }
    }

    /** Returns the displacements at which a stream is read or written. */
    private IntSummaryStatistics rows(int stream) {
        IntSummaryStatistics rows = new IntSummaryStatistics();
        for (Node node : loop.nodes()) {
            if ((node.operation() == Operation.LOAD || node.operation() == Operation.BROADCAST) && node.a() == stream) {
                rows.accept(node.b());
            }
        }
        for (Store store : loop.stores()) {
            if (store.stream() == stream) {
                rows.accept(store.displacement());
            }
        }
        return rows;
    }

    /**
     * Moves an index from the stack to a new local variable, given what will be added to it besides the displacements of
     * a stream. Where no bounds check tells the compiler that those sums cannot overflow, it gives each row an address in
     * a register of its own. A clamp that changes no valid index tells it so.
     */
    private int clamp(CodeBuilder code, int stream, int least, int greatest) {
        IntSummaryStatistics rows = rows(stream);
        if (greatest + rows.getMax() > 0) {
            code.loadConstant(Integer.MAX_VALUE - greatest - rows.getMax())
                    .invokestatic(Instructions.MATH, "min", OF_TWO_INTS);
        }
        if (least + rows.getMin() < 0 || least < greatest) {
            code.loadConstant(-least - rows.getMin()).invokestatic(Instructions.MATH, "max", OF_TWO_INTS);
        }
        int local = code.allocateLocal(TypeKind.INT);
        code.istore(local);
        return local;
    }

    /** Clamps, once for all iterations, the offsets of the streams whose paths are known. */
    private void clampOffsets(CodeBuilder code, boolean unrolled) {
        for (int stream = 0; stream < used.length; stream++) {
            if (used[stream] && (unrolled || !loop.streams().get(stream).isTabled())) {
                IntSummaryStatistics path = new IntSummaryStatistics();
                for (int iteration = 0; iteration < schedule.count(); iteration++) {
                    path.accept(schedule.position(loop.streams(), stream, iteration));
                }
                offsets[stream] = clamp(code.iload(offsets[stream]), stream, path.getMin(), path.getMax());
            }
        }
    }

    private boolean isCheckedFirst(int stream) {
        return instructions.isVector()
                && !unchecked
                && used[stream]
                && loop.streams().get(stream).isTabled();
    }

    /**
     * Moves the tabled streams back by a 1 that the compiler cannot foresee, and their rows on by as much. It fails to merge
     * the check of a row that has no displacement with the others.
     */
    private void displaceRows(CodeBuilder code) {
        for (int stream = 0; stream < used.length; stream++) {
            if (isCheckedFirst(stream)) {
                code.iload(offsets[stream]).iload(END).iload(INDEX).isub().iconst_1();
                code.invokestatic(Instructions.MATH, "min", OF_TWO_INTS).isub();
                offsets[stream] = code.allocateLocal(TypeKind.INT);
                code.istore(offsets[stream]);
                origins[stream]++;
            }
        }
    }

    private void writeIterations(CodeBuilder code, Runnable body) {
        Label done = code.newLabel();
        Label top = code.newBoundLabel();
        code.iload(INDEX).iload(END).if_icmpge(done);
        placeStreams(code);
        checkBounds(code);
        body.run();
        code.iinc(INDEX, loop.isPass() ? 1 : instructions.width());
        code.goto_(top).labelBinding(done);
    }

    /** Gives the body the local variable that counts lanes, or -1 if one instruction covers them all. */
    private void forEachLane(CodeBuilder code, IntConsumer body) {
        if (!loop.isPass() || instructions.isVector() || loop.lanes() == 1) {
            body.accept(-1);
            return;
        }
        int lane = code.allocateLocal(TypeKind.INT);
        code.iconst_0().istore(lane);
        Label nextLane = code.newBoundLabel();
        body.accept(lane);
        code.iinc(lane, 1).iload(lane).loadConstant(loop.lanes()).if_icmplt(nextLane);
    }

    private void writeSums(CodeBuilder code, int lane) {
        int first = code.allocateLocal(TypeKind.INT);
        code.iload(INDEX).istore(first);
        for (Store store : loop.stores()) {
            instructions.beginRead(code);
            instructions.broadcast(instructions.number(code, 0));
            values[store.value()] = code.allocateLocal(instructions.kind());
            code.storeLocal(instructions.kind(), values[store.value()]);
        }
        writeIterations(code, () -> writeNodes(code, lane));
        code.iload(first).istore(INDEX);
        placeStreams(code);
        writeStores(code, lane);
    }

    private void openSlots(CodeBuilder code) {
        code.aload(CONSTANTS).checkcast(instructions.array()).astore(CONSTANTS);
        Map<Integer, Integer> firstStreams = new HashMap<>();
        for (int stream = 0; stream < used.length; stream++) {
            if (!used[stream]) {
                continue;
            }
            int slot = loop.streams().get(stream).slot();
            Integer first = firstStreams.putIfAbsent(slot, stream);
            if (first != null) {
                arrays[stream] = arrays[first];
                offsets[stream] = offsets[first];
            } else if (slot == PassBuilder.CONSTANTS) {
                arrays[stream] = CONSTANTS;
                offsets[stream] = code.allocateLocal(TypeKind.INT);
                code.iconst_0().istore(offsets[stream]);
            } else {
                arrays[stream] = code.allocateLocal(TypeKind.REFERENCE);
                offsets[stream] = code.allocateLocal(TypeKind.INT);
                code.aload(ARRAYS)
                        .loadConstant(slot)
                        .aaload()
                        .checkcast(instructions.array())
                        .astore(arrays[stream]);
                code.aload(OFFSETS).loadConstant(slot).iaload().istore(offsets[stream]);
            }
        }
        for (int stream = 0; stream < used.length; stream++) {
            if (!used[stream] || !loop.isPass() || loop.streams().get(stream).isTabled()) {
                continue;
            }
            if (schedule.isFixed()) {
                origins[stream] = schedule.position(loop.streams(), stream, 0);
            } else {
                code.aload(TABLE)
                        .loadConstant(stream)
                        .iaload()
                        .iload(offsets[stream])
                        .iadd();
                offsets[stream] = code.allocateLocal(TypeKind.INT);
                code.istore(offsets[stream]);
            }
        }
    }

    /** Reads what no iteration changes. The compiler cannot hoist it, not knowing that the stores leave it alone. */
    private void writeInvariants(CodeBuilder code) {
        shuffles.writeLoads(code);
        for (int number = 0; number < values.length; number++) {
            if (isInvariant(loop.nodes().get(number))) {
                writeNode(code, number, -1);
            }
        }
    }

    private boolean isInvariant(Node node) {
        return node.operation() == Operation.UNIFORM && loop.lanes() <= instructions.width();
    }

    private void writeNode(CodeBuilder code, int number, int lane) {
        Node node = loop.nodes().get(number);
        if (node.operation() == Operation.SUM) {
            code.loadLocal(instructions.kind(), values[node.a()]).loadLocal(instructions.kind(), values[node.b()]);
            if (!MultiplyAdd.isFused()) {
                instructions.compute(code, Operation.MULTIPLY);
            }
            code.loadLocal(instructions.kind(), values[number]);
            instructions.compute(code, MultiplyAdd.isFused() ? Operation.FMA : Operation.ADD);
        } else {
            writeValue(code, node, lane);
            values[number] = code.allocateLocal(instructions.kind());
        }
        code.storeLocal(instructions.kind(), values[number]);
    }

    private void placeStreams(CodeBuilder code) {
        int columns = Stream.columns(loop.streams(), used.length);
        for (int number = 0; number < used.length; number++) {
            Stream stream = loop.streams().get(number);
            if (used[number]) {
                if (stream.isTabled()) {
                    code.aload(TABLE).iload(INDEX).loadConstant(columns).imul();
                    code.loadConstant(used.length + Stream.columns(loop.streams(), number))
                            .iadd()
                            .iaload();
                } else {
                    code.iload(INDEX).loadConstant(stream.step()).imul();
                }
                code.iload(offsets[number]).iadd();
                IntSummaryStatistics rows = rows(number);
                if (unchecked && (stream.isTabled() || !schedule.isFixed()) && rows.getMin() < rows.getMax()) {
                    positions[number] = clamp(code, number, origins[number], origins[number]);
                } else {
                    positions[number] = code.allocateLocal(TypeKind.INT);
                    code.istore(positions[number]);
                }
            }
        }
    }

    private void writeNodes(CodeBuilder code, int lane) {
        for (int number = 0; number < values.length; number++) {
            if (!isInvariant(loop.nodes().get(number))) {
                writeNode(code, number, lane);
            }
        }
    }

    private void writeStores(CodeBuilder code, int lane) {
        for (Store store : loop.stores()) {
            writeStore(code, store, lane);
        }
    }

    private void writeStore(CodeBuilder code, Store store, int lane) {
        instructions.store(
                code, values[store.value()], () -> writeAddress(code, store.stream(), store.displacement(), lane));
    }

    private void writeValue(CodeBuilder code, Node node, int lane) {
        if (node.arity() == 0) {
            instructions.beginRead(code);
        }
        switch (node.operation()) {
            case LOAD -> {
                writeAddress(code, node.a(), node.b(), lane);
                instructions.load(code);
            }
            case BROADCAST -> {
                writeAddress(code, node.a(), node.b(), -1);
                instructions.loadBroadcast(code);
            }
            case CONSTANT -> instructions.broadcast(instructions.number(code, node.value()));
            case UNIFORM -> writeUniform(code, node.a());
            case SHUFFLE -> shuffles.write(code, node.c(), values[node.a()], values[node.b()]);
            default -> {
                for (int position = 0; position < node.arity(); position++) {
                    code.loadLocal(instructions.kind(), values[node.operand(position)]);
                }
                instructions.compute(code, node.operation());
            }
        }
    }

    private void writeUniform(CodeBuilder code, int index) {
        code.aload(CONSTANTS).loadConstant(loop.precision().lead() + index * loop.lanes());
        if (loop.lanes() == 1) {
            instructions.loadBroadcast(code);
            return;
        }
        if (loop.lanes() > instructions.width()) {
            code.iload(INDEX).loadConstant(loop.lanes() - 1).iand().iadd();
        }
        instructions.load(code);
    }

    private void writeAddress(CodeBuilder code, int stream, int displacement, int lane) {
        code.aload(arrays[stream]).iload(positions[stream]);
        if (lane >= 0) {
            code.iload(lane)
                    .loadConstant(loop.streams().get(stream).laneStep())
                    .imul()
                    .iadd();
        }
        int shift = loop.precision().lead() + origins[stream] + displacement;
        if (shift != 0) {
            code.loadConstant(shift).iadd();
        }
    }
}
