package dev.lobatto.job;

import dev.lobatto.basis.Basis;
import dev.lobatto.discrete.grid.GridProgram;
import dev.lobatto.discrete.grid.SymbolWatch;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.LinearSplit;
import dev.lobatto.expr.Term;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.Warning;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.WallCondition;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds two walls of a box that give one field different values where they meet. */
final class CornerCheck {
    /** Values that differ by more than this part of the largest were not meant to agree. */
    private static final double MISMATCH = 1e-8;

    private final List<List<Given>> pairs = new ArrayList<>();
    private final GridProgram measures;
    private final Discretization on;
    private final SymbolWatch watch;

    /** Whether the measures follow from the symbols that are watched, and from nothing else. */
    private final boolean watched;

    private boolean measured;

    /** A condition that gives the value of a field on a wall. */
    private record Given(Block block, int axis, double position, Expr value) {
        String where(Discretization on) {
            return on.domain().names().get(axis) + " = " + Numbers.brief(position);
        }
    }

    CornerCheck(Discretization on) {
        this.on = on;
        List<Given> values = new ArrayList<>();
        for (Block block : on.structure().blocks()) {
            if (block.condition() && block.axes() != 0 && on.structure().model().isPlain()) {
                read(block, values);
            }
        }
        List<Expr> outputs = new ArrayList<>();
        for (Given first : values) {
            for (Given second : values) {
                if (first.axis < second.axis && first.block.owner() == second.block.owner()) {
                    Expr here = Calculus.at(first.value, second.axis, Expr.of(second.position));
                    Expr there = Calculus.at(second.value, first.axis, Expr.of(first.position));
                    pairs.add(List.of(first, second));
                    outputs.add(Reporter.largest(here.minus(there)));
                    outputs.add(Reporter.largest(first.value).plus(Reporter.largest(second.value)));
                }
            }
        }
        measures = GridProgram.ofNumbers(on, outputs, GridProgram.FROZEN);
        watch = new SymbolWatch(on, outputs);
        watched =
                outputs.stream().noneMatch(output -> output.has(Expr.UNKNOWN | Expr.NOISE | Expr.STEPPED | Expr.CALL));
    }

    /** Returns a warning for each field whose walls disagree, at the current parameters and time. */
    List<Warning> warnings(ResolutionMonitor spectra, int lane) {
        if (pairs.isEmpty()) {
            return List.of();
        }
        if (watch.hasMoved() || !measured) {
            measured = false;
            measures.freeze();
            measured = watched;
        }
        boolean equal = true;
        for (int pair = 0; pair < pairs.size(); pair++) {
            equal &= measures.number(2 * pair, lane) == 0;
        }
        if (equal) {
            return List.of();
        }
        Map<String, Double> scales = new HashMap<>();
        for (int pair = 0; pair < pairs.size(); pair++) {
            scales.merge(field(pair).name(), measures.number(2 * pair + 1, lane), Math::max);
        }
        List<Warning> warnings = new ArrayList<>();
        Set<String> warned = new HashSet<>();
        for (int pair = 0; pair < pairs.size(); pair++) {
            Given first = pairs.get(pair).getFirst();
            Variable field = field(pair);
            String name = field.name();
            double size = spectra.peak(field.index() - (field.part() == Variable.Part.IMAGINARY ? 1 : 0), lane);
            double jump = measures.number(2 * pair, lane);
            if (jump > MISMATCH * scales.getOrDefault(name, 0.0)
                    && jump > Tolerances.SAME_NUMBER * size
                    && warned.add(name)) {
                warnings.add(new Warning(
                        Warning.CONDITION_MISMATCH,
                        "the conditions on " + name + " disagree by " + Numbers.rough(jump) + " where "
                                + first.where(on)
                                + " meets " + pairs.get(pair).getLast().where(on)
                                + "; the solution is singular there, and converges slowly near it"));
            }
        }
        return warnings;
    }

    private Variable field(int pair) {
        return on.structure().variables().get(pairs.get(pair).getFirst().block.owner());
    }

    private void read(Block block, List<Given> values) {
        LinearSplit split = LinearSplit.of(block.expr(), Expr.STATE);
        if (split.terms().size() != 1 || split.rest().has(Expr.STATE | Expr.RATE)) {
            return;
        }
        Term term = split.terms().getFirst();
        if (term.jet().orders().total() + term.jet().timeOrder() + term.integrated() == 0) {
            WallCondition wall = WallCondition.of(on.structure().model(), block.row());
            Basis basis = on.domain().axis(wall.axis()).basis();
            Expr value = split.rest().over(term.coefficient()).times(-1);
            values.add(new Given(block, wall.axis(), wall.upper() ? basis.to() : basis.from(), value));
        }
    }
}
