package dev.lobatto.basis.axis;

import dev.lobatto.basis.Basis;
import dev.lobatto.fft.engine.LineEngine;
import dev.lobatto.tensor.AxisMatrix;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * An interval that is cut at its breaks into pieces, each with polynomials of its own that vanish on the others. Mode
 * k P + p is the polynomial of degree k on piece p of P, so the last modes are the top degrees of all pieces. Operators act
 * on each piece alone; conditions of the problem join them. No grid has a point on a break.
 */
final class PiecewiseAxis extends SampledAxis {
    private final List<BandedAxis> pieces;

    /** Takes an axis for each piece, all of one size. */
    PiecewiseAxis(Basis basis, Padding padding, List<BandedAxis> pieces) {
        super(
                basis,
                padding,
                Math.multiplyExact(pieces.size(), pieces.getFirst().modes()));
        this.pieces = pieces;
    }

    @Override
    public int size() {
        return pieces.size() * pieces.getFirst().size();
    }

    @Override
    public BandedAxis piece(int piece) {
        return pieces.get(piece);
    }

    private Grid joined(String kind, int detail, Function<BandedAxis, Grid> ofPiece) {
        return kept(
                kind,
                detail,
                () -> PiecewiseGrid.of(pieces.stream().map(ofPiece).toList(), modes / pieces.size()));
    }

    @Override
    public Grid grid() {
        return joined(
                "own",
                0,
                piece -> (piece instanceof RadialAxis radial ? radial.polynomials() : (PolynomialAxis) piece)
                        .gaussGrid(piece.size()));
    }

    @Override
    public Grid closedGrid() {
        return kept("closed", 0, () -> {
            List<Grid> parts = pieces.stream().map(Axis::grid).toList();
            double[] nodes = parts.stream()
                    .flatMapToDouble(part -> Arrays.stream(part.nodes()))
                    .toArray();
            for (int piece = 1, each = parts.getFirst().size(); piece < pieces.size(); piece++) {
                nodes[piece * each - 1] -= Breaks.step(basis);
                nodes[piece * each] += Breaks.step(basis);
            }
            return new PiecewiseGrid(parts, modes / pieces.size(), nodes);
        });
    }

    @Override
    public Grid productGrid(int degree) {
        return joined("product", degree, piece -> piece.productGrid(degree));
    }

    @Override
    public Grid quadratureGrid(int degree) {
        return joined("quadrature", degree, piece -> piece.quadratureGrid(degree));
    }

    @Override
    public Grid probeGrid() {
        return joined("probe", 0, Axis::probeGrid);
    }

    @Override
    public Grid seriesGrid() {
        return joined("series", 0, BandedAxis::seriesGrid);
    }

    @Override
    public Grid testing(Grid grid, int testOrder) {
        return grid instanceof PiecewiseGrid whole && pieces.getFirst() instanceof RadialAxis radial && testOrder > 0
                ? whole.withFirst(first -> radial.testing(first, testOrder))
                : grid;
    }

    @Override
    public void evaluate(Symmetry symmetry, int derivative, double position, double[] row) {
        int piece = Breaks.pieceOf(basis, position);
        int degrees = modes / pieces.size();
        pieces.get(piece).evaluate(symmetry, derivative, position, row);
        Arrays.fill(row, degrees, modes, 0);
        for (int degree = degrees - 1; degree >= 0; degree--) {
            double value = row[degree];
            row[degree] = 0;
            row[degree * pieces.size() + piece] = value;
        }
    }

    @Override
    public double[][] seriesByPiece(double[] samples) {
        double[][] series = new double[pieces.size()][];
        int each = samples.length / pieces.size();
        try (LineCache lines = new LineCache(LineEngine.JAVA_SCALAR)) {
            for (int piece = 0; piece < series.length; piece++) {
                double[] own = each == 0 ? samples : Arrays.copyOfRange(samples, piece * each, (piece + 1) * each);
                if (Arrays.stream(own).allMatch(value -> value == own[0])) {
                    series[piece] = new double[] {own[0]};
                } else if (pieces.get(piece).takesSamples()) {
                    series[piece] = own;
                } else {
                    series[piece] = shortSeries(pieces.get(piece).seriesTransform(1, lines), own);
                }
            }
        }
        return series;
    }

    @Override
    AxisMatrix matrix(double[] samples, int derivative, int testOrder) {
        double[][] series = seriesByPiece(samples);
        return interleaved(piece -> pieces.get(piece).operator(series[piece], derivative, testOrder));
    }

    private AxisMatrix interleaved(IntFunction<AxisMatrix> ofPiece) {
        int count = pieces.size();
        List<AxisMatrix> blocks = IntStream.range(0, count).mapToObj(ofPiece).toList();
        return AxisMatrix.banded(
                modes,
                modes,
                count * blocks.stream().mapToInt(AxisMatrix::lower).max().orElseThrow(),
                count * blocks.stream().mapToInt(AxisMatrix::upper).max().orElseThrow(),
                (row, column) ->
                        (row - column) % count == 0 ? blocks.get(row % count).at(row / count, column / count) : 0);
    }

    @Override
    public double[] integrals(double[] samples) {
        double[][] series = seriesByPiece(samples);
        double[] integrals = new double[modes];
        for (int piece = 0; piece < series.length; piece++) {
            double[] own = pieces.get(piece).integrals(series[piece]);
            for (int degree = 0; degree < own.length; degree++) {
                integrals[degree * series.length + piece] = own[degree];
            }
        }
        return integrals;
    }
}
