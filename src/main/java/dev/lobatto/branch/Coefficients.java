package dev.lobatto.branch;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import dev.lobatto.plan.InvalidInputException;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The coefficients and the rows that are alive in a layout, as plain vectors without gaps. */
final class Coefficients {
    private static final int MOST_SIGNED_VARIABLES = 8;

    private final Discretization on;
    private final int[] columns;
    private final int[] rows;

    Coefficients(Discretization on) {
        this.on = on;
        this.columns = on.layout().aliveColumns();
        this.rows = on.layout().aliveRows();
        if (rows.length != columns.length) {
            throw new InvalidInputException(
                    "equations", "the sines and cosines of the equations do not match the unknowns");
        }
    }

    int size() {
        return columns.length;
    }

    /** Returns where each unknown ends in a vector. A complex one has both parts, and slack variables are left out. */
    int[] unknownEnds() {
        return on.structure().variables().stream()
                .filter(variable -> variable.part() != Variable.Part.REAL && variable.kind() != Variable.Kind.SLACK)
                .mapToInt(variable ->
                        on.layout().offset(variable.index()) + on.layout().length(variable.index()))
                .map(end -> Arrays.binarySearch(columns, end))
                .map(found -> found < 0 ? -found - 1 : found)
                .toArray();
    }

    /** Returns the places of the coefficients, which must not be changed. */
    int[] places() {
        return columns;
    }

    boolean isAlive(int place) {
        return Arrays.binarySearch(columns, place) >= 0;
    }

    void toState(double[] vector, double[] state) {
        scatter(columns, vector, state);
    }

    double[] toState(double[] vector) {
        double[] state = on.layout().newVector();
        toState(vector, state);
        return state;
    }

    void toRows(double[] vector, double[] laidOut) {
        scatter(rows, vector, laidOut);
    }

    void fromState(double[] state, double[] vector) {
        gather(columns, state, vector);
    }

    /** Returns the coefficients of a state, followed by so many more zeros. */
    double[] fromState(double[] state, int more) {
        double[] vector = new double[size() + more];
        fromState(state, vector);
        return vector;
    }

    void fromRows(double[] laidOut, double[] vector) {
        gather(rows, laidOut, vector);
    }

    /** Returns the mode along an axis at a place of a variable; 0 for a number. */
    int mode(Variable variable, int axis, int place) {
        int position =
                (place - on.layout().offset(variable.index())) % on.domain().modes(variable.domain());
        return variable.domain() == 0 ? 0 : on.domain().mode(variable.domain(), axis, position);
    }

    /** Returns the places of the coefficients of a variable. */
    IntStream placesOf(Variable variable) {
        int first = on.layout().offset(variable.index());
        return IntStream.range(first, first + on.layout().length(variable.index()))
                .filter(this::isAlive);
    }

    /** Returns a fixed random state whose coefficients fall by a factor with each mode. */
    double[] smoothState(double factor) {
        SplittableRandom random = new SplittableRandom(1);
        double[] state = on.layout().newVector();
        for (Variable variable : on.structure().variables()) {
            placesOf(variable).forEach(place -> {
                int degree = IntStream.range(0, on.domain().dimension())
                        .map(axis -> mode(variable, axis, place))
                        .sum();
                state[place] = random.nextDouble(0.5, 1) * Math.pow(factor, -degree);
            });
        }
        return state;
    }

    /** Returns the signs that mirror any set of axes and negate any set of variables; of many variables, none or all. */
    Stream<double[]> reflections() {
        int variables = on.structure().variables().size();
        boolean each = variables <= MOST_SIGNED_VARIABLES;
        return IntStream.rangeClosed(0, on.domain().all()).boxed().flatMap(axes -> {
            double[] mirrored = mirrored(axes);
            return IntStream.range(0, each ? 1 << variables : 2).mapToObj(negated -> {
                double[] signs = mirrored.clone();
                for (int variable = 0; variable < variables; variable++) {
                    int first = on.layout().offset(variable);
                    int end = (negated >> (each ? variable : 0) & 1) == 0
                            ? first
                            : first + on.layout().length(variable);
                    IntStream.range(first, end).forEach(place -> signs[place] = -signs[place]);
                }
                return fromState(signs, 0);
            });
        });
    }

    /** A mirror negates the sines of a periodic axis, and every other mode of any other. */
    private double[] mirrored(int axes) {
        Domain domain = on.domain();
        double[] signs = on.layout().newVector();
        for (Variable variable : on.structure().variables()) {
            int first = on.layout().offset(variable.index());
            placesOf(variable).forEach(place -> {
                int odd = IntStream.range(0, domain.dimension())
                        .filter(axis -> Domain.holds(axes & variable.domain(), axis))
                        .map(axis -> domain.axis(axis).parts() == 1
                                ? mode(variable, axis, place)
                                : domain.part(domain.all(), axis, (place - first) / domain.modes(domain.all())))
                        .sum();
                signs[place] = odd % 2 == 0 ? 1 : -1;
            });
        }
        return signs;
    }

    private static void scatter(int[] places, double[] vector, double[] laidOut) {
        for (int i = 0; i < places.length; i++) {
            laidOut[places[i]] = vector[i];
        }
    }

    private static void gather(int[] places, double[] laidOut, double[] vector) {
        for (int i = 0; i < places.length; i++) {
            vector[i] = laidOut[places[i]];
        }
    }
}
