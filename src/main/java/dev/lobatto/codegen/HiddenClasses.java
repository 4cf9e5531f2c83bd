package dev.lobatto.codegen;

import static java.lang.constant.ConstantDescs.INIT_NAME;
import static java.lang.constant.ConstantDescs.MTD_void;

import java.lang.classfile.ClassBuilder;
import java.lang.classfile.ClassFile;
import java.lang.constant.ClassDesc;
import java.lang.invoke.MethodHandles;
import java.util.function.Consumer;

/** Defines generated classes in this package. They are hidden, so each is unloaded once nothing refers to it. */
final class HiddenClasses {
    static final int PUBLIC = ClassFile.ACC_PUBLIC;

    private HiddenClasses() {}

    static ClassDesc named(String name) {
        return ClassDesc.of(HiddenClasses.class.getPackageName(), name);
    }

    /** Returns an instance of a new subclass with the members given. */
    static <T> T instantiate(String name, Class<T> parent, Consumer<ClassBuilder> members) {
        ClassDesc superclass = ClassDesc.of(parent.getName());
        byte[] bytes = ClassFile.of().build(named(name), type -> {
            type.withFlags(PUBLIC | ClassFile.ACC_FINAL).withSuperclass(superclass);
            type.withMethodBody(
                    INIT_NAME,
                    MTD_void,
                    PUBLIC,
                    code -> code.aload(0)
                            .invokespecial(superclass, INIT_NAME, MTD_void)
                            .return_());
            members.accept(type);
        });
        try {
            return parent.cast(MethodHandles.lookup()
                    .defineHiddenClass(bytes, true)
                    .lookupClass()
                    .getConstructor()
                    .newInstance());
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("a generated class could not be loaded", e);
        }
    }
}
