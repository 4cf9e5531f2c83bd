package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Group;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.numerics.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A pencil that is an almost banded matrix for each periodic mode and lane: O(n) to factor and to solve. */
final class BandedPencil implements Pencil {
    private static final double SINGULAR = 1e-13;

    private final Discretization on;
    private final WallOperators operators;
    private final BandedGroup[] groups;

    /** For each group, the blocks of systems that its model solves for it. */
    private final BitSet[] borrowed;

    /** For each group and block, the right-hand sides that its factors serve. */
    private final Addresses[][][] served;

    BandedPencil(Discretization on, List<Group.Placed> terms, boolean exact) {
        this.on = on;
        this.operators = new WallOperators(on, terms, exact);
        List<Group> found = Group.find(on, terms);
        groups = new BandedGroup[found.size()];
        Arrays.setAll(
                groups,
                index -> new BandedGroup(on, found.get(index), Kinship.of(index, found, on.domain(), terms), terms));
        borrowed = new BitSet[groups.length];
        Arrays.setAll(borrowed, _ -> new BitSet());
        served = new Addresses[groups.length][][];
    }

    @Override
    public void assemble() {
        operators.evaluate();
        Map<Integer, WallOperators.Scaled[]> bands = new HashMap<>();
        for (BandedGroup group : groups) {
            group.assemble(operators, term -> bands.computeIfAbsent(term, operators::bands));
        }
        for (int index = 0; index < groups.length; index++) {
            shareFactors(index);
        }
    }

    private void shareFactors(int index) {
        BandedGroup group = groups[index];
        served[index] = new Addresses[group.matrix(false).blocks()][];
        for (int block = 0; block < served[index].length; block++) {
            boolean borrows = group.model() != index && group.blockEquals(block, groups[group.model()]);
            borrowed[index].set(block, borrows);
            served[index][block] = borrows ? new Addresses[0] : group.addresses();
            if (borrows) {
                List<Addresses> both = new ArrayList<>(List.of(served[group.model()][block]));
                both.addAll(List.of(group.addresses()));
                served[group.model()][block] = both.toArray(Addresses[]::new);
            }
        }
    }

    @Override
    public void addFirst(double[] x, double[] y) {
        addProduct(false, x, y);
    }

    @Override
    public void addSecond(double[] x, double[] y) {
        addProduct(true, x, y);
    }

    private void addProduct(boolean second, double[] x, double[] y) {
        for (BandedGroup group : groups) {
            for (Addresses addresses : group.addresses()) {
                group.matrix(second).addProduct(x, y, addresses);
            }
        }
    }

    @Override
    public Factors newFactors(double tolerance) {
        return new Reflections();
    }

    @Override
    public String describe() {
        int systems = Arrays.stream(groups).mapToInt(BandedGroup::systems).sum();
        return "the ultraspherical method, with almost banded QR of " + systems
                + (systems == 1 ? " matrix" : " matrices");
    }

    private final class Reflections implements Factors {
        private final BorderedBandQr[] factors = new BorderedBandQr[groups.length];
        private final BandShape[] shapes = new BandShape[groups.length];
        private final double[] first = new double[groups[0].systems()];
        private final double[] second = new double[first.length];

        @Override
        public void factor(double[] a, double[] b) {
            for (int system = 0; system < first.length; system++) {
                first[system] = a[system % a.length];
                second[system] = b[system % b.length];
            }
            for (int index = 0; index < groups.length; index++) {
                BandedGroup group = groups[index];
                if (!group.shape().equals(shapes[index])) {
                    shapes[index] = group.shape();
                    Memory.require((double) BorderedBandQr.bytes(group.shape(), first.length), "the banded factors");
                    factors[index] = new BorderedBandQr(
                            group.shape(), first.length, on.route().backend().isVector(), on.crew());
                }
                factors[index].factor(group.matrix(false), first, group.matrix(true), second, borrowed[index]);
            }
        }

        @Override
        public void solve(double[] rows, double[] x) {
            for (int index = 0; index < groups.length; index++) {
                factors[index].solve(rows, x, served[index]);
            }
        }

        @Override
        public Optional<Defect> defect(int lane) {
            if (!operators.isFinite(lane)) {
                return Optional.of(new Defect(Defect.Kind.NOT_FINITE, ""));
            }
            for (int index = 0; index < groups.length; index++) {
                BandedGroup group = groups[index];
                for (int system = lane; system < first.length; system += on.lanes()) {
                    boolean own = !borrowed[index].get(factors[index].blockOf(system));
                    if (!group.isSquare() || (own && !(factors[index].reciprocalCondition(system) > SINGULAR))) {
                        boolean dependent = group.hasDependentConditions(system, first[system], second[system]);
                        Defect.Kind kind = dependent ? Defect.Kind.DEPENDENT_CONDITIONS : Defect.Kind.SINGULAR;
                        return Optional.of(new Defect(kind, group.describe(system / on.lanes())));
                    }
                }
            }
            return Optional.empty();
        }
    }
}
