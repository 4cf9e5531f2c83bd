package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.expr.Orders;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.TensorMap;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;

/**
 * One equation of fourth order, in the modes of a beam along each such axis. Those make the fourth derivative and the mass
 * diagonal, and the second derivative nearly so. GMRES makes up the difference without leaving the modes, at the price of
 * one dense product for each axis: a few steps between simply supported walls, whose resolved modes are sines, and about
 * fifteen between clamped ones, at any n.
 */
final class PlateSolver implements CoupledSolver {
    private static final int DIRECTIONS = 100;
    private static final int MOST_ITERATIONS = 600;

    /** Ten times the usual acceptable residual, since rounding stops an equation of fourth order sooner. */
    private static final double ACCEPTABLE_RESIDUAL = 10 * Tolerances.ACCEPTABLE_RESIDUAL;

    /** The preconditioner does not trust a diagonal in which the terms cancel to less than this. */
    private static final double LEAST_DIAGONAL = 1e-6;

    private final Box box;
    private final FieldEquation member;
    private final TensorMap forward;
    private final TensorMap backward;
    private final Gmres gmres;
    private final ScaledIteration iteration;
    private final LinearOperator preconditioner;
    /** By the set of walled axes along which they take the dense second derivative, the terms. */
    private final SortedMap<Integer, Part> known = new TreeMap<>();

    private final double[] inverse;
    private final double[] side;
    private final double[] unknown;
    private final double[] work;
    private Part[] parts = {};
    private double tolerance;
    private double defectWeight;
    private boolean lenient;
    private boolean converged = true;

    /** Dense products, and then a weight for each mode. */
    private record Part(TensorMap curvature, double[] weights) {}

    PlateSolver(Box box, FieldEquation member) {
        this.box = box;
        this.member = member;
        forward = box.alongWalls(i -> box.modes.forward(member.keys().get(i)));
        backward = box.alongWalls(i -> box.modes.backward(member.keys().get(i)));
        int size = box.shape.size();
        gmres = new Gmres(size, DIRECTIONS);
        iteration = new ScaledIteration(size, this::apply, MOST_ITERATIONS);
        inverse = new double[size];
        side = new double[size];
        unknown = new double[size];
        work = new double[size];
        preconditioner = (residual, correction) -> ScaledIteration.multiply(inverse, residual, correction);
    }

    /** Returns whether a set of members is one field with the conditions of a beam along some axis. */
    static boolean suits(List<FieldEquation> members) {
        return members.size() == 1
                && members.getFirst().keys().stream()
                        .anyMatch(key -> key.space().isBeam());
    }

    @Override
    public void prepare(Task task) throws SingularOperator {
        tolerance = task.tolerance();
        lenient = task.lenient();
        converged = true;
        defectWeight = task.gauges().stream().mapToDouble(BoxTerm::coefficient).sum();
        known.values().forEach(part -> Arrays.fill(part.weights, 0));
        double[] scaling = iteration.scaling;
        SeparableSymbol.sum(box, member, task.group().inside(), inverse, scaling);
        double typical = 0;
        for (BoxTerm term : task.group().inside()) {
            typical += SeparableSymbol.typical(box, term);
            add(term);
        }
        IntPredicate alive = SeparableSymbol.alive(box, member);
        boolean floating = scaling[0] == 0 && alive.test(0);
        if (floating && defectWeight == 0 && !lenient) {
            throw SingularOperator.resonant(box, member.variable());
        }
        for (int i = 0; i < scaling.length; i++) {
            double magnitude = scaling[i] + typical;
            boolean absent = !alive.test(i) || (floating && i == 0);
            inverse[i] = absent
                    ? 0
                    : Math.copySign(1 / Math.max(Math.abs(inverse[i]) / magnitude, LEAST_DIAGONAL), inverse[i]);
            scaling[i] = absent ? 0 : 1 / Math.sqrt(magnitude);
        }
        parts = known.values().toArray(new Part[0]);
    }

    @Override
    public void solve(double[] rows, double[] x, double[] defects) {
        forward.apply(rows, box.rowsAt(member.equation()), side, 0);
        if (defectWeight != 0) {
            defects[member.variable()] = side[0] / defectWeight;
        }
        double residual = iteration.solve(gmres, preconditioner, side, unknown, tolerance);
        converged = lenient || !(residual > Math.max(tolerance, ACCEPTABLE_RESIDUAL));
        backward.apply(unknown, 0, x, box.layout.offset(member.variable()));
    }

    @Override
    public Optional<Defect> defect() {
        return converged
                ? Optional.empty()
                : Optional.of(SingularOperator.resonant(box, member.variable()).defect());
    }

    private void add(BoxTerm term) {
        int dense = 0;
        Orders others = term.orders();
        for (int i = 0; i < box.walled.length; i++) {
            if (member.space(i).isBeam() && others.along(box.walled[i]) == 2) {
                dense |= 1 << i;
                others = others.plus(box.walled[i], -2);
            }
        }
        Part part = known.computeIfAbsent(
                dense, set -> new Part(box.alongWalls(i -> curvature(set, i)), new double[side.length]));
        BoxTerm rest = new BoxTerm(term.block(), term.variable(), others, term.coefficient());
        SeparableSymbol.add(box, member, rest, part.weights, /* magnitudes= */ work);
    }

    private LineMap curvature(int set, int walled) {
        TestSpace space = member.space(walled);
        return (set >> walled & 1) == 0
                ? new LineMap.Identity(space.modes())
                : box.modes.galerkin(space).secondDerivative();
    }

    private void apply(double[] amplitudes, double[] image) {
        Arrays.fill(image, 0);
        for (Part part : parts) {
            part.curvature.apply(amplitudes, 0, work, 0);
            double[] weights = part.weights;
            for (int i = 0; i < image.length; i++) {
                image[i] += weights[i] * work[i];
            }
        }
    }
}
