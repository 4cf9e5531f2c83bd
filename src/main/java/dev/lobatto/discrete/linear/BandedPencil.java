package dev.lobatto.discrete.linear;

import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.Memory;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import java.util.Arrays;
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

    BandedPencil(Discretization on, List<Group.Placed> terms, boolean exact) {
        this.on = on;
        this.operators = new WallOperators(on, terms, exact);
        this.groups = Group.find(on, terms).stream()
                .map(group -> new BandedGroup(on, group, terms))
                .toArray(BandedGroup[]::new);
    }

    @Override
    public void assemble() {
        operators.evaluate();
        Map<Integer, WallOperators.Scaled[]> bands = new HashMap<>();
        for (BandedGroup group : groups) {
            group.assemble(operators, term -> bands.computeIfAbsent(term, operators::bands));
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
                group.matrix(second).multiply(x, y, 1, true, addresses);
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
                            group.shape(), first.length, on.route().backend().isVector());
                }
                factors[index].factor(group.matrix(false), first, group.matrix(true), second);
            }
        }

        @Override
        public void solve(double[] rows, double[] x) {
            for (int index = 0; index < groups.length; index++) {
                factors[index].solve(rows, x, groups[index].addresses());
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
                    if (!group.isSquare() || !(factors[index].reciprocalCondition(system) > SINGULAR)) {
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
