package dev.lobatto.job;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as they stand in messages. */
public final class Numbers {
    private Numbers() {}

    /** Returns a number to seven digits, without trailing zeros. */
    public static String brief(double value) {
        if (!Double.isFinite(value)) {
            return Double.toString(value);
        }
        BigDecimal rounded = new BigDecimal(value, new MathContext(7)).stripTrailingZeros();
        boolean plain = value == 0 || (Math.abs(value) >= 1e-4 && Math.abs(value) < 1e7);
        return plain ? rounded.toPlainString() : rounded.toString().toLowerCase(Locale.ROOT);
    }

    /** Returns a number to two digits, with its exponent. */
    public static String rough(double value) {
        return String.format(Locale.ROOT, "%.1e", value);
    }
}
