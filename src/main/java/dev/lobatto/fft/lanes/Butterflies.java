package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.PassBuilder;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * Writes short transforms, {@code y_p = sum_q x_q exp(sign 2 pi i p q/r)}, as straight-line code: by the prime-factor
 * rule where r has coprime factors, by Cooley and Tukey's where it is a prime power, and by pairing x_q with x_(r-q)
 * where it is prime.
 */
final class Butterflies {
    /** Above the size of any constant in a butterfly. */
    private static final double RANK_OF_ONE = 1e6;

    /** Breaks the tie between constants that differ in sign, or by rounding, in favour of the positive one. */
    private static final double POSITIVE_BONUS = 1e-9;

    private final PassDraft draft;
    private final PassBuilder code;

    Butterflies(PassDraft draft) {
        this.draft = draft;
        this.code = draft.code;
    }

    /** Returns the handle of a term with its constant applied. */
    int value(ScaledValue term) {
        if (term.isZero()) {
            return code.constant(0);
        }
        if (Math.abs(term.scale()) == 1) {
            return term.scale() > 0 ? term.handle() : code.opposite(term.handle());
        }
        return code.multiply(code.constant(term.scale()), term.handle());
    }

    ScaledValue add(ScaledValue a, ScaledValue b) {
        if (a.isZero() || b.isZero()) {
            return a.isZero() ? b : a;
        }
        boolean keepA = preference(a) >= preference(b);
        ScaledValue kept = keepA ? a : b;
        ScaledValue other = keepA ? b : a;
        double ratio = other.scale() / kept.scale();
        int sum;
        if (ratio == 1) {
            sum = code.add(kept.handle(), other.handle());
        } else if (ratio == -1) {
            sum = code.subtract(kept.handle(), other.handle());
        } else {
            sum = code.fma(code.constant(ratio), other.handle(), kept.handle());
        }
        return new ScaledValue(sum, kept.scale());
    }

    /** Ranks the constants that a sum might carry: 1 needs no further work, and a large one keeps the ratio small. */
    private static double preference(ScaledValue term) {
        double size = Math.abs(term.scale()) == 1 ? RANK_OF_ONE : Math.abs(term.scale());
        return term.scale() > 0 ? size * (1 + POSITIVE_BONUS) : size;
    }

    ComplexValue add(ComplexValue a, ComplexValue b) {
        return new ComplexValue(add(a.re(), b.re()), add(a.im(), b.im()));
    }

    ComplexValue subtract(ComplexValue a, ComplexValue b) {
        return add(a, b.times(-1));
    }

    /** Returns x exp(2 pi i k/n), where k is a function of the draft's index. */
    ComplexValue twiddle(ComplexValue x, IntToLongFunction k, long n) {
        return multiply(x, i -> UnitRoots.cos(k.applyAsLong(i), n), i -> UnitRoots.sin(k.applyAsLong(i), n));
    }

    /** Returns x times a complex function of the draft's index. */
    ComplexValue multiply(ComplexValue x, IntToDoubleFunction re, IntToDoubleFunction im) {
        Factor cos = new Factor(re);
        Factor sin = new Factor(im);
        return new ComplexValue(combine(cos, x.re(), sin, x.im().times(-1)), combine(sin, x.re(), cos, x.im()));
    }

    /** Returns x times a real function of the draft's index. One that is 1 or -1 throughout costs nothing. */
    ScaledValue multiply(ScaledValue x, IntToDoubleFunction factor) {
        IntToDoubleFunction scaled = i -> x.scale() * factor.applyAsDouble(i);
        for (int sign = -1; sign <= 1; sign += 2) {
            if (draft.isAlways(scaled, sign)) {
                return new ScaledValue(x.handle(), sign);
            }
        }
        return ScaledValue.of(code.multiply(draft.factor(scaled), x.handle()));
    }

