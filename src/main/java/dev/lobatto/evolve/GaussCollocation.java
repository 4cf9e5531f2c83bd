package dev.lobatto.evolve;

import dev.lobatto.discrete.scale.UnknownScales;
import dev.lobatto.discrete.space.Combination;
import dev.lobatto.discrete.space.Discretization;
import dev.lobatto.discrete.space.Layout;
import java.util.Arrays;

/**
 * The two-stage Gauss-Legendre scheme, of fourth order, for a rate that is not stiff. It keeps every quadratic invariant
 * of the rate, such as the mass of a wave function, once its stages have converged. They are found by fixed-point
 * iteration, and a lane in which that does not contract takes its step in smaller pieces.
 */
final class GaussCollocation implements TimeScheme {
    private static final double OFFSET = Math.sqrt(3) / 6;
    private static final double[] FRACTIONS = {0.5 - OFFSET, 0.5 + OFFSET};

    /** The weights of the two rates in each stage, and then in the result. */
    private static final double[][] WEIGHTS = {{0.25, 0.25 - OFFSET}, {0.25 + OFFSET, 0.25}, {0.5, 0.5}};

    /** What the next iteration would still change, relative to the scale of each variable, when the stages count as found. */
    private static final double CONVERGED = 2e-16;

    /** A change below this that has stopped shrinking is rounding. */
    private static final double STALLED = 1e-11;

    private static final int MOST_ITERATIONS = 40;
    private static final int MOST_PIECES = 256;

    private enum Progress {
        ITERATING,
        FOUND,
        DIVERGED
    }

    private final ClassicalRungeKutta.Rate rate;
    private final Layout layout;
    private final int lanes;
    private final Combination combination;

    /** The state, and the rates of the two stages. */
    private final double[][] vectors = new double[3][];

    private final double[] weights;
    private final double[] stageTime;
    private final double[] piece;
    private final double[] change;
    private final double[] earlierChange;
    private final UnknownScales scales;

    /** What the change of each variable is measured against, as [variable][lane]. */
    private final double[] units;

    private final int[] pieces;
    private final int[] done;
    private final Progress[] progress;
    private double[] stage;
    private double[] earlierStage;

    GaussCollocation(Discretization on, ClassicalRungeKutta.Rate rate) {
        this.rate = rate;
        layout = on.layout();
        lanes = on.lanes();
        combination = new Combination(on, vectors.length, 0);
        vectors[1] = layout.newVector();
        vectors[2] = layout.newVector();
        stage = layout.newVector();
        earlierStage = layout.newVector();
        weights = new double[vectors.length * lanes];
        Arrays.fill(weights, 1);
        stageTime = new double[lanes];
        piece = new double[lanes];
        change = new double[lanes];
        earlierChange = new double[lanes];
        scales = new UnknownScales(on);
        units = new double[on.structure().variables().size() * lanes];
        pieces = new int[lanes];
        done = new int[lanes];
        progress = new Progress[lanes];
    }

    @Override
    public int order() {
        return 4;
    }

    /** The result may be the array of the start. */
    @Override
    public void step(double[] from, double[] time, double[] step, double[] to) {
        System.arraycopy(from, 0, to, 0, from.length);
        vectors[0] = to;
        Arrays.fill(pieces, 1);
        Arrays.fill(done, 0);
        for (boolean open = true; open; ) {
            for (int lane = 0; lane < lanes; lane++) {
                piece[lane] = done[lane] < pieces[lane] ? step[lane] / pieces[lane] : 0;
            }
            findStages(time);
            combine(2, stage);
            open = false;
            for (int lane = 0; lane < lanes; lane++) {
                conclude(lane, to);
                open |= done[lane] < pieces[lane];
            }
        }
    }

    private void conclude(int lane, double[] state) {
        if (done[lane] == pieces[lane]) {
            return;
        } else if (progress[lane] == Progress.FOUND) {
            layout.copyLane(lane, stage, state);
            done[lane]++;
        } else if (pieces[lane] < MOST_PIECES && Double.isFinite(layout.largest(lane, state))) {
            pieces[lane] *= 2;
            done[lane] *= 2;
        } else {
            state[Layout.START + lane] = Double.NaN;
            done[lane] = pieces[lane];
        }
    }

    private void findStages(double[] time) {
        System.arraycopy(vectors[0], 0, earlierStage, 0, earlierStage.length);
        evaluate(0, earlierStage, time);
        System.arraycopy(vectors[1], 0, vectors[2], 0, vectors[1].length);

        Arrays.fill(progress, Progress.ITERATING);
        boolean iterating = true;
        for (int iteration = 0; iterating; iteration++) {
            for (int index = 0; index < 2; index++) {
                combine(index, stage);
                evaluate(index, stage, time);
            }
            combine(2, stage);
            System.arraycopy(change, 0, earlierChange, 0, lanes);
            if (iteration == 0) {
                findUnits();
            }
            measureChange();
            double[] spare = earlierStage;
            earlierStage = stage;
            stage = spare;
            iterating = false;
            for (int lane = 0; lane < lanes; lane++) {

                progress[lane] = progress[lane] == Progress.ITERATING ? judge(lane, iteration) : progress[lane];
                iterating |= progress[lane] == Progress.ITERATING;
            }
        }
    }

    private Progress judge(int lane, int iteration) {
        double ratio = iteration < 2 ? 1 : change[lane] / earlierChange[lane];
        if (piece[lane] == 0 || change[lane] == 0 || change[lane] * Math.min(1, ratio) <= CONVERGED) {
            return Progress.FOUND;
        } else if (Double.isFinite(change[lane]) && iteration < MOST_ITERATIONS && (iteration < 3 || ratio < 1)) {
            return Progress.ITERATING;
        }
        return change[lane] <= STALLED ? Progress.FOUND : Progress.DIVERGED;
    }

    private void evaluate(int index, double[] state, double[] time) {
        for (int lane = 0; lane < lanes; lane++) {
            stageTime[lane] = time[lane] + (done[lane] + FRACTIONS[index]) * piece[lane];
        }
        rate.evaluate(state, stageTime, vectors[1 + index]);
    }

    private void combine(int row, double[] result) {
        for (int i = 0; i < 2 * lanes; i++) {
            weights[lanes + i] = WEIGHTS[row][i / lanes] * piece[i % lanes];
        }
        combination.apply(vectors, 0, weights, result);
    }

    /** A variable at rest has no size but that of its first iterate. */
    private void findUnits() {
        scales.at(vectors[0]);
        for (int at = 0; at < units.length; at++) {
            if (scales.size(at / lanes, at % lanes) == 0) {
                scales.raise(at / lanes, at % lanes, scales.largest(at / lanes, at % lanes, stage));
            }
        }
        for (int lane = 0; lane < lanes; lane++) {
            scales.over(lane, piece[lane]);
            for (int at = lane; at < units.length; at += lanes) {
                units[at] = Math.max(Double.MIN_NORMAL, scales.inherited(at / lanes, lane));
            }
        }
    }

    private void measureChange() {
        Arrays.fill(change, 0);
        for (int at = 0; at < units.length; at++) {
            int lane = at % lanes;
            int end = layout.offset(at / lanes) + layout.length(at / lanes);
            double largest = 0;
            for (int place = layout.offset(at / lanes) + lane; place < end; place += lanes) {
                largest = Math.max(largest, Math.abs(stage[place] - earlierStage[place]));
            }
            change[lane] = Math.max(change[lane], largest / units[at]);
        }
    }
}
