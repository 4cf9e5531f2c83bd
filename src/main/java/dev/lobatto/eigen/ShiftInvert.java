package dev.lobatto.eigen;

import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.field.Complex;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.dense.LazyEigensystem;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.RitzPair;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The operator whose eigenvalues are theta = s / (lambda - sigma). On the blocks y_k = x / theta^(k-1) it is
 *
 * <pre>theta y_1 = -T_0^-1 (s T_1 y_1 + s^2 T_2 y_2 + ...),   theta y_(k+1) = y_k</pre>
 *
 * Conditions and constraints, whose eigenvalues are infinite, land harmlessly at theta = 0.
 */
final class ShiftInvert implements LinearOperator {

    /** A shift nearer to an eigenvalue than this part of the problem's scale drowns the others in rounding. */
    private static final double TOO_NEAR = 1e-6;

    private static final int MOST_SHIFTS = 7;

    private final Discretization on;
    private final ComplexPacking packing;
    private final String name;

    private final int degree;
    private final Supplier<PencilExpansion> planner;
    private final @Nullable StoredExpansion stored;
    private @Nullable PencilExpansion pencils;

    /** The stored matrices if there are any, until they prove singular for a member. */
    private Expansion expansion;

    /** The natural scale at this shift, or NaN until it is needed. */
    private double natural = Double.NaN;

    private Complex shift = new Complex(0, 0);
    private double scale = 1;

    /** Runs before each product, and may throw to cancel the search. */
    Runnable heartbeat = () -> {};

    /** Plans the operator, on stored matrices if they are {@code worthStoring} and the problem allows it. */
    ShiftInvert(
            Discretization on,
            MatrixPolynomial polynomial,
            ComplexPacking packing,
            ModeGroups groups,
            boolean worthStoring) {
        this.on = on;
        this.packing = packing;
        name = polynomial.name();
        degree = polynomial.degree();
        planner = () -> new PencilExpansion(on, polynomial, packing, groups);
        stored = worthStoring
                ? StoredExpansion.of(on, polynomial, packing, () -> heartbeat.run())
                        .orElse(null)
                : null;
        pencils = stored == null ? planner.get() : null;
        expansion = Objects.requireNonNull(stored == null ? pencils : stored);
    }

    /** Turns to the pencils for the rest of this member, and returns them. */
    PencilExpansion usePencils() {
        if (pencils == null) {
            pencils = planner.get();
        }
        expansion = pencils;
        natural = Double.NaN;
        return pencils;
    }

    int degree() {
        return degree;
    }

    /** Returns the number of complex numbers in a vector. */
    int size() {
        return packing.size() * degree();
    }

    Complex shift() {
        return shift;
    }

    String describe() {
        return expansion.describe();
    }

    /** Returns the eigenvalue of the problem that belongs to one of this operator. */
    Complex eigenvalue(Complex theta) {
        Complex offset = ComplexVectors.quotient(scale, theta);
        return new Complex(shift.re() + offset.re(), shift.im() + offset.im());
    }

    /** Gives the eigenvalue's parameters a value, which expressions then see. */
    void setEigenvalue(Complex value) {
        MatrixPolynomial.setEigenvalue(on, value);
    }

    /** Evaluates the T_k at a shift, without factoring. */
    void expandAbout(Complex sigma) {
        natural = sigma.equals(shift) ? natural : Double.NaN;
        shift = sigma;
        expansion.about(sigma);
    }

    /** Notes that the parameters have changed, and perhaps the known fields. */
    void forget(boolean knownFields) {
        natural = Double.NaN;
        if (stored != null) {
            stored.forget(knownFields);
            expansion = stored;
        }
        if (pencils != null) {
            pencils.forget(knownFields);
        }
    }

    /** Returns the largest row of T_k x in each real equation and condition. */
    double[] rowSizes(int k, double[] x) {
        return expansion.rowSizes(k, x);
    }

    /** Returns the least change of the eigenvalue that alters an equation or a condition by its own size. */
    double naturalScale() {
        if (!Double.isNaN(natural)) {
            return natural;
        }
        double[] x = packing.smoothVector();
        double[] constant = rowSizes(0, x);
        double least = Double.POSITIVE_INFINITY;
        for (int k = 1; k <= degree(); k++) {
            double[] term = rowSizes(k, x);
            for (int block = 0; block < term.length; block++) {
                double change = Math.pow(constant[block] / term[block], 1.0 / k);
                least = change > 0 ? Math.min(least, change) : least;
            }
        }
        natural = Double.isFinite(least) ? least : 1;
        return natural;
    }

