package dev.lobatto.evolve;

import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Partition;
import dev.lobatto.structure.Structure;
import java.util.Arrays;
import java.util.List;

/**
 * Tells whether a high derivative of one field in the equation of another is stiff. At wavenumber k, fields that drive each
 * other round a loop of n terms with orders m_1 to m_n change at a rate of k^((m_1 + ... + m_n) / n). A Lorentz force holds
 * two derivatives of a potential, but the potential feels the velocity with none, so together they make a wave, and limit
 * the step as advection does.
 *
 * <p>The parts of a complex field, and the fields that one constraint holds, count as one.
 */
final class Feedback {
    private static final int NO_PATH = -1_000_000;

    /** A gain that no real loop has; loops that gain would otherwise add up without end. */
    private static final int MOST_GAIN = 1000;

    private final Structure structure;
    private final List<Expr> mass;
    private final int stiffOrder;
    private final Partition fields;

    /** The order of each field in its own equations. */
    private final int[] own;

    /** As [from][to], the most by which the orders along a path exceed those that would be stiff in their equations. */
    private final int[][] gain;

    Feedback(Structure structure, List<Expr> mass, int stiffOrder) {
        this.structure = structure;
        this.mass = mass;
        this.stiffOrder = stiffOrder;
        fields = fields(structure);
        int count = structure.variables().size();
        own = new int[count];
        gain = new int[count][count];
        Arrays.stream(gain).forEach(row -> Arrays.fill(row, NO_PATH));
        for (int block = 0; block < mass.size(); block++) {
            for (Jet rate : Rewriter.jets(mass.get(block))) {
                int to = fields.find(rate.variable());
                for (Jet jet : structure.blocks().get(block).row().jets()) {
                    int from = fields.find(jet.variable());
                    if (from == to) {
                        own[to] = Math.max(own[to], order(block, jet));
                    } else if (!structure.roles().isMultiplier(jet.variable())) {
                        // A field whose rate stands here is driven at once by whatever drives it.
                        gain[from][to] = Math.max(gain[from][to], jet.timeOrder() > 0 ? MOST_GAIN : order(block, jet));
                    }
                }
            }
        }
        for (int[] row : gain) {
            Arrays.setAll(row, to -> row[to] - Math.max(stiffOrder, own[to]));
        }
        joinPaths();
    }

    private static Partition fields(Structure structure) {
        Partition fields = new Partition(structure.variables().size());
        for (Variable variable : structure.variables()) {
            if (variable.part() == Variable.Part.IMAGINARY) {
                fields.join(variable.index(), variable.index() - 1);
            }
        }
        for (int block = 0; block < structure.blocks().size(); block++) {
            if (structure.roles().isConstraint(block)
                    && !structure.roles().diagnostics().containsKey(block)) {
                List<Jet> jets = List.copyOf(structure.blocks().get(block).row().jets());
                jets.forEach(jet -> fields.join(jet.variable(), jets.getFirst().variable()));
            }
        }
        return fields;
    }

    private void joinPaths() {
        for (int via = 0; via < gain.length; via++) {
            for (int from = 0; from < gain.length; from++) {
                for (int to = 0; to < gain.length; to++) {
                    if (from != to
                            && via != from
                            && via != to
                            && Math.min(gain[from][via], gain[via][to]) > NO_PATH / 2) {
                        gain[from][to] = Math.max(gain[from][to], Math.min(MOST_GAIN, gain[from][via] + gain[via][to]));
                    }
                }
            }
        }
    }

    /** Returns by how many orders a derivative stands above the rates of a block. */
    private int order(int block, Jet jet) {
        int ofRates = 0;
        for (Jet rate : Rewriter.jets(mass.get(block))) {
            ofRates = Math.max(ofRates, rate.orders().total());
        }
        return jet.orders().total() + structure.roles().hiddenOrder(jet.variable()) - ofRates;
    }

    /**
     * Returns whether a derivative in a block is of another field, and closes no stiff loop. If that field is carried but does
     * not diffuse, the loop must be no faster than a wave; if it is not even carried, nothing else limits the step.
     */
    boolean isWeak(int block, Jet jet) {
        int from = fields.find(jet.variable());
        int margin = own[from] >= stiffOrder ? 0 : 1;
        return own[from] > 0
                && Rewriter.jets(mass.get(block)).stream()
                        .mapToInt(rate -> fields.find(rate.variable()))
                        .allMatch(to -> to != from
                                && order(block, jet) - Math.max(stiffOrder, own[to]) + gain[to][from] + margin < 0);
    }
}
