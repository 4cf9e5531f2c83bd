package dev.lobatto.discrete.scale;

import dev.lobatto.discrete.scale.TermSizes.Monomial;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Pairing;
import dev.lobatto.structure.Block;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The size of each unknown, and the scale that sets its rounding noise. Errors are measured against the size, down to a small
 * multiple of epsilon times the scale.
 *
 * <p>Let C[e][j] be the magnitude of the coefficient of unknown j in equation e, and pair equations with unknowns so that the
 * product of the C is greatest (Olschowka and Neumaier, 1996). The scales are the least s, none below its size, with
 * C[e][j] s[j] &ge; C[e][k] s[k] for each pair (e, j) and every k: an unknown inherits the rounding of the terms that
 * determine it, and of no others. So a field that is truly zero has the scale of the fields whose terms cancel in it, an
 * uncoupled field has no effect, and a scale changes with the units as its unknown does.
 *
 * <p>Sizes cost one pass. Scales are worked out only when they are asked for, at the parameters and the time of that moment,
 * and allocate nothing after the first time. An instance serves one thread.
 */
public final class UnknownScales {
    /** Where a variable is measured against its own size, this share of its scale is the least that counts. */
    public static final double SMALL_SHARE = 1e-3;

    /** A variation below the inverse of this, beside its offset, is measured on its own, as this multiple of itself. */
    public static final double VARIATION_MARGIN = 10;

    /** The logarithm that stands for a coefficient of zero. */
    private static final long ABSENT = -(1L << 40);

    /** The pairing compares logarithms in these units, which are finer than {@link #WORTH_RAISING}. */
    private static final double LOGARITHM_UNITS = 1e4;

    /** A scale is raised only by more than this factor, so that ties between pairings come to rest. */
    private static final double WORTH_RAISING = 1.01;

    private final Discretization on;
    private final Layout layout;
    private final Variable[] variables;
    private final int lanes;
    private final boolean alone;
    private final int[] firsts;
    private final double[] sizes;
    private final double[] horizons;
    private double[] state = {};
    private @Nullable Spread inherited;
    private @Nullable Spread whole;
    private @Nullable Coefficients coefficients;

    public UnknownScales(Discretization on) {
        this.on = on;
        layout = on.layout();
        variables = on.structure().variables().toArray(Variable[]::new);
        lanes = on.lanes();
        alone = variables.length == parts(0);
        firsts = new int[variables.length];
        Arrays.setAll(firsts, layout::offset);
        on.structure().gauges().forEach(gauge -> firsts[gauge.variable()] += lanes);
        sizes = new double[variables.length * lanes];
        horizons = new double[lanes];
        Arrays.fill(horizons, Double.POSITIVE_INFINITY);
    }

    /** Returns whether there is just one unknown, which inherits from no other. */
    public boolean isAlone() {
        return alone;
    }

    /** Returns the first place of a variable that is in its units; that of a free constant holds a defect. */
    public int first(int variable) {
        return firsts[variable];
    }

    /** Returns the largest coefficient of a variable in any vector; NaN if there is one. */
    public double largest(int variable, int lane, double[] x) {
        return layout.largestBetween(firsts[variable] + lane, layout.offset(variable) + layout.length(variable), x);
    }

    /** Takes the sizes of a state in all lanes. The array must stay as it is while scales are asked for. */
    public UnknownScales at(double[] x) {
        state = x;
        Arrays.fill(sizes, 0);
        return include(x);
    }

    /** Raises the sizes to those of another vector, such as the start of a step. */
    public UnknownScales include(double[] x) {
        for (int variable = 0; variable < variables.length; variable++) {
            for (int lane = 0; lane < lanes; lane++) {
                raise(variable, lane, largest(variable, lane, x));
            }
        }
        return this;
    }

    /** Raises the size of a variable, for instance to the largest that it has had. */
    public void raise(int variable, int lane, double size) {
        int first = variables[variable].part() == Variable.Part.IMAGINARY ? variable - 1 : variable;
        for (int part = first; part < first + parts(first); part++) {
            sizes[part * lanes + lane] = size > sizes[part * lanes + lane] ? size : sizes[part * lanes + lane];
        }
        forget();
    }

    /** Sets the time over which rounding adds up: a step, or a whole run. Without it, rates count for nothing. */
    public UnknownScales over(int lane, double span) {
        horizons[lane] = span;
        if (inherited != null) {
            inherited.solved[lane] = false;
        }
        if (whole != null) {
            whole.solved[lane] = false;
        }
        return this;
    }

    private void forget() {
        if (inherited != null) {
            inherited.forget();
        }
        if (whole != null) {
            whole.forget();
        }
        if (coefficients != null) {
            coefficients.sampled = false;
        }
    }

    private int parts(int variable) {
        return variables[variable].part() == Variable.Part.REAL ? 2 : 1;
    }

    /** Returns the largest coefficient of a variable; the parts of a complex unknown share theirs. */
    public double size(int variable, int lane) {
        return sizes[variable * lanes + lane];
    }

    /** Returns the scale of a variable from the unknowns alone, which is its size unless others drive it. */
    public double inherited(int variable, int lane) {
        return alone ? size(variable, lane) : inherited(lane).scales[lane][variable];
    }

    private Spread inherited(int lane) {
        inherited = inherited == null ? new Spread(null) : inherited;
        return inherited.in(lane);
    }

    /** Returns the scale of a variable with the forcing too, and with what cancels inside a term such as 1 - exp(u). */
    public double scale(int variable, int lane) {
        return whole(lane).scales[lane][variable];
    }

