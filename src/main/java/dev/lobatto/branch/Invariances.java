package dev.lobatto.branch;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Packing;
import dev.lobatto.field.series.Decay;
import dev.lobatto.field.series.Domain;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.model.Variable;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;

/**
 * What keeps the solutions of a problem from being isolated, found by trying it on a random state: translation along a
 * periodic axis or the line, the phase of complex unknowns or of a pair of real ones, a constant added to a field, and a mean that is conserved.
 */
final class Invariances {
    private static final double ANGLE = 0.7;

    /** Rows at two states that a symmetry relates differ by rounding and by the aliases of a smooth state. */
    private static final double SAME_ROWS = 1e-8;

    private static final int MOST_PAIRED = 8;

    /** A turn of pairs of coefficients, each through its own multiple of one angle. */
    private record Rotation(List<Pair> pairs) {
        double[] turned(double[] state) {
            double[] turned = state.clone();
            for (Pair pair : pairs) {
                double cos = Math.cos(ANGLE * pair.multiple);
                double sin = Math.sin(ANGLE * pair.multiple);
                turned[pair.first] = cos * state[pair.first] - sin * state[pair.second];
                turned[pair.second] = sin * state[pair.first] + cos * state[pair.second];
            }
            return turned;
        }

        double[] direction(double[] state) {
            double[] direction = new double[state.length];
            for (Pair pair : pairs) {
                direction[pair.first] = -pair.multiple * state[pair.second];
                direction[pair.second] = pair.multiple * state[pair.first];
            }
            return direction;
        }

        /** Replaces each pair by its amplitude. */
        double[] reduce(double[] state) {
            for (Pair pair : pairs) {
                state[pair.first] = Math.hypot(state[pair.first], state[pair.second]);
                state[pair.second] = 0;
            }
            return state;
        }
    }

    private record Pair(int first, int second, int multiple) {}

    private final Discretization on;
    private final Packing columns;
    private final List<Rotation> rotations = new ArrayList<>();
    private final List<LineShift> lineShifts = new ArrayList<>();
    private final List<Variable> shifted = new ArrayList<>();
    private final List<Variable> conserved = new ArrayList<>();

    private boolean conservative;
    private double[] units = {};

    /** Creates the invariances of a problem that has none. */
    Invariances(Discretization on, Packing columns) {
        this.on = on;
        this.columns = columns;
    }

    /**
     * Searches near a guess.
     *
     * @param units of the entries of a state
     * @param residuals the rows at a state, for a few values of the parameter
     * @param mass the rows of the mass at a state
     */
    Invariances(
            Discretization on,
            Packing columns,
            double[] guess,
            double[] units,
            List<UnaryOperator<double[]>> residuals,
            UnaryOperator<double[]> mass) {
        this(on, columns);
        this.units = units;
        lineShifts.addAll(LineShift.of(on));
        double[] probe = smoothState(24);
        for (Variable variable : on.structure().variables()) {
            int mean = on.layout().offset(variable.index());
            double size = on.layout().largest(variable.index(), 0, guess);
            columns.placesOf(variable.index()).forEach(place -> probe[place] *= 0.3 * (size > 0 ? size : units[place]));
            probe[mean] += guess[mean];
        }
        conservative = !phases().isEmpty() && residuals.stream().allMatch(rows -> reversesTime(rows, mass, probe));
        for (Rotation rotation : candidates()) {
            if (residuals.stream()
                    .allMatch(rows -> agree(
                            rotation.reduce(rows.apply(probe)), rotation.reduce(rows.apply(rotation.turned(probe)))))) {
                rotations.add(rotation);
            }
        }
        for (Variable variable : on.structure().variables()) {
            int mean = on.layout().offset(variable.index());
            if (variable.domain() == 0 || !columns.contains(mean)) {
                continue;
            }
            double[] moved = probe.clone();
            moved[mean] *= 1.5;
            double[] constant = new double[probe.length];
            constant[mean] = 1;
            if (LinearMethods.choose(on.structure()).isDiagonal()
                    && mass.apply(constant)[mean] != 0
                    && residuals.stream().allMatch(rows -> hasNoMean(variable, rows.apply(probe)))) {
                conserved.add(variable);
            } else if (residuals.stream().allMatch(rows -> Arrays.equals(rows.apply(probe), rows.apply(moved)))) {
                shifted.add(variable);
            }
        }
    }

    /** Returns a fixed random state whose coefficients fall by a factor with each mode. */
    double[] smoothState(double factor) {
        SplittableRandom random = new SplittableRandom(1);
        return columns.unpacked(columns.places()
                .mapToDouble(place -> random.nextDouble(0.5, 1)
                        * Math.pow(factor, -on.layout().degree(place)))
                .toArray());
    }

