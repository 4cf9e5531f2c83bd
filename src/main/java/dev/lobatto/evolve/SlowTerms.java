package dev.lobatto.evolve;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.NumberBorder;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Model;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.Place;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Says which terms make each stage an iteration, and why. */
final class SlowTerms {
    private SlowTerms() {}

    /** Returns a sentence for each equation that holds such a term. */
    static Set<String> notes(Splitting splitting) {
        Structure structure = splitting.structure();
        Set<String> notes = new LinkedHashSet<>();
        if (splitting.isModal()) {
            return notes;
        }
        List<Expr> mass = LinearMethods.sort(structure, splitting.mass(), Pencil.Matrices.BANDED)
                .rest();
        List<Expr> linear = LinearMethods.sort(structure, splitting.linear(), Pencil.Matrices.BANDED)
                .rest();
        boolean iterative = splitting.needsNewton() || !NumberBorder.isFormedBy(mass, linear);
        for (int block = 0; block < mass.size(); block++) {
            Expr nonlinear = splitting.nonlinear().get(block);
            Expr coupling = mass.get(block).plus(linear.get(block));
            if (!nonlinear.isZero()) {
                notes.add("each stage takes Newton's method, which is several times slower than a direct solve, for "
                        + name(structure, block, nonlinear, false) + ": it is nonlinear or changes in time, and "
                        + whyImplicit(splitting, block, nonlinear));
            } else if (iterative && !coupling.isZero()) {
                boolean rate = linear.get(block).isZero();
                notes.add("each stage takes GMRES, or dense LU when small, which is several times slower than a direct"
                        + " solve, for " + name(structure, block, rate ? coupling : linear.get(block), rate)
                        + ": it couples the modes, and must be implicit");
            }
        }
        return notes;
    }

    private static String whyImplicit(Splitting splitting, int block, Expr terms) {
        if (splitting.isConstraint(block)) {
            return "stands in a constraint";
        }
        return Rewriter.jets(terms).stream().anyMatch(jet -> splitting.isMultiplier(jet.variable()))
                ? "holds a multiplier"
                : "is as stiff as a diffusion; put it inside explicit(...) if the step is short enough";
    }

    /** Names a term by its highest derivative, and its equation. */
    private static String name(Structure structure, int block, Expr terms, boolean rate) {
        Place place = structure.blocks().get(block).row().place();
        Expr expanded = Calculus.expand(terms);
        Jet highest = Rewriter.jets(expanded.has(Expr.UNKNOWN) ? expanded : terms).stream()
                .max(Comparator.comparing((Jet jet) -> structure.roles().isMultiplier(jet.variable()))
                        .thenComparingInt(jet -> jet.orders().total()))
                .orElseThrow();
        boolean integral = Rewriter.nodes(expanded, Expr.REDUCTION).stream()
                .anyMatch(node -> node.head() instanceof Head.Integral && node.has(Expr.UNKNOWN));
        return (integral ? "the term with an integral and " : "the term with ")
                + spell(structure.model(), highest, rate) + " in " + place.key()
                + (place.text().isEmpty() ? "" : ", \"" + place.text().strip().replaceAll("\\s+", " ") + "\"");
    }

    private static String spell(Model model, Jet jet, boolean rate) {
        Variable variable = model.variables().get(jet.variable());
        String text = rate ? "dt(" + variable.name() + ")" : variable.name();
        List<String> points = new ArrayList<>();
        for (int axis = 0; axis < model.bases().size(); axis++) {
            int order = jet.orders().along(axis);
            text = order == 0 ? text : "d" + model.axisName(axis).repeat(order) + "(" + text + ")";
            if (jet.isPinned(axis)) {
                points.add(model.axisName(axis));
            }
        }
        return points.isEmpty() ? text : text + " at a fixed " + String.join(" and ", points);
    }
}
