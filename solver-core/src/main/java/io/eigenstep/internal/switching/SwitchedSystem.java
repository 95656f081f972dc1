package io.eigenstep.internal.switching;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.RunContext;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.step.Stepper;
import java.util.Arrays;

/**
 * The switches of one run, with the evaluation of their conditions and of f on and near the dense output. Times are
 * measured from the last restart.
 */
final class SwitchedSystem {
    /** The number of sign patterns with which the state is perturbed to estimate the uncertainty of the conditions. */
    private static final int PERTURBATIONS = 2;

    /** The odd multiplier of Fibonacci hashing, 2⁶⁴ divided by the golden ratio. */
    private static final long HASH_MULTIPLIER = 0x9E3779B97F4A7C15L;

    final RunContext run;
    final TimeFrame timeFrame;
    final HeldSteps steps;
    final SwitchState[] switches;

    /** The state at the time of the last {@link #moveTo}. */
    final double[] state;

    /** The conditions at {@link #state}. */
    final double[] conditions;

    /** The time of the last {@link #moveTo}. */
    double time;

    /** The distance from the start of the run to its furthest target time so far. */
    double span;

    private final Stepper stepper;
    private final double[] point;
    private final double[] above;
    private final double[] below;

    SwitchedSystem(HeldSteps steps, RunContext run, Stepper stepper, TimeFrame timeFrame) {
        this.run = run;
        this.timeFrame = timeFrame;
        this.steps = steps;
        this.stepper = stepper;
        this.switches = new SwitchState[steps.switches.count()];
        Arrays.setAll(switches, k -> new SwitchState(k, steps.switches.kind(k)));
        this.state = new double[run.size()];
        this.point = new double[run.size()];
        this.conditions = new double[switches.length];
        this.above = new double[switches.length];
        this.below = new double[switches.length];
    }

    /** Sets the {@link #state} and the {@link #conditions} to their values at a time within the last step. */
    void moveTo(double elapsed) {
        time = elapsed;
        stepper.interpolate(elapsed, state);
        run.system().clampNegativesToZero(state);
        conditionsAt(timeFrame.evaluationTime(elapsed), state, conditions);
    }

    /** Evaluates the conditions at the user's time t and the state y. */
    void conditionsAt(double t, double[] y, double[] g) {
        try {
            steps.switches.conditions(t, y, g);
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e);
        }
    }

    /** Evaluates the conditions at the current {@link #state} plus a multiple of a direction. */
    void conditionsAlong(double factor, double[] direction, double[] g) {
        Vectors.copy(state, point);
        Vectors.addScaled(factor, direction, point);
        conditionsAt(timeFrame.evaluationTime(time), point, g);
    }

    /** Evaluates the conditions after an Euler step of the given size from the current {@link #state}. */
    void conditionsAfter(double stepSize, double[] derivative, double[] g) {
        Vectors.copy(state, point);
        Vectors.addScaled(stepSize, derivative, point);
        conditionsAt(timeFrame.evaluationTime(time + stepSize), point, g);
    }

    /** Evaluates f at the current {@link #state}, with the step functions as they have last been set. */
    void derivative(double[] f) {
        steps.publish();
        Vectors.copy(state, point);
        steps.isProbing = true;
        run.evaluate(time, point, f);
        steps.isProbing = false;
    }

    /** Sets every step function to the one that the mode of its switch requires. */
    void applyModes() {
        for (SwitchState s : switches) {
            s.applyTo(steps);
        }
        steps.publish();
    }

    /**
     * Estimates the uncertainty of each condition at the current {@link #state}, from perturbations of about the size
     * of the tolerance. Of two opposite perturbations the smaller effect counts, since a condition may itself jump.
     */
    void updateUncertainties() {
        for (SwitchState s : switches) {
            s.uncertainty = 0;
        }
        for (int pattern = 0; pattern < PERTURBATIONS; pattern++) {
            perturbed(pattern, 1, above);
            perturbed(pattern, -1, below);
            for (SwitchState s : switches) {
                double up = Math.abs(above[s.index] - conditions[s.index]);
                double down = Math.abs(below[s.index] - conditions[s.index]);
                double change = up < down || Double.isNaN(down) ? up : down;
                s.uncertainty = Double.isFinite(change) ? Math.max(s.uncertainty, change) : s.uncertainty;
            }
        }
    }

    private void perturbed(int pattern, double sign, double[] g) {
        for (int i = 0; i < point.length; i++) {
            long hash = (PERTURBATIONS * (i + 1L) + pattern) * HASH_MULTIPLIER;
            double random = (double) ((hash ^ (hash >>> 29)) * HASH_MULTIPLIER) / Long.MAX_VALUE;
            point[i] = state[i]
                    + sign
                            * Math.copySign(0.5 + Math.abs(random) / 2, random)
                            * run.norm().tolerance(i);
        }
        conditionsAt(timeFrame.evaluationTime(time), point, g);
    }
}