    /** Returns the magnitude of the terms of an equation or a condition, with every unknown at its {@link #scale}. */
    public double terms(int block, int lane) {
        return whole(lane).terms[lane][block];
    }

    /** Returns whether a miss is within a part of the {@link #terms} of a block. It samples the forcing only if it must. */
    public boolean isNegligible(double miss, int block, int lane, double part) {
        return miss == 0 || miss <= part * inherited(lane).terms[lane][block] || miss <= part * terms(block, lane);
    }

    private Spread whole(int lane) {
        whole = whole == null ? new Spread(new TermSizes(on, false)) : whole;
        return whole.in(lane);
    }

    /**
     * Returns the largest ratio of a change in a variable to its size, or to a share of its {@link #inherited} scale if that is
     * more. A ratio that is below {@code enough} beside the size alone is taken as it is.
     */
    public double relativeSize(double[] change, int lane, double share, double enough) {
        double worst = 0;
        for (int variable = 0; variable < variables.length; variable++) {
            double amount = largest(variable, lane, change);
            double size = Math.max(size(variable, lane), Double.MIN_NORMAL);
            worst = Math.max(
                    worst,
                    amount / (amount > enough * size ? Math.max(size, share * inherited(variable, lane)) : size));
        }
        return worst;
    }

    /** The table C of one lane at a time, and the variable that each block determines. */
    private final class Coefficients {
        final TermSizes slopes = new TermSizes(on, true);
        final List<Block> blocks = on.structure().blocks();
        final double[][] table = new double[blocks.size()][variables.length];
        final int[] determined = new int[blocks.size()];
        final boolean[] paired = new boolean[blocks.size()];
        final int[] blockOfRow = new int[variables.length];
        final long[][] logarithms = new long[variables.length][variables.length];
        final Pairing pairing = new Pairing(variables.length);
        boolean sampled;

        /** The first block in the place of a variable is its equation, or for a single number its condition. */
        Coefficients() {
            for (int block = blocks.size() - 1; block >= 0; block--) {
                determined[block] = blocks.get(block).owner();
                blockOfRow[determined[block]] = block;
            }
            for (int block : blockOfRow) {
                paired[block] = true;
            }
        }

        void fill(int lane) {
            if (!sampled) {
                slopes.sample(state);
                sampled = true;
            }
            for (Monomial term : slopes.monomials) {
                table[term.block()][term.column()] = 0;
            }
            for (Monomial term : slopes.monomials) {
                table[term.block()][term.column()] += slopes.of(term, sizes, lane) / (term.rate() ? horizons[lane] : 1);
            }
            for (int row = 0; row < blockOfRow.length; row++) {
                for (int column = 0; column < variables.length; column++) {
                    double entry = table[blockOfRow[row]][column];
                    logarithms[row][column] =
                            entry > 0 ? (long) (LOGARITHM_UNITS * Math.log(Math.min(entry, Double.MAX_VALUE))) : ABSENT;
                }
            }
            int[] columns = pairing.heaviest(logarithms);
            for (int row = 0; row < blockOfRow.length; row++) {
                determined[blockOfRow[row]] = columns[row];
            }
        }
    }

    /** The scales that follow from the sizes, and perhaps from the whole terms. */
    private final class Spread {
        final @Nullable TermSizes sources;
        final double[][] scales = new double[lanes][variables.length];
        final double[][] terms = new double[lanes][on.structure().blocks().size()];
        final boolean[] solved = new boolean[lanes];
        boolean sampled;

        Spread(@Nullable TermSizes sources) {
            this.sources = sources;
        }

        void forget() {
            sampled = false;
            Arrays.fill(solved, false);
        }

        Spread in(int lane) {
            if (!solved[lane]) {
                coefficients = coefficients == null ? new Coefficients() : coefficients;
                coefficients.fill(lane);
                seed(lane);
                for (int round = 0; round <= variables.length; round++) {
                    if (!pass(coefficients, scales[lane], terms[lane], round == 0)) {
                        break;
                    }
                }
                solved[lane] = true;
            }
            return this;
        }

        private void seed(int lane) {
            for (int variable = 0; variable < variables.length; variable++) {
                scales[lane][variable] = size(variable, lane);
            }
            Arrays.fill(terms[lane], 0);
            if (sources != null) {
                if (!sampled) {
                    sources.sample(state);
                    sampled = true;
                }
                for (Monomial term : sources.monomials) {
                    terms[lane][term.block()] = Math.max(terms[lane][term.block()], sources.of(term, sizes, lane));
                }
            }
        }

        /** Conditions on walls are outside the pairing and could feed each other for ever, so they act only once. */
        private boolean pass(Coefficients c, double[] scale, double[] term, boolean walls) {
            for (Monomial slope : c.slopes.monomials) {
                double product = c.table[slope.block()][slope.column()] * scale[slope.column()];
                term[slope.block()] = product > term[slope.block()] ? product : term[slope.block()];
            }
            boolean raised = false;
            for (int block = 0; block < term.length; block++) {
                int variable = c.determined[block];
                double needed = term[block] / c.table[block][variable];
                if ((walls || c.paired[block]) && needed > WORTH_RAISING * scale[variable] && Double.isFinite(needed)) {
                    int first = variables[variable].part() == Variable.Part.IMAGINARY ? variable - 1 : variable;
                    Arrays.fill(scale, first, first + parts(first), needed);
                    raised = true;
                }
            }
            return raised;
        }
    }
}
