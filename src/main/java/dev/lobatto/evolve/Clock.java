package dev.lobatto.evolve;

import dev.lobatto.job.Snapshot;

/** The time of one lane on its way to a goal, in equal steps that land exactly on it and on each stop before it. */
final class Clock {
    /** The relative error of a quotient of times: a few roundings. */
    private static final double QUOTIENT_ERROR = 1e-15;

    /** A step may be this much longer than was wanted, to save one. */
    private static final double SLACK = 1e-9;

    /** A time that a caller works out is off by up to so many of its last digits. */
    static final int ROUNDINGS_IN_A_TIME = 4;

    private double origin;
    private double goal;

    /** The goal, or a stop on the way to it. */
    private double target;

    private double step;
    private double planned;
    private double taken;
    private double wanted;

    void set(double time) {
        origin = time;
        goal = time;
        target = time;
        planned = 0;
        taken = 0;
        step = Double.NaN;
    }

    /** Heads for a new goal, with the step that was last wanted. */
    void aim(double newGoal) {
        goal = newGoal;
        headFor(newGoal);
    }

    /**
     * Heads for a goal that was added up by a caller. If the steps so far, or steps of the wanted length, reach it but for the
     * rounding of that sum, they are taken as they are, and the times are those of one long run.
     *
     * @param span how far the goal lies from the one before it, or NaN
     */
    void aimOnSteps(double newGoal, double span) {
        double rounding = ROUNDINGS_IN_A_TIME * Math.ulp(Math.max(Math.abs(origin), Math.abs(newGoal)));
        double distance = newGoal - time();
        double count = Math.rint(distance / wanted);
        if (count < 0
                || !(Math.abs(span - count * wanted) <= rounding
                        || Math.abs(distance - count * wanted) <= rounding + SLACK * wanted)) {
            aim(newGoal);
            return;
        } else if (step != wanted) {
            origin = time();
            taken = 0;
            step = wanted;
        }
        planned = taken + count;
        goal = origin + planned * step;
        target = goal;
    }

    /** Makes the steps end at a time that is no later than the goal. */
    void stopAt(double stop) {
        if (stop != target) {
            headFor(stop);
        }
    }

    private void headFor(double newTarget) {
        origin = time();
        taken = 0;
        target = newTarget;
        divide();
    }

    /** Changes the longest step from here on. */
    void want(double longest) {
        origin = time();
        taken = 0;
        wanted = longest;
        divide();
    }

    /**
     * Multiplies the step by the largest power of two that keeps it within a bound and leaves a whole number of steps, so that
     * the new step is an exact multiple or part of the old one.
     */
    void wantPowerOfTwo(double longest) {
        double scaled = step;
        while (scaled > longest && scaled > 0) {
            scaled /= 2;
        }
        for (double left = planned - taken; 2 * scaled <= longest && left % 2 == 0; left /= 2) {
            scaled *= 2;
        }
        origin = time();
        taken = 0;
        step = scaled;
        wanted = scaled;
        divide();
    }

    private void divide() {
        double distance = target - origin;
        planned = distance > 0 ? Math.max(1, Math.ceil(distance / wanted * (1 - QUOTIENT_ERROR) - SLACK)) : 0;
        double exact = planned == 0 ? wanted : distance / planned;
        // A step that differs by rounding alone is kept, and with it the factorization.
        step = Math.abs(exact - step) <= 2 * QUOTIENT_ERROR * exact + 2 * Math.ulp(target) / Math.max(1, planned)
                ? step
                : exact;
    }

    void transfer(Snapshot snapshot) {
        origin = snapshot.number("clock.origin", origin);
        target = snapshot.number("clock.target", target);
        goal = snapshot.has("clock.goal") ? snapshot.number("clock.goal", goal) : target;
        step = snapshot.number("clock.step", step);
        planned = snapshot.number("clock.planned", planned);
        taken = snapshot.number("clock.taken", taken);
        wanted = snapshot.number("clock.wanted", wanted);
    }

    void advance() {
        taken++;
    }

    void advance(int steps) {
        taken += steps;
    }

    /** Returns the steps to the goal, or to the stop before it. */
    double stepsLeft() {
        return planned - taken;
    }

    boolean hasArrived() {
        return taken >= planned && target == goal;
    }

    double time() {
        return taken >= planned && taken > 0 ? target : origin + taken * (taken == 0 ? 0 : step);
    }

    double goal() {
        return goal;
    }

    double step() {
        return step;
    }

    double wanted() {
        return wanted;
    }
}
