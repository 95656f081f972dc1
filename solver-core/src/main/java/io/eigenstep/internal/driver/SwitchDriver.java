package io.eigenstep.internal.driver;

import io.eigenstep.internal.problem.Counters;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.SwitchingDefinition;
import io.eigenstep.internal.switching.HeldSteps;
import io.eigenstep.internal.switching.SwitchHandler;
import org.jspecify.annotations.Nullable;

/**
 * Takes steps with a {@link StepDriver}, and cuts each one short where a switch on the state crosses its threshold. In
 * a run without such switches, it only passes the calls on.
 */
public final class SwitchDriver {
    private final StepDriver driver;
    private final SolverComponents components;
    private final @Nullable SwitchHandler handler;

    /** The time t at which the last step is cut short, or NaN if the whole step is valid. */
    private double cutTime = Double.NaN;

    /**
     * Creates a driver for a run that has not yet taken a step.
     *
     * @param steps the result of {@link #stepsFor}, from whose equations the components were assembled
     */
    public SwitchDriver(@Nullable HeldSteps steps, StepDriver driver, SolverComponents components) {
        this.driver = driver;
        this.components = components;
        this.handler = steps == null
                ? null
                : new SwitchHandler(
                        steps, components.run(), components.stepper(), components.timeFrame(), driver.time());
    }

    /** Creates the step functions for one run, or returns null if there are no switches or the step size is fixed. */
    public static @Nullable HeldSteps stepsFor(ProblemDefinition problem, SolverSettings settings) {
        SwitchingDefinition switching = problem.switching;
        return switching == null || settings.fixedStep() > 0
                ? null
                : new HeldSteps(problem, switching, settings.contractivity() == null);
    }

    /** Returns the time t up to which the last step is valid. */
    public double time() {
        return Double.isNaN(cutTime) ? driver.time() : cutTime;
    }

    /** Takes one step as {@link StepDriver#stepToward} does, and searches it for the first crossing of a switch. */
    public void stepToward(double target, double[] state) {
        cutTime = Double.NaN;
        if (handler == null) {
            driver.stepToward(target, state);
            return;
        }
        Counters counters = components.run().counters();
        long steps = counters.steps;
        double from = driver.time();
        driver.stepToward(handler.beforeStep(from, state, target), state);
        if (counters.steps > steps) {
            handler.afterStep(driver.lastStepStart(), components.stepper().elapsed());
            double to = driver.time();
            cutTime = Math.max(Math.min(from, to), Math.min(Math.max(from, to), handler.cutTime()));
        }
    }

    /**
     * If the last step is cut short at the given time, changes the branches of f and schedules a restart.
     *
     * @param state receives the state at the crossing, which is located more finely than t can express
     */
    public void crossIfAt(double time, double[] state) {
        if (handler != null && time == cutTime) {
            cutTime = Double.NaN;
            driver.retreatTo(time);
            handler.cross(state);
        }
    }

    /** Discards any pending crossing, and lets the next step take the branches of f from its initial state. */
    public void release() {
        cutTime = Double.NaN;
        if (handler != null) {
            handler.release();
        }
    }
}
