package dev.lobatto.solve;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.AxisTraits;
import dev.lobatto.fft.PlanningEffort;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;

/**
 * The immutable description of {@code sum a_i d^2u/dx_i^2 - s u = f} in a box of one to three axes. Unless told otherwise
 * it is Poisson's equation with Dirichlet walls, from grid values to grid values, on all cores.
 *
 * {@snippet :
 * Helmholtz box = Helmholtz.on(Basis.chebyshev(65), Basis.fourier(32)).wall(Face.high(0), Wall.NEUMANN);
 * try (HelmholtzPlan plan = box.plan()) {
 *     double[] u = plan.execute(plan.sample(p -> Math.exp(p[0]) * Math.sin(p[1])));
 * }
 * }
 *
 * <p>A polynomial axis takes any {@link Wall} and data on it. A sincos axis takes Dirichlet and Neumann walls with zero
 * data, and a Fourier axis has no walls.
 */
public final class Helmholtz {
    private final List<Basis> axes;
    private final Choices choices;

    /** Changed only while a description is being made from another. */
    static final class Choices {
        double[] weights = {};
        Wall[] walls = {};
        double shift;
        HelmholtzMethod method = HelmholtzMethod.AUTO;
        boolean values = true;
        boolean balancing;
        int threads = Runtime.getRuntime().availableProcessors();

        List<Object> listed() {
            return List.of(
                    Arrays.stream(weights).boxed().toList(), List.of(walls), shift, method, values, balancing, threads);
        }

        Choices copy() {
            Choices copy = new Choices();
            copy.weights = weights;
            copy.walls = walls.clone();
            copy.shift = shift;
            copy.method = method;
            copy.values = values;
            copy.balancing = balancing;
            copy.threads = threads;
            return copy;
        }
    }

    private Helmholtz(List<Basis> axes, Choices choices) {
        this.axes = axes;
        this.choices = choices;
    }

    /** Describes Poisson's equation on the product of axes, slowest first. Each must have a size. */
    public static Helmholtz on(Basis... axes) {
        BoxArguments.requireRank(axes.length);
        for (Basis axis : axes) {
            if (axis.size().isEmpty()) {
                throw new InvalidInputException("give the axis " + axis + " a size");
            } else if (AxisTraits.of(axis).isStretched()) {
                throw new InvalidInputException(
                        "the box solver does not support the axis " + axis + "; write the equation as a Problem");
            }
        }
        Choices choices = new Choices();
        choices.weights = new double[axes.length];
        Arrays.fill(choices.weights, 1);
        choices.walls = new Wall[2 * axes.length];
        Arrays.fill(choices.walls, Wall.DIRICHLET);
        return new Helmholtz(List.of(axes), choices);
    }

    /** Returns the problem with other a_i, which are positive. */
    public Helmholtz diffusivities(double... diffusivities) {
        return with(changed -> changed.weights = BoxArguments.positive("diffusivities", diffusivities, axes.size()));
    }

    /** Returns the problem with another s. A negative one makes it a wave problem, which may be resonant. */
    public Helmholtz shift(double shift) {
        return with(changed -> changed.shift = BoxArguments.finiteShift(shift));
    }

    /** Returns the problem with the same kind of condition on every wall. */
    public Helmholtz walls(Wall wall) {
        return with(changed -> Arrays.fill(changed.walls, Objects.requireNonNull(wall, "wall")));
    }

    /** Returns the problem with another kind of condition on one face. */
    public Helmholtz wall(Face face, Wall wall) {
        if (face.axis() >= axes.size() || AxisTraits.of(axes.get(face.axis())).isPeriodic()) {
            throw new InvalidInputException(face + " is not a wall: the box has no such axis, or it is periodic");
        }
        return with(changed -> changed.walls[face.index()] = Objects.requireNonNull(wall, "wall"));
    }

    /**
     * Returns the problem with f, u and the data on the walls all as coefficients. They are those of {@link
     * dev.lobatto.basis.Polynomials} on a polynomial axis; {@code a_0, ..., a_(n/2), b_1, ..., b_((n-1)/2)} of the cosines
     * and sines on a Fourier axis; and by rising wavenumber on a sincos axis.
     */
    public Helmholtz inCoefficients() {
        return with(changed -> changed.values = false);
    }

    /**
     * Returns the problem in which a singular case takes from f whatever constant balances it, as a pressure solver
     * should. Otherwise an imbalance above a millionth of the data is an error.
     */
    public Helmholtz balanced() {
        return with(changed -> changed.balancing = true);
    }

    /** Returns the problem with another method. */
    public Helmholtz method(HelmholtzMethod method) {
        return with(changed -> changed.method = Objects.requireNonNull(method, "method"));
    }

    /** Returns the problem with a limit on the threads of one solve. Results do not depend on it. */
    public Helmholtz threads(int threads) {
        return with(changed -> changed.threads = BoxArguments.threads(threads));
    }

    /** Plans for a few solves. */
    public HelmholtzPlan plan() {
        return plan(PlanningEffort.QUICK);
    }

    /**
     * Plans the solver. With {@link PlanningEffort#MEASURE} it uses vector code, which takes seconds to reach full speed.
     *
     * @throws InvalidInputException if the problem is too large, or an axis cannot take its walls
     * @throws dev.lobatto.plan.SolveFailedException if the shift is resonant
     */
    public HelmholtzPlan plan(PlanningEffort effort) {
        return new HelmholtzPlan(axes, choices, effort);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Helmholtz that
                && axes.equals(that.axes)
                && choices.listed().equals(that.choices.listed());
    }

    @Override
    public int hashCode() {
        return Objects.hash(axes, choices.listed());
    }

    @Override
    public String toString() {
        return "Helmholtz problem on " + axes + " with shift " + choices.shift + ", diffusivities "
                + Arrays.toString(choices.weights) + ", walls " + Arrays.toString(choices.walls) + ", method "
                + choices.method + (choices.values ? "" : ", in coefficients") + (choices.balancing ? ", balanced" : "")
                + ", threads " + choices.threads;
    }

    private Helmholtz with(Consumer<Choices> change) {
        Choices changed = choices.copy();
        change.accept(changed);
        return new Helmholtz(axes, changed);
    }
}