    /** Factors at exactly this shift, with the scale s, and returns what is wrong with that. */
    Optional<Factors.Defect> factor(Complex sigma, double s) {
        expandAbout(sigma);
        scale = s;
        expansion.factor();
        return expansion.defect();
    }

    /** Factors at a target moved by {@code detuning} natural scales, or as near to it as no eigenvalue forbids. */
    void factorNear(Complex target, double detuning) {
        expandAbout(target);
        double unit = naturalScale();
        String reason = "the linear operator is singular";
        for (int attempt = 0; attempt < MOST_SHIFTS; attempt++) {
            double offset = unit * (detuning + (attempt == 0 ? 0 : 1.3 * TOO_NEAR * Math.pow(-9.7, attempt)));
            Optional<Factors.Defect> defect = factor(new Complex(target.re() + offset, target.im()), 0.01 * unit);
            double nearest = defect.isEmpty() ? nearestDistance() : 0;
            defect = defect.or(() -> expansion.defect());
            if (defect.isEmpty() && nearest >= TOO_NEAR * unit) {
                scale = Math.clamp(nearest, scale, unit);
                return;
            } else if (defect.isPresent()) {
                reason = defect.get().explain();
                refuseIfInvalid(defect.get(), attempt == MOST_SHIFTS - 1);
            }
        }
        if (expansion instanceof PencilExpansion) {
            throw new SolveFailedException("for every value of " + name + " that was tried, " + reason);
        }
        // The pencils either cope, or can name the cause.
        usePencils();
        factorNear(target, detuning);
    }

    /** Returns every eigenvalue of the operator, but for some that are zero. */
    List<RitzPair> spectrum() {
        List<RitzPair> pairs = new ArrayList<>();
        for (Expansion.DiagonalBlock block : expansion.matrix(this, scale)) {
            heartbeat.run();
            LazyEigensystem system = new LazyEigensystem(block.matrix());
            for (int k = 0; k < system.values().order(); k++) {
                int index = k;
                pairs.add(new RitzPair(
                        system.values().real()[k],
                        system.values().imaginary()[k],
                        () -> spread(block.entries(), system.vector(index))));
            }
        }
        return pairs;
    }

    private double[] spread(int[] entries, double[][] parts) {
        double[] vector = new double[2 * size()];
        for (int i = 0; i < entries.length; i++) {
            vector[entries[i]] = parts[0][i];
            vector[size() + entries[i]] = parts[1][i];
        }
        return Vectors.unit(vector);
    }

    private static void refuseIfInvalid(Factors.Defect defect, boolean last) {
        if (defect.kind() == Factors.Defect.Kind.NOT_FINITE) {
            throw new InvalidInputException("equations", defect.explain());
        } else if (last && defect.kind() == Factors.Defect.Kind.DEPENDENT_CONDITIONS) {
            throw new InvalidInputException("conditions", defect.explain());
        }
    }

    /** Estimates the distance from the shift to the nearest eigenvalue by a few steps of the power method. */
    private double nearestDistance() {
        double[] y = blocks(packing.smoothVector(), new Complex(1, 0));
        double[] image = new double[y.length];
        double growth = 1;
        for (int step = 0; step < 2 + degree() && growth > 0 && Double.isFinite(growth); step++) {
            invert(Vectors.unit(y), image);
            growth = Vectors.norm(image);
            y = image.clone();
        }
        return scale / growth;
    }

    /** Returns the vector x, ratio x, ratio^2 x, ... */
    double[] blocks(double[] x, Complex ratio) {
        double[] y = new double[2 * size()];
        double[] block = x;
        for (int k = 0; k < degree(); k++) {
            packing.copy(block, 0, y, k);
            block = ComplexVectors.times(ratio, block);
        }
        return y;
    }

    /** Returns the first block, which is the eigenvector of the problem, at length 1. */
    double[] firstBlock(double[] y) {
        double[] x = new double[2 * packing.size()];
        packing.copy(y, 0, x, 0);
        return Vectors.unit(x);
    }

    @Override
    public void apply(double[] y, double[] image) {
        if (!invert(y, image)) {
            throw new SolveFailedException(
                    expansion.defect().map(Factors.Defect::explain).orElse("the linear solver gave no finite answer"));
        }
    }

    /** Applies the operator, and returns whether the image is finite. */
    boolean invert(double[] y, double[] image) {
        heartbeat.run();
        for (int k = 1; k < degree; k++) {
            packing.copy(y, k - 1, image, k);
        }
        expansion.solve(scale, y, image);
        return Double.isFinite(Decay.largest(image, 0));
    }
}
