package dev.lobatto.eigen;

import dev.lobatto.discrete.LinearMethods;
import dev.lobatto.discrete.pencil.Pencil;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.expr.Expr;
import dev.lobatto.expr.Head;
import dev.lobatto.expr.Rewriter;
import dev.lobatto.model.Variable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** The matrix of one of the {@link AffineTerms}, from products with unit vectors. It is kept until a parameter in it moves. */
final class StoredTerm {
    final int power;
    SparseRow[] rows = {};

    /** Whether no entry has an imaginary part. */
    boolean real;

    private final Discretization on;
    private final ComplexPacking packing;
    private final int[] places;
    private final Pencil pencil;
    private final int[] parameters;
    private final boolean holdsRealParts;
    private final boolean holdsImaginaryParts;
    private double @Nullable [] seen;

    /** Plans the rows at some places. */
    StoredTerm(Discretization on, ComplexPacking packing, int[] places, AffineTerms.Summand summand) {
        this.on = on;
        this.packing = packing;
        this.places = places;
        power = summand.power();
        pencil = LinearMethods.pencil(on, summand.rows(), on.structure().map(row -> Expr.ZERO), Pencil.Matrices.BANDED);
        parameters = summand.rows().stream()
                .flatMap(row -> Rewriter.nodes(row, Expr.PARAMETER).stream())
                .mapToInt(node -> node.head() instanceof Head.Parameter(int index) ? index : -1)
                .filter(index -> index >= 0)
                .distinct()
                .toArray();
        holdsRealParts = holds(summand, Variable.Part.REAL);
        holdsImaginaryParts = holds(summand, Variable.Part.IMAGINARY);
    }

    private boolean holds(AffineTerms.Summand summand, Variable.Part part) {
        return summand.rows().stream()
                .flatMap(row -> Rewriter.jets(row).stream())
                .anyMatch(jet -> on.structure().variables().get(jet.variable()).part() == part);
    }

    void forget() {
        seen = null;
    }

    /** Brings the matrix to the current parameters, and returns whether that took any work. */
    boolean update(Runnable heartbeat) {
        double[] values = new double[parameters.length];
        Arrays.setAll(values, i -> on.arguments().parameters[parameters[i]]);
        if (Arrays.equals(values, seen)) {
            return false;
        }
        seen = null;
        pencil.assembleProducts();
        rows = new SparseRow[places.length];
        Arrays.setAll(rows, _ -> new SparseRow());
        real = true;
        double[] unit = on.layout().newVector();
        double[] re = on.layout().newVector();
        double[] im = on.layout().newVector();
        for (int column = 0; column < packing.size(); column++) {
            heartbeat.run();
            if (holdsRealParts) {
                probe(unit, packing.realPlace(column), 1, re);
            }
            if (holdsImaginaryParts) {
                probe(unit, packing.imaginaryPlace(column), -1, im);
            }
            append(column, re, im);
        }
        seen = values;
        return true;
    }

    private void probe(double[] unit, int place, double value, double[] image) {
        Arrays.fill(image, 0);
        unit[place] = value;
        pencil.addFirst(unit, image);
        unit[place] = 0;
    }

    private void append(int column, double[] re, double[] im) {
        for (int row = 0; row < places.length; row++) {
            int place = places[row];
            if (re[place] != 0 || im[place] != 0) {
                rows[row].append(column, re[place], im[place]);
                real &= im[place] == 0;
            }
        }
    }
}
