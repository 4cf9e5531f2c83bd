package dev.lobatto.io.text;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;

/** Pieces of messages. */
public final class Wording {
    private static final int LONGEST_QUOTE = 60;
    private static final int LONGEST_LIST = 20;

    private Wording() {}

    /** Returns the text in quotes, cut short if it is long. */
    public static String quoted(String text) {
        return "'" + shortened(text, LONGEST_QUOTE) + "'";
    }

    /** Returns the text, or its first {@code most} characters and an ellipsis. */
    public static String shortened(String text, int most) {
        return text.codePointCount(0, text.length()) <= most
                ? text
                : text.substring(0, text.offsetByCodePoints(0, most)) + "...";
    }

    /** Returns {@code a, b and c}, with the given conjunction. */
    public static String listed(Collection<String> words, String conjunction) {
        List<String> all = List.copyOf(words);
        if (all.size() < 2) {
            return String.join("", all);
        }
        if (all.size() > LONGEST_LIST) {
            return String.join(", ", all.subList(0, LONGEST_LIST)) + " " + conjunction + " more";
        }
        return String.join(", ", all.subList(0, all.size() - 1)) + " " + conjunction + " " + all.getLast();
    }

    /** Returns {@code a = 1, b = 2}, with the numbers in a given form. */
    public static String assignments(Map<String, Double> values, DoubleFunction<String> form) {
        return values.entrySet().stream()
                .map(named -> named.getKey() + " = " + form.apply(named.getValue()))
                .collect(Collectors.joining(", "));
    }

    /** Returns {@code 1 - 2i}, or the real part alone if there is no other, with the numbers in a given form. */
    public static String complex(double re, double im, DoubleFunction<String> form) {
        return form.apply(re) + (im == 0 ? "" : (im < 0 ? " - " : " + ") + form.apply(Math.abs(im)) + "i");
    }

    /** Returns the cause of a failure of the file system, whose own message is often only a path. */
    public static String reason(IOException fault) {
        return switch (fault) {
            case NoSuchFileException _ -> "there is no such file or folder";
            case AccessDeniedException _ -> "permission is denied";
            case FileAlreadyExistsException e -> e.getFile() + " is in the way";
            case FileSystemException e -> Objects.requireNonNullElse(e.getReason(), "the file system refused");
            default -> Objects.requireNonNullElse(fault.getMessage(), "the file system refused");
        };
    }

    /** Returns a size in decimal megabytes or gigabytes. */
    public static String bytes(double count) {
        return count < 1e9
                ? String.format(Locale.ROOT, "%.1f MB", count / 1e6)
                : String.format(Locale.ROOT, "%,.1f GB", count / 1e9);
    }

    /** Returns a number without trailing zeros, as {@code 1500} or as {@code 1.5e3}. */
    public static String decimal(BigDecimal rounded, boolean scientific) {
        BigDecimal number = rounded.stripTrailingZeros();
        if (!scientific || number.signum() == 0) {
            return number.toPlainString();
        }
        int exponent = number.precision() - number.scale() - 1;
        return number.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }

    /** Returns the shortest decimal that reads back as the same double: {@code 3}, {@code 0.25}, {@code 1e-9}. */
    public static String number(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : (value > 0 ? "inf" : "-inf");
        }
        String text = Double.toString(value);
        return text.endsWith(".0")
                ? text.substring(0, text.length() - 2)
                : text.replace(".0E", "E").replace('E', 'e');
    }
}
