package dev.lobatto.eigen;

import dev.lobatto.discrete.Discretization;
import dev.lobatto.discrete.Memory;
import dev.lobatto.discrete.job.Request;
import dev.lobatto.discrete.job.ResolutionMonitor;
import dev.lobatto.ffi.Lapack;
import dev.lobatto.field.Complex;
import dev.lobatto.linalg.dense.Eigensystem;
import dev.lobatto.linalg.krylov.KrylovSchur;
import dev.lobatto.linalg.krylov.RitzPair;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** The eigenvalues of the problem at one resolution: all of them if it is small, and otherwise those near some shifts. */
final class Level implements AutoCloseable {
    /** Up to these sizes the whole spectrum is computed, where one shift would serve and where it would not. */
    private static final int DENSE_FOR_NEAREST = 160;

    static final int DENSE_FOR_EXTREME = 700;

    /** Up to this size it is also computed if much of it is wanted, or if Arnoldi's method stalls. */
    private static final int DENSE_AT_NEED = 2000;

    private static final double TOLERANCE = 1e-13;

    /** An eigenvalue this many times as far from the shift as the nearest is infinite, for all that rounding can tell. */
    private static final double INFINITE = 1e14;

    /** From this many times as far on, an eigenvalue is worth refining at a shift of its own. */
    private static final double FAR = 100;

    private static final int FEWEST_IN_A_DISC = 16;
    private static final double[] NO_TIME = {Double.NaN};

    /**
     * What a search found.
     *
     * @param candidates in the order asked for
     * @param exhaustive whether asking for more would find no more
     * @param stalled whether an iteration gave up, so that some may be missing
     */
    record Found(List<Candidate> candidates, boolean exhaustive, boolean stalled) {}

    /** Every eigenvalue within the radius of the centre. */
    private record Disc(Complex centre, double radius, List<Candidate> candidates, boolean stalled) {
        boolean holds(Complex value, double part) {
            return ComplexVectors.distance(value, centre) <= part * radius;
        }
    }

    final Discretization on;
    final Packing packing;
    final ShiftInvert operator;

    private final Ranking ranking;
    private final double detuning;
    private final ResolutionMonitor monitor;

    /** Plans the level; {@code detuning} moves its shifts, in natural scales, so that its rounding is its own. */
    Level(Discretization on, Expansion expansion, Ranking ranking, double detuning) {
        this.on = on;
        this.ranking = ranking;
        this.detuning = detuning;
        packing = new Packing(on);
        operator = new ShiftInvert(on, expansion, packing);
        monitor = new ResolutionMonitor(on, 1);
    }

    void prepare(Request request) {
        on.setParameters(request.parameters());
        operator.onEachProduct(() -> request.watcher().progress(0));
    }

    boolean isDense(int wanted) {
        int size = operator.size();
        return size <= (ranking.isLocal() ? DENSE_FOR_NEAREST : DENSE_FOR_EXTREME)
                || (size <= DENSE_AT_NEED && wanted > size / 6);
    }

    /** Finds at least about {@code wanted} leading eigenvalues; {@code seeds} say where to look for extreme ones. */
    Found search(int wanted, List<Complex> seeds) {
        if (!isDense(wanted)) {
            Found found = ranking.isLocal() ? nearest(wanted) : extreme(wanted, seeds);
            if (!found.stalled() || operator.size() > DENSE_AT_NEED) {
                return found;
            }
        }
        operator.factorNear(ranking.job().near(), detuning);
        return new Found(ranking.sorted(candidates(allPairs())), true, false);
    }

    /** Refines a rough pair by inverse iteration, at a shift that is near compared with the gap to the next one. */
    Candidate polish(Candidate candidate, double gap) {
        Complex value = candidate.value();
        double offset = Math.max(1e-4 * gap, 1e-8 * value.abs());
        if (!candidate.rough()
                || operator.factor(new Complex(value.re() - offset, value.im()), offset)
                        .isPresent()) {
            return candidate;
        }
        double[] y = operator.blocks(candidate.vector(), new Complex(1, 0));
        double[] image = new double[y.length];
        for (int step = 0; step < 3 + operator.degree(); step++) {
            y = ComplexVectors.unit(step == 0 ? y : image);
            if (!operator.invert(y, image)) {
                return candidate;
            }
        }
        Complex refined = operator.eigenvalue(ComplexVectors.dot(y, image));
        return ComplexVectors.distance(refined, value) < gap / 2 ? candidate(refined, image, false) : candidate;
    }

    private Found nearest(int wanted) {
        Disc disc = disc(ranking.job().near(), wanted);
        double reach = disc.radius() - ranking.distance(disc.centre());
        List<Candidate> inside = disc.candidates().stream()
                .filter(candidate -> ranking.distance(candidate.value()) <= reach)
                .toList();
        return new Found(ranking.sorted(inside), Double.isInfinite(reach), disc.stalled());
    }

