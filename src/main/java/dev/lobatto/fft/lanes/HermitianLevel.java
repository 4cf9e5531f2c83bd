package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.fft.lines.ModeWeights;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The pass between the coefficients of a real series of n = r m points and the sequences of a {@link RadixLadder}.
 *
 * <p>Let {@code X_k = (a_k - i b_k)/2} and {@code X_(n-k) = conj(X_k)}. The spectrum of the points p, p + r, p + 2r, ...
 * is {@code Y^p_j = exp(2 pi i j p/n) sum_q X_(j + m q) exp(2 pi i p q/r)}. It is Hermitian, so the butterflies {@code
 * j <= m/2} suffice, and sequence s of the ladder is {@code Y^(2s) + i Y^(2s+1)}. An analysis takes the same steps
 * backwards. Modes that the series lacks cost nothing: each run of butterflies that sees the same ones gets its own code.
 */
final class HermitianLevel {
    private final RealSeries series;
    private final int radix;
    private final int span;
    private final RadixLadder ladder;

    HermitianLevel(RealSeries series, int radix, RadixLadder ladder) {
        this.series = series;
        this.radix = radix;
        this.span = ladder.length;
        this.ladder = ladder;
    }

    /** Returns the passes from or to the coefficients at a port. Unless weights are given, the frame holds them. */
    List<Stage> passes(boolean synthesis, Port port, @Nullable ModeWeights fixed) {
        List<Stage> passes = new ArrayList<>();
        int first = 0;
        for (int j = 1; j <= span / 2 + 1; j++) {
            if (j > span / 2 || !areAlike(first, j)) {
                Run run = new Run(first, j - first, port, fixed);
                passes.add(synthesis ? run.synthesis() : run.analysis());
                first = j;
            }
        }
        return passes;
    }

    private boolean areAlike(int j, int other) {
        boolean alike = !isOwnMirror(j) && !isOwnMirror(other);
        for (int q = 0; q < radix; q++) {
            alike &= (mode(j, q) < series.modes()) == (mode(other, q) < series.modes());
        }
        return alike;
    }

    private boolean isOwnMirror(int j) {
        return j == 0 || 2 * j == span;
    }

    private boolean isMirrored(int j, int q) {
        return j + span * q > series.points() / 2;
    }

    /** Returns the wavenumber that stands for input q of butterfly j. */
    private int mode(int j, int q) {
        return isMirrored(j, q) ? series.points() - j - span * q : j + span * q;
    }

    /** The butterflies from {@code first} on that share their code. */
    private final class Run {
        private final int first;
        private final @Nullable ModeWeights fixed;
        private final PassDraft draft;
        private final PassBuilder code;
        private final Butterflies butterflies;
        private final ButterflyRows rising;
        private final ButterflyRows falling;

        // The rising and the falling modes, and their streams of weights as [cosine, sine][rising, falling].
        private final ButterflyRows[] planes = new ButterflyRows[2];
        private final int[][] weights = new int[2][2];

        Run(int first, int count, Port port, @Nullable ModeWeights fixed) {
            this.fixed = fixed;
            this.first = first;
            draft = new PassDraft(ladder.lanes, count);
            code = draft.code;
            butterflies = new Butterflies(draft);
            rising = workRows(draft.stream(Bindings.WORK, i -> ladder.position(first + i)));
            falling = workRows(draft.stream(Bindings.WORK, i -> ladder.position((span - first - i) % span)));
            planes[0] = port.open(draft, i -> (first + i) * port.step(), 1);
            planes[1] = port.open(draft, i -> (span - first - i) * port.step(), 1);
            for (int part = 0; part < 2; part++) {
                weights[part][0] = draft.stream(Bindings.WEIGHTS + part, i -> first + i);
                weights[part][1] = draft.stream(Bindings.WEIGHTS + part, i -> span - first - i);
            }
        }

        private ButterflyRows workRows(int stream) {
            return new ButterflyRows(stream, stream, ladder.lanes, ladder.sequenceStride);
        }

