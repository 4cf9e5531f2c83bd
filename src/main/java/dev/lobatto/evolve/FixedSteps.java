package dev.lobatto.evolve;

import dev.lobatto.job.Numbers;
import dev.lobatto.job.Snapshot;

/** Steps of a given length, whose error is estimated along the way. */
record FixedSteps(TimeScheme stepper, double length, AccumulatedError error) implements StepControl {
    @Override
    public void begin(double[] state, double[] time, Clock[] clocks) {
        for (Clock clock : clocks) {
            clock.want(length);
        }
        error.begin();
    }

    @Override
    public void aim(Clock clock, double time, double span) {
        clock.aimOnSteps(time, span);
        error.expect(time);
    }

    @Override
    public void attempt(double[] from, double[] time, double[] step, double[] to) {
        stepper.step(from, time, step, to);
        error.observe(from, time, step, to);
    }

    @Override
    public double unwatchedSteps(int lane, Clock clock) {
        return error.unsampledSteps(lane, clock.stepsLeft());
    }

    @Override
    public void passOver(int steps) {
        error.passOver(steps);
    }

    @Override
    public void refresh() {
        error.refresh();
    }

    @Override
    public void transfer(Snapshot snapshot) {
        error.transfer(snapshot);
    }

    @Override
    public String describe() {
        return "steps of at most " + Numbers.brief(length);
    }
}
