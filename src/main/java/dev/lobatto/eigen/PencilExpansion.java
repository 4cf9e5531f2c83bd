package dev.lobatto.eigen;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Factors;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.field.Complex;
import dev.lobatto.job.Planning;
import dev.lobatto.linalg.dense.ComplexMatrix;
import dev.lobatto.linalg.krylov.Vectors;
import dev.lobatto.numerics.Tolerances;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An expansion in real pencils, so that every product goes through the solver of the steady job. It serves any size. */
final class PencilExpansion implements Expansion {
    private static final double[] ONE = {1};

    private final Discretization on;
    private final ComplexPacking packing;
    private final ModeGroups groups;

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

    private double slide;

    PencilExpansion(Discretization on, MatrixPolynomial polynomial, ComplexPacking packing, ModeGroups groups) {
        this.on = on;
        this.packing = packing;
        this.groups = groups;
        List<Expr> none = on.structure().map(row -> Expr.ZERO);
        for (int k = 1; k <= polynomial.degree(); k++) {
            List<Expr> second = k == 1 ? polynomial.terms().getFirst() : none;
            pencils.add(LinearMethods.pencil(on, polynomial.terms().get(k), second, Pencil.Matrices.BANDED));
        }
        sliding = pencils.size() == 1 && new Planning(on.structure()).cost().direct();
        factors = pencils.getFirst().newFactors(Tolerances.FULL_ACCURACY);
        operand = on.layout().newVector();
        rows = on.layout().newVector();
        solution = on.layout().newVector();
    }

    @Override
    public void forget(boolean knownFields) {
        origin = null;
    }

    @Override
    public void about(Complex shift) {
        slide = sliding ? shift.re() : 0;
        Complex about = sliding ? new Complex(0, shift.im()) : shift;
        MatrixPolynomial.setEigenvalue(on, about);
        if (!about.equals(origin)) {
            origin = null;
            pencils.forEach(Pencil::assemble);
            origin = about;
        }
    }

    /** Returns the rows of T_k x. */
    double[] product(int k, double[] x) {
        double[] product = on.layout().newVector();
        packing.unpack(x, 0, operand);
        if (k == 0) {
            if (slide != 0) {
                pencils.getFirst().addFirst(operand, product);
                Vectors.scale(product.length, slide, product, product);
            }
            pencils.getFirst().addSecond(operand, product);
        } else {
            pencils.get(k - 1).addFirst(operand, product);
        }
        return product;
    }

    @Override
    public double[] rowSizes(int k, double[] x) {
        double[] product = product(k, x);
        return on.structure().blocks().stream()
                .mapToDouble(block -> on.layout().largestRow(block, product))
                .toArray();
    }

    @Override
    public void factor() {
        factors.factor(new double[] {slide}, ONE);
    }

    @Override
    public Optional<Factors.Defect> defect() {
        return factors.defect(0);
    }

    @Override
    public void solve(double s, double[] y, double[] image) {
        Arrays.fill(rows, 0);
        for (int k = pencils.size(); k > 0; k--) {
            packing.unpack(y, k - 1, operand);
            pencils.get(k - 1).addFirst(operand, rows);
            Vectors.scale(rows.length, k == 1 ? -s : s, rows, rows);
        }
        factors.solve(rows, solution);
        packing.pack(solution, image);
    }

    /** One product gives a column of every block. */
    @Override
    public List<DiagonalBlock> matrix(ShiftInvert operator, double s) {
        boolean real = !on.structure().model().problem().isComplex()
                && operator.shift().im() == 0;
        List<DiagonalBlock> blocks = Arrays.stream(groups.entries())
                .map(entries -> new DiagonalBlock(entries, ComplexMatrix.zero(entries.length, real)))
                .toList();
        int size = operator.size();
        int widest =
                blocks.stream().mapToInt(block -> block.entries().length).max().orElse(0);
        double[] units = new double[2 * size];
        double[] image = new double[2 * size];
        for (int column = 0; column < widest; column++) {
            Arrays.fill(units, 0);
            for (int[] entries : groups.entries()) {
                units[entries[Math.min(column, entries.length - 1)]] = 1;
            }
            operator.apply(units, image);
            for (DiagonalBlock block : blocks) {
                int[] entries = block.entries();
                for (int row = 0; row < entries.length && column < entries.length; row++) {
                    block.matrix().add(row, column, image[entries[row]], image[size + entries[row]]);
                }
            }
        }
        return blocks;
    }

    @Override
    public String describe() {
        return pencils.getFirst().describe();
    }
}
