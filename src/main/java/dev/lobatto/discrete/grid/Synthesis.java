package dev.lobatto.discrete.grid;

import dev.lobatto.basis.axis.Grid;
import dev.lobatto.basis.axis.PinnedGrid;
import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownPart;
import dev.lobatto.discrete.space.KnownSeries;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Jet;
import dev.lobatto.field.series.Domain;
import dev.lobatto.field.series.TensorTransform;
import dev.lobatto.plan.InvalidInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A derivative of an unknown, a known field or the result of a function, by transforms along its free axes and sums at its positions along the others. */
final class Synthesis implements Source {
    private final Runnable synthesis;
    private final @Nullable FunctionCall call;

    private final List<GridProgram> positions = new ArrayList<>();

    Synthesis(Discretization on, List<Grid> grids, Expr node, Sources.Target target, int live) {

        List<Grid> own = new ArrayList<>(grids);
        call = node.head() instanceof Head.Call ? new FunctionCall(on, node, live) : null;
        int count = node.head() instanceof Head.Sampled sampled
                ? sampled.positions()
                : node.arguments().size();
        for (int index = 0; index < count; index++) {
            Expr position = node.arguments().get(index);
            int axis = axisOf(node, index);
            if (position.axes() == 0) {
                GridProgram program =
                        GridProgram.ofNumbers(on, List.of(position), position.has(live) ? live : GridProgram.FROZEN);
                positions.add(program);
                String name = on.domain().names().get(axis);
                own.set(
                        axis,
                        new PinnedGrid(on.domain().axis(axis), name, program.output(0), GridProgram.START, on.lanes()));
            } else if (!position.head().equals(new Head.Coordinate(axis))) {
                throw new InvalidInputException(
                        "data", "a known field cannot be taken at a position that varies in space");
            }
        }
        if (node.head() instanceof Jet jet) {
            int offset = on.layout().offset(jet.variable());
            TensorTransform transform = on.transform(jet.domain(), symmetries(on, node), jet.orders(), own);
            synthesis = () -> transform.synthesize(on.arguments().vectorOf(jet), offset, target.array(), target.at());
        } else {
            Head.Sampled sampled = (Head.Sampled) node.head();
            synthesis = new SumOfKinds(
                    on,
                    sampled,
                    call == null ? source(on, (Head.Known) sampled) : call::series,
                    own,
                    target,
                    Domain.points(grids, node.axes()) * on.lanes());
        }
    }

    private static Supplier<KnownSeries> source(Discretization on, Head.Known known) {
        KnownPart part = KnownStore.of(on).part(known);
        return () -> part.series(known.timeOrder());
    }

    /** Returns the axis along which an argument of an unknown or of a known field is the position. */
    static int axisOf(Expr field, int argument) {
        return field.head() instanceof Jet jet
                ? StridedArray.members(jet.pinned())[argument]
                : ((Head.Sampled) field.head()).axisOf(argument);
    }

    /** Returns the functions of such a field along each axis. */
    static List<Symmetry> symmetries(Discretization on, Expr field) {
        return field.head() instanceof Jet jet
                ? on.structure().symmetries().get(jet.variable())
                : KnownSeries.of(on, (Head.Known) field.head()).fixSymmetries();
    }

    @Override
    public void freeze() {
        for (int index = 0; index < positions.size(); index++) {
            positions.get(index).freeze();
        }
        if (call != null) {
            call.freeze();
        }
    }

    @Override
    public void fill() {
        for (int index = 0; index < positions.size(); index++) {
            positions.get(index).run();
        }
        synthesis.run();
    }

    /** Adds up the kinds of a {@link KnownSeries}, each of which is planned when it is first met. */
    private static final class SumOfKinds implements Runnable {
        private final Discretization on;
        private final Head.Sampled known;
        private final Supplier<KnownSeries> source;
        private final List<Grid> grids;
        private final Sources.Target target;
        private final int count;
        private @Nullable TensorTransform[] transforms = {};
        private double[] summand = {};

        SumOfKinds(
                Discretization on,
                Head.Sampled known,
                Supplier<KnownSeries> source,
                List<Grid> grids,
                Sources.Target target,
                int count) {
            this.on = on;
            this.known = known;
            this.source = source;
            this.grids = grids;
            this.target = target;
            this.count = count;
        }

        @Override
        public void run() {
            KnownSeries series = source.get();
            transforms = transforms.length > 0 ? transforms : new TensorTransform[series.kinds()];
            boolean first = true;
            for (int kind = 0; kind < transforms.length; kind++) {
                if (series.isUsed(kind) && first) {
                    transform(series, kind).synthesize(series.coefficients(kind), 0, target.array(), target.at());
                    first = false;
                } else if (series.isUsed(kind)) {
                    summand = summand.length > 0 ? summand : new double[count];
                    transform(series, kind).synthesize(series.coefficients(kind), 0, summand, 0);
                    for (int i = 0; i < count; i++) {
                        target.array()[target.at() + i] += summand[i];
                    }
                }
            }
        }

        private TensorTransform transform(KnownSeries series, int kind) {
            TensorTransform planned = transforms[kind];
            if (planned == null) {
                planned = on.transform(known.domain(), series.symmetries(kind), known.orders(), grids);
                transforms[kind] = planned;
            }
            return planned;
        }
    }
}
