package io.eigenstep.internal.method;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.newton.NewtonSolver;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.RunContext;

/** A {@link Family} with variable step and order: tries steps until one passes the error test. */
public final class AdaptiveStepper implements Stepper {
    /** If Newton needs more rounds than this, a new Jacobian or a shorter step is cheaper. */
    private static final int NEWTON_ROUNDS = 4;

    /** After this many failures in a row the history is no guide, and the method starts again from the tangent. */
    private static final int FAILURES_BEFORE_RESTART = 3;

    /**
     * Enough to shrink a step by sixty decades. It ends the search at time zero, where no step is too short to count.
     */
    private static final int MOST_FAILURES = 100;

    /** The shortest step, in spacings of the elapsed time. */
    private static final double SHORTEST_STEP = 4;

    /** Within this many steps of a limit, the way is divided evenly, so that no short step is left over. */
    private static final double LANDING_STEPS = 10;

    /** A landing step may be this much longer than planned. */
    private static final double STRETCH = 1.05;

    private final RunContext run;
    private final NewtonSolver newton;
    private final double maxStep;
    private final History history;
    private final TrialStep trial;
    private final StabilityGuard guard;
    private final StepControl control;
    private final FirstStep firstStep;
    private final double[] point;
    private final double[] slope;
    private final CreepWatch creep;
    private boolean crossedSwitch;

    /** A stepper whose order and step stay within the given limits. */
    public AdaptiveStepper(Family family, int highestOrder, double maxStep, RunContext run, NewtonSolver newton) {
        this.run = run;
        this.newton = newton;
        this.maxStep = maxStep;
        this.history = new History(run.size(), highestOrder);
        this.trial = new TrialStep(run, newton, history);
        this.guard = new StabilityGuard(newton, run.norm(), run.size(), highestOrder);
        this.control = new StepControl(family, highestOrder, history, run.norm(), guard);
        this.firstStep = new FirstStep(run);
        this.creep = new CreepWatch(run.norm());
        this.point = new double[run.size()];
        this.slope = new double[run.size()];
    }

    @Override
    public void restart(double[] y) {
        history.restart(y);
        newton.restart();
        guard.restart();
        creep.restart();
        crossedSwitch = false;
    }

    @Override
    public void stepToward(double limit) {
        double start = history.time();
        run.norm().weighBy(history.state());
        if (history.highestDifference() == 0) {
            takeTangent();
            control.restart(firstStep.choose(history.state(), slope, limit));
        } else if (crossedSwitch) {
            crossedSwitch = false;
            creep.restart();
            restartFromTangent();
        }
        for (int failures = 1; ; failures++) {
            double end = plannedEnd(start, limit);
            if (attempt(start, end, limit)) {
                return;
            }
            run.counters().rejectedSteps++;
            if (failures == MOST_FAILURES || control.stepSize() < shortestStep(start)) {
                throw Breakdown.stalled(trial.failure(), trial.culprit());
            }
            if (failures == FAILURES_BEFORE_RESTART) {
                restartFromTangent();
            }
        }
    }

    private boolean attempt(double start, double end, double limit) {
        if (trial.solve(control.formula(), end, NEWTON_ROUNDS)) {
            if (!(trial.error() <= 1)) {
                trial.blameError();
                // A switch that rounding cannot locate more closely has to be crossed as it is.
                crossedSwitch = isHeld(start, limit) && trial.commit();
                if (!crossedSwitch) {
                    control.rejected(end - start, trial.error());
                }
                return crossedSwitch;
            }
            if (trial.respectsSigns() && trial.commit()) {
                control.accepted(end - start, trial.error());
                return true;
            }
        }
        if (trial.failure() == FailureReason.NON_FINITE && isHeld(start, limit)) {
            throw Breakdown.of(FailureReason.NON_FINITE, trial.culprit());
        }
        control.failed(end - start);
        return false;
    }

    private boolean isHeld(double start, double limit) {
        return creep.isHeld(start, limit, history.state(), trial.culprit());
    }

    private void restartFromTangent() {
        takeTangent();
        control.restart(control.stepSize());
    }

    private double plannedEnd(double start, double limit) {
        double stepSize = Math.max(Math.min(control.stepSize(), maxStep), shortestStep(start));
        double way = limit - start;
        if (way > LANDING_STEPS * stepSize) {
            return start + stepSize;
        }
        // The sum of many steps of the greatest length misses the limit by rounding, which is not worth another step.
        double longest = Math.min(STRETCH * stepSize, maxStep * (1 + 1e-12));
        double steps = Math.ceil(way / longest);
        return steps <= 1 ? limit : start + way / steps;
    }

    private static double shortestStep(double start) {
        return SHORTEST_STEP * Math.ulp(start);
    }

    private void takeTangent() {
        Vectors.copy(history.state(), point);
        run.evaluate(history.time(), point, slope);
        int undefined = Vectors.firstNonFinite(slope);
        if (undefined >= 0) {
            throw Breakdown.of(FailureReason.NON_FINITE, undefined);
        }
        history.reduceToTangent(slope);
    }

    @Override
    public double elapsed() {
        return history.time();
    }

    @Override
    public void interpolate(double elapsed, double[] y) {
        history.interpolate(elapsed, y);
    }

    @Override
    public Interpolant keep() {
        return history.keep();
    }
}
