package dev.lobatto.fft.lanes;

import dev.lobatto.codegen.PassBuilder;
import dev.lobatto.simd.Lanes;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * Plans a {@link RealSeries} on one contiguous line, through a {@link FoldedLine}. An even number n = 2m of points is
 * read as m complex ones, {@code z_t = x_(2t) + i x_(2t+1)}, whose spectrum is {@code Z_k = (X_k + conj(X_(m-k))) + i
 * exp(2 pi i k/n) (X_k - conj(X_(m-k)))}, with {@code X_k = (a_k - i b_k)/2}. An odd number is transformed as complex
 * points with no imaginary part.
 */
final class FoldedRealLine {
    private static final int START = Lanes.ALIGNED_START;

    private FoldedRealLine() {}

    static boolean suits(RealSeries series) {
        return FoldedLine.suits(complexLength(series));
    }

    private static int complexLength(RealSeries series) {
        return series.points() % 2 == 0 ? series.points() / 2 : series.points();
    }

    static Program synthesis(RealSeries series, Block block) {
        int m = complexLength(series);
        boolean even = m < series.points();
        double[] a = Frame.buffer(m + 1L);
        double[] b = Frame.buffer(m + 1L);
        LinePass weigh = new LinePass(series.modes(), block.backend());
        int[] x = weigh.load(Frame.IN, block.inStep());
        int[] w = weigh.load(Frame.WEIGHTS, 1);
        weigh.store(Frame.WORK, 1, weigh.code.multiply(w[0], x[0]), weigh.code.multiply(w[1], x[1]));
        Stage sum;
        if (even) {
            Program twist = new Program(List.of(twist(series, block)));
            Program transform = ComplexProgram.of(m, 1, block.withSteps(1, 2));
            twist.frame.bind(Frame.IN, a);
            twist.frame.bind(Frame.IN_SECOND, b);
            for (int part = 0; part < 2; part++) {
                twist.frame.bind(Frame.OUT + part, Frame.buffer(m));
                transform.frame.bind(Frame.IN + part, twist.frame, Frame.OUT + part, 0);
            }
            sum = frame -> {
                // The two real modes have no mirror image to share their halving with.
                a[START] *= 2;
                a[START + m] *= 2;
                b[START] = 0;
                b[START + m] = 0;
                twist.run();
                transform.frame.bind(Frame.OUT, frame, Frame.OUT, 0);
                transform.frame.bind(Frame.OUT_SECOND, frame, Frame.OUT, 1);
                transform.run();
            };
        } else {
            Program transform = ComplexProgram.of(m, -1, block.withSteps(1, 1));
            transform.frame.bind(Frame.IN, a);
            transform.frame.bind(Frame.IN_SECOND, b);
            transform.frame.bind(Frame.OUT_SECOND, Frame.buffer(m));
            sum = frame -> {
                b[START] = 0;
                transform.frame.bind(Frame.OUT, frame, Frame.OUT, 0);
                transform.run();
            };
        }
        Program program = new Program(List.of(weigh.build(), sum));
        program.frame.bind(Frame.WORK, a);
        program.frame.bind(Frame.SPARE, b);
        return program;
    }

    private static Pass twist(RealSeries series, Block block) {
        int m = series.points() / 2;
        LinePass pass = new LinePass(m, block.backend());
        int[] z = twist(pass, Frame.IN, series, k -> 0.5);
        pass.store(Frame.OUT, 1, z[0], z[1]);
        return pass.build();
    }

    static Program analysis(RealSeries series, Block block) {
        int m = complexLength(series);
        boolean even = m < series.points();
        double[] re = Frame.buffer(m + 1L);
        double[] im = Frame.buffer(m + 1L);
        Program transform = ComplexProgram.of(m, even ? -1 : 1, block.withSteps(even ? 2 : 1, 1));
        transform.frame.bind(Frame.OUT, re);
        transform.frame.bind(Frame.OUT_SECOND, im);
        if (!even) {
            transform.frame.bind(Frame.IN_SECOND, Frame.buffer(m));
        }
        Stage sum = frame -> {
            transform.frame.bind(Frame.IN, frame, Frame.IN, 0);
            if (even) {
                transform.frame.bind(Frame.IN_SECOND, frame, Frame.IN, 1);
            }
            transform.run();
            re[START + m] = re[START];
            im[START + m] = im[START];
        };
        LinePass pass = new LinePass(series.modes(), block.backend());
        int[] coefficients = even ? twist(pass, Frame.WORK, series, k -> share(series, k)) : rescale(series, pass);
        int[] w = pass.load(Frame.WEIGHTS, 1);
        pass.store(
                Frame.OUT,
                block.outStep(),
                pass.code.multiply(w[0], coefficients[0]),
                pass.code.multiply(w[1], coefficients[1]));
        Program program = new Program(List.of(sum, pass.build()));
        program.frame.bind(Frame.WORK, re);
        program.frame.bind(Frame.SPARE, im);
        return program;
    }

    /** Takes (a, b) to twice Z, or Z to (a, b), times a factor: the same formula serves both ways. */
    private static int[] twist(LinePass pass, int slot, RealSeries series, IntToDoubleFunction factor) {
        PassBuilder code = pass.code;
        int[] z = pass.load(slot, 1);
        int[] mirror = pass.loadMirrored(slot, series.points() / 2);
        int f = pass.factor(factor);
        int c = pass.factor(k -> factor.applyAsDouble(k) * UnitRoots.cos(k, series.points()));
        int s = pass.factor(k -> factor.applyAsDouble(k) * UnitRoots.sin(k, series.points()));
        int sumIm = code.add(z[1], mirror[1]);
        int a = code.multiply(f, code.add(z[0], mirror[0]));
        int b = code.multiply(f, code.subtract(mirror[1], z[1]));
        a = code.fma(s, code.subtract(mirror[0], z[0]), code.fma(c, sumIm, a));
        b = code.fma(c, code.subtract(z[0], mirror[0]), code.fma(s, sumIm, b));
        return new int[] {a, b};
    }

    private static int[] rescale(RealSeries series, LinePass pass) {
        int[] z = pass.load(Frame.WORK, 1);
        int cosine = pass.factor(k -> 2 * share(series, k));
        int sine = pass.factor(k -> k == 0 ? 0 : 2 * series.scale());
        return new int[] {pass.code.multiply(cosine, z[0]), pass.code.multiply(sine, z[1])};
    }

    private static double share(RealSeries series, int k) {
        return series.isReal(k) ? series.scale() / 2 : series.scale();
    }
}
