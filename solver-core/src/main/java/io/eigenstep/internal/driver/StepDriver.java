package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.Counters;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.Stepper;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;

/**
 * How far the method has come. It takes the steps, lands on the stops, and gets past stalls. The {@code Integrator}
 * follows it on the interpolant, from event to event.
 */
public final class StepDriver {
    /** A way of this many spacings of the elapsed time is rounding. The interpolant covers it, without a step. */
    private static final double SLIVER = 16;

    /** A restart refines the clock only if the run has come this many spacings of the time since the last one. */
    private static final double FAR = 1e6;

    /** A run that has not come far in this many steps after a stall is chattering at a singularity. */
    private static final long MOST_STEPS_AFTER_STALL = 50_000;

    private final ProblemDefinition problem;
    private final SolverSettings settings;
    private final BiConsumer<Stepper, TimeFrame> afterStep;
    private final SolverComponents components;
    private final TimeFrame timeFrame;
    private final Stepper stepper;
    private final Breakpoints breakpoints;
    private final DiscontinuityDetector discontinuityDetector;
    private double time;
    private double lastStep;
    private long stepsAtStall = Long.MAX_VALUE;
    private boolean needsRestart = true;

    public StepDriver(
            ProblemDefinition problem,
            double start,
            SolverSettings settings,
            BiConsumer<Stepper, TimeFrame> afterStep,
            SolverComponents components) {
        this.problem = problem;
        this.settings = settings;
        this.afterStep = afterStep;
        this.components = components;
        this.timeFrame = components.timeFrame();
        this.stepper = components.stepper();
        this.breakpoints = new Breakpoints(problem.stops, problem.stopRule);
        this.discontinuityDetector = new DiscontinuityDetector(components.run(), timeFrame);
        this.time = start;
        timeFrame.restart(start, 1);
        timeFrame.confine(start, false, false);
    }

    /** The latest time that the last step covers. */
    public double time() {
        return time;
    }

    /** If the steps have become about as short as the spacing of doubles: where the last one passes {@link #time}. */
    public OptionalDouble beyondTime() {
        double from = Math.max(stepper.elapsed() - lastStep, timeFrame.elapsedAt(time));
        return !needsRestart && lastStep < FAR * Math.ulp(time) && from < stepper.elapsed()
                ? OptionalDouble.of(from)
                : OptionalDouble.empty();
    }

    /** Gives up what lies beyond a time within the last step. The method will start afresh from there. */
    public void retreatTo(double earlier) {
        time = earlier;
        needsRestart = true;
    }

    /**
     * Takes a step, which may be too short to change the time.
     *
     * @param state the state at the present time; where f jumps, its algebraic part jumps too
     */
    public void stepToward(double target, double[] state) {
        int direction = target > time ? 1 : -1;
        boolean restarting = needsRestart || direction != timeFrame.direction();
        if (restarting) {
            timeFrame.restart(time, direction);
            discontinuityDetector.restart();
            breakpoints.restart();
        }
        breakpoints.consultRule(time, state, target);
        if (components.run().counters().steps == 0) {
            requireNoStopAmongStartingValues(direction);
        }
        double bound = breakpoints.nextBound(time, target);
        timeFrame.confine(bound, breakpoints.mayJumpAt(timeFrame.origin()), breakpoints.contains(bound));
        if (restarting) {
            components.admit(time, state);
            stepper.restart(state);
        }
        double limit = timeFrame.elapsedAt(bound);
        if (stepper.elapsed() == 0 || !hasReached(limit)) {
            try {
                step(limit, state);
            } catch (StepFailureException failure) {
                restartPast(failure, limit, state);
                return;
            }
        }
        double reached = hasReached(limit) ? bound : timeFrame.timeReached(stepper.elapsed());
        boolean advanced = direction * (reached - time) > 0;
        time = advanced ? reached : time;
        needsRestart = advanced && (breakpoints.contains(time) || stepper.needsRestart());
    }

    private void requireNoStopAmongStartingValues(double direction) {
        double steps = Math.max(0, problem.startingValues.size() - FixedStepper.SNAP);
        double last = time + direction * steps * settings.fixedStep();
        double bound = breakpoints.nextBound(time, last);
        Arguments.require(bound == last, "the starting values reach past the stop at %s", bound);
    }

    private void step(double limit, double[] state) {
        Counters counters = components.run().counters();
        if (counters.steps == settings.maxSteps()) {
            throw StepFailureException.of(FailureReason.TOO_MANY_STEPS, StepFailureException.NO_COMPONENT);
        }
        if (counters.steps - stepsAtStall == MOST_STEPS_AFTER_STALL && !hasComeFar()) {
            throw StepFailureException.of(FailureReason.STEP_TOO_SMALL, StepFailureException.NO_COMPONENT);
        }
        double from = stepper.elapsed();
        if (from > 0 && discontinuityDetector.isDue(time, lastStep)) {
            discontinuityDetector.look(time, state, limit);
        }
        stepper.stepToward(limit);
        lastStep = stepper.elapsed() - from;
        counters.steps++;
        afterStep.accept(stepper, timeFrame);
    }

    /**
     * A stall has two remedies. A jump in f becomes a stop; and counting time from here on makes far shorter steps
     * representable, which gets past an ignition. A solution that blows up stalls again at once.
     */
    private void restartPast(StepFailureException failure, double limit, double[] state) {
        if (!failure.isStalled()) {
            throw failure;
        }
        OptionalDouble jump = discontinuityDetector.look(time, state, limit);
        needsRestart = (jump.isPresent() && breakpoints.discover(jump.getAsDouble())) || hasComeFar();
        if (!needsRestart) {
            throw failure;
        }
        stepsAtStall = components.run().counters().steps;
    }

    private boolean hasComeFar() {
        return timeFrame.elapsedAt(time) > FAR * Math.ulp(time);
    }

    private boolean hasReached(double limit) {
        return limit - stepper.elapsed() <= SLIVER * Math.ulp(stepper.elapsed());
    }
}
