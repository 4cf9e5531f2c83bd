package dev.lobatto.discrete.box;

import dev.lobatto.basis.Basis;
import dev.lobatto.expr.Calculus;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.field.series.Domain;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.problem.Solver;
import dev.lobatto.solve.box.ResidualProjection;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import dev.lobatto.structure.WallCondition;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Chooses the test functions. Equations of second order are collocated on Chebyshev axes, unless the user names another
 * method. Everything else is Galerkin's method, whose symmetry keeps Stokes problems and plates free of spurious modes.
 */
final class TestSpaceChoice {
    private final Structure structure;
    private final Domain domain;
    private final Set<Integer> flow = new HashSet<>();

    TestSpaceChoice(Structure structure, Domain domain) {
        this.structure = structure;
        this.domain = domain;
        for (Block block : structure.blocks()) {
            if (structure.roles().isMultiplierConstraint(block)) {
                flow.add(block.owner());
                Rewriter.jets(Calculus.expand(block.expr())).forEach(jet -> flow.add(jet.variable()));
            }
        }
    }

    TestSpace of(Block equation, int axis) {
        int field = equation.owner();
        Basis basis = domain.axis(axis).basis();
        List<Integer> low = orders(field, axis, false);
        List<Integer> high = orders(field, axis, true);
        boolean symmetric = basis.alpha() == basis.beta();
        for (int other : flow.contains(field) ? flow : Set.of(field)) {
            symmetric &= orders(other, axis, false).equals(orders(other, axis, true));
        }
        TestSpace space = new TestSpace(
                basis, domain.axis(axis).modes(), projection(equation, axis, low, high), low, high, symmetric);
        int highest = 0;
        for (List<Integer> side : List.of(low, high)) {
            highest = Math.max(highest, side.isEmpty() ? 0 : side.getLast());
        }
        int fewest = Math.max(space.dropped(), 2 * highest) + 2;
        if (space.modes() < fewest) {
            throw new InvalidInputException(
                    "domain." + domain.names().get(axis) + ".n",
                    "n = " + domain.axis(axis).size() + " is too small for these conditions; they need " + fewest
                            + " modes");
        }
        return space;
    }

    private ResidualProjection projection(Block equation, int axis, List<Integer> low, List<Integer> high) {
        int field = equation.owner();
        if (structure.roles().isMultiplierConstraint(equation)) {
            return ResidualProjection.PRESSURE;
        }
        if (flow.contains(field) || !TestSpace.isClassical(low, high)) {
            return ResidualProjection.GALERKIN;
        }
        boolean chebyshev = domain.axis(axis).traits().hasCosineTransform();
        // Galerkin's test functions would depend on the numbers in a Robin condition.
        boolean robin = conditions(field, axis).stream().anyMatch(wall -> wall.isMixed(field));
        ResidualProjection banded = chebyshev || !robin ? ResidualProjection.BANDED : ResidualProjection.TAU;
        Solver.Method method = structure.model().problem().solver().method();
        return switch (method) {
            case AUTO, ITERATIVE -> chebyshev ? ResidualProjection.COLLOCATION : banded;
            case QIMD, QUASI_INVERSE -> banded;
            case TAU, DIAGONALIZATION -> ResidualProjection.TAU;
            case COLLOCATION, NODAL -> ResidualProjection.COLLOCATION;
            case GALERKIN -> ResidualProjection.GALERKIN;
            default ->
                throw new InvalidInputException(
                        "solver.method", "this method is for an interval, and does not apply to a box; use \"auto\"");
        };
    }

    private List<Integer> orders(int field, int axis, boolean upper) {
        List<Integer> orders = new ArrayList<>();
        conditions(field, axis).stream()
                .filter(wall -> wall.upper() == upper)
                .forEach(wall -> orders.add(wall.order(field)));
        orders.sort(null);
        // Two conditions of one order can be combined into one of a lower order.
        for (int i = orders.size() - 2; i >= 0; i--) {
            orders.set(i, Math.min(orders.get(i), orders.get(i + 1) - 1));
        }
        for (int i = 0; i < orders.size(); i++) {
            orders.set(i, Math.max(orders.get(i), i));
        }
        return List.copyOf(orders);
    }

    private List<WallCondition> conditions(int field, int axis) {
        return structure.blocks().stream()
                .filter(block -> block.condition() && block.owner() == field && !Domain.holds(block.axes(), axis))
                .map(block -> WallCondition.of(structure.model(), block.row()))
                .toList();
    }
}
