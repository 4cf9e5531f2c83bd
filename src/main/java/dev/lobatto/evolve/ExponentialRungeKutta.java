package dev.lobatto.evolve;

import dev.lobatto.codegen.Script;
import dev.lobatto.evolve.PhiFunctions.Kind;
import dev.lobatto.evolve.Propagator.Part;
import java.util.Arrays;
import java.util.List;

/** ETDRK4 (Cox and Matthews, 2002) for dx/dt = A x + N(x, t): exact for A, and of fourth order in N. */
final class ExponentialRungeKutta implements TimeScheme {
    private static final int START = 0;
    private static final int FIRST_STAGE = 1;
    private static final int RATES = 2;
    private static final double[] FRACTIONS = {0.5, 0.5, 1};

    private final Rates rates;
    private final Propagator propagator;
    private final Propagator.Sum[] stages;
    private final Propagator.Sum finish;

    /** The start, the first stage, and N at the start and at each of the three stages. */
    private final double[][] vectors = new double[6][];

    /** The times of the start and of the three stages. */
    private final double[][] times;

    private final double[] steps;
    private final RecordedSteps recorded;

    ExponentialRungeKutta(SplitSystem system) {
        rates = system.rates();
        propagator = Propagator.of(system);
        stages = new Propagator.Sum[] {
            sum(new Part(Kind.HALF, 1), new Part(Kind.HALF_FORCED, 0, 0, 1)),
            sum(new Part(Kind.HALF, 1), new Part(Kind.HALF_FORCED, 0, 0, 0, 1)),
            sum(new Part(Kind.HALF, 0, 1), new Part(Kind.HALF_FORCED, 0, 0, -1, 0, 2))
        };
        finish = sum(
                new Part(Kind.FIRST, 0, 0, 1),
                new Part(Kind.MIDDLE, 0, 0, 0, 1, 1),
                new Part(Kind.LAST, 0, 0, 0, 0, 0, 1),
                new Part(Kind.WHOLE, 1));
        Arrays.setAll(
                vectors, i -> i == START ? new double[0] : system.on().layout().newVector());
        steps = new double[system.on().lanes()];
        times = new double[1 + FRACTIONS.length][steps.length];
        recorded = new RecordedSteps(system, this::record);
    }

    private Propagator.Sum sum(Part... parts) {
        return propagator.sum(vectors.length, List.of(parts));
    }

    @Override
    public int order() {
        return 4;
    }

    @Override
    public void restart() {
        int version = propagator.version();
        propagator.restart();
        if (propagator.version() != version) {
            recorded.forget();
        }
        Arrays.fill(steps, Double.NaN);
    }

    @Override
    public void step(double[] from, double[] time, double[] step, double[] to) {
        propagator.setStep(step);
        if (!Arrays.equals(step, steps)) {
            System.arraycopy(step, 0, steps, 0, steps.length);
            recorded.noteChange();
        }
        for (int lane = 0; lane < steps.length; lane++) {
            times[0][lane] = time[lane];
            for (int i = 0; i < stages.length; i++) {
                times[i + 1][lane] = time[lane] + FRACTIONS[i] * step[lane];
            }
        }
        recorded.run(from, to);
    }

    @Override
    public boolean isInFloats() {
        return recorded.areInFloats();
    }

    @Override
    public void repeat(double[] from, int count, double[] to) {
        recorded.repeat(from, count, to);
    }

    private void record(Script script, double[] from, double[] to) {
        double[][] operands = vectors.clone();
        operands[START] = from;
        rates.recordRemainder(script, from, times[0], vectors[RATES]);
        for (int i = 0; i < stages.length; i++) {
            double[] stage = i == 0 ? vectors[FIRST_STAGE] : to;
            stages[i].record(script, operands, stage);
            rates.recordRemainder(script, stage, times[i + 1], vectors[RATES + 1 + i]);
        }
        finish.record(script, operands, to);
    }
}
