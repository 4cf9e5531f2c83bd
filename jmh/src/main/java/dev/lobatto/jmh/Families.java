package dev.lobatto.jmh;

import dev.lobatto.Lobatto;
import dev.lobatto.basis.Basis;
import dev.lobatto.basis.PolynomialTransform;
import dev.lobatto.basis.UnboundedFunctions;
import dev.lobatto.problem.Coordinates;
import dev.lobatto.problem.Inputs;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.ProblemPlan;
import dev.lobatto.problem.Solution;
import dev.lobatto.problem.Solver;
import java.util.Arrays;
import java.util.List;

/** The unbounded, mapped and radial axes: their transforms, and steady problems from text. */
final class Families {
    private Families() {}

    /** Takes a series of n terms to its values and back. */
    static Workload transform(String family, int n) {
        Basis basis = switch (family) {
            case "hermite" -> Basis.hermite(n);
            case "laguerre" -> Basis.laguerre(n);
            case "rational" -> Basis.rational(n);
            case "rational-half" -> Basis.rational(n).on(0, Double.POSITIVE_INFINITY);
            default -> throw new IllegalArgumentException("no family is named " + family);
        };
        PolynomialTransform transform = UnboundedFunctions.of(basis).planTransform();
        double[] series = new double[n];
        double[] values = new double[n];
        double[] back = new double[n];
        Arrays.setAll(series, Workload::datum);
        Runnable run = () -> {
            transform.toValues(series, values);
            transform.toCoefficients(values, back);
        };
        return new Workload(2, run, () -> back);
    }

    /** Solves for a boundary layer of width 1e-6 on a mapped interval. */
    static Workload layer(int n) {
        return steady(Problem.builder()
                .axis("x", Basis.chebyshev(n).on(0, 1).withLayerAt(0, 2e-6))
                .equation("1e-6*dxx(u) + dx(u) = 1")
                .condition("u(walls) = 0")
                .report("answer", "u(x=0.5)"));
    }

    /** Solves Poisson's equation with data on the walls, in a cylinder or in a box on the same three axes. */
    static Workload poisson(boolean cylinder, int n) {
        return steady(Problem.builder()
                .coordinates(cylinder ? Coordinates.CYLINDRICAL : Coordinates.CARTESIAN)
                .axis("r", Basis.chebyshev(n).on(0, 1))
                .axis("phi", Basis.fourier(n))
                .axis("z", Basis.chebyshev(n).on(0, 1))
                .define("f", "(1 + r*cos(phi))*sin(2*z)")
                .equation(cylinder ? "lap(u) = -4*f" : "lap(u) = -(4 + 5*r*cos(phi))*sin(2*z)")
                .condition("u(walls) = f")
                .report("answer", "u(r=0.5, phi=1, z=0.4)"));
    }

    /** Solves the problem of {@link Solves#poisson} from its text. The answer is the whole field. */
    static Workload poisson(int n) {
        Problem.Builder problem = Problem.builder()
                .unknown("u")
                .equation("lap(u) = -12*pi^2*sin(2*pi*x)*sin(2*pi*y)*sin(2*pi*z)")
                .condition("u(walls) = 0")
                .solver(Solver.auto().threads(1));
        List.of("x", "y", "z").forEach(axis -> problem.axis(axis, Basis.chebyshev(n)));
        ProblemPlan plan = Lobatto.planSteady(problem.build());
        Solution[] last = new Solution[1];
        return new Workload(
                1, () -> last[0] = plan.execute(), () -> last[0].field("u").values());
    }

    private static Workload steady(Problem.Builder problem) {
        ProblemPlan plan = Lobatto.planSteady(
                problem.unknown("u").solver(Solver.auto().threads(1)).build());
        double[] answer = new double[1];
        return new Workload(1, () -> answer[0] = plan.execute(Inputs.none()).report("answer"), () -> answer);
    }
}
