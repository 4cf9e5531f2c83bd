package dev.lobatto.evolve;

import java.util.List;

/**
 * Half a step of the linear part taken exactly, a whole step of the rest, and the other half. For complex fields the rest
 * is taken by {@link GaussCollocation}, so that a mass which both parts conserve is kept to rounding.
 */
final class StrangSplitting implements TimeScheme {
    private final Propagator propagator;
    private final Propagator.Sum half;
    private final TimeScheme rest;
    private final double[] middle;
    private final double[][] operand = new double[1][];

    StrangSplitting(SplitSystem system) {
        propagator = KroneckerPropagator.suits(system) ? new KroneckerPropagator(system) : Propagator.of(system);
        half = propagator.sum(1, List.of(new Propagator.Part(PhiFunctions.Kind.HALF, 1)));
        rest = system.on().structure().model().problem().isComplex()
                ? new GaussCollocation(system.on(), system.rates()::remainder)
                : new ClassicalRungeKutta(system.on(), system.rates()::remainder);
        middle = system.on().layout().newVector();
    }

    @Override
    public int order() {
        return 2;
    }

    @Override
    public void restart() {
        propagator.restart();
    }

    @Override
    public void step(double[] from, double[] time, double[] step, double[] to) {
        propagator.setStep(step);
        operand[0] = from;
        half.apply(operand, middle);
        rest.step(middle, time, step, middle);
        operand[0] = middle;
        half.apply(operand, to);
    }
}
