package dev.lobatto.discrete.box;

import dev.lobatto.structure.Partition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A group of fields that are solved together: a pressure with its velocities, or fields that need each other and have the same modes.
 * Groups are solved one after another, each after those that it needs, so a coupling in one direction is exact whatever
 * its form.
 *
 * @param inside the terms that its solver takes
 * @param inherited the terms in the fields of earlier groups
 * @param exact whether these are all of its terms, and its modes diagonalise them
 */
record CoupledFields(List<FieldEquation> members, List<BoxTerm> inside, List<BoxTerm> inherited, boolean exact) {
    /** Returns the groups of an operator in the order of their solves. */
    static List<CoupledFields> find(Box box, EquationPairing pairing) {
        List<FieldEquation> members = pairing.members;
        int count = members.size();
        boolean[][] needs = new boolean[count][count];
        Partition together = new Partition(count);
        boolean[] flow = new boolean[count];
        for (BoxTerm term : pairing.remaining) {
            int row = rowOf(members, term);
            int column = columnOf(members, term);
            needs[row][column] = true;
            if (members.get(row).isMultiplier() && term.orders().total() == 1) {
                together.join(row, column);
                flow[row] = true;
                flow[column] = true;
            }
        }
        for (int through = 0; through < count; through++) {
            needs[through][through] = true;
            for (int i = 0; i < count; i++) {
                for (int j = 0; j < count; j++) {
                    needs[i][j] |= needs[i][through] && needs[through][j];
                }
            }
        }
        int[] depth = new int[count];
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < count; j++) {
                depth[i] += needs[i][j] ? 1 : 0;
                if (needs[i][j]
                        && needs[j][i]
                        && !flow[i]
                        && !flow[j]
                        && members.get(i).keys().equals(members.get(j).keys())) {
                    together.join(i, j);
                }
            }
        }
        Map<Integer, List<FieldEquation>> sets = new LinkedHashMap<>();
        IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingInt(i -> depth[i]))
                .forEach(i -> sets.computeIfAbsent(together.find(i), key -> new ArrayList<>())
                        .add(members.get(i)));
        List<CoupledFields> groups = new ArrayList<>();
        List<FieldEquation> solved = new ArrayList<>();
        for (List<FieldEquation> set : sets.values()) {
            groups.add(of(box, set, solved, pairing.remaining));
            solved.addAll(set);
        }
        return groups;
    }

    boolean isFlow() {
        return members.stream().anyMatch(FieldEquation::isMultiplier);
    }

    /** Returns the position of the member whose equation holds a term, or -1. */
    static int rowOf(List<FieldEquation> members, BoxTerm term) {
        return members.stream().map(FieldEquation::equation).toList().indexOf(term.block());
    }

    /** Returns the position of the member whose field a term holds, or -1. */
    static int columnOf(List<FieldEquation> members, BoxTerm term) {
        return members.stream().map(FieldEquation::variable).toList().indexOf(term.variable());
    }

    private static CoupledFields of(Box box, List<FieldEquation> set, List<FieldEquation> solved, List<BoxTerm> terms) {
        List<BoxTerm> own = terms.stream().filter(term -> rowOf(set, term) >= 0).toList();
        List<BoxTerm> inherited =
                own.stream().filter(term -> columnOf(solved, term) >= 0).toList();
        List<BoxTerm> inside =
                own.stream().filter(term -> columnOf(set, term) >= 0).toList();
        boolean exact = true;
        boolean plate = PlateSolver.suits(set);
        inside = plate ? inside.stream().filter(BoxTerm::isEven).toList() : inside;
        if (set.stream().anyMatch(FieldEquation::isMultiplier)) {
            StokesForm flow = StokesForm.of(set, inside);
            inside = flow.terms();
            exact = flow.isClosed(box);
        }
        for (BoxTerm term : inside) {
            FieldEquation row = set.get(rowOf(set, term));
            boolean gradient =
                    row.isMultiplier() || set.get(columnOf(set, term)).isMultiplier();
            for (int i = 0; i < box.walled.length && !gradient; i++) {
                TestSpace space = row.space(i);
                int order = term.orders().along(box.walled[i]);
                exact &= space.diagonalizes(order) || (plate && space.isBeam() && order <= 4);
            }
        }
        return new CoupledFields(
                List.copyOf(set), inside, inherited, exact && inside.size() + inherited.size() == own.size());
    }
}
