package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.linalg.krylov.ConjugateGradient;
import dev.lobatto.linalg.krylov.Gmres;
import dev.lobatto.linalg.krylov.KrylovSolver;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.solve.box.PressureAxis;
import dev.lobatto.tensor.TensorMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves a {@link StokesForm} by Galerkin's method with pressures of two degrees fewer than the velocities. Eliminating the
 * velocities leaves {@code S p = D H^-1 f - g} with {@code S = D H^-1 G}, which is solved by conjugate gradients.
 *
 * <p>In the basis of {@link PressureAxis} the diagonal of S is all of it where H is a mass, and a preconditioner for any
 * viscosity under which rounding is reached in 30 to 40 iterations at every n.
 *
 * <p>{@link #lagPressure} turns a solve into one step of the incremental pressure correction in rotational form: a viscous
 * step with the last pressure, and an exact projection on the velocities without divergence.
 */
final class StokesSolver implements CoupledSolver {
    private static final int MOST_ITERATIONS = 1000;
    private static final int GMRES_DIRECTIONS = 100;

    /** A diagonal entry of S that is this small beside the largest is the square of a rounding error. */
    private static final double UNSEEN = 1e-20;

    private final Box box;
    private final FieldEquation pressure;
    private final List<PressureAxis> axes = new ArrayList<>();
    private final VelocityComponent[] velocities;
    private final TensorMap forward;
    private final TensorMap backward;
    /** The inner products of the constant 1 with the basis. */
    private final double[] constant;
    /** One over the root of the diagonal of S, and zero where that vanishes. */
    private final double[] scaling;

    private final ScaledIteration iteration;

    private final double[] side;
    private final double[] unknown;

    private final double[] work;
    private final LinearOperator identity = LinearOperator.identity();
    private final ConjugateGradient conjugateGradient;
    private final Gmres gmres;
    private KrylovSolver krylov;
    private boolean separable = true;
    private double sign;
    private double tolerance;
    private double defectWeight;
    /**
     * Where opposite walls are both open, one pressure acts through their conditions alone. It is set to this multiple of its
     * divergence, since a preconditioner that dropped it would hide that equation from the iteration.
     */
    private double penalty;

    private boolean floating;
    private boolean converged = true;
    private @Nullable Correction correction;

    StokesSolver(Box box, CoupledFields group) {
        this.box = box;
        StokesForm flow = StokesForm.of(group.members(), group.inside());
        pressure = flow.pressure();
        if (flow.components().size() != group.members().size() - 1) {
            throw unsupported();
        }
        for (int i = 0; i < box.walled.length; i++) {
            axes.add(pressureAxis(flow, i));
        }
        velocities = flow.components().stream()
                .map(c -> new VelocityComponent(box, c, pressure.variable(), axes))
                .toArray(VelocityComponent[]::new);
        forward = box.alongWalls(i -> axes.get(i).forward());
        backward = box.alongWalls(i -> axes.get(i).backward());
        int size = box.shape.size();
        constant = new double[size];
        constant[0] = 1;
        forward.apply(constant, 0, constant, 0);
        iteration = new ScaledIteration(size, this::applySchur, MOST_ITERATIONS);
        scaling = iteration.scaling;
        side = new double[size];
        unknown = new double[size];
        work = new double[size];
        conjugateGradient = new ConjugateGradient(size);
        gmres = new Gmres(size, GMRES_DIRECTIONS);
        krylov = conjugateGradient;
    }

    @Override
    public void prepare(Task task) throws SingularOperator {
        StokesForm flow = StokesForm.of(task.group().members(), task.group().inside());
        tolerance = task.tolerance();
        int signs = 0;
        Arrays.fill(scaling, 0);
        for (int c = 0; c < velocities.length; c++) {
            VelocityComponent velocity = velocities[c];
            signs -= velocity.prepare(flow.components().get(c), task.lenient())
                    * (int) Math.signum(velocity.gamma * velocity.delta);
            Arrays.setAll(work, i -> Math.copySign(velocity.inverse[i], velocity.gamma * velocity.delta));
            velocity.addDiagonal(work, scaling);
        }
        sign = signs < 0 ? -1 : 1;
        krylov = Math.abs(signs) == velocities.length ? conjugateGradient : gmres;
        boolean closed = flow.isClosed(box);
        double largest = Decay.largest(scaling, 0);
        double least = closed ? 0 : UNSEEN * largest;
        penalty = closed ? 0 : sign / largest;
        Arrays.setAll(scaling, i -> Math.abs(scaling[i]) <= least ? 0 : 1 / Math.sqrt(Math.abs(scaling[i])));
        floating = closed
                && scaling[0] == 0
                && box.symmetries(pressure.variable()).stream().allMatch(symmetry -> symmetry.holdsConstants());
        defectWeight = task.gauges().stream()
                .filter(gauge -> gauge.variable() == pressure.variable())
                .mapToDouble(BoxTerm::coefficient)
                .sum();
        if (Arrays.stream(velocities).allMatch(velocity -> velocity.gamma == 0)
                || (floating && defectWeight == 0 && !task.lenient())) {
            throw SingularOperator.resonant(box, pressure.variable());
        }
        if (correction != null) {
            correction.prepare();
        }
    }

    /** Has the next solve start from the pressure in x, and only correct it. Does nothing where that would not separate. */
    void lagPressure(double[] x) {
        if (correction == null && separable && Arrays.stream(velocities).allMatch(velocity -> velocity.mass != 0)) {
            correction = new Correction();
            correction.prepare();
        }
        if (correction != null) {
            correction.remember(x);
        }
    }

    @Override
    public void solve(double[] rows, double[] x, double[] defects) {
        boolean lagging = correction != null && correction.pending;
        forward.apply(rows, box.rowsAt(pressure.equation()), side, 0);
        for (int i = 0; i < side.length; i++) {
            side[i] = -side[i];
        }
        for (VelocityComponent velocity : velocities) {
            velocity.forward.apply(rows, box.rowsAt(velocity.member.equation()), velocity.amplitudes, 0);
            ScaledIteration.multiply(velocity.amplitudes, velocity.inverse, velocity.amplitudes);
            if (lagging) {
                subtractGradient(velocity, unknown);
            }
            System.arraycopy(velocity.amplitudes, 0, work, 0, work.length);
            velocity.addDivergence(work, side);
        }
        if (floating) {
            double imbalance = -side[0];
            Matrices.addMultiple(imbalance, constant, 0, side, 0, side.length);
            defects[pressure.variable()] = defectWeight == 0 ? 0 : imbalance / defectWeight;
        }
        if (correction != null && lagging) {
            correction.project();
        } else {
            iterate();
        }
        backward.apply(unknown, 0, x, box.layout.offset(pressure.variable()));
        for (VelocityComponent velocity : velocities) {
            velocity.backward.apply(velocity.amplitudes, 0, x, box.layout.offset(velocity.member.variable()));
        }
    }

    @Override
    public Optional<Defect> defect() {
        return converged ? Optional.empty() : Optional.of(new Defect(Defect.Kind.NOT_CONVERGED, " for the pressure"));
    }

    private void iterate() {
        double residual = iteration.solve(krylov, identity, side, unknown, tolerance);
        converged = !(residual > Math.max(tolerance, Tolerances.ACCEPTABLE_RESIDUAL));
        for (int i = 0; i < unknown.length; i++) {
            unknown[i] = scaling[i] == 0 ? penalty * side[i] : sign * unknown[i];
        }
        for (VelocityComponent velocity : velocities) {
            subtractGradient(velocity, unknown);
        }
    }

    private void subtractGradient(VelocityComponent velocity, double[] amplitudes) {
        velocity.gradient(amplitudes, work);
        ScaledIteration.multiply(work, velocity.inverse, work);
        Matrices.addMultiple(-velocity.gamma, work, 0, velocity.amplitudes, 0, work.length);
    }

    /** Applies S, with the sign that makes its diagonal positive. */
    private void applySchur(double[] amplitudes, double[] image) {
        Arrays.fill(image, 0);
        for (VelocityComponent velocity : velocities) {
            velocity.gradient(amplitudes, work);
            double factor = sign * velocity.gamma;
            double[] inverse = velocity.inverse;
            for (int i = 0; i < work.length; i++) {
                work[i] *= factor * inverse[i];
            }
            velocity.addDivergence(work, image);
        }
    }

    private PressureAxis pressureAxis(StokesForm flow, int walled) {
        List<StokesForm.Component> normal = flow.components().stream()
                .filter(c -> c.axis() == box.walled[walled])
                .toList();
        List<TestSpace> tangential = flow.components().stream()
                .filter(c -> c.axis() != box.walled[walled])
                .map(c -> c.member().space(walled))
                .distinct()
                .toList();
        if (normal.size() != 1 || tangential.isEmpty() || tangential.stream().anyMatch(space -> space.dropped() > 2)) {
            throw unsupported();
        }
        separable &= tangential.size() == 1;
        return new PressureAxis(
                box.modes.galerkin(normal.getFirst().member().space(walled)),
                box.modes.galerkin(tangential.getFirst()),
                StokesForm.isClosed(box, normal.getFirst()));
    }

    private InvalidInputException unsupported() {
        return new InvalidInputException(
                box.block(pressure.equation()).row().place(),
                box.structure.variables().get(pressure.variable()).name()
                        + " has no conditions, so this equation must be a"
                        + " divergence, with one field of at most second order for each walled axis");
    }

    /** The projection: with H replaced by its mass, S is diagonal. */
    private final class Correction {
        private final TensorMap inverseMass = box.alongWalls(i -> axes.get(i).inverseMass());
        private final double[] inverseLaplacian = new double[side.length];
        private final double[] increment = new double[side.length];
        private double rotation;
        private boolean pending;

        void prepare() {
            Arrays.fill(inverseLaplacian, 0);
            rotation = Double.POSITIVE_INFINITY;
            for (VelocityComponent velocity : velocities) {
                Arrays.setAll(work, i -> velocity.inverse[i] == 0 ? 0 : 1 / velocity.mass);
                velocity.addDiagonal(work, inverseLaplacian);
                double own = velocity.viscosity / (velocity.gamma * velocity.delta);
                rotation = Math.abs(own) < Math.abs(rotation) ? own : rotation;
            }
            Arrays.setAll(inverseLaplacian, i -> inverseLaplacian[i] == 0 ? 0 : 1 / inverseLaplacian[i]);
        }

        /** The first coefficient may hold the defect and not the constant, which has no gradient either way. */
        void remember(double[] x) {
            forward.apply(x, box.layout.offset(pressure.variable()), unknown, 0);
            inverseMass.apply(unknown, 0, unknown, 0);
            pending = true;
        }

        void project() {
            pending = false;
            ScaledIteration.multiply(side, inverseLaplacian, increment);
            for (VelocityComponent velocity : velocities) {
                velocity.gradient(increment, work);
                Matrices.addMultiple(-velocity.gamma / velocity.mass, work, 0, velocity.amplitudes, 0, work.length);
            }
            inverseMass.apply(side, 0, side, 0);
            for (int i = 0; i < unknown.length; i++) {
                unknown[i] += increment[i] + rotation * side[i];
            }
        }
    }
}
