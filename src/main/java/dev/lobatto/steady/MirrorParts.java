package dev.lobatto.steady;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;

/**
 * The even and the odd part of each field about the middle of each axis. A solitary wave or a front can be shifted, so its
 * Jacobian is singular, and rounding alone would carry it off. That motion lies in a part which a centred guess lacks.
 */
final class MirrorParts {
    /** A part this small beside its field is what rounding leaves of a symmetric one. */
    private static final double ABSENT = 1e-13;

    /** An effect on an equation that is this small beside its terms is no reason to break a symmetry. */
    private static final double NO_EFFECT = 1e-12;

    private static final double[] NOTHING = {};

    /** The coefficients of a variable whose index, divided by the stride and taken modulo the count, has one parity. */
    private record Part(int variable, int stride, int count, int parity) {}

    private final Layout layout;
    private final int lanes;
    private final List<Block> blocks;
    private final List<Part> parts = new ArrayList<>();

    MirrorParts(Discretization on) {
        this.layout = on.layout();
        this.lanes = on.lanes();
        this.blocks = on.structure().blocks();
        Domain domain = on.domain();
        for (Variable variable : on.structure().variables()) {
            for (int parity = 0; parity < 2 && variable.domain() != 0; parity++) {
                int plane = domain.modes(domain.all());
                for (int axis = 0; axis < domain.dimension(); axis++) {
                    if (domain.axis(axis).parts() == 2) {
                        parts.add(new Part(variable.index(), plane, 2, parity));
                        plane *= 2;
                    } else {
                        int stride = domain.modes(domain.after(axis));
                        parts.add(new Part(
                                variable.index(), stride, domain.axis(axis).modes(), parity));
                    }
                }
            }
        }
    }

    /**
     * Removes from the step of each lane the parts that its state lacks, unless they answer to more than rounding in some
     * equation. The Jacobian adds its product with one vector to another.
     */
    void keep(double[] state, double[] step, BiConsumer<double[], double[]> jacobian) {
        double[] dropped = {};
        for (int lane = 0; lane < lanes; lane++) {
            dropped = drop(state, step, dropped, lane);
        }
        if (dropped.length == 0) {
            return;
        }
        double[] scrambled = new double[step.length];
        for (int entry = 0, at = Layout.START; at < step.length; entry++) {
            double sign = Math.sin(1 + (double) (Layout.START + entry) * (Layout.START + entry));
            for (int end = at + lanes; at < end; at++) {
                scrambled[at] = (Math.abs(state[at]) + Math.abs(dropped[at])) * sign;
            }
        }
        double[] effect = new double[step.length];
        double[] terms = new double[step.length];
        jacobian.accept(dropped, effect);
        jacobian.accept(scrambled, terms);
        boolean[] matters = new boolean[lanes];
        for (Block block : blocks) {
            int[] places = layout.places(block);
            for (int lane = 0; lane < lanes; lane++) {
                matters[lane] |= !(largest(places, lane, effect) <= NO_EFFECT * largest(places, lane, terms));
            }
        }
        for (int lane = 0; lane < lanes; lane++) {
            for (int at = Layout.START + lane; !matters[lane] && at < step.length; at += lanes) {
                step[at] -= dropped[at];
            }
        }
    }

    private static double largest(int[] places, int lane, double[] rows) {
        double largest = 0;
        for (int place : places) {
            largest = Math.max(largest, place < 0 ? 0 : Math.abs(rows[place + lane]));
        }
        return largest;
    }

    /**
     * Copies the parts of a step that the state of a lane lacks into a vector, which is made at need and returned. Those that are
     * mere rounding are cleared in place.
     */
    private double[] drop(double[] state, double[] step, double[] earlier, int lane) {
        double[] dropped = earlier;
        boolean dropping = false;
        int variable = -1;
        double rounding = 0;
        for (Part part : parts) {
            if (part.variable != variable) {
                variable = part.variable;
                rounding = ABSENT * layout.largest(variable, lane, state);
            }
            if (rounding > 0 && !exceeds(part, lane, state, rounding)) {
                if (!exceeds(part, lane, step, rounding / 10)) {
                    copy(part, lane, NOTHING, step);
                } else {
                    dropped = dropped.length == 0 ? new double[step.length] : dropped;
                    dropping = true;
                }
                if (dropping) {
                    copy(part, lane, step, dropped);
                }
            }
        }
        return dropped;
    }

    private boolean exceeds(Part part, int lane, double[] x, double level) {
        int run = part.stride * lanes;
        int first = layout.offset(part.variable) + lane;
        for (int line = first; line < first + layout.length(part.variable); line += part.count * run) {
            for (int start = line + part.parity * run; start < line + part.count * run; start += 2 * run) {
                for (int at = start; at < start + run; at += lanes) {
                    if (Math.abs(x[at]) > level) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    /** Copies a part of a lane, or clears it if there is nothing to copy from. */
    private void copy(Part part, int lane, double[] from, double[] to) {
        int run = part.stride * lanes;
        int first = layout.offset(part.variable) + lane;
        for (int line = first; line < first + layout.length(part.variable); line += part.count * run) {
            for (int start = line + part.parity * run; start < line + part.count * run; start += 2 * run) {
                for (int at = start; at < start + run; at += lanes) {
                    to[at] = from.length == 0 ? 0 : from[at];
                }
            }
        }
    }
}
