package dev.lobatto.eigen;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.Complex;
import dev.lobatto.field.series.Decay;
import dev.lobatto.job.Planning;
import dev.lobatto.linalg.krylov.LinearOperator;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.SolveFailedException;
import dev.lobatto.structure.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The operator whose eigenvalues are theta = s / (lambda - sigma). On the blocks y_k = x / theta^(k-1) it is
 *
 * <pre>theta y_1 = -T_0^-1 (s T_1 y_1 + s^2 T_2 y_2 + ...),   theta y_(k+1) = y_k</pre>
 *
 * Conditions and constraints, whose eigenvalues are infinite, land harmlessly at theta = 0, and every product goes
 * through the well-conditioned solver of the steady job.
 */
final class ShiftInvert implements LinearOperator {

    private static final double[] ONE = {1};

    /** A shift nearer to an eigenvalue than this part of the problem's scale drowns the others in rounding. */
    private static final double TOO_NEAR = 1e-6;

    private static final int MOST_SHIFTS = 7;

    private final Discretization on;
    private final ComplexPacking packing;
    private final String name;

    /** Pencil k has T_(k+1) as its first operator; the second operator of pencil 0 is T_0. */
    private final List<Pencil> pencils = new ArrayList<>();

    private final Factors factors;
    private final double[] operand;
    private final double[] rows;
    private final double[] solution;
    /** Whether the real part of a shift is left to the factorization, as a multiple of T_1, which saves an assembly. */
    private final boolean sliding;

    /** Where the pencils were last assembled, if the parameters have not changed since. */
    private @Nullable Complex origin;

    private Complex shift = new Complex(0, 0);
    private double scale = 1;

    /** Runs before each product, and may throw to cancel the search. */
    Runnable heartbeat = () -> {};

    ShiftInvert(Discretization on, MatrixPolynomial polynomial, ComplexPacking packing) {
        this.on = on;
        this.packing = packing;
        name = polynomial.name();
        List<Expr> none = on.structure().map(row -> Expr.ZERO);
        for (int k = 1; k <= polynomial.degree(); k++) {
            List<Expr> second = k == 1 ? polynomial.terms().getFirst() : none;
            pencils.add(LinearMethods.pencil(on, polynomial.terms().get(k), second, Pencil.Matrices.BANDED));
        }
        sliding = degree() == 1 && new Planning(on.structure()).cost().direct();
        factors = pencils.getFirst().newFactors(Tolerances.FULL_ACCURACY);
        operand = on.layout().newVector();
        rows = on.layout().newVector();
        solution = on.layout().newVector();
    }

    int degree() {
        return pencils.size();
    }

    /** Returns the number of complex numbers in a vector. */
    int size() {
        return packing.size() * degree();
    }

    Complex shift() {
        return shift;
    }

    String describe() {
        return pencils.getFirst().describe();
    }

    /** Returns the eigenvalue of the problem that belongs to one of this operator. */
    Complex eigenvalue(Complex theta) {
        Complex offset = ComplexVectors.quotient(scale, theta);
        return new Complex(shift.re() + offset.re(), shift.im() + offset.im());
    }

    /** Gives the eigenvalue's parameters a value, which expressions then see. */
    void setEigenvalue(Complex value) {
        double[] parameters = on.arguments().parameters;
        parameters[parameters.length - 2] = value.re();
        parameters[parameters.length - 1] = value.im();
    }

    /** Evaluates the T_k at a shift, without factoring. */
    void expandAbout(Complex sigma) {
        shift = sigma;
        Complex about = sliding ? new Complex(0, sigma.im()) : sigma;
        setEigenvalue(about);
        if (!about.equals(origin)) {
            origin = null;
            pencils.forEach(Pencil::assemble);
            origin = about;
        }
    }

    /** Notes that the parameters have changed. */
    void forget() {
        origin = null;
    }

    private double slide() {
        return sliding ? shift.re() : 0;
    }

    /** Returns the rows of T_k x. */
    double[] product(int k, double[] x) {
        double[] product = on.layout().newVector();
        packing.unpack(x, 0, operand);
        if (k == 0) {
            if (slide() != 0) {
                pencils.getFirst().addFirst(operand, product);
                Vectors.scale(product.length, slide(), product, product);
            }
            pencils.getFirst().addSecond(operand, product);
        } else {
            pencils.get(k - 1).addFirst(operand, product);
        }
        return product;
    }

    /** Returns the least change of the eigenvalue that alters an equation or a condition by its own size. */
    double naturalScale() {
        double[] x = packing.smoothVector();
        double[] constant = product(0, x);
        double least = Double.POSITIVE_INFINITY;
        for (int k = 1; k <= degree(); k++) {
            double[] term = product(k, x);
            for (Block block : on.structure().blocks()) {
                double ratio =
                        on.layout().largestRow(block, constant) / on.layout().largestRow(block, term);
                double change = Math.pow(ratio, 1.0 / k);
                least = change > 0 ? Math.min(least, change) : least;
            }
        }
        return Double.isFinite(least) ? least : 1;
    }

    /** Factors at exactly this shift, with the scale s, and returns what is wrong with that. */
    Optional<Factors.Defect> factor(Complex sigma, double s) {
        expandAbout(sigma);
        scale = s;
        factors.factor(new double[] {slide()}, ONE);
        return factors.defect(0);
    }

    /** Factors at a target moved by {@code detuning} natural scales, or as near to it as no eigenvalue forbids. */
    void factorNear(Complex target, double detuning) {
        expandAbout(target);
        double natural = naturalScale();
        String reason = "the linear operator is singular";
        for (int attempt = 0; attempt < MOST_SHIFTS; attempt++) {
            double offset = natural * (detuning + (attempt == 0 ? 0 : 1.3 * TOO_NEAR * Math.pow(-9.7, attempt)));
            Optional<Factors.Defect> defect = factor(new Complex(target.re() + offset, target.im()), 0.01 * natural);
            double nearest = defect.isEmpty() ? nearestDistance() : 0;
            defect = defect.or(() -> factors.defect(0));
            if (defect.isEmpty() && nearest >= TOO_NEAR * natural) {
                scale = Math.clamp(nearest, scale, natural);
                return;
            } else if (defect.isPresent()) {
                reason = defect.get().explain();
                refuseIfInvalid(defect.get(), attempt == MOST_SHIFTS - 1);
            }
        }
        throw new SolveFailedException("for every value of " + name + " that was tried, " + reason);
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
                    factors.defect(0).map(Factors.Defect::explain).orElse("the linear solver gave no finite answer"));
        }
    }

    /** Applies the operator, and returns whether the image is finite. */
    boolean invert(double[] y, double[] image) {
        heartbeat.run();
        Arrays.fill(rows, 0);
        for (int k = degree(); k > 0; k--) {
            packing.unpack(y, k - 1, operand);
            pencils.get(k - 1).addFirst(operand, rows);
            Vectors.scale(rows.length, k == 1 ? -scale : scale, rows, rows);
            if (k > 1) {
                packing.copy(y, k - 2, image, k - 1);
            }
        }
        factors.solve(rows, solution);
        packing.pack(solution, image);
        return Double.isFinite(Decay.largest(image, 0));
    }
}
