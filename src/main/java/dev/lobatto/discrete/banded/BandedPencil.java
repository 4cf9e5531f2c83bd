package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.linalg.band.Addresses;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A pencil that is an almost banded matrix for each periodic mode and lane: O(n) to factor and to solve. */
final class BandedPencil implements Pencil {

    private final Discretization on;
    private final WallOperators operators;
    private final BandedSubsystem[] subsystems;

    /** For each subsystem, the blocks of systems that its model solves for it. */
    private final BitSet[] borrowed;

    /** For each subsystem and block, the right-hand sides that its factors serve. */
    private final Addresses[][][] served;

    private final List<IntFunction<Addresses[]>> setsOfBlock = new ArrayList<>();

    BandedPencil(Discretization on, List<PlacedTerm> terms, boolean exact) {
        this.on = on;
        this.operators = new WallOperators(on, terms, exact);
        List<Subsystem> found = Subsystem.find(on, terms);
        subsystems = new BandedSubsystem[found.size()];
        Arrays.setAll(
                subsystems,
                index -> new BandedSubsystem(
                        on, found.get(index), SignEquivalence.of(index, found, on.domain(), terms), terms));
        borrowed = new BitSet[subsystems.length];
        Arrays.setAll(borrowed, _ -> new BitSet());
        served = new Addresses[subsystems.length][][];
        IntStream.range(0, served.length).forEach(index -> setsOfBlock.add(block -> served[index][block]));
    }

    @Override
    public void assemble() {
        operators.evaluate();
        Map<Integer, WallOperators.Scaled[]> ofTerm = new HashMap<>();
        for (BandedSubsystem subsystem : subsystems) {
            subsystem.assemble(term -> ofTerm.computeIfAbsent(term, operators::matrices));
        }
        for (int index = 0; index < subsystems.length; index++) {
            shareFactors(index);
        }
    }

    private void shareFactors(int index) {
        BandedSubsystem subsystem = subsystems[index];
        served[index] = new Addresses[subsystem.matrix(false).blocks()][];
        for (int block = 0; block < served[index].length; block++) {
            boolean borrows = subsystem.model() != index && subsystem.blockEquals(block, subsystems[subsystem.model()]);
            borrowed[index].set(block, borrows);
            served[index][block] = borrows ? new Addresses[0] : subsystem.addresses();
            if (borrows) {
                List<Addresses> both = new ArrayList<>(List.of(served[subsystem.model()][block]));
                both.addAll(List.of(subsystem.addresses()));
                served[subsystem.model()][block] = both.toArray(Addresses[]::new);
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
        for (BandedSubsystem subsystem : subsystems) {
            for (Addresses addresses : subsystem.addresses()) {
                subsystem.matrix(second).addProduct(x, y, addresses);
            }
        }
    }

    @Override
    public Factors newFactors(double tolerance) {
        return new Reflections();
    }

    @Override
    public String describe() {
        int systems =
                Arrays.stream(subsystems).mapToInt(BandedSubsystem::systems).sum();
        return "the ultraspherical method, with almost banded QR of " + systems
                + (systems == 1 ? " matrix" : " matrices");
    }

    private final class Reflections implements Factors {
        private final BorderedBandQr[] factors = new BorderedBandQr[subsystems.length];
        private final BandShape[] shapes = new BandShape[subsystems.length];
        private final double[] first = new double[subsystems[0].systems()];
        private final double[] second = new double[first.length];

        @Override
        public void factor(double[] a, double[] b) {
            for (int system = 0; system < first.length; system++) {
                first[system] = a[system % a.length];
                second[system] = b[system % b.length];
            }
            for (int index = 0; index < subsystems.length; index++) {
                BandedSubsystem subsystem = subsystems[index];
                if (!subsystem.shape().equals(shapes[index])) {
                    shapes[index] = subsystem.shape();
                    Memory.require(
                            (double) BorderedBandQr.bytes(subsystem.shape(), first.length), "the banded factors");
                    factors[index] = new BorderedBandQr(
                            subsystem.shape(),
                            first.length,
                            on.route().backend().isVector(),
                            on.crew());
                }
                factors[index].factor(subsystem.matrix(false), first, subsystem.matrix(true), second, borrowed[index]);
            }
        }

        @Override
        public void solve(double[] rows, double[] x) {
            for (int index = 0; index < subsystems.length; index++) {
                factors[index].solve(rows, x, setsOfBlock.get(index));
            }
        }

        @Override
        public Optional<Defect> defect(int lane) {
            if (!operators.isFinite(lane)) {
                return Optional.of(new Defect(Defect.Kind.NOT_FINITE, ""));
            }
            for (int index = 0; index < subsystems.length; index++) {
                BandedSubsystem subsystem = subsystems[index];
                for (int system = lane; system < first.length; system += on.lanes()) {
                    boolean own = !borrowed[index].get(factors[index].blockOf(system));
                    if (!subsystem.isSquare()
                            || (own && !(factors[index].reciprocalCondition(system) > Tolerances.SINGULAR_BANDED))) {
                        boolean dependent = subsystem.hasDependentConditions(system, first[system], second[system]);
                        Defect.Kind kind = dependent ? Defect.Kind.DEPENDENT_CONDITIONS : Defect.Kind.SINGULAR;
                        return Optional.of(new Defect(kind, subsystem.describe(system / on.lanes())));
                    }
                }
            }
            return Optional.empty();
        }
    }
}
