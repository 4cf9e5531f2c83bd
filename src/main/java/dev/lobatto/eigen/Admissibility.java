package dev.lobatto.eigen;

import dev.lobatto.discrete.Residual;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.Complex;
import dev.lobatto.field.series.Decay;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.plan.InvalidInputException;
import dev.lobatto.plan.Place;
import dev.lobatto.structure.Block;
import java.util.Optional;

/** Checks with numbers what the form of the text leaves in doubt: that the problem is homogeneous and complex-linear. */
final class Admissibility {

    /** Far above the error of the solves, and far below the effect of a conjugate. */
    private static final double MISMATCH = 1e-6;

    private static final Complex I = new Complex(0, 1);

    private final Discretization on;
    private final MatrixPolynomial polynomial;
    private final ShiftInvert operator;
    private final double[] probe;
    private final Optional<Residual> forcing;

    Admissibility(Discretization on, MatrixPolynomial polynomial, ShiftInvert operator, ComplexPacking packing) {
        this.on = on;
        this.polynomial = polynomial;
        this.operator = operator;
        probe = packing.smoothVector();
        forcing = polynomial.forcing().stream().allMatch(Expr::isZero)
                ? Optional.empty()
                : Optional.of(new Residual(on, polynomial.forcing()));
    }

    /** Refuses a problem that, at the current parameters, is no eigenvalue problem. */
    void check() {
        polynomial.conjugate().ifPresent(this::requireAnalytic);
        if (forcing.isPresent()) {
            operator.expandAbout(new Complex(0, 0));
            operator.setEigenvalue(generic());
            requireZero(forcing.get());
        }
    }

    /** Returns a value of the eigenvalue's own size at which nothing vanishes by chance. */
    private Complex generic() {
        double scale = operator.naturalScale();
        return new Complex(0.37 * scale, 0.59 * scale);
    }

    /** Conjugates may cancel, as in re(u) + i*im(u). */
    private void requireAnalytic(Place place) {
        PencilExpansion pencils = operator.usePencils();
        operator.expandAbout(new Complex(0, 0));
        Complex generic = generic();
        double[] series = on.layout().newVector();
        double[] power = probe;
        for (int k = 0; k <= operator.degree(); k++) {
            series = Vectors.plus(series, -1, pencils.product(k, power));
            power = ComplexVectors.times(generic, power);
        }
        operator.factorNear(generic, 0);
        double[] y = operator.blocks(probe, I);
        double[] image = new double[y.length];
        double[] turned = new double[y.length];
        operator.apply(y, image);
        operator.apply(ComplexVectors.times(I, y), turned);
        operator.expandAbout(generic);

        double[] direct = pencils.product(0, Vectors.times(-1, probe));
        if (differ(series, direct) || differ(turned, ComplexVectors.times(I, image))) {
            throw new InvalidInputException(
                    place,
                    "an eigenvalue problem may not take conj, re, im or abs of an unknown or of '" + polynomial.name()
                            + "'; make the conjugate an unknown of its own");
        }
    }

    private static boolean differ(double[] x, double[] y) {
        return Decay.largest(Vectors.plus(x, -1, y), 0) > MISMATCH * Decay.largest(x, 0);
    }

    private void requireZero(Residual residual) {
        double[] rows = on.layout().newVector();
        residual.freeze();
        residual.evaluate(on.layout().newVector(), rows);
        for (Block block : on.structure().blocks()) {
            if (on.layout().largestRow(block, rows) != 0) {
                throw new InvalidInputException(
                        block.row().place(),
                        "this has a term without an unknown, but an eigenvalue problem is homogeneous and needs no"
                                + " normalisation");
            }
        }
    }
}