    /** Covers the seeds with discs, and then the best that those hold, until the best lie well inside a disc. */
    private Found extreme(int wanted, List<Complex> seeds) {
        Deque<Complex> open = new ArrayDeque<>(seeds);
        open.add(ranking.job().near());
        List<Disc> discs = new ArrayList<>();
        List<Candidate> found = new ArrayList<>();
        while (!open.isEmpty() && discs.size() < 4 * wanted) {
            Complex seed = open.remove();
            if (discs.stream().noneMatch(disc -> disc.holds(seed, 0.7))) {
                Disc next = disc(seed, Math.max(wanted, FEWEST_IN_A_DISC));
                next.candidates().stream()
                        .filter(candidate -> discs.stream().noneMatch(disc -> disc.holds(candidate.value(), 1)))
                        .forEach(found::add);
                discs.add(next);
                open.addAll(ranking.leaders(found, ranking.job().count()));
            }
        }
        return new Found(
                ranking.sorted(found), false, !open.isEmpty() || discs.stream().anyMatch(Disc::stalled));
    }

    /** The outermost ring is left out, since it may hold only part of a multiple eigenvalue. */
    private Disc disc(Complex target, int wanted) {
        Memory.require(2.0 * Double.BYTES * operator.size() * (6.0 * wanted + 50), "the search for eigenvalues");
        operator.factorNear(target, detuning);
        Complex centre = operator.shift();
        KrylovSchur.Result result =
                KrylovSchur.largest(operator, operator.size(), wanted, TOLERANCE, 2000 + 60 * wanted);
        List<Candidate> all = candidates(result.pairs());
        double farthest =
                all.isEmpty() ? 0 : ComplexVectors.distance(all.getLast().value(), centre);
        boolean exhausted = result.complete() && all.size() < wanted;
        double radius = exhausted ? Double.POSITIVE_INFINITY : farthest * (result.complete() ? 1 - 1e-7 : 1 + 1e-7);
        List<Candidate> inside = all.stream()
                .filter(candidate -> ComplexVectors.distance(candidate.value(), centre) <= radius)
                .toList();
        return new Disc(centre, radius, inside, !result.complete());
    }

    private List<RitzPair> allPairs() {
        int n = operator.size();
        if (!Lapack.available()) {
            return KrylovSchur.largest(operator, n, n, TOLERANCE, Integer.MAX_VALUE)
                    .pairs();
        }
        double[] re = new double[n * n];
        double[] im = new double[n * n];
        double[] unit = new double[2 * n];
        double[] image = new double[2 * n];
        for (int column = 0; column < n; column++) {
            unit[column] = 1;
            operator.apply(unit, image);
            unit[column] = 0;
            for (int row = 0; row < n; row++) {
                re[row * n + column] = image[row];
                im[row * n + column] = image[n + row];
            }
        }
        boolean real = !on.structure().model().problem().isComplex()
                && operator.shift().im() == 0;
        Eigensystem system = real ? Eigensystem.ofReal(re, n, true) : Eigensystem.ofComplex(re, im, n, true);
        List<RitzPair> pairs = new ArrayList<>();
        for (int k = 0; k < n; k++) {
            double[] vector = new double[2 * n];
            System.arraycopy(system.vectorsReal(), k * n, vector, 0, n);
            System.arraycopy(system.vectorsImaginary(), k * n, vector, n, n);
            pairs.add(new RitzPair(system.real()[k], system.imaginary()[k], vector));
        }
        return pairs;
    }

    private List<Candidate> candidates(List<RitzPair> pairs) {
        double largest = pairs.stream()
                .mapToDouble(pair -> Math.hypot(pair.re(), pair.im()))
                .max()
                .orElse(0);
        List<Candidate> candidates = new ArrayList<>();
        for (RitzPair pair : pairs) {
            Complex theta = new Complex(pair.re(), pair.im());
            if (theta.abs() * INFINITE > largest) {
                Complex value = operator.eigenvalue(theta);
                boolean cancels = ComplexVectors.distance(value, operator.shift()) > FAR * value.abs();
                boolean rough = theta.abs() * FAR < largest || cancels || operator.degree() > 1;
                candidates.add(candidate(value, pair.vector(), rough));
            }
        }
        return candidates;
    }

    private Candidate candidate(Complex value, double[] blocks, boolean rough) {
        double[] vector = operator.firstBlock(blocks);
        monitor.reset();
        monitor.inspect(packing.toState(vector), NO_TIME);
        return new Candidate(value, vector, monitor.worstTail(0), rough);
    }

    @Override
    public void close() {
        on.close();
    }
}
