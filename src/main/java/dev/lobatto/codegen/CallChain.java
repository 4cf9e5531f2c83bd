package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_Object;
import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/**
 * Runs the steps of a {@link Script}. A loop over them would share one indirect call, which the processor mispredicts and
 * which costs as much as a short pass does; a generated chain has a call for each, which the compiler makes direct.
 */
abstract class CallChain {
    /** The most steps; the compiler would stop inlining the accessors of a longer chain. */
    static final int LONGEST = 100;

    private static final int CAPACITY = 512;
    private static final SequencedMap<List<Object>, CallChain> CACHE = new LinkedHashMap<>(64, 0.75f, true);
    private static final ClassDesc CALL = ClassDesc.of(Script.Call.class.getName());
    private static final ClassDesc STEP = ClassDesc.of(Runnable.class.getName());
    private static final MethodTypeDesc RUN = MethodTypeDesc.of(CD_void, STEP.arrayType());

    CallChain() {}

    /** Returns the chain for steps with this code, which threads share. */
    static synchronized CallChain of(Runnable[] steps) {
        List<Object> kinds = new ArrayList<>();
        for (Runnable step : steps) {
            kinds.add(step instanceof Script.Call call ? call.routine() : step.getClass());
        }
        CallChain chain = CACHE.computeIfAbsent(
                kinds,
                key -> HiddenClasses.instantiate(
                        "PassChain",
                        CallChain.class,
                        type -> type.withMethodBody("run", RUN, HiddenClasses.PUBLIC, code -> write(code, key))));
        if (CACHE.size() > CAPACITY) {
            CACHE.pollFirstEntry();
        }
        return chain;
    }

    abstract void run(Runnable[] steps);

    private static void write(CodeBuilder code, List<Object> kinds) {
        int call = 2;
        for (int index = 0; index < kinds.size(); index++) {
            code.aload(1).loadConstant(index).aaload();
            if (!(kinds.get(index) instanceof Routine)) {
                code.invokeinterface(STEP, "run", MTD_void);
                continue;
            }
            code.checkcast(CALL).astore(call);
            read(code, call, "code", LoopWriter.PARENT);
            read(code, call, "arrays", CD_Object.arrayType());
            read(code, call, "offsets", CD_int.arrayType());
            read(code, call, "constants", CD_Object);
            read(code, call, "table", CD_int.arrayType());
            read(code, call, "from", CD_int);
            read(code, call, "to", CD_int);
            code.invokevirtual(LoopWriter.PARENT, "run", LoopWriter.RUN);
        }
        code.return_();
    }

    private static void read(CodeBuilder code, int call, String accessor, ClassDesc type) {
        code.aload(call).invokevirtual(CALL, accessor, MethodTypeDesc.of(type));
    }
}
