package dev.lobatto.discrete.banded;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.FieldWeights;
import dev.lobatto.discrete.pencil.LinearStage;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.pencil.PlacedTerm;
import dev.lobatto.discrete.pencil.Subsystem;
import dev.lobatto.discrete.space.Combination;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.linalg.band.BandShape;
import dev.lobatto.linalg.band.BorderedBandQr;
import dev.lobatto.numerics.Memory;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A pencil that is an almost banded matrix for each periodic mode and lane: O(n) to factor and to solve. */
final class BandedPencil implements Pencil {
    private final Discretization on;
    private final WallOperators operators;
    private final BandedSubsystem[] subsystems;
    private boolean eliminates;

    /** The two combinations of a stage. */
    private double[] states = {};

    private double[] forcings = {};

    BandedPencil(Discretization on, List<PlacedTerm> terms, boolean exact) {
        this.on = on;
        this.operators = new WallOperators(on, terms, exact);
        List<Subsystem> found = Subsystem.find(on, terms);
        subsystems = new BandedSubsystem[found.size()];
        Arrays.setAll(
                subsystems,
                index -> new BandedSubsystem(
                        on, found.get(index), SignEquivalence.of(index, found, on.domain(), terms), terms));
    }

    @Override
    public void assemble() {
        operators.evaluate();
        Map<Integer, WallOperators.Scaled[]> ofTerm = new HashMap<>();
        for (BandedSubsystem subsystem : subsystems) {
            subsystem.assemble(term -> ofTerm.computeIfAbsent(term, operators::matrices));
            subsystem.shareFactors(subsystems);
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
            subsystem.addProduct(second, x, y);
        }
    }

    @Override
    public Factors newFactors(double tolerance) {
        return new BlockFactors();
    }

    @Override
    public String describe() {
        int systems =
                Arrays.stream(subsystems).mapToInt(BandedSubsystem::systems).sum();
        return "the ultraspherical method, with almost banded " + (eliminates ? "LU" : "QR") + " of " + systems
                + (systems == 1 ? " matrix" : " matrices");
    }

    private final class BlockFactors implements Factors {
        private final BorderedBandQr[] factors = new BorderedBandQr[subsystems.length];
        private final FieldWeights[] weights =
                Arrays.stream(subsystems).map(BandedSubsystem::newWeights).toArray(FieldWeights[]::new);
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
                    factors[index].weighColumns(weights[index]);
                    if (eliminates) {
                        factors[index].tryElimination(subsystem.eliminationOrder());
                    }
                }
                subsystem.weigh(weights[index], first, second);
                factors[index].factor(
                        subsystem.matrix(false), first, subsystem.matrix(true), second, subsystem.borrowed);
            }
        }

        @Override
        public void solve(double[] rows, double[] x) {
            for (int index = 0; index < subsystems.length; index++) {
                factors[index].solve(rows, x, subsystems[index].setsOfBlock);
            }
        }

        /** Members in lanes keep to reflections, under which none depends on its neighbours. */
        @Override
        public void expectManySolves() {
            eliminates = on.lanes() == 1;
        }

        /** The product with A is taken block by block, where the solve finds it in the cache. */
        @Override
        public Optional<LinearStage> fuse(LinearStage.Shape shape) {
            expectManySolves();
            if (shape.stiff()) {
                return Optional.empty();
            } else if (states.length == 0) {
                states = on.layout().newVector();
                forcings = on.layout().newVector();
            }
            Combination ofStates = new Combination(on, shape.states(), 0);
            Combination ofForcings = new Combination(on, shape.forcings(), shape.states());
            return Optional.of((vectors, multiples, x) -> {
                boolean plain = shape.states() == 1 && on.lanes() == 1 && multiples[0] == 1;
                if (!plain) {
                    ofStates.apply(vectors, 0, multiples, states);
                }
                ofForcings.apply(vectors, shape.states(), multiples, forcings);
                for (int index = 0; index < subsystems.length; index++) {
                    BandedSubsystem subsystem = subsystems[index];
                    factors[index].solve(
                            subsystem.matrix(false), plain ? vectors[0] : states, forcings, x, subsystem.setsOfBlock);
                }
            });
        }

        @Override
        public Optional<Defect> defect(int lane) {
            if (!operators.isFinite(lane)) {
                return Optional.of(new Defect(Defect.Kind.NOT_FINITE, operators.whereNotFinite(lane)));
            }
            for (int index = 0; index < subsystems.length; index++) {
                for (int system = lane; system < first.length; system += on.lanes()) {
                    Optional<Defect> defect = subsystems[index].defect(
                            factors[index], weights[index], system, first[system], second[system]);
                    if (defect.isPresent()) {
                        return defect;
                    }
                }
            }
            return Optional.empty();
        }
    }
}
