package dev.lobatto.expr.interval;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.Quadrature;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Function;
import dev.lobatto.expr.Head;
import dev.lobatto.model.Model;
import dev.lobatto.problem.Problem;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PanelsTest {
    private static final Head X = new Head.Coordinate(0);

    private static Expr formula(String text) {
        Problem problem = Problem.builder()
                .axis("x", Basis.chebyshev(8).on(0, 1))
                .axis("y", Basis.chebyshev(8).on(0, 1))
                .unknown("u")
                .equation("u + " + text + " = 0")
                .build();
        Model model = Model.of(problem);
        return model.equations()
                .getFirst()
                .expr()
                .minus(model.variables().getFirst().toExpr());
    }

    private static Panels panels(String text) {
        return Panels.of(
                Panels.knownParts(List.of(formula(text)), X), X, new double[] {0, 1}, _ -> new Interval(0, 1), 2000);
    }

    @Test
    void jumpsOnTheEdgesOfTheBisectionAreFound() {
        List<Expr> parts = Panels.knownParts(List.of(formula("sign(sin(200*pi*x))")), X);
        double[] breaks = Panels.of(parts, X, new double[] {0, 1}, _ -> new Interval(0, 1), 50_000)
                .breaks();
        assertEquals(
                199,
                Arrays.stream(breaks)
                        .filter(place -> place > 0.001 && place < 0.999)
                        .count());
    }

    @Test
    void aJumpAtAnIllConditionedZeroIsFound() {
        double offset = Math.acos(0.999) / (2 * Math.PI);
        List<Expr> parts = Panels.knownParts(List.of(formula("heaviside(sin(2*pi*x) - 0.999)")), X);
        double[] breaks = Panels.of(parts, X, new double[] {0, 0.488}, _ -> new Interval(0, 1), 2000)
                .breaks();
        assertArrayEquals(new double[] {0.25 - offset, 0.25 + offset}, breaks, 1e-13);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            exp(-((x - 0.37)/1e-6)^2)/(1e-6*sqrt(pi)); 1; 60
            exp(-(x^2 - 0.74*x + 0.1369)/1e-6)/(1e-3*sqrt(pi)); 1; 120
            tanh((x - 0.37)/1e-5); 0.26; 90
            1/(1 + exp((x - 0.37)/1e-4)); 0.37; 200
            sech((x - 0.2)/1e-4)^2/1e-4; 2; 90
            1e-5/(1e-10 + (x - 0.5)^2); 3.1415526535897986; 120
            sin(200*pi*x)^2; 0.5; 130
            501*x^500; 1; 40
            heaviside(x - 0.3)*x; 0.455; 2
            abs(x - 1/3) + max(x, 0.5); 0.9027777777777778; 3
            floor(3.5*x); 1.2857142857142858; 4
            sqrt(x); 0.6666666666666666; 70
            log(x); -1; 70
            x^3 + exp(x); 1.968281828459045; 1
            """)
    void aGaussRuleOnEachPanelIntegratesToRounding(String text, double integral, int most) {
        double[] edges = panels(text).edges();
        Expr function = formula(text);
        double sum = 0;
        for (int i = 1; i < edges.length; i++) {
            double from = edges[i - 1];
            double half = (edges[i] - from) / 2;
            sum += half
                    * Quadrature.gauss(Panels.GAUSS_POINTS, 0, 0)
                            .integrate(s -> Calculus.at(function, 0, Expr.of(from + half * (1 + s)))
                                    .constant());
        }
        assertEquals(integral, sum, 1e-10 * Math.abs(integral));
        assertTrue(edges.length - 1 <= most, edges.length - 1 + " panels");
    }

    @Test
    void breaksAreFoundWhereTheyWereWritten() {
        assertArrayEquals(
                new double[] {0.1, 0.5, 0.73},
                panels("u*sign(x - 0.73) + abs(2*x - 1) + u/(x - 0.1)").breaks());
        assertArrayEquals(new double[0], panels("tanh((x - 0.37)/1e-9)").breaks());
    }

    @Test
    void aSpotIsFoundWhereverItLiesAlongTheOtherAxis() {
        double[] edges = panels("exp(-((x - 0.37)^2 + (y - 0.81)^2)/1e-8)").edges();
        assertTrue(Arrays.stream(edges)
                        .filter(edge -> Math.abs(edge - 0.37) < 5e-4)
                        .count()
                > 4);
        assertTrue(edges.length < 60);
    }

    @Test
    void aFrontThatMovesWithAnotherVariableTakesFewPanels() {
        Panels panels = panels("heaviside(x - 2*y + 0.5)");
        assertTrue(panels.complete());
        assertTrue(panels.edges().length < 10);
    }

    @Test
    void tooFineALatticeIsReported() {
        assertFalse(panels("cos(1e6*x)").complete());
    }

    @Test
    void boundsHoldValuesAndDifferenceQuotients() {
        Random random = new Random(3);
        for (Function function : EnumSet.complementOf(EnumSet.of(Function.NOISE, Function.SCRAMBLE))) {
            boolean binary = function.compareTo(Function.ATAN2) >= 0;
            for (int trial = 0; trial < 300; trial++) {
                Expr x = Expr.of(X);
                Expr first = function == Function.BESSEL_J ? Expr.ONE : x.times(random.nextGaussian());
                Expr f = binary
                        ? Expr.of(function, first, x.plus(Expr.of(random.nextGaussian())))
                        : Expr.of(function, first);
                double low = 2 * random.nextGaussian();
                Interval piece = new Interval(low, low + 3 * random.nextDouble());
                Enclosure.Bounds bounds = new Enclosure(X, piece, _ -> Interval.ALL).of(f);
                double a = random.nextDouble(piece.low(), piece.middle());
                double b = random.nextDouble(piece.middle(), piece.high());
                double atA = Calculus.at(f, 0, Expr.of(a)).constant();
                double atB = Calculus.at(f, 0, Expr.of(b)).constant();
                Interval slack = new Interval(-1e-9, 1e-9).times(1 + Math.abs(atA) + Math.abs(atB));
                if (Double.isFinite(atA + atB)) {
                    assertTrue(bounds.value().plus(slack).contains(atA), function + " on " + piece);
                    assertTrue(bounds.slope().plus(slack).contains((atB - atA) / (b - a)), function + "' on " + piece);
                }
            }
        }
    }
}
