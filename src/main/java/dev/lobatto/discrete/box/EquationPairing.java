package dev.lobatto.discrete.box;

import dev.lobatto.discrete.pencil.Factors.Defect;
import dev.lobatto.solve.walls.Robin;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Sorts the terms of an operator for a solve: which field each set of conditions binds, which fields are eliminated, and
 * which equation is left for each of the others. It is cheap, and finds no eigenfunction.
 */
final class EquationPairing {
    /** The terms of the conditions that are normal derivatives of the field that they bind. */
    final List<BoxTerm> walls = new ArrayList<>();

    /** Derivatives along a wall of what another condition gives there, as {@code lap(u)} holds beside a given u. */
    final List<BoxTerm> tangential = new ArrayList<>();

    /** The terms of the equations, before and after the eliminations. */
    final List<BoxTerm> original;

    final List<BoxTerm> remaining;
    final List<FieldElimination> eliminations = new ArrayList<>();
    final List<FieldEquation> members = new ArrayList<>();
    private final Box box;
    private boolean exact = true;

    EquationPairing(Box box, List<BoxTerm> terms) throws SingularOperator {
        this.box = box;
        original = terms.stream().filter(term -> term.block() < box.equations()).toList();
        remaining = new ArrayList<>(original);
        Set<Integer> fields = new LinkedHashSet<>();
        List<Integer> full = new ArrayList<>();
        for (int equation = 0; equation < box.equations(); equation++) {
            fields.add(box.block(equation).owner());
        }
        for (int equation = 0; equation < box.equations(); equation++) {
            if (box.block(equation).dropped().total() == 0) {
                full.add(equation);
            } else {
                take(equation, bound(equation, terms), terms, fields);
            }
        }
        for (int field : List.copyOf(fields)) {
            pivot(field, full).ifPresent(pivot -> {
                eliminations.add(FieldElimination.perform(pivot, remaining, box));
                full.remove(Integer.valueOf(pivot.block()));
                fields.remove(field);
            });
        }
        for (int equation : full) {
            int owner = box.block(equation).owner();
            take(equation, fields.contains(owner) ? owner : fields.iterator().next(), terms, fields);
        }
        for (FieldEquation member : members) {
            if (remaining.stream().noneMatch(term -> term.block() == member.equation())
                    || remaining.stream().noneMatch(term -> term.variable() == member.variable())) {
                throw SingularOperator.resonant(box, member.variable());
            }
        }
    }

    /** Returns the blocks of the conditions that take rows of an equation along an axis. */
    static List<Integer> conditions(Box box, int equation, int axis) {
        return IntStream.range(0, box.structure.blocks().size())
                .filter(block -> box.rows(block).normal == axis
                        && box.block(block).owner() == box.block(equation).owner())
                .boxed()
                .toList();
    }

    /** Returns whether the modes and the lifts meet the conditions exactly. */
    boolean isExact() {
        return exact;
    }

    /** Returns the owner, unless the conditions have been differentiated in time and so bind another field. */
    private int bound(int equation, List<BoxTerm> terms) {
        int owner = box.block(equation).owner();
        List<Integer> held = terms.stream()
                .filter(term -> box.block(term.block()).condition()
                        && box.block(term.block()).owner() == owner)
                .map(BoxTerm::variable)
                .toList();
        return held.isEmpty() || held.contains(owner) ? owner : held.getFirst();
    }

    private Optional<BoxTerm> pivot(int field, List<Integer> full) {
        return remaining.stream()
                .filter(term -> term.variable() == field
                        && full.contains(term.block())
                        && term.orders().total() == 0)
                .filter(term -> remaining.stream()
                                .filter(other -> other.block() == term.block() && other.variable() == field)
                                .count()
                        == 1)
                .max(Comparator.comparingDouble(term -> Math.abs(term.coefficient())));
    }

    private void take(int equation, int field, List<BoxTerm> terms, Set<Integer> fields) throws SingularOperator {
        if (!fields.remove(field)) {
            throw SingularOperator.resonant(box, field);
        }
        List<ModeCache.Key> keys = new ArrayList<>();
        for (int i = 0; i < box.walled.length; i++) {
            TestSpace space = box.spaces(equation).get(i);
            Robin[] ends = {Robin.DIRICHLET, Robin.DIRICHLET};
            for (int block : conditions(box, equation, box.walled[i])) {
                List<BoxTerm> normal = normalTerms(terms, block, field);
                walls.addAll(normal);
                if (space.isSecondOrder()) {
                    ends[box.rows(block).upper ? 1 : 0] = wall(normal, box.rows(block));
                } else {
                    List<Integer> orders = box.rows(block).upper ? space.high() : space.low();
                    exact &= normal.size() == 1
                            && orders.contains(normal.getFirst().orders().total());
                }
            }
            keys.add(new ModeCache.Key(space, ends[0], ends[1]));
        }
        boolean multiplier = box.structure.roles().isMultiplierConstraint(box.block(equation));
        members.add(new FieldEquation(equation, field, multiplier, List.copyOf(keys)));
    }

    private List<BoxTerm> normalTerms(List<BoxTerm> terms, int block, int field) {
        List<BoxTerm> normal = new ArrayList<>();
        for (BoxTerm term : BoxTerm.ofBlock(terms, block)) {
            if (term.variable() == field && isNormal(term)) {
                normal.add(term);
            } else if (term.variable() == field && isGiven(term, terms)) {
                tangential.add(term);
            } else {
                exact = false;
            }
        }
        return normal;
    }

    private boolean isNormal(BoxTerm term) {
        return term.orders().total() == term.orders().along(box.rows(term.block()).normal);
    }

    /** Returns whether the normal derivative in a term stands alone in another condition on the same wall. */
    private boolean isGiven(BoxTerm term, List<BoxTerm> terms) {
        Box.Rows wall = box.rows(term.block());
        return terms.stream()
                .anyMatch(other -> other.variable() == term.variable()
                        && box.rows(other.block()).normal == wall.normal
                        && box.rows(other.block()).upper == wall.upper
                        && box.block(other.block()).owner() == wall.block.owner()
                        && isNormal(other)
                        && other.orders().total() == term.orders().along(wall.normal)
                        && BoxTerm.ofBlock(terms, other.block()).length == 1);
    }

    /** Returns the condition scaled so that equal ones compare equal. */
    private Robin wall(List<BoxTerm> normal, Box.Rows rows) throws SingularOperator {
        double[] factors = new double[2];
        normal.forEach(term -> factors[term.orders().total()] = term.coefficient());
        if (normal.isEmpty()) {
            Block block = rows.block;
            throw new SingularOperator(
                    Defect.Kind.DEPENDENT_CONDITIONS,
                    ", or vanishes: \"" + block.row().place().text() + "\"");
        }
        double ratio = factors[0] / (rows.upper ? factors[1] : -factors[1]);
        return Double.isFinite(ratio) ? new Robin(ratio + 0.0, 1) : Robin.DIRICHLET;
    }
}
