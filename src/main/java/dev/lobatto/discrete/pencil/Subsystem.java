package dev.lobatto.discrete.pencil;

import dev.lobatto.basis.axis.Symmetry;
import dev.lobatto.basis.axis.WaveAxis;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Term;
import dev.lobatto.field.series.Domain;
import dev.lobatto.model.Variable;
import dev.lobatto.structure.Block;
import dev.lobatto.structure.Gauge;
import dev.lobatto.structure.Partition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Planes of rows and of coefficients that the modal terms tie together, and to nothing else. For each mode of the periodic
 * axes a subsystem is one matrix. A first derivative ties cosines to sines; without one they are separate subsystems with the
 * same matrices, and the later ones are kept as twins of the first.
 *
 * @param rows as planes of blocks
 * @param columns as planes of variables
 * @param entries the terms
 * @param defects the row and the column of each free constant
 * @param twins further rows and columns that have the same matrices
 */
public record Subsystem(
        List<Plane> rows, List<Plane> columns, List<Entry> entries, List<int[]> defects, List<Subsystem> twins) {
    /** One plane of a block or of a variable, with its first place in a vector and its functions along each axis. */
    public record Plane(int index, int plane, int place, List<Symmetry> symmetries) {
        /** Returns for each mode of the axes in a set whether it is alive. */
        public boolean[] alive(Domain domain, int set) {
            boolean[] alive = {true};
            for (int axis = 0; axis < domain.dimension(); axis++) {
                if (Domain.holds(set, axis)) {
                    int modes = domain.axis(axis).modes();
                    int part = domain.part(domain.all(), axis, plane);
                    boolean[] finer = new boolean[alive.length * modes];
                    for (int mode = 0; mode < modes; mode++) {
                        boolean own = domain.axis(axis).isAlive(symmetries.get(axis), part, mode);
                        for (int i = 0; own && i < alive.length; i++) {
                            finer[i * modes + mode] = alive[i];
                        }
                    }
                    alive = finer;
                }
            }
            return alive;
        }
    }

    /**
     * A term between two planes of a subsystem.
     *
     * @param second whether it belongs to the second operator
     * @param term its position in the list of all terms of the pencil
     */
    public record Entry(int row, int column, boolean second, int term) {}

    /** Finds the subsystems of a pencil. */
    public static List<Subsystem> find(Discretization on, List<PlacedTerm> terms) {
        Domain domain = on.domain();
        int parts = domain.parts(domain.all());
        List<Block> blocks = on.structure().blocks();
        List<Variable> variables = on.structure().variables();
        int firstRow = variables.size() * parts;
        Partition tied = new Partition(firstRow + blocks.size() * parts);
        List<Entry> betweenNodes = new ArrayList<>();
        for (int term = 0; term < terms.size(); term++) {
            PlacedTerm placed = terms.get(term);
            for (int plane = 0; plane < parts; plane++) {
                int row = firstRow + placed.block() * parts + rowPlane(domain, placed.term(), plane);
                int column = placed.term().jet().variable() * parts + plane;
                betweenNodes.add(new Entry(row, column, placed.second(), term));
                tied.join(column, row);
            }
        }
        for (Gauge gauge : on.structure().gauges()) {
            for (int plane = 0; plane < parts; plane++) {
                tied.join(gauge.variable() * parts + plane, firstRow + gauge.equation() * parts + plane);
            }
        }
        Map<Integer, Subsystem> subsystems = new LinkedHashMap<>();
        int[] position = new int[firstRow + blocks.size() * parts];
        for (int node = 0; node < position.length; node++) {
            int index = (node < firstRow ? node : node - firstRow) / parts;
            int variable = node < firstRow ? index : blocks.get(index).owner();
            if (variables.get(variable).domain() == domain.all()) {
                Subsystem subsystem = subsystems.computeIfAbsent(tied.find(node), key -> empty());
                List<Plane> planes = node < firstRow ? subsystem.columns : subsystem.rows;
                List<Symmetry> symmetries = node < firstRow
                        ? on.structure().symmetries().get(index)
                        : blocks.get(index).symmetries();
                position[node] = planes.size();
                planes.add(new Plane(index, node % parts, on.layout().offset(variable, node % parts), symmetries));
            }
        }
        for (Entry entry : betweenNodes) {
            Subsystem subsystem = subsystems.getOrDefault(tied.find(entry.row), empty());
            subsystem.entries.add(new Entry(position[entry.row], position[entry.column], entry.second, entry.term));
        }
        for (Gauge gauge : on.structure().gauges()) {
            int row = firstRow + gauge.equation() * parts;
            subsystems.getOrDefault(tied.find(row), empty()).defects.add(new int[] {
                position[row], position[gauge.variable() * parts]
            });
        }
        return withTwins(domain, terms, subsystems.values());
    }

    private static Subsystem empty() {
        return new Subsystem(
                new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    /** Returns the plane in which a term puts a plane of its variable. */
    private static int rowPlane(Domain domain, Term term, int plane) {
        int result = 0;
        for (int axis = 0; axis < domain.dimension(); axis++) {
            int part = domain.part(domain.all(), axis, plane);
            int order = term.jet().orders().along(axis);
            result = result * domain.axis(axis).parts()
                    + (domain.axis(axis) instanceof WaveAxis wave ? wave.partOfDerivative(order, part) : part);
        }
        return result;
    }

    private static List<Subsystem> withTwins(Domain domain, List<PlacedTerm> terms, Iterable<Subsystem> all) {
        List<Subsystem> distinct = new ArrayList<>();
        for (Subsystem subsystem : all) {
            Subsystem same = null;
            for (int i = 0; i < distinct.size() && same == null && domain.parts(domain.all()) > 1; i++) {
                same = distinct.get(i).covers(subsystem, domain, terms) ? distinct.get(i) : null;
            }
            (same == null ? distinct : same.twins).add(subsystem);
        }
        return distinct;
    }

    /** Returns whether another subsystem has the same matrices, and no mode alive that is dead in this one. */
    private boolean covers(Subsystem other, Domain domain, List<PlacedTerm> terms) {
        if (!entries.equals(other.entries) || !covers(rows, other.rows) || !covers(columns, other.columns)) {
            return false;
        }
        return entries.stream().noneMatch(entry -> differsInSign(other, entry, domain, terms));
    }

    /** Returns whether an entry has opposite signs in two subsystems, as each odd derivative of a sine and a cosine has. */
    public boolean differsInSign(Subsystem other, Entry entry, Domain domain, List<PlacedTerm> terms) {
        int differing = columns.get(entry.column).plane ^ other.columns.get(entry.column).plane;
        int turned = rowPlane(domain, terms.get(entry.term).term(), 0);
        return Integer.bitCount(differing & turned) % 2 == 1;
    }

    private static boolean covers(List<Plane> own, List<Plane> other) {
        boolean covers = own.size() == other.size();
        for (int i = 0; covers && i < own.size(); i++) {
            covers = own.get(i).index == other.get(i).index && (own.get(i).plane & ~other.get(i).plane) == 0;
        }
        return covers;
    }

    /** Returns this subsystem followed by its twins. */
    public List<Subsystem> copies() {
        List<Subsystem> copies = new ArrayList<>(List.of(this));
        copies.addAll(twins);
        return copies;
    }

    /** Returns for each mode of the axes in a set the factor that the derivatives of a term give to a column. */
    public double[] symbols(Domain domain, int set, Term term, int column) {
        List<Symmetry> symmetries = columns.get(column).symmetries;
        double[] symbols = {1};
        for (int axis = 0; axis < domain.dimension(); axis++) {
            if (Domain.holds(set, axis)) {
                WaveAxis wave = (WaveAxis) domain.axis(axis);
                int part = domain.part(domain.all(), axis, columns.get(column).plane);
                double[] finer = new double[symbols.length * wave.modes()];
                for (int mode = 0; mode < wave.modes(); mode++) {
                    double symbol = wave.symbol(
                            symmetries.get(axis), term.jet().orders().along(axis), part, mode);
                    for (int i = 0; i < symbols.length; i++) {
                        finer[i * wave.modes() + mode] = symbols[i] * symbol;
                    }
                }
                symbols = finer;
            }
        }
        return symbols;
    }

    /** Names the unknowns of the subsystem and a mode of the axes in a set, to follow "is singular". */
    public String describe(Discretization on, int set, int mode) {
        List<String> names = columns.stream()
                .map(column -> on.structure().variables().get(column.index).name())
                .distinct()
                .toList();
        List<String> modes = new ArrayList<>();
        for (int axis = 0; axis < on.domain().dimension(); axis++) {
            if (Domain.holds(set, axis)) {
                modes.add(on.domain().mode(set, axis, mode) + " along "
                        + on.domain().names().get(axis));
            }
        }
        return (names.isEmpty() ? "" : " for " + String.join(", ", names))
                + (modes.isEmpty() ? "" : " in mode " + String.join(" and ", modes));
    }
}
