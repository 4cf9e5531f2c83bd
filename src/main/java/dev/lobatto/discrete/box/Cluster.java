package dev.lobatto.discrete.box;

import dev.lobatto.structure.Partition;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Members that are solved together: a pressure with its velocities, or fields that need each other and have the same modes.
 * Clusters are solved one after another, each after those that it needs, so a coupling in one direction is exact whatever
 * its form.
 *
 * @param inside the terms that its solver takes
 * @param inherited the terms in the fields of earlier clusters
 * @param exact whether these are all of its terms, and its modes diagonalise them
 */
record Cluster(List<Member> members, List<BoxTerm> inside, List<BoxTerm> inherited, boolean exact) {
    /** Returns the clusters of an operator in the order of their solves. */
    static List<Cluster> find(Box box, Arrangement arrangement) {
        List<Member> members = arrangement.members;
        int count = members.size();
        boolean[][] needs = new boolean[count][count];
        Partition together = new Partition(count);
        boolean[] flow = new boolean[count];
        for (BoxTerm term : arrangement.remaining) {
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
        Map<Integer, List<Member>> sets = new LinkedHashMap<>();
        IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingInt(i -> depth[i]))
                .forEach(i -> sets.computeIfAbsent(together.find(i), key -> new ArrayList<>())
                        .add(members.get(i)));
        List<Cluster> clusters = new ArrayList<>();
        List<Member> solved = new ArrayList<>();
        for (List<Member> set : sets.values()) {
            clusters.add(of(box, set, solved, arrangement.remaining));
            solved.addAll(set);
        }
        return clusters;
    }

    boolean isFlow() {
        return members.stream().anyMatch(Member::isMultiplier);
    }

    /** Returns the position of the member whose equation holds a term, or -1. */
    static int rowOf(List<Member> members, BoxTerm term) {
        return members.stream().map(Member::equation).toList().indexOf(term.block());
    }

    /** Returns the position of the member whose field a term holds, or -1. */
    static int columnOf(List<Member> members, BoxTerm term) {
        return members.stream().map(Member::variable).toList().indexOf(term.variable());
    }

    private static Cluster of(Box box, List<Member> set, List<Member> solved, List<BoxTerm> terms) {
        List<BoxTerm> own = terms.stream().filter(term -> rowOf(set, term) >= 0).toList();
        List<BoxTerm> inherited =
                own.stream().filter(term -> columnOf(solved, term) >= 0).toList();
        List<BoxTerm> inside =
                own.stream().filter(term -> columnOf(set, term) >= 0).toList();
        boolean exact = true;
        boolean plate = PlateSolver.suits(set);
        inside = plate ? inside.stream().filter(BoxTerm::isEven).toList() : inside;
        if (set.stream().anyMatch(Member::isMultiplier)) {
            Flow flow = Flow.of(set, inside);
            inside = flow.terms();
            exact = flow.isClosed(box);
        }
        for (BoxTerm term : inside) {
            Member row = set.get(rowOf(set, term));
            boolean gradient =
                    row.isMultiplier() || set.get(columnOf(set, term)).isMultiplier();
            for (int i = 0; i < box.walled.length && !gradient; i++) {
                AxisTest test = row.test(i);
                int order = term.orders().along(box.walled[i]);
                exact &= test.diagonalizes(order) || (plate && test.isBeam() && order <= 4);
            }
        }
        return new Cluster(
                List.copyOf(set), inside, inherited, exact && inside.size() + inherited.size() == own.size());
    }
}
