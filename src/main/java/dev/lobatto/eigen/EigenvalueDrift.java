package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/**
 * The eigenvalues of one resolution that another confirms. Each confirms only one, so multiplicities must agree too. A
 * drift is measured against the size of the eigenvalue, kept within reach of the local spacing of the spectrum.
 */
final class EigenvalueDrift {
    /** Pairs that agree this well are refined before they are judged. */
    private static final double NEAR = 1e-2;

    /** Eigenvalues that agree this well are not told apart when gaps are measured. */
    private static final double MULTIPLE = 1e-7;

    private static final int NEIGHBOURS = 4;

    /** Refining a pair takes two factorizations. A size on trial is too small once so many have been refined in vain. */
    private static final int MOST_FAILURES_ON_TRIAL = 4;

    /** The size against which a drift is measured stays within this factor of the gaps to the neighbours. */
    private static final double SPACING_REACH = 1e3;

    /** The confirmed pairs of the first resolution, in order. */
    final List<Candidate> survivors;

    /** A sound eigenvalue of the finer resolution that comes before the last survivor, but confirmed none. */
    final Optional<Complex> missed;

    /** Whether an eigenvalue was turned down whose eigenfunction is not resolved. */
    final boolean starved;

    EigenvalueDrift(
            DiscreteEigenproblem given,
            DiscreteEigenproblem.Found found,
            DiscreteEigenproblem finer,
            DiscreteEigenproblem.Found check,
            Ranking ranking,
            double tolerance,
            boolean trial) {
        List<Candidate> confirmed = new ArrayList<>();
        List<Candidate> spare = new ArrayList<>(check.candidates());
        double natural = given.operator.naturalScale();
        boolean unresolved = false;
        double margin = 0;
        int failures = 0;
        for (Candidate candidate : found.candidates()) {
            if (confirmed.size() == ranking.job().count() || spare.isEmpty()) {
                break;
            }
            Complex value = candidate.value();
            Candidate partner = nearest(value, spare);
            double drift = ComplexVectors.distance(value, partner.value());
            if (drift > Math.max(NEAR, tolerance) * Math.max(value.abs(), natural)) {
                unresolved = unresolved || candidate.tail() > 0;
                continue;
            }
            double[] gaps = gaps(value, check.candidates(), natural);
            double scale = Math.clamp(value.abs(), gaps[0] / SPACING_REACH, SPACING_REACH * gaps[gaps.length - 1]);
            if (drift <= Math.max(NEAR, tolerance) * scale) {
                if (finer.gridModes.persists(partner.vector(), given.gridModes.share(candidate.vector()))) {
                    unresolved = unresolved || drift > tolerance * scale;
                    continue;
                }
                Candidate polished = given.polish(candidate, gaps[0]);
                if (ComplexVectors.distance(polished.value(), partner.value()) <= tolerance * scale
                        || ComplexVectors.distance(
                                        polished.value(),
                                        finer.polish(partner, gaps[0]).value())
                                <= tolerance * scale) {
                    confirmed.add(polished);

                    spare.remove(partner);
                    margin = 10 * tolerance * scale;
                    continue;
                } else if (trial && candidate.rough() && ++failures > MOST_FAILURES_ON_TRIAL) {
                    unresolved = true;
                    break;
                }
            }
            unresolved = unresolved || candidate.tail() > 0;
        }
        survivors = ranking.sorted(confirmed);
        starved = unresolved;
        double lead = margin;
        missed = spare.stream()
                .filter(other -> !survivors.isEmpty()
                        && ranking.precedes(other.value(), survivors.getLast().value(), lead))
                .filter(other -> other.tail() <= Candidate.PLAUSIBLE)
                .filter(other -> finer.reproduce(
                                other, NEAR * Math.max(other.value().abs(), natural))
                        .isPresent())
                .map(Candidate::value)
                .findFirst();
    }

    private static Candidate nearest(Complex value, List<Candidate> candidates) {
        return Collections.min(
                candidates, Comparator.comparingDouble(other -> ComplexVectors.distance(value, other.value())));
    }

    /** Returns the ascending distances from the nearest candidate to a few of its neighbours; at least one. */
    private static double[] gaps(Complex value, List<Candidate> candidates, double natural) {
        Complex centre = nearest(value, candidates).value();
        double same = Math.max(MULTIPLE * centre.abs(), Tolerances.SAME_NUMBER * natural);
        double widest = Math.max(natural, centre.abs());
        double[] gaps = new double[NEIGHBOURS + 1];
        int count = 0;
        for (Candidate other : candidates) {
            double gap = ComplexVectors.distance(centre, other.value());
            if (gap > same) {
                gap = Math.min(gap, widest);
                int at = count;
                for (; at > 0 && gaps[at - 1] > gap; at--) {
                    gaps[at] = gaps[at - 1];
                }
                gaps[at] = gap;
                count = Math.min(count + 1, NEIGHBOURS);
            }
        }
        return count > 0 ? Arrays.copyOf(gaps, count) : new double[] {widest};
    }
}
