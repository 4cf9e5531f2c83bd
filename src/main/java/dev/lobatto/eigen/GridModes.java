package dev.lobatto.eigen;

import dev.lobatto.field.Complex;
import dev.lobatto.linalg.krylov.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Tells eigenvectors of the grid from those of the problem, where their eigenvalues do not. A truncated derivative is
 * a square matrix, so it has as many null vectors as its adjoint, which the derivative on the line need not have. A
 * first-order system then has a mode in the last coefficients, with the same eigenvalue at every resolution. If a true
 * eigenvalue lies at the same place, the computed eigenvectors are mixtures of the two.
 */
record GridModes(ComplexPacking packing) {
    /** The last eighth of a flat spectrum has a share of 0.35; a function with a converged eigenvalue has far less. */
    private static final double JAGGED = 0.02;

    /** The share of a true function falls below this part of itself from one resolution to the next. */
    private static final double PERSISTENT = 0.7;

    /** A cluster is this much narrower than its distance from the other eigenvalues. */
    private static final double ISOLATED = 1e-2;

    /** A combination x of eigenvectors, and (A - centre) x for the operator A that has their eigenvalues. */
    private record Mixture(double[] vector, double[] image) {
        /** Returns this less the multiple of another that brings a part of it nearest to zero, at length 1. */
        Mixture without(Mixture other, double[] part) {
            Complex overlap = ComplexVectors.dot(part, vector);
            Complex factor = new Complex(-overlap.re(), -overlap.im());
            double weight = 1 / Vectors.dot(part.length, part, part);
            double[] x = Vectors.plus(vector, weight, ComplexVectors.times(factor, other.vector));
            double[] y = Vectors.plus(image, weight, ComplexVectors.times(factor, other.image));
            return new Mixture(Vectors.unit(x), Vectors.times(1 / Vectors.norm(x), y));
        }
    }

    /** Returns the share of a vector's length that lies in the last modes. */
    double share(double[] vector) {
        return Vectors.norm(packing.lastModes(vector)) / Vectors.norm(vector);
    }

    /** Returns whether a vector is jagged, and about as much so as it was on a coarser grid. */
    boolean persists(double[] vector, double coarserShare) {
        return share(vector) > Math.max(JAGGED, PERSISTENT * coarserShare);
    }

    /** Replaces the mixed clusters by their smooth parts, in order, until so many smooth candidates have been passed. */
    List<Candidate> unmixed(List<Candidate> ordered, int wanted, double natural) {
        List<Candidate> open = new ArrayList<>(ordered);
        List<Candidate> done = new ArrayList<>();
        for (int smooth = 0; smooth < wanted && !open.isEmpty(); ) {
            Candidate next = open.getFirst();
            boolean jagged = share(next.vector()) > JAGGED;
            List<Candidate> cluster = jagged ? cluster(next, ordered, natural) : List.of(next);
            List<Candidate> parts = cluster.size() > 1 ? smoothParts(cluster) : List.of();
            open.removeAll(cluster);
            done.removeAll(cluster);
            done.addAll(parts.isEmpty() ? cluster : parts);
            smooth += jagged ? parts.size() : 1;
        }
        done.addAll(open);
        return done;
    }

    /** Returns the widest isolated cluster around a candidate. */
    private static List<Candidate> cluster(Candidate centre, List<Candidate> all, double natural) {
        List<Candidate> near = all.stream()
                .filter(other -> distance(centre, other) < natural)
                .sorted(Comparator.comparingDouble(other -> distance(centre, other)))
                .toList();
        int size = near.size();
        for (double beyond = natural; distance(centre, near.get(size - 1)) > ISOLATED * beyond; size--) {
            beyond = distance(centre, near.get(size - 1));
        }
        return near.subList(0, size);
    }

    private static double distance(Candidate a, Candidate b) {
        return ComplexVectors.distance(a.value(), b.value());
    }

    /** Eliminates the last modes by Gram-Schmidt with pivoting; what is left has its Rayleigh quotient as its value. */
    private List<Candidate> smoothParts(List<Candidate> cluster) {
        Complex centre = cluster.getFirst().value();
        List<Mixture> left = new ArrayList<>();
        for (Candidate member : cluster) {
            Complex offset = new Complex(
                    member.value().re() - centre.re(), member.value().im() - centre.im());
            left.add(new Mixture(member.vector(), ComplexVectors.times(offset, member.vector())));
        }
        while (!left.isEmpty()) {
            double[] shares =
                    left.stream().mapToDouble(each -> share(each.vector)).toArray();
            int worst = 0;
            for (int i = 1; i < shares.length; i++) {
                worst = shares[i] > shares[worst] ? i : worst;
            }
            if (shares[worst] <= JAGGED) {
                break;
            }
            Mixture pivot = left.remove(worst);
            double[] last = packing.lastModes(pivot.vector);
            left.replaceAll(each -> each.without(pivot, last));
            left.removeIf(each -> !Double.isFinite(Vectors.norm(each.vector)));
        }
        List<Candidate> parts = new ArrayList<>();
        for (Mixture part : left) {
            Complex offset = ComplexVectors.dot(part.vector, part.image);
            parts.add(cluster.getFirst()
                    .refined(new Complex(centre.re() + offset.re(), centre.im() + offset.im()), part.vector));
        }
        return parts;
    }
}
