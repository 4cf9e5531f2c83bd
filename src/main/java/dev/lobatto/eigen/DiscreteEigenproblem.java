package dev.lobatto.eigen;

import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.KnownStore;
import dev.lobatto.field.Complex;
import dev.lobatto.job.Request;
import dev.lobatto.job.ResolutionMonitor;
import dev.lobatto.linalg.krylov.KrylovSchur;
import dev.lobatto.linalg.krylov.RitzPair;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.DenseWork;
import dev.lobatto.numerics.Memory;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** The eigenvalues of the problem at one resolution: all of them if it is small, and otherwise those near some shifts. */
final class DiscreteEigenproblem implements AutoCloseable {

    /** An eigenvalue this many times as far from the shift as the nearest is infinite, for all that rounding can tell. */
    private static final double INFINITE = 1e14;

    /** From this many times as far on, an eigenvalue is worth refining at a shift of its own. */
    private static final double FAR = 100;

    /** With no axis to refine, the finer problem has its shifts moved by this many natural scales. */
    private static final double DETUNING = 0.37;

    private static final int FEWEST_IN_A_DISC = 16;

    /** A value within this part of the radius of a disc needs no disc of its own. */
    private static final double WELL_INSIDE = 0.7;

    /** The centre of a disc is this part of the distance to its seed's farthest neighbour away from the seed. */
    private static final double ASIDE = 0.07;

    /** More than the copies of most multiple eigenvalues. */
    private static final int NEIGHBOURS = 4;

    /** Up to so many coefficients, stored matrices are faster than the pencils wherever those would iterate or fill a matrix. */
    static final int LARGEST_STORED = 512;

    /** A search for extreme eigenvalues takes about so many shifts, deep in the spectrum, where iterations converge slowly. */
    private static final int SHIFTS_OF_A_SEARCH = 10;

    /** Inverse iteration at a shift this part of the gap away gains four digits with each step. */
    private static final double POLISHING_OFFSET = 1e-4;

    /** A shift stays this part of the eigenvalue away from it, or its matrix would count as singular. */
    private static final double LEAST_OFFSET = 1e-8;

    /** The width of the outermost ring of a disc, which holds all copies of a multiple eigenvalue. */
    private static final double RING = 1e-7;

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

    /** The purposes of a resolution. Each looks for extreme eigenvalues among all if it could afford that so many times. */
    enum Role {
        GIVEN(10),
        FINER(160),
        SURVEY(1);

        private final int times;

        Role(int times) {
            this.times = times;
        }
    }

    final Discretization on;
    final ComplexPacking packing;
    final ShiftInvert operator;
    final GridModes gridModes;

    private final Ranking ranking;
    private final Role role;
    private final double detuning;
    private final ModeGroups groups;
    private final ResolutionMonitor monitor;
    private long knownVersion;

    DiscreteEigenproblem(Discretization on, MatrixPolynomial polynomial, Ranking ranking, Role role) {
        this.on = on;
        this.ranking = ranking;
        this.role = role;
        detuning = role == Role.FINER && on.domain().dimension() == 0 ? DETUNING : 0;
        packing = new ComplexPacking(on);
        boolean modal = polynomial.isModal();
        int size = packing.size() * polynomial.degree();
        groups = ModeGroups.of(size, modal ? packing.waves() : new int[1]);
        boolean worthStoring = packing.size() <= LARGEST_STORED
                ? !modal || isDense(withSpares(Math.min(ranking.job().count(), size)))
                : polynomial.hasKernel() ? canFactor(2) : !modal && !ranking.isLocal() && canFactor(SHIFTS_OF_A_SEARCH);
        operator = new ShiftInvert(on, polynomial, packing, groups, worthStoring);
        gridModes = new GridModes(packing);

        monitor = new ResolutionMonitor(on, 1);
    }

    /** A complex matrix costs about as much as a real one of twice the order. */
    private boolean canFactor(int times) {
        return DenseWork.FACTORS.isAffordable(2.0 * packing.size(), times);
    }

    /** Returns the order of the one matrix whose spectrum would cost as much as this problem's. */
    double effort() {
        return groups.effort();
    }

