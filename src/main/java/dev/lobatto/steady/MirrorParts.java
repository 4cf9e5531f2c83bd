package dev.lobatto.steady;

import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The even and the odd part of each field about the middle of each axis. A solitary wave or a front can be shifted, so its
 * Jacobian is singular, and rounding alone would carry it off. That motion lies in a part which a centred guess lacks.
 */
final class MirrorParts {
    /** A part this small beside its field is what rounding leaves of a symmetric one. */
    private static final double ABSENT = 1e-13;

    /** An effect on an equation that is this small beside its terms is no reason to break a symmetry. */
    private static final double NO_EFFECT = 1e-12;

    /** The coefficients of a variable whose index, divided by the stride and taken modulo the count, has one parity. */
    private record Part(int variable, int stride, int count, int parity) {
        boolean holds(int index) {
            return index / stride % count % 2 == parity;
        }
    }

    private final Layout layout;
    private final List<Block> blocks;
    private final List<Part> parts = new ArrayList<>();

    MirrorParts(Discretization on) {
        this.layout = on.layout();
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

    /** Removes from a step the parts that the state lacks, unless they answer to more than rounding in some equation. */
    void keep(double[] state, double[] step, Pencil jacobian) {
        double[] kept = within(state, step).orElse(null);
        if (kept == null) {
            return;
        }
        double[] dropped = new double[step.length];
        double[] scrambled = new double[step.length];
        for (int i = 0; i < step.length; i++) {
            dropped[i] = step[i] - kept[i];
            scrambled[i] = (Math.abs(state[i]) + Math.abs(dropped[i])) * Math.sin(1 + (double) i * i);
        }
        double[] effect = new double[step.length];
        double[] terms = new double[step.length];
        jacobian.addSecond(dropped, effect);
        jacobian.addSecond(scrambled, terms);
        if (blocks.stream()
                .allMatch(block -> layout.largestRow(block, effect) <= NO_EFFECT * layout.largestRow(block, terms))) {
            System.arraycopy(kept, 0, step, 0, step.length);
        }
    }

    /** Returns a copy of a step without the parts that the state lacks; or nothing if those are mere rounding, which is cleared in place. */
    private Optional<double[]> within(double[] state, double[] step) {
        double[] kept = null;
        for (Part part : parts) {
            double rounding = ABSENT * layout.largest(part.variable, 0, state);
            if (rounding > 0 && !exceeds(part, state, rounding)) {
                if (!exceeds(part, step, rounding / 10)) {
                    clear(part, step);
                } else if (kept == null) {
                    kept = step.clone();
                }
                clear(part, kept == null ? step : kept);
            }
        }
        return Optional.ofNullable(kept);
    }

    private boolean exceeds(Part part, double[] x, double level) {
        int offset = layout.offset(part.variable);
        for (int index = 0; index < layout.length(part.variable); index++) {
            if (Math.abs(x[offset + index]) > level && part.holds(index)) {
                return true;
            }
        }
        return false;
    }

    private void clear(Part part, double[] x) {
        int offset = layout.offset(part.variable);
        for (int index = 0; index < layout.length(part.variable); index++) {
            x[offset + index] = part.holds(index) ? 0 : x[offset + index];
        }
    }
}
