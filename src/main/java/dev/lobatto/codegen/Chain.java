package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.CD_int;
import static java.lang.constant.ConstantDescs.CD_void;

import java.lang.classfile.CodeBuilder;
import java.lang.constant.ClassDesc;
import java.lang.constant.MethodTypeDesc;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;

/**
 * Runs several passes in turn. A loop over them would share one indirect call, which the processor mispredicts and
 * which costs as much as a short pass does; a generated chain has a call for each, which the compiler makes direct.
 */
public abstract class Chain {
    private static final int CAPACITY = 512;
    private static final SequencedMap<List<Routine>, Chain> CACHE = new LinkedHashMap<>(64, 0.75f, true);
    private static final ClassDesc LINK = ClassDesc.of(Link.class.getName());
    private static final MethodTypeDesc RUN =
            MethodTypeDesc.of(CD_void, LINK.arrayType(), Instructions.ARRAY.arrayType(), CD_int.arrayType());

    /** A pass with the arguments of {@link Routine#run} that never change. */
    public static final class Link {
        final Routine routine;
        final double[] constants;
        final int[] table;
        final int count;

        public Link(Routine routine, double[] constants, int[] table, int count) {
            this.routine = routine;
            this.constants = constants;
            this.table = table;
            this.count = count;
        }

        public void run(double[][] arrays, int[] offsets) {
            routine.run(arrays, offsets, constants, table, 0, count);
        }

        LoopCode code() {
            return routine.codeFor(count);
        }
    }

    Chain() {}

    /** Returns the chain for links with these routines, which threads share. */
    public static synchronized Chain of(List<Link> links) {
        List<Routine> routines = links.stream().map(link -> link.routine).toList();
        Chain chain = CACHE.computeIfAbsent(
                routines,
                key -> HiddenClasses.instantiate(
                        "PassChain",
                        Chain.class,
                        type -> type.withMethodBody(
                                "run", RUN, HiddenClasses.PUBLIC, code -> write(code, key.size()))));
        if (CACHE.size() > CAPACITY) {
            CACHE.pollFirstEntry();
        }
        return chain;
    }

    public abstract void run(Link[] links, double[][] arrays, int[] offsets);

    private static void write(CodeBuilder code, int count) {
        int link = 4;
        for (int index = 0; index < count; index++) {
            code.aload(1).loadConstant(index).aaload().astore(link);
            code.aload(link).invokevirtual(LINK, "code", MethodTypeDesc.of(LoopWriter.PARENT));
            code.aload(2).aload(3);
            code.aload(link).getfield(LINK, "constants", Instructions.ARRAY);
            code.aload(link).getfield(LINK, "table", CD_int.arrayType());
            code.iconst_0().aload(link).getfield(LINK, "count", CD_int);
            code.invokevirtual(LoopWriter.PARENT, "run", LoopWriter.RUN);
        }
        code.return_();
    }
}
