package dev.lobatto.branch.trace;

import dev.lobatto.job.Snapshot;
import dev.lobatto.plan.InvalidInputException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.nio.BufferUnderflowException;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * Stores a tree of records in a snapshot, exactly. Components may be numbers, flags, texts, constants, arrays of doubles,
 * lists and records, and a record may be null. Lists come back changeable. The names of the components are stored too, so
 * that a snapshot of another form is refused.
 */
final class RecordTape {
    private static final String SEPARATOR = "\u001f";

    private final DoubleStream.Builder written = DoubleStream.builder();
    private final Deque<String> texts = new ArrayDeque<>();
    private DoubleBuffer numbers = DoubleBuffer.allocate(0);

    private RecordTape() {}

    /** Takes a record and returns it, or returns the stored one. */
    static <T extends Record> T transfer(Snapshot snapshot, String key, Class<T> type, T value) {
        String form = form(type);
        if (!snapshot.text(key + ".form", form).equals(form)) {
            throw new InvalidInputException("the checkpoint does not fit this run: another version wrote it");
        }
        RecordTape tape = new RecordTape();
        if (snapshot.isRestoring()) {
            tape.numbers = DoubleBuffer.wrap(snapshot.array(key, new double[0]));
            tape.texts.addAll(List.of(snapshot.text(key, "").split(SEPARATOR, -1)));
            try {
                return type.cast(Objects.requireNonNull(tape.read(type, false)));
            } catch (ReflectiveOperationException | BufferUnderflowException | NoSuchElementException e) {
                throw damaged();
            }
        }
        try {
            tape.write(type, value);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
        snapshot.array(key, tape.written.build().toArray());
        snapshot.text(key, String.join(SEPARATOR, tape.texts));
        return value;
    }

    private static String form(Type type) {
        if (type instanceof ParameterizedType list) {
            return "[" + form(list.getActualTypeArguments()[0]) + "]";
        }
        StringJoiner form = new StringJoiner(" ", "(", ")").setEmptyValue("");
        if (type instanceof Class<?> kind && kind.isRecord()) {
            for (RecordComponent component : kind.getRecordComponents()) {
                form.add(component.getName() + form(component.getGenericType()));
            }
        }
        return form.toString();
    }

    private void write(Type type, @Nullable Object value) throws ReflectiveOperationException {
        switch (value) {
            case null -> written.add(0);
            case Number number -> written.add(number.doubleValue());
            case Boolean flag -> written.add(flag ? 1 : 0);
            case String text -> texts.add(text);
            case Enum<?> constant -> texts.add(constant.name());
            case double[] array -> {
                written.add(array.length);
                Arrays.stream(array).forEach(written);
            }
            case List<?> list -> {
                written.add(list.size());
                for (Object item : list) {
                    write(((ParameterizedType) type).getActualTypeArguments()[0], item);
                }
            }
            default -> {
                written.add(1);
                for (RecordComponent component : value.getClass().getRecordComponents()) {
                    write(component.getGenericType(), component.getAccessor().invoke(value));
                }
            }
        }
    }

    private @Nullable Object read(Type type, boolean optional) throws ReflectiveOperationException {
        if (type instanceof ParameterizedType list) {
            List<@Nullable Object> items = new ArrayList<>();
            for (int left = count(numbers.get()); left > 0; left--) {
                items.add(read(list.getActualTypeArguments()[0], false));
            }
            return items;
        }
        Class<?> kind = (Class<?>) type;
        if (kind == String.class) {
            return texts.removeFirst();
        } else if (kind.isEnum()) {
            return kind.getField(texts.removeFirst()).get(null);
        }
        double number = numbers.get();
        if (kind == double.class) {
            return number;
        } else if (kind == int.class) {
            return (int) number;
        } else if (kind == boolean.class) {
            return number != 0;
        } else if (kind == double[].class) {
            double[] array = new double[count(number)];
            numbers.get(array);
            return array;
        }
        if (number == 0 && !optional) {
            throw damaged();
        }
        return number == 0 ? null : readRecord(kind);
    }

    private int count(double number) {
        if (!(number >= 0 && number <= numbers.remaining() + texts.size())) {
            throw damaged();
        }
        return (int) number;
    }

    private static InvalidInputException damaged() {
        return new InvalidInputException("the checkpoint is damaged: its branches cannot be read");
    }

    private Object readRecord(Class<?> kind) throws ReflectiveOperationException {
        RecordComponent[] components = kind.getRecordComponents();
        Class<?>[] types = new Class<?>[components.length];
        @Nullable Object[] values = new Object[components.length];
        for (int i = 0; i < components.length; i++) {
            types[i] = components[i].getType();
            values[i] = read(components[i].getGenericType(), true);
        }
        return kind.getDeclaredConstructor(types).newInstance(values);
    }
}
