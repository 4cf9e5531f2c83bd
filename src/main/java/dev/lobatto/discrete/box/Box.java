package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.RowReduction;
import dev.lobatto.expr.Orders;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.dense.Matrices;
import dev.lobatto.numerics.BreakEven;
import dev.lobatto.plan.crew.Crew;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Structure;
import dev.lobatto.structure.WallCondition;
import dev.lobatto.tensor.AxisMatrix;
import dev.lobatto.tensor.LineMap;
import dev.lobatto.tensor.Shape;
import dev.lobatto.tensor.TensorMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The rows of a system on several walled axes, and the terms that act on them. A series has the shape [planes][modes of
 * each axis], so axis a of the domain is axis a + 1 of its array; a face has one mode along its normal. There is one lane.
 */
final class Box implements RowReduction {
    /** Even one solve of a nonlinear problem or a flow applies its transforms this often. */
    private static final double FEW_SOLVES = 1e3;

    private static final double MANY_SOLVES = 1e6;

    /** The work of a solve, in the unit of {@link BreakEven}. It bounds how often a short job can solve in a large box. */
    private static final double WORK_PER_COEFFICIENT = 10;

    final Structure structure;
    final Domain domain;
    final Layout layout;
    final Shape shape;
    final int[] walled;
    final SeriesDerivatives derivatives;
    final ModeCache modes;

    private final Map<Integer, List<TestSpace>> spaces = new HashMap<>();
    private final Map<List<Object>, TauFunctions> reductions = new HashMap<>();
    private final Rows[] rows;
    private double[] sum = {};
    private double[] term = {};

    /** Lays out the rows; a long job waits for vector code. */
    Box(Structure structure, Domain domain, Layout layout, Crew crew, boolean longJob) {
        this.structure = structure;
        this.domain = domain;
        this.layout = layout;
        int[] extents = new int[domain.dimension() + 1];
        Arrays.setAll(
                extents,
                i -> i == 0 ? domain.parts(domain.all()) : domain.axis(i - 1).modes());
        shape = new Shape(extents);
        walled = IntStream.range(0, domain.dimension())
                .filter(axis -> Domain.holds(structure.walled(), axis))
                .toArray();
        derivatives = new SeriesDerivatives(domain, longJob);
        double affordable = BreakEven.VECTOR_CODE / (WORK_PER_COEFFICIENT * shape.size());
        modes = new ModeCache(crew, longJob ? MANY_SOLVES : Math.clamp(affordable, 1, FEW_SOLVES));
        TestSpaceChoice chooser = new TestSpaceChoice(structure, domain);
        for (Block block : structure.blocks()) {
            if (!block.condition()) {
                spaces.put(
                        block.owner(),
                        Arrays.stream(walled)
                                .mapToObj(axis -> chooser.of(block, axis))
                                .toList());
            }
        }
        rows = structure.blocks().stream().map(Rows::new).toArray(Rows[]::new);
    }

    /** The places given up come out as zero. */
    @Override
    public Optional<ObjIntConsumer<double[]>> of(Block block) {
        return Optional.of(rows[structure.blocks().indexOf(block)]::reduce);
    }

    /** Sorts terms by their blocks. */
    BoxTerm[][] byBlock(List<BoxTerm> terms) {
        return IntStream.range(0, rows.length)
                .mapToObj(block -> BoxTerm.ofBlock(terms, block))
                .toArray(BoxTerm[][]::new);
    }

    /** Adds {@code factor} times the terms of every block, applied to x, to the rows in y. */
    void add(BoxTerm[][] blocks, double factor, double[] x, double[] y) {
        for (BoxTerm[] terms : blocks) {
            add(terms, factor, x, y);
        }
    }

    /** Adds {@code factor} times terms, which all belong to one block, applied to x, to the rows in y. */
    void add(BoxTerm[] terms, double factor, double[] x, double[] y) {
        add(terms, factor, x, -1, y);
    }

    /** Does the same, but reads every field from one place of x unless that is -1. */
    void add(BoxTerm[] terms, double factor, double[] x, int source, double[] y) {
        if (terms.length == 0) {
            return;
        }
        Rows target = rows[terms[0].block()];
        int size = target.shape.size();
        if (sum.length < size) {
            sum = new double[shape.size()];
        }
        Arrays.fill(sum, 0, size, 0);
        for (BoxTerm each : terms) {
            int at = source < 0 ? layout.offset(each.variable()) : source;
            if (target.normal < 0 && each.orders().total() == 0) {
                Matrices.addMultiple(factor * each.coefficient(), x, at, sum, 0, size);
            } else {
                Matrices.addMultiple(factor * each.coefficient(), evaluate(each, target, x, at), 0, sum, 0, size);
            }
        }
        target.reduce(sum, 0);
        if (target.normal < 0) {
            Matrices.addMultiple(1, sum, 0, y, layout.offset(target.block.owner()), size);
        }
        for (int i = 0; i < target.places.length; i++) {
            if (target.places[i] >= 0) {
                y[target.places[i]] += sum[i];
            }
        }
    }

