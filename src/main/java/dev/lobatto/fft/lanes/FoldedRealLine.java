package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.PassBuilder;
import java.util.ArrayList;
import java.util.List;

/**
 * Plans a {@link RealSeries} on one contiguous line, through a {@link FoldedLine}. An even number n = 2m of points is
 * read as m complex ones, {@code z_t = x_(2t) + i x_(2t+1)}, whose spectrum is {@code Z_k = (X_k + conj(X_(m-k))) + i
 * exp(2 pi i k/n) (X_k - conj(X_(m-k)))}, with {@code X_k = (a_k - i b_k)/2}. The same twist takes Z back to a + i b. An
 * odd number is transformed as complex points with no imaginary part.
 */
final class FoldedRealLine {
    private static final Port WEIGHTS = Port.split(Frame.WEIGHTS);

    private final RealSeries series;
    private final Block block;
    private final int length;
    private final boolean even;
    private final Port spectrum;
    private final Frame frame = new Frame();
    private final List<Stage> stages = new ArrayList<>();

    FoldedRealLine(RealSeries series, Block block) {
        this.series = series;
        this.block = block;
        length = complexLength(series);
        even = length < series.points();
        // What no mode reaches in a synthesis stays zero.
        spectrum = Port.split(Frame.SPARE);
        frame.bind(Frame.SPARE, Frame.buffer(length));
        frame.bind(Frame.SPARE_SECOND, Frame.buffer(length));
    }

    static boolean suits(RealSeries series) {
        return FoldedLine.suits(complexLength(series));
    }

    private static int complexLength(RealSeries series) {
        return series.points() % 2 == 0 ? series.points() / 2 : series.points();
    }

    Program synthesis() {
        Port planes = block.in();
        stages.add(data -> {
            double mean = WEIGHTS.get(data, 0, 0) * planes.get(data, 0, 0);
            double last = hasNyquist() ? WEIGHTS.get(data, length, 0) * planes.get(data, length, 0) : 0;
            spectrum.set(data, 0, mean + last, even ? mean - last : 0);
        });
        addModes(true, planes);
        stages.addAll(FoldedLine.stages(length, even ? 1 : -1, block.between(spectrum, grid(Frame.OUT)), frame));
        return new Program(frame, stages);
    }

    Program analysis() {
        Port planes = block.out();
        stages.addAll(FoldedLine.stages(length, even ? -1 : 1, block.between(grid(Frame.IN), spectrum), frame));
        addModes(false, planes);
        stages.add(data -> {
            double evens = series.scale() * spectrum.get(data, 0, 0);
            double odds = even ? series.scale() * spectrum.get(data, 0, 1) : 0;
            planes.set(data, 0, WEIGHTS.get(data, 0, 0) * (evens + odds), 0);
            if (hasNyquist()) {
                planes.set(data, length, WEIGHTS.get(data, length, 0) * (evens - odds), 0);
            }
        });
        return new Program(frame, stages);
    }

    private boolean hasNyquist() {
        return series.modes() > length;
    }

    /** Returns the grid as complex points. An odd grid has a buffer, of zeros or for waste, as its imaginary part. */
    private Port grid(int slot) {
        if (even) {
            return Port.paired(slot);
        }
        frame.bind(slot + 1, Frame.buffer(length));
        return Port.split(slot);
    }

    /** Adds the passes for the modes that have a sine: first those whose mirror image is absent, then the others. */
    private void addModes(boolean synthesis, Port planes) {
        int firstPair = even ? Math.max(1, length - series.modes() + 1) : length;
        int lonelyEnd = Math.min(series.modes(), firstPair);
        if (lonelyEnd > 1) {
            stages.add(new ModePass(1, lonelyEnd, false).build(synthesis, planes));
        }
        if (firstPair <= length / 2) {
            stages.add(new ModePass(firstPair, length / 2 + 1, true).build(synthesis, planes));
        }
    }

    /** The pass over the modes k in [first, end), and over m - k too if the series has those. */
    private final class ModePass {
        private final PassDraft draft;
        private final Butterflies butterflies;
        private final boolean paired;

        ModePass(int first, int end, boolean paired) {
            this.paired = paired;
            draft = PassDraft.along(first, end, PassDraft.lanesFor(block.backend(), end - first));
            butterflies = new Butterflies(draft);
        }

        Pass build(boolean synthesis, Port planes) {
            int modeSides = paired ? 2 : 1;
            int spectrumSides = even ? 2 : 1;
            ComplexTerm[] x = {ComplexTerm.ZERO, ComplexTerm.ZERO};
            for (int side = 0; side < (synthesis ? modeSides : spectrumSides); side++) {
                x[side] = synthesis
                        ? weigh(open(planes, side).load(draft, 0), side)
                        : open(spectrum, side).load(draft, 0);
            }
            if (even) {
                x = twist(x[0], x[1], synthesis ? 0.5 : series.scale());
            } else if (!synthesis) {
                x[0] = x[0].times(2 * series.scale());
            }
            for (int side = 0; side < (synthesis ? spectrumSides : modeSides); side++) {
                open(synthesis ? spectrum : planes, side)
                        .store(draft, butterflies, 0, synthesis ? x[side] : weigh(x[side], side));
            }
            return draft.build(block.backend());
        }

        private Rows open(Port port, int side) {
            return side == 0 ? port.along(draft, 0) : port.mirrored(draft, length);
        }

        private ComplexTerm weigh(ComplexTerm x, int side) {
            PassBuilder code = draft.code;
            Rows weights = open(WEIGHTS, side);
            return new ComplexTerm(
                    Term.of(code.multiply(weights.load(draft, 0, 0), butterflies.value(x.re()))),
                    Term.of(code.multiply(weights.load(draft, 0, 1), butterflies.value(x.im()))));
        }

        private ComplexTerm[] twist(ComplexTerm x, ComplexTerm mirror, double scale) {
            ComplexTerm sum = butterflies.add(x.conjugate(), mirror).times(scale);
            ComplexTerm difference = butterflies.subtract(x.conjugate(), mirror).timesI();
            ComplexTerm turned = butterflies.twiddle(difference.times(scale), k -> k, series.points());
            return new ComplexTerm[] {
                butterflies.add(sum, turned), butterflies.subtract(sum, turned).conjugate()
            };
        }
    }
}
