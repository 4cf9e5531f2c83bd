package dev.lobatto.evolve;

import dev.lobatto.problem.Scheme;
import java.util.EnumSet;

/** The register of schemes. */
final class Schemes {
    private Schemes() {}

    static TimeScheme create(Scheme scheme, SplitSystem system) {
        return switch (scheme) {
            case EULER -> new ImexRungeKutta(system, ImexTable.EULER);
            case RK3CN -> new ImexRungeKutta(system, ImexTable.RK3CN);
            case ARS222 -> new ImexRungeKutta(system, ImexTable.ARS222);
            case ARS443, AUTO -> new ImexRungeKutta(system, ImexTable.ARS443);
            case CNAB2, SBDF2, SBDF3, SBDF4, PROJECTION -> new Multistep(system, scheme);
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
        return EnumSet.of(Scheme.CNAB2, Scheme.SBDF2, Scheme.SBDF3, Scheme.SBDF4, Scheme.PROJECTION)
                .contains(scheme);
    }
}