    void prepare(Request request) {
        request.applyTo(on);
        operator.forget(knownVersion != KnownStore.of(on).version());
        knownVersion = KnownStore.of(on).version();
        operator.heartbeat = () -> request.watcher().progress(0);
    }

    /** Returns whether the whole spectrum is computed: if it is cheap, if extremes are sought, or if much of it is wanted. */
    boolean isDense(int wanted) {
        int times = groups.isSplit() && role == Role.GIVEN ? 1 : role.times;
        return (ranking.isLocal() ? DenseWork.EIGENSYSTEM.isCheap(effort()) : affords(times))
                || (affords(1) && wanted > effort() / 6);
    }

    private boolean affords(int times) {
        return effort() <= DenseWork.EIGENSYSTEM.largestAffordable(times);
    }

    /** Returns how many eigenvalues are sought for the sake of some, since their neighbours give the scale of an error. */
    static int withSpares(int least) {
        return least + Math.max(4, least / 2);
    }

    /** Finds at least about so many leading eigenvalues; {@code seeds} say where to look for extreme ones. */
    Found search(int least, Supplier<List<Complex>> seeds) {
        Found found = discrete(least, seeds);
        List<Candidate> unmixed = gridModes.unmixed(found.candidates(), withSpares(least), operator.naturalScale());
        return new Found(
                unmixed.equals(found.candidates()) ? unmixed : ranking.sorted(unmixed),
                found.exhaustive(),
                found.stalled());
    }

    private Found discrete(int least, Supplier<List<Complex>> seeds) {
        int wanted = withSpares(least);
        if (!isDense(wanted)) {
            Found found = ranking.isLocal() ? nearest(least, wanted) : extreme(wanted, seeds.get());
            if (!found.stalled() || !affords(1)) {
                return found;
            }
        }
        operator.factorNear(ranking.target(), detuning);

        return new Found(ranking.sorted(candidates(operator.spectrum())), true, false);
    }

    /** Refines a rough pair by inverse iteration, at a shift that is near compared with the gap to the next one. */
    Candidate polish(Candidate candidate, double gap) {
        return reproduce(candidate, gap).orElse(candidate);
    }

    /** Returns the polished pair, or nothing if no eigenvalue lies there, as none does where rounding has put an infinite one. */
    Optional<Candidate> reproduce(Candidate candidate, double gap) {
        if (!candidate.rough()) {
            return Optional.of(candidate);
        }
        Complex value = candidate.value();
        double offset = Math.max(POLISHING_OFFSET * gap, LEAST_OFFSET * value.abs());
        // A real shift keeps a real problem real, and so cheaper.
        double height = Math.abs(value.im()) < offset / 10 ? 0 : value.im();
        if (operator.factor(new Complex(value.re() - offset, height), offset).isPresent()) {
            return Optional.empty();
        }
        double[] y = operator.blocks(candidate.vector(), new Complex(1, 0));
        double[] image = new double[y.length];
        for (int step = 0; step < 3 + operator.degree(); step++) {
            y = Vectors.unit(step == 0 ? y : image);
            if (!operator.invert(y, image)) {
                return Optional.empty();
            }
        }
        Complex refined = operator.eigenvalue(ComplexVectors.dot(y, image));
        return ComplexVectors.distance(refined, value) < gap / 2
                ? Optional.of(candidate.refined(refined, operator.firstBlock(image)))
                : Optional.empty();
    }

    private Found nearest(int least, int wanted) {
        Disc disc = disc(ranking.target(), least, wanted);
        double reach = disc.radius() - ranking.distance(disc.centre());
        List<Candidate> inside = disc.candidates().stream()
                .filter(candidate -> ranking.distance(candidate.value()) <= reach)
                .toList();
        return new Found(ranking.sorted(inside), Double.isInfinite(reach), disc.stalled());
    }

