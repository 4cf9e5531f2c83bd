package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.PassBuilder;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;

/**
 * Writes short transforms, {@code y_p = sum_q x_q exp(sign 2 pi i p q/r)}, as straight-line code: by the prime-factor
 * rule where r has coprime factors, by Cooley and Tukey's where it is a prime power, and by pairing x_q with x_(r-q)
 * where it is prime.
 */
final class Butterflies {
    private final PassDraft draft;
    private final PassBuilder code;

    Butterflies(PassDraft draft) {
        this.draft = draft;
        this.code = draft.code;
    }

    /** Returns the handle of a term with its constant applied. */
    int value(Term term) {
        if (term.isZero()) {
            return code.constant(0);
        }
        if (Math.abs(term.scale()) == 1) {
            return term.scale() > 0 ? term.handle() : code.opposite(term.handle());
        }
        return code.multiply(code.constant(term.scale()), term.handle());
    }

    Term add(Term a, Term b) {
        if (a.isZero() || b.isZero()) {
            return a.isZero() ? b : a;
        }
        boolean keepA = preference(a) >= preference(b);
        Term kept = keepA ? a : b;
        Term other = keepA ? b : a;
        double ratio = other.scale() / kept.scale();
        int sum;
        if (ratio == 1) {
            sum = code.add(kept.handle(), other.handle());
        } else if (ratio == -1) {
            sum = code.subtract(kept.handle(), other.handle());
        } else {
            sum = code.fma(code.constant(ratio), other.handle(), kept.handle());
        }
        return new Term(sum, kept.scale());
    }

    /** Ranks the constants that a sum might carry: 1 needs no further work, and a large one keeps the ratio small. */
    private static double preference(Term term) {
        double size = Math.abs(term.scale()) == 1 ? 1e6 : Math.abs(term.scale());
        return term.scale() > 0 ? size * (1 + 1e-9) : size;
    }

    ComplexTerm add(ComplexTerm a, ComplexTerm b) {
        return new ComplexTerm(add(a.re(), b.re()), add(a.im(), b.im()));
    }

    ComplexTerm subtract(ComplexTerm a, ComplexTerm b) {
        return add(a, b.times(-1));
    }

    /** Returns x exp(2 pi i k/n), where k is a function of the draft's index. */
    ComplexTerm twiddle(ComplexTerm x, IntToLongFunction k, long n) {
        return multiply(x, i -> UnitRoots.cos(k.applyAsLong(i), n), i -> UnitRoots.sin(k.applyAsLong(i), n));
    }

    /** Returns x times a complex function of the draft's index. */
    ComplexTerm multiply(ComplexTerm x, IntToDoubleFunction re, IntToDoubleFunction im) {
        Factor cos = new Factor(re);
        Factor sin = new Factor(im);
        return new ComplexTerm(combine(cos, x.re(), sin, x.im().times(-1)), combine(sin, x.re(), cos, x.im()));
    }

    /** Returns x times a real function of the draft's index. One that is 1 or -1 throughout costs nothing. */
    Term multiply(Term x, IntToDoubleFunction factor) {
        IntToDoubleFunction scaled = i -> x.scale() * factor.applyAsDouble(i);
        for (int sign = -1; sign <= 1; sign += 2) {
            if (draft.isAlways(scaled, sign)) {
                return new Term(x.handle(), sign);
            }
        }
        return Term.of(code.multiply(draft.factor(scaled), x.handle()));
    }

    /** Returns f a + g b. The constants of a and b go into the table, since a vector negation is not free. */
    private Term combine(Factor f, Term a, Factor g, Term b) {
        if (a.isZero()) {
            return b.isZero() ? Term.ZERO : combine(g, b, f, a);
        }
        int product = code.multiply(f.scaled(a.scale()), a.handle());
        return Term.of(b.isZero() ? product : code.fma(g.scaled(b.scale()), b.handle(), product));
    }

    ComplexTerm[] transform(ComplexTerm[] x, int sign) {
        int r = x.length;
        if (r <= 2) {
            return r == 1 ? x.clone() : new ComplexTerm[] {add(x[0], x[1]), subtract(x[0], x[1])};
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
        return power < r ? composite(x, power, sign, true) : composite(x, r == 16 ? 4 : prime, sign, false);
    }

    /** Transforms as a matrix with {@code height} rows: along its rows, then along its columns. */
    private ComplexTerm[] composite(ComplexTerm[] x, int height, int sign, boolean coprime) {
        int r = x.length;
        int width = r / height;
        ComplexTerm[][] columns = new ComplexTerm[width][height];
        for (int a = 0; a < height; a++) {
            ComplexTerm[] row = new ComplexTerm[width];
            for (int b = 0; b < width; b++) {
                row[b] = x[((coprime ? a * width : a) + b * height) % r];
            }
            row = transform(row, sign);
            for (int b = 0; b < width; b++) {
                columns[b][a] = coprime ? row[b] : rotate(row[b], sign * a * b, r);
            }
        }
        ComplexTerm[] y = new ComplexTerm[r];
        for (int b = 0; b < width; b++) {
            ComplexTerm[] column = transform(columns[b], sign);
            for (int p = b; p < r; p += width) {
                y[p] = column[coprime ? p % height : p / width];
            }
        }
        return y;
    }

    private ComplexTerm[] oddPrime(ComplexTerm[] x, int sign) {
        int r = x.length;
        ComplexTerm[] y = new ComplexTerm[r];
        for (int p = 0; 2 * p < r; p++) {
            ComplexTerm even = x[0];
            ComplexTerm odd = ComplexTerm.ZERO;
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

    private ComplexTerm rotate(ComplexTerm x, int k, int n) {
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