    @Override
    public void dropScratch() {
        sum = new double[0];
        term = sum;
    }

    @Override
    public void close() {
        modes.close();
    }

    /** Returns the product of one map for each walled axis, which are numbered from 0. */
    TensorMap alongWalls(IntFunction<LineMap> maps) {
        IntFunction<LineMap> byAxis = axis -> Domain.holds(structure.walled(), axis - 1)
                ? maps.apply(Arrays.binarySearch(walled, axis - 1))
                : new LineMap.Identity(shape.extent(axis));
        return new TensorMap(shape, 0, byAxis, modes.workload);
    }

    /** Returns the test functions of an equation along each walled axis. */
    List<TestSpace> spaces(int equation) {
        return spaces.getOrDefault(block(equation).owner(), List.of());
    }

    Block block(int index) {
        return structure.blocks().get(index);
    }

    Rows rows(int block) {
        return rows[block];
    }

    int equations() {
        return spaces.size();
    }

    /** Returns where the rows of an equation start. */
    int rowsAt(int equation) {
        return layout.offset(block(equation).owner());
    }

    List<Symmetry> symmetries(int variable) {
        return structure.symmetries().get(variable);
    }

    private double[] evaluate(BoxTerm of, Rows target, double[] x, int at) {
        if (term.length == 0) {
            term = new double[shape.size()];
        }
        Orders remaining = of.orders();
        if (target.normal < 0) {
            System.arraycopy(x, at, term, 0, term.length);
        } else {
            int order = remaining.along(target.normal);
            Arrays.fill(term, 0, target.shape.size(), 0);
            target.trace(order)
                    .addProduct(1, x, at, term, 0, shape.outer(target.normal + 1), shape.inner(target.normal + 1));
            remaining = remaining.plus(target.normal, -order);
        }
        derivatives.apply(term, target.shape, symmetries(of.variable()), remaining);
        return term;
    }

    /** The rows of one block. */
    final class Rows {
        final Block block;
        /** For a condition on a face, its axis; otherwise -1. */
        final int normal;

        final boolean upper;
        final Shape shape;
        /** For a condition on a face, the place of each coefficient. */
        final int[] places;
        /** For each walled axis, what the rows are reduced by. */
        final TauFunctions[] tau;

        private final List<AxisMatrix> traces = new ArrayList<>();

        Rows(Block block) {
            this.block = block;
            boolean face = block.condition() && block.axes() != 0;
            normal = face ? Integer.numberOfTrailingZeros(~block.axes()) : -1;
            upper = face && WallCondition.of(structure.model(), block.row()).upper();
            shape = face ? Box.this.shape.with(normal + 1, 1) : Box.this.shape;
            places = face ? layout.places(block) : new int[0];
            List<TestSpace> own = spaces.getOrDefault(block.owner(), List.of());
            tau = new TauFunctions[own.size()];
            Arrays.setAll(
                    tau,
                    i -> reductions.computeIfAbsent(
                            List.of(own.get(i), face),
                            key -> face ? TauFunctions.ofConditions(own.get(i)) : TauFunctions.of(own.get(i))));
        }

        /** Returns the row that takes a normal derivative on the face. */
        AxisMatrix trace(int order) {
            while (traces.size() <= order) {
                var axis = domain.axis(normal);
                double[] row = new double[axis.modes()];
                axis.evaluate(
                        Symmetry.NONE,
                        traces.size(),
                        upper ? axis.basis().to() : axis.basis().from(),
                        row);
                traces.add(AxisMatrix.of(1, row.length, (i, k) -> row[k]));
            }
            return traces.get(order);
        }

        void reduce(double[] series, int at) {
            reduce(series, at, shape);
        }

        /** Reduces an array that may hold only the leading planes along an axis, which then need no reduction along it. */
        void reduce(double[] series, int at, Shape held) {
            for (int i = 0; i < tau.length && (normal < 0 || walled[i] < normal); i++) {
                if (held.extent(walled[i] + 1) == shape.extent(walled[i] + 1)) {
                    tau[i].reduce(series, at, held.outer(walled[i] + 1), held.inner(walled[i] + 1));
                }
            }
        }

        /** Empties the places that an equation gives up. */
        void clearDropped(double[] series, int at) {
            for (int i = 0; i < tau.length; i++) {
                tau[i].clear(series, at, shape.outer(walled[i] + 1), shape.inner(walled[i] + 1));
            }
        }
    }
}
