package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.Backend;
import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.fft.lines.ModeWeights;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans a {@link RealSeries} on one contiguous line, through a {@link FoldedLine}. An even number n = 2m of points is
 * read as m complex ones, {@code z_t = x_(2t) + i x_(2t+1)}, whose spectrum is {@code Z_k = (X_k + conj(X_(m-k))) + i
 * exp(2 pi i k/n) (X_k - conj(X_(m-k)))}, with {@code X_k = (a_k - i b_k)/2}. The same twist takes Z back to a + i b. An
 * odd number is transformed as complex points with no imaginary part.
 */
final class FoldedRealLine {
    private static final Port WEIGHTS = Port.split(Bindings.WEIGHTS);

    /** Z, between the modes and the complex transform. What no mode reaches in a synthesis stays zero. */
    static final Port SPECTRUM = Port.split(Bindings.SPARE);

    private final RealSeries series;
    private final Backend backend;
    private final @Nullable ModeWeights fixed;
    private final int length;
    private final boolean even;

    /** Plans one direction. Unless weights are given, the frame holds them. */
    FoldedRealLine(RealSeries series, Backend backend, @Nullable ModeWeights fixed) {
        this.series = series;
        this.backend = backend;
        this.fixed = fixed;
        length = complexLength(series);
        even = length < series.points();
    }

    static boolean suits(RealSeries series) {
        return FoldedLine.suits(complexLength(series));
    }

    private static int complexLength(RealSeries series) {
        return series.points() % 2 == 0 ? series.points() / 2 : series.points();
    }

    /** Returns a frame that holds the spectrum. */
    Bindings newFrame() {
        Bindings frame = new Bindings();
        frame.bind(Bindings.SPARE, Bindings.buffer(backend, length));
        frame.bind(Bindings.SPARE_SECOND, Bindings.buffer(backend, length));
        return frame;
    }

    Program synthesis(LineBlock block) {
        Bindings frame = newFrame();
        List<Stage> stages = toSpectrum(block.in());
        stages.addAll(
                FoldedLine.stages(length, even ? 1 : -1, block.between(SPECTRUM, grid(Bindings.OUT, frame)), frame));
        return new Program(frame, stages);
    }

    Program analysis(LineBlock block) {
        Bindings frame = newFrame();
        List<Stage> stages = new ArrayList<>(
                FoldedLine.stages(length, even ? -1 : 1, block.between(grid(Bindings.IN, frame), SPECTRUM), frame));
        stages.addAll(fromSpectrum(block.out()));
        return new Program(frame, stages);
    }

    List<Stage> toSpectrum(Port planes) {
        List<Stage> stages = modePasses(true, planes);
        stages.addFirst(frame -> {
            double mean = cosineWeight(frame, 0) * planes.get(frame, 0, 0);
            double last = hasNyquist() ? cosineWeight(frame, length) * planes.get(frame, length, 0) : 0;
            SPECTRUM.set(frame, 0, mean + last, even ? mean - last : 0);
        });
        return stages;
    }

    List<Stage> fromSpectrum(Port planes) {
        List<Stage> stages = modePasses(false, planes);
        stages.addFirst(frame -> {
            double evens = series.scale() * SPECTRUM.get(frame, 0, 0);
            double odds = even ? series.scale() * SPECTRUM.get(frame, 0, 1) : 0;
            planes.set(frame, 0, cosineWeight(frame, 0) * (evens + odds), 0);
            if (hasNyquist()) {
                planes.set(frame, length, cosineWeight(frame, length) * (evens - odds), 0);
            }
        });
        return stages;
    }

    private double cosineWeight(Bindings frame, int k) {
        return fixed == null ? WEIGHTS.get(frame, k, 0) : fixed.of(0, k);
    }

    private boolean hasNyquist() {
        return series.modes() > length;
    }

    /** Returns the grid as complex points. An odd grid has a buffer, of zeros or for waste, as its imaginary part. */
    private Port grid(int slot, Bindings frame) {
        if (even) {
            return Port.paired(slot);
        }
        frame.bind(slot + 1, Bindings.buffer(backend, length));
        return Port.split(slot);
    }

    /** Returns the passes for the modes that have a sine: first those whose mirror image is absent, then the others. */
    private List<Stage> modePasses(boolean synthesis, Port planes) {
        List<Stage> stages = new ArrayList<>();
        int firstPair = even ? Math.max(1, length - series.modes() + 1) : length;
        int lonelyEnd = Math.min(series.modes(), firstPair);
        if (lonelyEnd > 1) {
            stages.add(new ModePass(1, lonelyEnd, false).build(synthesis, planes));
        }
        if (firstPair <= length / 2) {
            stages.add(new ModePass(firstPair, length / 2 + 1, true).build(synthesis, planes));
        }
        return stages;
    }

    /** The pass over the modes k in [first, end), and over m - k too if the series has those. */
    private final class ModePass {
        private final PassDraft draft;
        private final Butterflies butterflies;
        private final boolean paired;

        ModePass(int first, int end, boolean paired) {
            this.paired = paired;
            draft = PassDraft.along(first, end, PassDraft.lanesFor(backend, end - first));
            butterflies = new Butterflies(draft);
        }

        GeneratedPass build(boolean synthesis, Port planes) {
            int modeSides = paired ? 2 : 1;
            int spectrumSides = even ? 2 : 1;
            ComplexValue[] x = {ComplexValue.ZERO, ComplexValue.ZERO};
            for (int side = 0; side < (synthesis ? modeSides : spectrumSides); side++) {
                x[side] = synthesis
                        ? weigh(open(planes, side).load(draft, 0), side)
                        : open(SPECTRUM, side).load(draft, 0);
            }
            if (even) {
                x = twist(x[0], x[1], synthesis ? 0.5 : series.scale());
            } else if (!synthesis) {
                x[0] = x[0].times(2 * series.scale());
            }
            for (int side = 0; side < (synthesis ? spectrumSides : modeSides); side++) {
                open(synthesis ? SPECTRUM : planes, side)
                        .store(draft, butterflies, 0, synthesis ? x[side] : weigh(x[side], side));
            }
            return draft.build(backend);
        }

        private ButterflyRows open(Port port, int side) {
            return side == 0 ? port.along(draft, 0) : port.mirrored(draft, length, 0);
        }

        private ComplexValue weigh(ComplexValue x, int side) {
            if (fixed != null) {
                return new ComplexValue(
                        butterflies.multiply(x.re(), k -> fixed.of(0, side == 0 ? k : length - k)),
                        butterflies.multiply(x.im(), k -> fixed.of(1, side == 0 ? k : length - k)));
            }
            PassBuilder code = draft.code;
            ButterflyRows weights = open(WEIGHTS, side);
            return new ComplexValue(
                    ScaledValue.of(code.multiply(weights.load(draft, 0, 0), butterflies.value(x.re()))),
                    ScaledValue.of(code.multiply(weights.load(draft, 0, 1), butterflies.value(x.im()))));
        }

        private ComplexValue[] twist(ComplexValue x, ComplexValue mirror, double scale) {
            ComplexValue sum = butterflies.add(x.conjugate(), mirror).times(scale);
            ComplexValue difference =
                    butterflies.subtract(x.conjugate(), mirror).timesI();
            ComplexValue turned = butterflies.twiddle(difference.times(scale), k -> k, series.points());
            return new ComplexValue[] {
                butterflies.add(sum, turned), butterflies.subtract(sum, turned).conjugate()
            };
        }
    }
}
