package dev.lobatto.branch;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.field.series.Domain;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The changes of sign of packed coefficients that mirror any set of axes and negate any set of variables. */
final class SignChanges {
    /** Of more variables than this, none or all are negated. */
    private static final int MOST_SIGNED_VARIABLES = 8;

    private SignChanges() {}

    static Stream<double[]> of(Discretization on, Packing columns) {
        int variables = on.structure().variables().size();
        boolean each = variables <= MOST_SIGNED_VARIABLES;
        int[] bits = columns.places()
                .map(place -> each ? on.layout().variableAt(place).index() : 0)
                .toArray();
        return IntStream.rangeClosed(0, on.domain().all()).boxed().flatMap(axes -> {
            int[] flips = columns.places()
                    .map(place -> flips(on.domain(), on.layout(), axes, place))
                    .toArray();
            return IntStream.range(0, each ? 1 << variables : 2)
                    .mapToObj(negated -> IntStream.range(0, flips.length)
                            .mapToDouble(i -> (flips[i] + (negated >> bits[i])) % 2 == 0 ? 1 : -1)
                            .toArray());
        });
    }

    /** A mirror negates the sines of a periodic axis, and every other mode of any other. */
    private static int flips(Domain domain, Layout layout, int axes, int place) {
        return IntStream.range(0, domain.dimension())
                .filter(axis -> Domain.holds(axes, axis))
                .map(axis -> domain.axis(axis).parts() == 1 ? layout.mode(axis, place) : layout.part(axis, place))
                .sum();
    }
}