    /** Covers the seeds with discs, and then the best that those hold, until the best lie well inside a disc. */
    private Found extreme(int wanted, List<Complex> seeds) {
        Deque<Complex> open = new ArrayDeque<>(seeds);
        open.add(ranking.target());
        List<Disc> discs = new ArrayList<>();
        List<Candidate> found = new ArrayList<>();
        while (!open.isEmpty() && discs.size() < 4 * wanted) {
            Complex seed = open.remove();
            if (discs.stream().noneMatch(disc -> disc.holds(seed, WELL_INSIDE))) {
                Disc next = discAround(seed, seeds, Math.max(wanted, FEWEST_IN_A_DISC));
                next.candidates().stream()
                        .filter(candidate -> discs.stream().noneMatch(disc -> disc.holds(candidate.value(), 1)))
                        .forEach(found::add);
                discs.add(next);
                open.addAll(ranking.leaders(found, ranking.job().count(), Candidate.PLAUSIBLE));
            }
        }
        return new Found(
                ranking.sorted(found), false, !open.isEmpty() || discs.stream().anyMatch(Disc::stalled));
    }

    /**
     * A seed is nearly an eigenvalue, where the matrix is nearly singular: iterations stall there, and the other pairs lose
     * digits. So the centre stands aside, by a part of the distance to the neighbours, unless the disc then misses the seed.
     */
    private Disc discAround(Complex seed, List<Complex> known, int wanted) {
        double spacing = known.stream()
                .mapToDouble(other -> ComplexVectors.distance(seed, other))
                .sorted()
                .limit(NEIGHBOURS + 1)
                .max()
                .orElse(0);
        Disc aside = disc(new Complex(seed.re() - ASIDE * spacing, seed.im()), 1, wanted);
        return aside.holds(seed, WELL_INSIDE) || spacing == 0 ? aside : disc(seed, 1, wanted);
    }

    /** The outermost ring is left out, since it may hold only part of a multiple eigenvalue. */
    private Disc disc(Complex target, int least, int wanted) {
        Memory.require(2.0 * Double.BYTES * operator.size() * (6.0 * wanted + 50), "the search for eigenvalues");
        operator.factorNear(target, detuning);
        Complex centre = operator.shift();
        KrylovSchur.Result result = KrylovSchur.largest(
                operator, operator.size(), least, wanted, Tolerances.FULL_ACCURACY, 2000 + 60 * wanted);
        List<Candidate> all = candidates(result.pairs());
        double farthest =
                all.isEmpty() ? 0 : ComplexVectors.distance(all.getLast().value(), centre);
        if (result.complete() && result.floor() > 0) {
            Complex edge = operator.eigenvalue(new Complex(result.floor(), 0));
            return new Disc(centre, ComplexVectors.distance(edge, centre), all, false);
        }
        boolean exhausted = result.complete() && all.size() < wanted;
        double radius = exhausted ? Double.POSITIVE_INFINITY : farthest * (result.complete() ? 1 - RING : 1 + RING);
        List<Candidate> inside = all.stream()
                .filter(candidate -> ComplexVectors.distance(candidate.value(), centre) <= radius)
                .toList();
        return new Disc(centre, radius, inside, !result.complete());
    }

    private List<Candidate> candidates(List<RitzPair> pairs) {
        double largest = 0;
        for (RitzPair pair : pairs) {
            largest = Math.max(largest, ComplexVectors.modulus(pair.re(), pair.im()));
        }
        List<Candidate> candidates = new ArrayList<>();
        for (RitzPair pair : pairs) {
            double size = ComplexVectors.modulus(pair.re(), pair.im());
            if (size * INFINITE > largest) {
                Complex value = operator.eigenvalue(new Complex(pair.re(), pair.im()));
                boolean cancels = ComplexVectors.distance(value, operator.shift())
                        > FAR * ComplexVectors.modulus(value.re(), value.im());
                boolean rough = size * FAR < largest || cancels || operator.degree() > 1;
                candidates.add(new Candidate(
                        value, () -> operator.firstBlock(pair.vector().get()), this::tail, rough));
            }
        }
        return candidates;
    }

    private double tail(double[] vector) {
        monitor.reset();
        monitor.inspect(packing.spectra(vector));
        return monitor.worstTail(0);
    }

    @Override
    public void close() {
        on.close();
    }
}
