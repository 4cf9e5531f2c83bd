package dev.lobatto.discrete.box;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A function of the mode that is a product over the axes: what a term does to it, or whether it is alive.
 *
 * @param factors three tables, of which the last is {1} in two dimensions
 */
record SeparableSymbol(double[][] factors) {
    /** Returns what a term does to the modes of one plane of a member. */
    static SeparableSymbol of(Box box, FieldEquation member, BoxTerm term, int plane) {
        double[][] factors = {{1}, {1}, {1}};
        int walled = 0;
        for (int axis = 0; axis < box.domain.dimension(); axis++) {
            int order = term.orders().along(axis);
            Symmetry symmetry = box.symmetries(member.variable()).get(axis);
            factors[axis] = box.domain.axis(axis) instanceof WaveAxis wave
                    ? IntStream.range(0, wave.modes())
                            .mapToDouble(mode -> wave.symbol(symmetry, order, plane, mode))
                            .toArray()
                    : box.modes.symbol(member.keys().get(walled++), order);
        }
        for (int i = 0; i < factors[0].length; i++) {
            factors[0][i] *= term.coefficient();
        }
        return new SeparableSymbol(factors);
    }

    /** Returns 1 for the modes of a plane that belong to a function, and 0 for the others. */
    static SeparableSymbol alive(Box box, FieldEquation member, List<Symmetry> symmetries, int plane) {
        double[][] factors = {{1}, {1}, {1}};
        int walled = 0;
        for (int axis = 0; axis < box.domain.dimension(); axis++) {
            var along = box.domain.axis(axis);
            Symmetry symmetry = symmetries.get(axis);
            TestSpace space = along instanceof WaveAxis ? null : member.space(walled++);
            factors[axis] = IntStream.range(0, along.modes())
                    .mapToDouble(mode -> (space == null
                                    ? along.isAlive(symmetry, plane, mode)
                                    : space.isSecondOrder()
                                            || box.modes.galerkin(space).hasMode(mode))
                            ? 1
                            : 0)
                    .toArray();
        }
        return new SeparableSymbol(factors);
    }

    /** Returns the value at a mode, numbered row-major. */
    double at(int mode) {
        int last = factors[2].length;
        int middle = factors[1].length;
        return factors[0][mode / (middle * last)] * factors[1][mode / last % middle] * factors[2][mode % last];
    }

    /** Stores what a sum of terms does to each mode of a member, and beside it the sum of their magnitudes. */
    static void sum(Box box, FieldEquation member, List<BoxTerm> terms, double[] sums, double[] magnitudes) {
        Arrays.fill(sums, 0);
        Arrays.fill(magnitudes, 0);
        for (BoxTerm term : terms) {
            add(box, member, term, sums, magnitudes);
        }
    }

    /** Adds what a term does to the modes of all planes to one array, and the magnitude of that to another. */
    static void add(Box box, FieldEquation member, BoxTerm term, double[] sums, double[] magnitudes) {
        for (int plane = 0, next = 0; plane < box.shape.extent(0); plane++) {
            double[][] factors = of(box, member, term, plane).factors;
            for (double first : factors[0]) {
                for (double second : factors[1]) {
                    for (double third : factors[2]) {
                        double value = first * second * third;
                        sums[next] += value;
                        magnitudes[next++] += Math.abs(value);
                    }
                }
            }
        }
    }

    /** Returns whether each place in the planes of a member belongs to a function. */
    static IntPredicate alive(Box box, FieldEquation member) {
        int modes = box.shape.inner(0);
        SeparableSymbol[] planes = new SeparableSymbol[box.shape.extent(0)];
        Arrays.setAll(planes, plane -> alive(box, member, box.symmetries(member.variable()), plane));
        return place -> planes[place / modes].at(place % modes) != 0;
    }

    /** Returns the size of a term on a function as smooth as the box is long. */
    static double typical(Box box, BoxTerm term) {
        double size = Math.abs(term.coefficient());
        for (int axis = 0; axis < box.domain.dimension(); axis++) {
            var basis = box.domain.axis(axis).basis();
            size *= Math.pow(2 / (basis.to() - basis.from()), term.orders().along(axis));
        }
        return size;
    }
}