        GeneratedPass synthesis() {
            // Twice X, so that the common halving joins the twiddles.
            ComplexValue[] x = new ComplexValue[radix];
            for (int q = 0; q < radix; q++) {
                int k = mode(first, q);
                if (k >= series.modes()) {
                    x[q] = ComplexValue.ZERO;
                } else if (series.isReal(k)) {
                    x[q] = ComplexValue.real(read(0, q).times(2));
                } else {
                    x[q] = new ComplexValue(read(0, q), read(1, q).times(isMirrored(first, q) ? 1 : -1));
                }
            }
            ComplexValue[] y = butterflies.transform(x, 1);
            for (int p = 0; p < radix; p++) {
                y[p] = twiddle(y[p].times(0.5), p);
                y[p] = isOwnMirror(first) ? ComplexValue.real(y[p].re()) : y[p];
            }
            for (int s = 0; s < ladder.sequences; s++) {
                ComplexValue even = y[2 * s];
                ComplexValue odd = 2 * s + 1 < radix ? y[2 * s + 1] : ComplexValue.ZERO;
                rising.store(draft, butterflies, s, butterflies.add(even, odd.timesI()));
                if (!isOwnMirror(first)) {
                    falling.store(
                            draft,
                            butterflies,
                            s,
                            butterflies.add(even.conjugate(), odd.conjugate().timesI()));
                }
            }
            return draft.build(ladder.backend);
        }

        GeneratedPass analysis() {
            // Twice Y.
            ComplexValue[] y = new ComplexValue[2 * ladder.sequences];
            for (int s = 0; s < ladder.sequences; s++) {
                ComplexValue z = rising.load(draft, s);
                if (isOwnMirror(first)) {
                    y[2 * s] = ComplexValue.real(z.re().times(2));
                    y[2 * s + 1] = ComplexValue.real(z.im().times(2));
                } else {
                    ComplexValue mirror = falling.load(draft, s).conjugate();
                    y[2 * s] = butterflies.add(z, mirror);
                    y[2 * s + 1] = butterflies.subtract(mirror, z).timesI();
                }
            }
            ComplexValue[] x = new ComplexValue[radix];
            for (int p = 0; p < radix; p++) {
                x[p] = twiddle(y[p].times(series.scale()), -p);
            }
            x = butterflies.transform(x, -1);
            for (int q = 0; q < radix; q++) {
                int k = mode(first, q);
                if (k >= series.modes() || (isOwnMirror(first) && isMirrored(first, q))) {
                    continue;
                }
                write(0, q, x[q].re().times(series.isReal(k) ? 0.5 : 1));
                write(1, q, x[q].im().times(series.isReal(k) ? 0 : isMirrored(first, q) ? 1 : -1));
            }
            return draft.build(ladder.backend);
        }

        private ComplexValue twiddle(ComplexValue value, long p) {
            return p == 0 || first == 0 ? value : butterflies.twiddle(value, i -> p * (first + i), series.points());
        }

        private ScaledValue read(int part, int q) {
            return weigh(part, q, ScaledValue.of(planes[side(q)].load(draft, distance(q), part)));
        }

        private void write(int part, int q, ScaledValue term) {
            planes[side(q)].store(draft, distance(q), part, butterflies.value(weigh(part, q, term)));
        }

        private ScaledValue weigh(int part, int q, ScaledValue term) {
            if (term.isZero()) {
                return term;
            }
            if (fixed == null) {
                int weight = code.broadcast(weights[part][side(q)], distance(q));
                return ScaledValue.of(code.multiply(weight, butterflies.value(term)));
            }
            return butterflies.multiply(term, i -> fixed.of(part, mode(first + i, q)));
        }

        private int side(int q) {
            return isMirrored(first, q) ? 1 : 0;
        }

        /** Returns how many modes input q lies beyond its stream. */
        private int distance(int q) {
            return span * (isMirrored(first, q) ? radix - 1 - q : q);
        }
    }
}
