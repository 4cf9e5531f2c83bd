package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.family.Tables;
import dev.lobatto.fft.lines.FourierLines;
import dev.lobatto.fft.lines.ModeWeights;

/**
 * A periodic axis: f(x) = sum over k of a_k cos(k s) + b_k sin(k s), where s = 2 pi (x - from) / length. The a_k are the
 * first plane and the b_k the second. An even grid drops its Nyquist mode unless nothing is dealiased.
 */
public final class FourierAxis extends AbstractAxis implements WaveAxis {

    private final double length;

    FourierAxis(Basis basis, Padding padding) {
        super(basis, padding, padding.modesOnPeriod(basis.size().orElseThrow()));
        this.length = basis.to() - basis.from();
    }

    @Override
    public int parts() {
        return 2;
    }

    @Override
    public boolean isAlive(Symmetry symmetry, int part, int mode) {
        return part == 0 || (mode != 0 && 2 * mode != size());
    }

    @Override
    public double symbol(Symmetry symmetry, int derivative, int part, int mode) {
        boolean lost = 2 * mode == size() && derivative % 2 == 1;
        return lost ? 0 : WaveAxis.symbol(part == 1, derivative, 2 * Math.PI / length * mode);
    }

    @Override
    public Grid grid() {
        return new Uniform(size());
    }

    @Override
    public Grid productGrid(int degree) {
        return new Uniform(padding.points(size(), (degree + 1L) * (modes - 1) + 1));
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return new Uniform(Padding.fastSize(Math.max(size() + 1L, (degree + 1L) * (modes - 1) + 1)));
    }

    @Override
    public Grid probeGrid() {
        return new Uniform(Padding.fastSize(size() + 1L));
    }

    @Override
    public void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        double turns = (position - basis.from()) / length;
        double angle = 2 * Math.PI * (turns - Math.rint(turns));
        for (int k = 0; k < modes; k++) {
            double cos = Math.cos(k * angle);
            double sin = Math.sin(k * angle);
            double wavenumber = 2 * Math.PI / length * k;
            row[k] = WaveAxis.symbol(false, derivative, wavenumber) * (derivative % 2 == 0 ? cos : sin);
            row[modes + k] = WaveAxis.symbol(true, derivative, wavenumber) * (derivative % 2 == 0 ? sin : cos);
        }
    }

    private final class Uniform extends AbstractGrid {
        Uniform(int points) {
            super(
                    points,
                    () -> Tables.of(points, j -> basis.from() + length * j / points),
                    () -> Tables.of(points, j -> length / points));
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            double[] ofCosine = Tables.of(modes, k -> symbol(symmetry, derivative, 0, k));
            double[] ofSine = Tables.of(modes, k -> symbol(symmetry, derivative, 1, k));
            int plane = outer * modes * inner;
            // An odd derivative turns cosines into sines, so the planes change places.
            boolean odd = derivative % 2 == 1;
            ModeWeights after = new ModeWeights(ofCosine, ofSine);
            ModeWeights before = odd ? new ModeWeights(ofSine, ofCosine) : after;
            return new Derivative(
                    lines.fourier(modes, points, outer, inner), before, after, odd ? plane : 0, odd ? 0 : plane);
        }
    }

    /** A Fourier transform with a derivative folded into its weights and the places of its planes. */
    private record Derivative(FourierLines lines, ModeWeights before, ModeWeights after, int cosines, int sines)
            implements AxisTransform {
        @Override
        public void synthesize(double[] coefficients, int from, double[] values, int to) {
            lines.synthesize(coefficients, from + cosines, from + sines, before, values, to);
        }

        @Override
        public void analyze(double[] values, int from, double[] coefficients, int to) {
            lines.analyze(values, from, coefficients, to + cosines, to + sines, after);
        }
    }
}
