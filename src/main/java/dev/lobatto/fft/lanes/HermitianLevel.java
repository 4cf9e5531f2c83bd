package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.fft.lines.ModeWeights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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

    /**
     * Returns the same in few loops, which are quicker to compile. Where the last mode would divide the butterflies that
     * have a mirror image, all become one run, and a mode has a weight of zero in those that lack it. The radix must be even.
     */
    List<Stage> fewPasses(boolean synthesis, Port port, ModeWeights fixed) {
        if (span < 4 || series.modes() <= span / 2 || areAlike(1, (span - 1) / 2)) {
            return passes(synthesis, port, fixed);
        }
        Run run = new Run(0, span / 2 + 1, port, fixed);
        return List.of(synthesis ? run.synthesis() : run.analysis());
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
        private final int count;
        private final Port port;

        /** Whether this is one butterfly that is its own mirror image, and so has real outputs. */
        private final boolean real;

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
            this.count = count;
            this.port = port;
            real = count == 1 && isOwnMirror(first);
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
                if (seeing(q) == 0) {
                    x[q] = ComplexValue.ZERO;
                    continue;
                }
                ButterflyRows rows = rows(q);
                ScaledValue cosine = weigh(0, q, 2, ScaledValue.of(rows.load(draft, row(q), 0)));
                ScaledValue sine = weigh(1, q, 0, ScaledValue.of(rows.load(draft, row(q), 1)));
                x[q] = new ComplexValue(cosine, sine.times(side(q) == 1 ? 1 : -1));
            }
            ComplexValue[] y = butterflies.transform(x, 1);
            for (int p = 0; p < radix; p++) {
                y[p] = twiddle(y[p].times(0.5), p);
                y[p] = real ? ComplexValue.real(y[p].re()) : y[p];
            }
            for (int s = 0; s < ladder.sequences; s++) {
                ComplexValue even = y[2 * s];
                ComplexValue odd = 2 * s + 1 < radix ? y[2 * s + 1] : ComplexValue.ZERO;
                rising.store(draft, butterflies, s, butterflies.add(even, odd.timesI()));
                if (!real) {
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
                if (real) {
                    y[2 * s] = ComplexValue.real(z.re().times(2));
                    y[2 * s + 1] = ComplexValue.real(z.im().times(2));
                } else {
                    ComplexValue mirror = falling.load(draft, s).conjugate();
                    y[2 * s] = butterflies.add(z, mirror);
                    y[2 * s + 1] = butterflies.subtract(mirror, z).timesI();
                }
            }
            // The scale joins the weights if there are any to apply, which spares the butterfly constants of its own.
            double scale = isWeighted() ? 1 : series.scale();
            double rest = series.scale() / scale;
            ComplexValue[] x = new ComplexValue[radix];
            for (int p = 0; p < radix; p++) {
                x[p] = twiddle(y[p].times(scale), -p);
            }
            x = butterflies.transform(x, -1);
            for (int turn = 1; turn <= radix; turn++) {
                // Output 0 goes last, over what was stored in its place for want of a mode.
                int q = turn % radix;
                if (seeing(q) > 0 && !(real && side(q) == 1)) {
                    ButterflyRows rows = rows(q);
                    rows.store(
                            draft,
                            row(q),
                            0,
                            butterflies.value(weigh(0, q, 0.5, x[q].re().times(rest))));
                    ScaledValue sine = x[q].im().times(side(q) == 1 ? rest : -rest);
                    rows.store(draft, row(q), 1, butterflies.value(weigh(1, q, 0, sine)));
                }
            }
            return draft.build(ladder.backend);
        }

        private boolean isWeighted() {
            return fixed != null && Arrays.stream(fixed.cosine()).anyMatch(weight -> Math.abs(weight) != 1);
        }

        private ComplexValue twiddle(ComplexValue value, long p) {
            return p == 0 || first + count == 1
                    ? value
                    : butterflies.twiddle(value, i -> p * (first + i), series.points());
        }

        /** Returns the wavenumber of input q in an iteration. */
        private int modeOf(int q, int i) {
            return side(q) == 1 ? series.points() - first - i - span * q : first + i + span * q;
        }

        /** Returns in how many iterations the series has input q. */
        private long seeing(int q) {
            return IntStream.range(0, count)
                    .filter(i -> modeOf(q, i) < series.modes())
                    .count();
        }

        /** Returns the rows of input q. Where its mode is lacking, they are those of input 0. */
        private ButterflyRows rows(int q) {
            return seeing(q) == count
                    ? planes[side(q)]
                    : port.open(draft, i -> modeOf(modeOf(q, i) < series.modes() ? q : 0, i) * port.step(), 1);
        }

        private int row(int q) {
            return seeing(q) == count ? distance(q) : 0;
        }

        /** Multiplies a term by its weight, and by another factor if its mode has no sine. */
        private ScaledValue weigh(int part, int q, double ifReal, ScaledValue term) {
            IntToDoubleFunction factor = i -> series.isReal(modeOf(q, i)) ? ifReal : 1;
            if (term.isZero() || draft.isAlways(factor, 0)) {
                return ScaledValue.ZERO;
            }
            if (fixed == null) {
                int weight = code.broadcast(weights[part][side(q)], distance(q));
                return ScaledValue.of(code.multiply(weight, butterflies.value(term)))
                        .times(factor.applyAsDouble(0));
            }
            return butterflies.multiply(
                    term,
                    i -> modeOf(q, i) < series.modes() ? factor.applyAsDouble(i) * fixed.of(part, modeOf(q, i)) : 0);
        }

        private int side(int q) {
            return isMirrored(first + count - 1, q) ? 1 : 0;
        }

        /** Returns how many modes input q lies beyond its stream. */
        private int distance(int q) {
            return span * (side(q) == 1 ? radix - 1 - q : q);
        }
    }
}
