package example;

import dev.lobatto.Lobatto;
import dev.lobatto.problem.BranchPoint;
import dev.lobatto.problem.Continuation;
import dev.lobatto.problem.Summary;
import dev.lobatto.problem.VectorField;
import java.util.Locale;

/**
 * N rigid bars in a row, joined by springs and pressed from the ends. The unknowns are their angles, and then the sideways
 * force that keeps the far end on the axis.
 */
public final class Buckling implements VectorField {
    private final int bars;

    private Buckling(int bars) {
        this.bars = bars;
    }

    @Override
    public void evaluate(double[] x, double load, double[] f) {
        double force = x[bars];
        f[bars] = 0;
        for (int i = 0; i < bars; i++) {
            double bending = (i > 0 ? x[i - 1] - x[i] : 0) + (i < bars - 1 ? x[i + 1] - x[i] : 0);
            f[i] = bars * bending + (load * Math.sin(x[i]) - force * Math.cos(x[i])) / bars;
            f[bars] += Math.sin(x[i]);
        }
    }

    /** The last equation is a constraint. */
    @Override
    public double mass(int i) {
        return i < bars ? 1 : 0;
    }

    private double end(double[] x) {
        double sum = 0;
        for (int i = 0; i < bars; i++) {
            sum += Math.cos(x[i]);
        }
        return sum / bars;
    }

    /** Prints the special points for the number of bars in the first argument, by default 20. */
    public static void main(String[] arguments) {
        Buckling chain = new Buckling(arguments.length > 0 ? Integer.parseInt(arguments[0]) : 20);
        Continuation job = Continuation.of("load", 1, 50).switching(1).at(50);
        Summary diagram = Lobatto.follow(chain, new double[chain.bars + 1], 1, job);
        for (BranchPoint point : diagram.points()) {
            System.out.printf(
                    Locale.ROOT,
                    "branch %d  %-6s  unstable %d  load %15.12f  end %15.12f%n",
                    point.branch(),
                    point.kind(),
                    point.unstable(),
                    point.parameter(),
                    chain.end(point.values()));
        }
    }
}
