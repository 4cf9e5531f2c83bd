package dev.lobatto.discrete.space;

import dev.lobatto.basis.Basis;
import dev.lobatto.basis.axis.Axis;
import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.LineCache;
import dev.lobatto.basis.axis.Padding;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.codegen.Backend;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.problem.Solver;
import dev.lobatto.simd.Precision;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** A structure at one resolution, with the buffers of one thread. Operators are built on it, and die when it is closed. */
public final class Discretization implements AutoCloseable {
    private final Structure structure;
    private final Domain domain;
    private final Route route;
    private final Layout layout;
    private final Crew crew;
    private final LineCache lines;
    private final Arguments arguments;
    private final RowReduction rows;
    private final Backend productBackend;

    /** Lays a structure out on axes that all have a size; {@code reduction} is given this once it has its layout. */
    public Discretization(
            Structure structure, List<Basis> bases, Route route, Function<Discretization, RowReduction> reduction) {
        this.structure = structure;
        this.route = route;
        this.productBackend = route.backend();
        // Between walls, the Nyquist mode of a pressure would be one more free constant.
        Padding padding = padding(dealias(), structure.walled() == 0);
        List<Axis> axes = new ArrayList<>();
        for (Basis basis : bases) {
            axes.add(Axis.of(basis, padding, structure.weighting(axes.size())));
        }
        this.domain = new Domain(List.copyOf(structure.model().problem().axes().keySet()), List.copyOf(axes));
        checkSizes();
        this.layout = new Layout(structure, domain, route.lanes());
        this.crew = new Crew(route.threads());
        this.lines = new LineCache(route.engine(), crew);
        this.arguments = new Arguments(structure.model().parameterCount(), route.lanes());
        this.rows = reduction.apply(this);
    }

    private Discretization(Discretization whole, Backend productBackend) {
        this.structure = whole.structure;
        this.domain = whole.domain;
        this.route = whole.route;
        this.layout = whole.layout;
        this.crew = whole.crew;
        this.lines = whole.lines;
        this.arguments = whole.arguments;
        this.rows = whole.rows;
        this.productBackend = productBackend;
    }

    /** Returns the precision of the time steps. Starts, checks, iterations and reports are computed in doubles. */
    public Precision precision() {
        return Route.precision(structure.model().problem().solver());
    }

    /** Returns a view that shares all with this, but whose fused products have the {@link #precision}. */
    public Discretization forSteps() {
        return precision() == Precision.SINGLE && route.backend().isVector()
                ? new Discretization(this, route.backend().inSingle())
                : this;
    }

    /** Returns the back end of fused products. */
    public Backend productBackend() {
        return productBackend;
    }

    /** Returns the rule against aliasing that holds; collocation has none. */
    public Solver.Dealias dealias() {
        Solver solver = structure.model().problem().solver();
        boolean collocation = solver.method() == Solver.Method.COLLOCATION || solver.method() == Solver.Method.NODAL;
        return collocation ? Solver.Dealias.NONE : solver.dealias();
    }

    /** Returns the padding of a rule; {@code nyquist} lets an even grid that is not dealiased keep its last mode. */
    public static Padding padding(Solver.Dealias rule, boolean nyquist) {
        return switch (rule) {
            case EXACT -> Padding.EXACT;
            case THREE_HALVES -> Padding.THREE_HALVES;
            case TWO_THIRDS -> Padding.TWO_THIRDS;
            case NONE -> nyquist ? Padding.COLLOCATION : Padding.NONE;
        };
    }

    private void checkSizes() {
        for (Block block : structure.blocks()) {
            for (int axis = 0; axis < domain.dimension(); axis++) {
                int order = block.testOrders().along(axis);
                if (domain.axis(axis).piece(0).modes() <= order) {
                    throw new InvalidInputException(
                            "domain." + domain.names().get(axis) + ".n",
                            "n = " + domain.axis(axis).piece(0).size() + " is too small for an equation of order "
                                    + order);
                }
            }
        }
    }

    public Structure structure() {
        return structure;
    }

    public Domain domain() {
        return domain;
    }

    public Route route() {
        return route;
    }

    /** Returns the number of members that are computed at once. */
    public int lanes() {
        return route.lanes();
    }

    public Layout layout() {
        return layout;
    }

    /** Returns the threads that large operations may use. */
    public Crew crew() {
        return crew;
    }

    public RowReduction rows() {
        return rows;
    }

    /** Returns the transforms and scratch arrays. */
    public LineCache lines() {
        return lines;
    }

    public Arguments arguments() {
        return arguments;
    }

    /** Gives each lane the parameters of a member; lanes that are left over repeat the last. */
    public void setParameters(List<double[]> members) {
        for (int lane = 0; lane < lanes(); lane++) {
            double[] values = members.get(Math.min(lane, members.size() - 1));
            for (int index = 0; index < values.length; index++) {
                arguments.parameters[index * lanes() + lane] = values[index];
            }
        }
    }

    /** Plans a transform of all lanes. */
    public TensorTransform transform(int set, List<Symmetry> symmetries, Orders orders, List<Grid> grids) {
        return new TensorTransform(domain, set, symmetries, orders, grids, lanes(), lines);
    }

    /** Returns the axes, the roles and the route, for people to read. */
    public String describe() {
        StringBuilder text = new StringBuilder();
        for (int axis = 0; axis < domain.dimension(); axis++) {
            text.append("axis ").append(domain.names().get(axis)).append(": ");
            text.append(domain.axis(axis).basis()).append('\n');
        }
        return text + structure.roles().describe() + "\n" + route.describe()
                + (precision() == Precision.SINGLE ? "\nprecision: single" : "");
    }

    @Override
    public void close() {
        lines.close();
        rows.close();
    }
}
