package dev.lobatto;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * Holds the exported packages to their record. Each line of it is a fact that a user's code may rely on, so a line that
 * is no longer true is an incompatible change, and a new line is a compatible one. Record additions with {@code
 * tools/test -Dtest=ExportedInterfaceTest -Drecord}.
 */
class ExportedInterfaceTest {
    private static final Path RECORD = Path.of("src/test/resources/exported-interface.txt");
    private static final Path SOURCES = Path.of("src/main/java");

    /** With these words the Javadoc of an interface reserves the right to add methods. */
    private static final Pattern CLOSED = Pattern.compile("Only[\\s*]+Lobatto[\\s*]+implements");

    private final Set<String> facts = new TreeSet<>();

    @Test
    void everyRecordedFactStillHolds() throws IOException, ReflectiveOperationException {
        String module = Files.readString(SOURCES.resolve("module-info.java"));
        for (var export :
                Pattern.compile("exports ([\\w.]+);").matcher(module).results().toList()) {
            addPackage(export.group(1));
        }
        List<String> broken = new ArrayList<>(Files.readAllLines(RECORD));
        broken.removeAll(facts);
        assertEquals(List.of(), broken, "users' code may rely on these; to break it on purpose, delete their lines");
        if (System.getProperty("record") != null) {
            Files.write(RECORD, facts);
        }
        assertFalse(Files.readAllLines(RECORD).isEmpty());
    }

    private void addPackage(String name) throws IOException, ReflectiveOperationException {
        try (Stream<Path> files = Files.list(SOURCES.resolve(name.replace('.', '/')))) {
            for (Path file : files.toList()) {
                String simple = file.getFileName().toString();
                if (simple.matches("\\w+\\.java")) {
                    add(
                            Class.forName(name + "." + simple.replace(".java", "")),
                            CLOSED.matcher(Files.readString(file)).find());
                }
            }
        }
    }

    private void add(Class<?> type, boolean closed) throws ReflectiveOperationException {
        if (!Modifier.isPublic(type.getModifiers())) {
            return;
        }
        note(type, type.isInterface() ? "is an interface" : "is a class");
        addSupertypes(type, type);
        if (type.isRecord()) {
            note(
                    type,
                    "has the components "
                            + Stream.of(type.getRecordComponents())
                                    .map(c -> c.getName())
                                    .toList());
        }
        if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !closed) {
            Set<String> required = Stream.of(type.getMethods())
                    .filter(method -> Modifier.isAbstract(method.getModifiers()))
                    .map(ExportedInterfaceTest::signature)
                    .collect(Collectors.toCollection(TreeSet::new));
            note(type, "can be implemented with " + required);
        }
        for (Field field : type.getFields()) {
            boolean inlined = Modifier.isStatic(field.getModifiers())
                    && (field.getType().isPrimitive() || field.getType() == String.class);
            note(
                    type,
                    "has " + field.getName() + ": " + field.getGenericType().getTypeName()
                            + (inlined ? " = " + field.get(null) : ""));
        }
        Stream.<Executable>concat(Stream.of(type.getConstructors()), Stream.of(type.getMethods()))
                .filter(member -> !member.isSynthetic()
                        && member.getDeclaringClass().getName().startsWith("dev.lobatto"))
                .filter(member -> !List.of("equals", "hashCode", "toString").contains(member.getName()))
                .forEach(member -> note(type, "has " + signature(member)));
        for (Class<?> nested : type.getDeclaredClasses()) {
            add(nested, closed);
        }
    }

    private void addSupertypes(Class<?> type, Class<?> from) {
        Stream.concat(Stream.ofNullable(from.getSuperclass()), Stream.of(from.getInterfaces()))
                .filter(parent ->
                        parent != Object.class && !parent.getName().matches("java\\.lang\\.(Comparable|constant.*)"))
                .forEach(parent -> {
                    if (Modifier.isPublic(parent.getModifiers())) {
                        note(type, "is a " + parent.getName());
                    }
                    addSupertypes(type, parent);
                });
    }

    private static String signature(Executable member) {
        String parameters = "(" + names(member.getGenericParameterTypes()) + (member.isVarArgs() ? "...)" : ")");
        String thrown =
                member.getExceptionTypes().length == 0 ? "" : " throws " + names(member.getGenericExceptionTypes());
        if (member instanceof Method method) {
            String kind = Modifier.isStatic(method.getModifiers()) ? "static " : "";
            return kind + method.getName() + parameters + ": "
                    + method.getGenericReturnType().getTypeName() + thrown;
        }
        return "new" + parameters + thrown;
    }

    private static String names(Type[] types) {
        return Stream.of(types).map(Type::getTypeName).collect(Collectors.joining(", "));
    }

    private void note(Class<?> type, String fact) {
        facts.add((type.getName() + " " + fact).replaceAll("\\b(dev\\.lobatto|java\\.lang|java\\.util)\\.", ""));
    }
}
