package dev.lobatto.expr;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.lobatto.Sketch;
import dev.lobatto.basis.Basis;
import dev.lobatto.field.Complex;
import dev.lobatto.model.Constants;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.problem.Problem;
import dev.lobatto.problem.Solution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LanguageTest {
    private static Complex value(String text) {
        Problem problem = Sketch.of("u", "u = 1")
                .parameter("a", 3)
                .parameter("\u03BC", "a/2")
                .build();
        return Constants.of(problem).complex(new Place("key", text, -1));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -a^2              | -9
            2^-1              | 0.5
            2^a^2             | 512
            2**a**2           | 512
            -2^2              | -4
            12/a/2            | 2
            1 - a - 1         | -3
            a*-2              | -6
            1.5e1 + .5 + 2.   | 17.5
            1 \u2212 a \u00D7 2 | -5
            \u00B5 + \u03BC   | 3
            sqrt((-a)^2)      | 3
            (a^2)^0.5*a^-1    | 1
            abs(-a)^3         | 27
            mod(-1, a)        | 2
            max(a, 4) + min(a, 4) | 7
            log(e^a)          | 3
            """)
    void arithmeticIsAsInMathematics(String text, double expected) {
        assertEquals(expected, value(text).re(), 1e-15 * Math.abs(expected));
    }

    /** Values from mpmath at 30 digits, at z = 0.3 + 0.7 i. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sin(z)  | 0.37092780393896435  | 0.7247026904232855
            tanh(z) | 0.4697051659675582   | 0.7270371862435201
            sqrt(z) | 0.7285524382590421   | 0.48040467867538034
            z^z     | 0.40230083611166967  | 0.06455859917756229
            log(z)  | -0.272363587720836   | 1.1659045405098132
            1/z^2   | -1.1890606420927468  | -1.2485136741973841
            """)
    void complexFunctions(String text, double re, double im) {
        Complex value = value(text.replace("z", "(a/10 + 0.7*i)"));
        assertEquals(re, value.re(), 1e-14);
        assertEquals(im, value.im(), 1e-14);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            dxx(u) = 2x           | 11 | write products with '*'
            u_xx = 1              | 1  | dxx(u)
            u'' = 1               | 2  | not with primes
            dxx(u) == 1           | 9  | not '=='
            dxx(u) + u            | 11 | needs '='
            dxx(u = 1             | 4  | never closed
            dxx(u)) = 1           | 7  | closes nothing
            dxx(u) = 0,5          | 11 | decimal point
            dxx(u) = sinn(x)      | 10 | did you mean 'sin'
            dxx(u) = nuu          | 10 | did you mean 'nu'
            dyy(u) = 1            | 1  | not in [domain]
            dxx(u) = i            | 10 | complex = true
            dxx(u) = nu(x + 1)    | 13 | write '*'
            dxx(u) = u(0)         | 12 | name the axis
            dxx(u) = sin(x, 1)    | 10 | takes 1 argument
            dxx(u) = sin          | 10 | is a function
            dxx(u) = 1/0          | 12 | divides by zero
            dxx(u) = x\u00B2      | 11 | with '^'
            dxx(u) = u(x=u)       | 12 | must not depend
            d(u, x, 1.5) = 1      | 9  | whole number
            """)
    void slipsArePointedAt(String equation, int column, String remedy) {
        InvalidInputException error = assertThrows(
                InvalidInputException.class,
                () -> Sketch.steady(Sketch.of("u", equation, Basis.fourier(8)).parameter("nu", 1)));
        assertTrue(error.reason().contains(remedy), error::getMessage);
        assertEquals(column, error.place().orElseThrow().column(), error::getMessage);
    }

    @Test
    void anErrorInADefinitionPointsIntoIt() {
        Problem.Builder problem = Sketch.of("u", "u = f", Basis.fourier(8))
                .define("f", "1 +\n  2*g")
                .define("g", "f");
        InvalidInputException error = assertThrows(InvalidInputException.class, () -> Sketch.steady(problem));
        assertTrue(error.reason().contains("f -> g -> f"), error::getMessage);
        problem.define("g", "1 +\n  oops");
        Place place = assertThrows(InvalidInputException.class, () -> Sketch.steady(problem))
                .place()
                .orElseThrow();
        assertEquals("define.g, line 2, column 3", place.toString());
    }

    @Test
    void ownNamesHideConstantsAndLeaveFunctionsCallable() {
        Solution solution = Sketch.steady(Sketch.of("d", "d = e*d(t^2, t) + exp", Basis.fourier(1))
                .parameter("e", 5)
                .parameter("exp", 2)
                .define("t", "3"));
        assertEquals(2, solution.field("d").at(0));
    }

    @Test
    void integralsPointsAndExtrema() {
        Solution solution = Sketch.steady(
                Sketch.of("u", "u = x^2*(2 + cos(y))", Basis.legendre(6).on(0, 3), Basis.fourier(8))
                        .report("whole", "integ(u)")
                        .report("nested", "max(mean(u, y)) + min(integ(u, x))")
                        .report("norm", "norm(u)")
                        .report("point", "dxy(u)(x=2, y=1) + dn(u)(x=3)(y=0)"));
        assertEquals(36 * Math.PI, solution.report("whole"), 1e-12);
        assertEquals(18 + 9, solution.report("nested"), 1e-13);
        assertEquals(Math.sqrt(243.0 / 5 * 9 * Math.PI), solution.report("norm"), 1e-12);
        assertEquals(18 - 4 * Math.sin(1), solution.report("point"), 1e-12);
    }
}
