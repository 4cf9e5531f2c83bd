package dev.lobatto.job.filter;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import java.util.List;

/** The filters sigma(eta), where eta is the number of a mode over the number of modes. */
public final class Filters {
    /** The exponential filter falls to rounding at eta = 1. */
    private static final double STRENGTH = 36;

    private static final int FEWEST_FOR_SHOCKS = 32;

    private Filters() {}

    /** Returns the factor of one mode. */
    public static double factor(Solver.Filter filter, int order, double eta) {
        return switch (filter) {
            case NONE -> 1;
            case EXPONENTIAL -> Math.exp(-STRENGTH * Math.pow(eta, order));
            case RAISED_COSINE -> (1 + Math.cos(Math.PI * eta)) / 2;
            case LANCZOS -> eta == 0 ? 1 : Math.sin(Math.PI * eta) / (Math.PI * eta);
            case FEJER -> 1 - eta;
        };
    }

    /** Returns whether results are changed before they are shown. */
    public static boolean areAskedFor(Solver solver) {
        return solver.filter() != Solver.Filter.NONE || solver.shocks() != Solver.Shocks.NONE;
    }

    /** Refuses a problem that the chosen treatment does not fit. */
    public static void check(Model model) {
        Solver solver = model.problem().solver();
        List<Basis> bases = model.bases();
        if (solver.shocks() == Solver.Shocks.NONE) {
            return;
        } else if (solver.filter() != Solver.Filter.NONE) {
            throw new InvalidInputException(
                    "solver.filter", "shocks = \"eno\" has its own filter; drop one of the two keys");
        } else if (bases.size() != 1 || !AxisTraits.of(bases.getFirst()).isPeriodic()) {
            throw new InvalidInputException(
                    "solver.shocks",
                    "jumps can be found on one Fourier axis only; elsewhere use filter = \"exponential\"");
        } else if (bases.getFirst().size().orElse(0) < FEWEST_FOR_SHOCKS) {
            throw new InvalidInputException(
                    "domain." + model.axisName(0) + ".n",
                    "a jump is resolved at no size, so shocks = \"eno\" needs n, of at least " + FEWEST_FOR_SHOCKS);
        }
        model.reports().forEach((name, report) -> {
            if (report.re().has(Expr.RATE) || report.im().has(Expr.RATE)) {
                throw new InvalidInputException("report." + name, "with shocks = \"eno\" a report can hold no dt(...)");
            }
        });
    }

    /** Multiplies each mode of every field, in every lane, by the factor of its number along one axis. */
    public static void scale(Discretization on, int axis, double[] factors, double[] state) {
        Domain domain = on.domain();
        int lanes = on.lanes();
        int modes = domain.axis(axis).modes();
        int inner = domain.modes(domain.after(axis));
        List<Variable> variables = on.structure().variables();
        for (int index = 0; index < variables.size(); index++) {
            int at = on.layout().offset(index);
            int end = variables.get(index).domain() == 0 ? at : at + on.layout().length(index);
            for (int mode = 0; at < end; mode = (mode + 1) % modes) {
                for (int i = 0; i < inner * lanes; i++) {
                    state[at++] *= factors[mode * lanes + i % lanes];
                }
            }
        }
    }
}
