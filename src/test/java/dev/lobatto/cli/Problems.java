package dev.lobatto.cli;

/** Small problems that several tests vary. */
final class Problems {
    /** u = exp(-nu t) sin x. */
    static final String HEAT = """
            unknowns = ["u"]
            equations = ["dt(u) = nu*dxx(u)"]

            [domain]
            x = { basis = "fourier", range = [0, "2*pi"], n = 16 }

            [parameters]
            nu = 0.5

            [initial]
            u = "sin(x)"

            [time]
            end = 1
            step = 0.1

            [report]
            peak = "u(x=pi/2)"
            """;

    /** u = a/(1 - a t). */
    static final String BLOW_UP = """
            unknowns = ["u"]
            equations = ["dt(u) = dxx(u) + u^2"]
            domain.x = { basis = "fourier", range = [0, "2*pi"], n = 16 }
            parameters.a = 1
            initial.u = "a"
            time = { end = 2, step = 1e-3, scheme = "etdrk4" }
            report.level = "mean(u)"
            """;

    /** u = a x (x - 1)/2. */
    static final String PARABOLA = """
            unknowns = ["u"]
            equations = ["dxx(u) = a"]
            conditions = ["u(x=0) = 0", "u(x=1) = 0"]
            domain.x = { basis = "chebyshev", range = [0, 1], n = 8 }
            parameters.a = 8
            report.middle = "u(x=0.5)"
            """;

    /** lambda = a (k pi)^2. */
    static final String STRING = """
            unknowns = ["u"]
            equations = ["-a*dxx(u) = lambda*u"]
            conditions = ["u(x=0) = 0", "u(x=1) = 0"]
            domain.x = { basis = "chebyshev", range = [0, 1], n = 32 }
            parameters.a = 1
            eigen = { value = "lambda", count = 3 }
            """;

    private Problems() {}
}
