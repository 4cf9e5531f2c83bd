package dev.lobatto.evolve;

import dev.lobatto.job.Numbers;

/** Steps of a given length. */
record FixedSteps(Stepper stepper, double length) implements StepControl {
    @Override
    public void begin(double[] state, double[] time, Clock[] clocks) {
        for (Clock clock : clocks) {
            clock.want(length);
        }
    }

    @Override
    public void attempt(double[] from, double[] time, double[] step, double[] to) {
        stepper.step(from, time, step, to);
    }

    @Override
    public String describe() {
        return "steps of at most " + Numbers.brief(length);
    }
}