    /** Returns whether the conjugate of a state evolves as the state does backwards. */
    private boolean reversesTime(UnaryOperator<double[]> residual, UnaryOperator<double[]> mass, double[] state) {
        double[] conjugate = state.clone();
        phases().forEach(pair -> conjugate[pair.second] *= -1);
        double[] forwards = residual.apply(state);
        double[] backwards = residual.apply(conjugate);
        double[] weights = mass.apply(state);
        double[] others = mass.apply(conjugate);
        Arrays.setAll(forwards, i -> forwards[i] * weights[i]);
        Arrays.setAll(backwards, i -> backwards[i] * others[i] + forwards[i]);
        return Decay.largest(backwards, 0) < SAME_ROWS * Decay.largest(forwards, 0);
    }

    /** Returns the places of the real and the imaginary part of each complex coefficient. */
    private List<Pair> phases() {
        List<Variable> variables = on.structure().variables();
        return variables.stream()
                .filter(variable -> variable.part() == Variable.Part.REAL)
                .flatMap(variable -> pairs(variable, variables.get(variable.index() + 1)).stream())
                .toList();
    }

    /** Returns whether the unknowns are complex, and conjugating them reverses time. */
    boolean isConservative() {
        return conservative;
    }

    double[] timesI(double[] state) {
        return new Rotation(phases()).direction(state);
    }

    private boolean hasNoMean(Variable variable, double[] rows) {
        return Math.abs(rows[on.layout().offset(variable.index())])
                < Tolerances.SAME_NUMBER * on.layout().largest(variable.index(), 0, rows);
    }

    private boolean agree(double[] rows, double[] others) {
        double[] difference = Vectors.plus(rows, -1, others);
        List<Variable> variables = on.structure().variables();
        return variables.stream().allMatch(variable -> {
            int real = variable.index() - (variable.part() == Variable.Part.IMAGINARY ? 1 : 0);
            double size = Math.max(
                    on.layout().largest(variable.index(), 0, rows), on.layout().largest(real, 0, rows));
            return on.layout().largest(variable.index(), 0, difference) <= SAME_ROWS * size;
        });
    }

    private List<Rotation> candidates() {
        List<Rotation> candidates = new ArrayList<>();
        Domain domain = on.domain();
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (domain.axis(axis).traits().isPeriodic()) {
                candidates.add(translation(axis));
            }
        }
        List<Variable> variables = on.structure().variables();
        List<Pair> phases = phases();
        if (!phases.isEmpty()) {
            candidates.add(new Rotation(phases));
        }
        for (int i = 0; i < variables.size() && variables.size() <= MOST_PAIRED; i++) {
            for (Variable other : variables.subList(0, i)) {
                List<Pair> pairs = pairs(other, variables.get(i));
                if (!pairs.isEmpty() && pairs.size() != phases.size()) {
                    candidates.add(new Rotation(pairs));
                }
            }
        }
        return candidates;
    }

    /** Pairs the coefficients of two variables, or none if they do not have the same. */
    private List<Pair> pairs(Variable first, Variable second) {
        int apart = on.layout().offset(second.index()) - on.layout().offset(first.index());
        boolean alike = Arrays.equals(
                columns.placesOf(first.index()).map(place -> place + apart).toArray(),
                columns.placesOf(second.index()).toArray());
        return columns.placesOf(first.index())
                .filter(_ -> alike)
                .mapToObj(place -> new Pair(place, place + apart, 1))
                .toList();
    }

    private Rotation translation(int axis) {
        Domain domain = on.domain();
        int apart = domain.parts(domain.after(axis)) * domain.modes(domain.all());
        return new Rotation(columns.places()
                .filter(place -> on.layout().part(axis, place) == 1)
                .mapToObj(place -> new Pair(place - apart, place, on.layout().mode(axis, place)))
                .toList());
    }

    /** Returns the fields whose mean no equation can change. Its row lies at its own place. */
    List<Variable> conserved() {
        return conserved;
    }

    /** Returns the direction in which each symmetry moves a state. */
    List<double[]> directions(double[] state, double scale) {
        List<double[]> directions = new ArrayList<>();
        rotations.forEach(rotation -> directions.add(rotation.direction(state)));
        lineShifts.forEach(shift -> directions.add(shift.direction(state)));
        for (Variable variable : shifted) {
            directions.add(new double[state.length]);
            int mean = on.layout().offset(variable.index());
            directions.getLast()[mean] = scale * units[mean];
        }
        return directions;
    }

    /** Removes from a state all that the symmetries can change. */
    void reduce(double[] state) {
        rotations.forEach(rotation -> rotation.reduce(state));
        shifted.forEach(variable -> state[on.layout().offset(variable.index())] = 0);
    }
}
