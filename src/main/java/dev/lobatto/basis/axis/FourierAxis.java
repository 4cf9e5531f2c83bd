package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.fft.lines.FourierLines;

/**
 * A periodic axis: f(x) = sum over k of a_k cos(k s) + b_k sin(k s), where s = 2 pi (x - from) / length. The a_k are the
 * first plane and the b_k the second. An even grid drops its Nyquist mode unless nothing is dealiased.
 */
public final class FourierAxis implements WaveAxis {
    private final Basis basis;
    private final Padding padding;
    private final int modes;
    private final double length;

    FourierAxis(Basis basis, Padding padding) {
        this.basis = basis;
        this.padding = padding;
        this.length = basis.to() - basis.from();
        int n = basis.size().orElseThrow();
        this.modes = 1
                + switch (padding) {
                    case EXACT, THREE_HALVES, NONE -> (n - 1) / 2;
                    case TWO_THIRDS -> (n - 1) / 3;
                    case COLLOCATION -> n / 2;
                };
    }

    @Override
    public Basis basis() {
        return basis;
    }

    @Override
    public int modes() {
        return modes;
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

    private final class Uniform implements Grid {
        private final int points;

        Uniform(int points) {
            this.points = points;
        }

        @Override
        public int size() {
            return points;
        }

        @Override
        public double[] nodes() {
            return Tables.of(points, j -> basis.from() + length * j / points);
        }

        @Override
        public double[] weights() {
            return Tables.of(points, j -> length / points);
        }

        @Override
        public AxisTransform transform(Symmetry symmetry, int derivative, int outer, int inner, LineCache lines) {
            return new Transform(
                    lines.fourier(modes, points, outer, inner),
                    Tables.of(modes, k -> symbol(symmetry, derivative, 0, k)),
                    Tables.of(modes, k -> symbol(symmetry, derivative, 1, k)),
                    derivative % 2 == 1,
                    outer * modes * inner);
        }
    }

    /**
     * A Fourier transform with a derivative folded in.
     *
     * @param lines the transform proper
     * @param ofCosine the factor that the derivative gives to each cosine
     * @param ofSine the factor that it gives to each sine
     * @param swapped whether it turns cosines into sines
     * @param plane the distance from the cosines to the sines
     */
    public record Transform(FourierLines lines, double[] ofCosine, double[] ofSine, boolean swapped, int plane)
            implements AxisTransform {
        @Override
        public void synthesize(double[] coefficients, int from, double[] values, int to) {
            if (swapped) {
                lines.synthesize(coefficients, from + plane, ofSine, coefficients, from, ofCosine, values, to);
            } else {
                lines.synthesize(coefficients, from, ofCosine, coefficients, from + plane, ofSine, values, to);
            }
        }

        @Override
        public void analyze(double[] values, int from, double[] coefficients, int to) {
            int cosines = swapped ? to + plane : to;
            int sines = swapped ? to : to + plane;
            lines.analyze(values, from, coefficients, cosines, ofCosine, coefficients, sines, ofSine);
        }
    }
}
