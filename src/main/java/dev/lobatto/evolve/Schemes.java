package dev.lobatto.evolve;

import dev.lobatto.problem.Scheme;

/** The register of schemes. */
final class Schemes {
    private Schemes() {}

    /** Returns a new stepper. */
    static Stepper create(Scheme scheme, SplitSystem system) {
        return switch (scheme) {
            case EULER -> new ImexRungeKutta(system, ImexTable.EULER);
            case RK3CN -> new ImexRungeKutta(system, ImexTable.RK3CN);
            case ARS222 -> new ImexRungeKutta(system, ImexTable.ARS222);
            case ARS443, AUTO -> new ImexRungeKutta(system, ImexTable.ARS443);
            case CNAB2 -> new Multistep(system, 2, true);
            case SBDF2 -> new Multistep(system, 2, false);
            case PROJECTION -> new Multistep(system, 2, false).projecting();
            case SBDF3 -> new Multistep(system, 3, false);
            case SBDF4 -> new Multistep(system, 4, false);
            case RK4 -> new ClassicalRungeKutta(system.on(), system.rates()::whole);
            case ETDRK4 -> new ExponentialRungeKutta(system);
            case STRANG -> new StrangSplitting(system);
        };
    }

    /** Returns whether a scheme works from the rates, and so solves nothing implicitly. */
    static boolean usesRates(Scheme scheme) {
        return scheme == Scheme.RK4 || isExponential(scheme);
    }

    static boolean isExponential(Scheme scheme) {
        return scheme == Scheme.ETDRK4 || scheme == Scheme.STRANG;
    }

    static boolean isMultistep(Scheme scheme) {
        return scheme == Scheme.CNAB2
                || scheme == Scheme.SBDF2
                || scheme == Scheme.SBDF3
                || scheme == Scheme.SBDF4
                || scheme == Scheme.PROJECTION;
    }
}