    /** Returns f a + g b. The constants of a and b go into the table, since a vector negation is not free. */
    private ScaledValue combine(Factor f, ScaledValue a, Factor g, ScaledValue b) {
        if (a.isZero()) {
            return b.isZero() ? ScaledValue.ZERO : combine(g, b, f, a);
        }
        int product = code.multiply(f.scaled(a.scale()), a.handle());
        return ScaledValue.of(b.isZero() ? product : code.fma(g.scaled(b.scale()), b.handle(), product));
    }

    ComplexValue[] transform(ComplexValue[] x, int sign) {
        int r = x.length;
        if (r <= 2) {
            return r == 1 ? x.clone() : new ComplexValue[] {add(x[0], x[1]), subtract(x[0], x[1])};
        }
        int prime = 2;
        while (r % prime != 0) {
            prime++;
        }
        if (prime == r) {
            return oddPrime(x, sign);
        }
        int power = prime;
        while (r % (power * prime) == 0) {
            power *= prime;
        }
        return power < r ? composite(x, power, sign, true) : composite(x, prime, sign, false);
    }

    /** Transforms rows that are real and imaginary parts in turn. */
    ScaledValue[] transformRows(ScaledValue[] rows, int sign) {
        ComplexValue[] values = new ComplexValue[rows.length / 2];
        Arrays.setAll(values, q -> new ComplexValue(rows[2 * q], rows[2 * q + 1]));
        ComplexValue[] transformed = transform(values, sign);
        ScaledValue[] parts = new ScaledValue[rows.length];
        Arrays.setAll(parts, row -> row % 2 == 0 ? transformed[row / 2].re() : transformed[row / 2].im());
        return parts;
    }

    /** Transforms as a matrix with {@code height} rows: along its rows, then along its columns. */
    private ComplexValue[] composite(ComplexValue[] x, int height, int sign, boolean coprime) {
        int r = x.length;
        int width = r / height;
        ComplexValue[][] columns = new ComplexValue[width][height];
        for (int a = 0; a < height; a++) {
            ComplexValue[] row = new ComplexValue[width];
            for (int b = 0; b < width; b++) {
                row[b] = x[((coprime ? a * width : a) + b * height) % r];
            }
            row = transform(row, sign);
            for (int b = 0; b < width; b++) {
                columns[b][a] = coprime ? row[b] : rotate(row[b], sign * a * b, r);
            }
        }
        ComplexValue[] y = new ComplexValue[r];
        for (int b = 0; b < width; b++) {
            ComplexValue[] column = transform(columns[b], sign);
            for (int p = b; p < r; p += width) {
                y[p] = column[coprime ? p % height : p / width];
            }
        }
        return y;
    }

    private ComplexValue[] oddPrime(ComplexValue[] x, int sign) {
        int r = x.length;
        ComplexValue[] y = new ComplexValue[r];
        for (int p = 0; 2 * p < r; p++) {
            ComplexValue even = x[0];
            ComplexValue odd = ComplexValue.ZERO;
            for (int q = 1; 2 * q < r; q++) {
                long angle = (long) sign * p * q;
                even = add(even, add(x[q], x[r - q]).times(UnitRoots.cos(angle, r)));
                odd = add(odd, subtract(x[q], x[r - q]).times(UnitRoots.sin(angle, r)));
            }
            y[p] = add(even, odd.timesI());
            y[(r - p) % r] = subtract(even, odd.timesI());
        }
        return y;
    }

    private ComplexValue rotate(ComplexValue x, int k, int n) {
        return add(x.times(UnitRoots.cos(k, n)), x.timesI().times(UnitRoots.sin(k, n)));
    }

    /** A function of the index, with a column in the table for each multiple of it that is used. */
    private final class Factor {
        private final IntToDoubleFunction function;
        private double lastScale;
        private int lastHandle;

        Factor(IntToDoubleFunction function) {
            this.function = function;
        }

        int scaled(double scale) {
            if (scale != lastScale) {
                lastScale = scale;
                lastHandle = draft.factor(i -> scale * function.applyAsDouble(i));
            }
            return lastHandle;
        }
    }
}
