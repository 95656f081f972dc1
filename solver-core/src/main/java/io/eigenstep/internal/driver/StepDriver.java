package io.eigenstep.internal.driver;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.newton.ConsistentInitializer;
import io.eigenstep.internal.newton.SingularityDetector;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.Counters;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.problem.TimeFrame;
import io.eigenstep.internal.step.FixedStepper;
import io.eigenstep.internal.step.StallDetector;
import io.eigenstep.internal.step.Stepper;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Drives the method through its internal steps. It ends steps exactly on breakpoints, restarts the method after them,
 * and enforces the limit on the number of steps. It also shifts the origin of time or adds a breakpoint when the
 * {@link StallDetector} calls for that.
 *
 * <p>The driver's time can be ahead of the time that the {@code Integrator} reports. The {@code Integrator} catches up
 * by dense output, from one event to the next.
 */
public final class StepDriver {
    /**
     * A step may end just short of a breakpoint or target time because of roundoff error. A gap of up to this many ulps
     * of the time since the last restart is covered by dense output instead of another step.
     */
    private static final double NEGLIGIBLE_INTERVAL_ULPS = 16;

    private final ProblemDefinition problem;
    private final SolverSettings settings;
    private final BiConsumer<Stepper, TimeFrame> afterStep;
    private final SolverComponents components;
    private final TimeFrame timeFrame;
    private final Stepper stepper;
    private final Breakpoints breakpoints;
    private final StallDetector stallDetector;
    private final @Nullable SingularityDetector singularityDetector;
    private final double start;
    /** The time t reached by the last step, measured on the user's time axis and not from the last restart. */
    private double time;

    private double lastStep;
    private double lastStepStart;
    private boolean needsRestart = true;

    /**
     * Creates a driver whose time t is {@code start}.
     *
     * @param afterStep called after every accepted step, even if the step is too short to change t in floating point
     */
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
        this.breakpoints = new Breakpoints(problem.breakpoints, problem.stopRule);
        this.stallDetector = components.stallDetector();
        ConsistentInitializer initializer = components.initializer();
        this.singularityDetector = initializer == null ? null : initializer.singularityDetector();
        this.start = start;
        this.time = start;
        timeFrame.restart(start, 1);
        timeFrame.confine(start, false, false);
    }

    /** Returns the time t reached by the last step, measured on the user's time axis and not from the last restart. */
    public double time() {
        return time;
    }

    /** Returns the start of the last step, measured from the last restart. */
    double lastStepStart() {
        return lastStepStart;
    }

    /**
     * Returns the start of the part of the last step that lies beyond {@link #time()}, but is too short to advance t to
     * the next double. The result is measured from the last restart. It is empty if there is no such part, if a restart
     * is pending, or if the step was long compared with ulp(t).
     */
    public OptionalDouble subUlpRemainderStart() {
        double from = Math.max(stepper.elapsed() - lastStep, timeFrame.elapsedAt(time));
        return !needsRestart && StallDetector.isShort(lastStep, time) && from < stepper.elapsed()
                ? OptionalDouble.of(from)
                : OptionalDouble.empty();
    }

    /**
     * Moves the driver back to a time within the last step, and discards the rest of that step. The method restarts
     * from that time at the next step.
     */
    public void retreatTo(double earlier) {
        time = earlier;
        needsRestart = true;
    }

    /**
     * Takes one step towards the target or the next breakpoint, restarting the method first if necessary. The time t
     * may remain unchanged. That happens if the step was shorter than ulp(t), or if it failed at the smallest usable
     * step size and a restart was scheduled instead.
     *
     * @param state the state at the current time; a restart makes it consistent in place, since algebraic components
     *     jump where f does
     * @throws StepFailureException if no step can be taken
     */
    public void stepToward(double target, double[] state) {
        int direction = target > time ? 1 : -1;
        boolean restarting = needsRestart || direction != timeFrame.direction();
        if (restarting) {
            shiftOrigin(direction);
        }
        double bound = nextBound(target, state);
        if (components.run().counters().steps == 0) {
            requireNoBreakpointAmongStartingValues(direction);
        }
        // Fixed steps always make the progress that the user asked for, and a restart would disturb their grid.
        if (settings.fixedStep() == 0) {
            if (!restarting
                    && stallDetector.checkResolution(time, lastStep, bound) == StallDetector.Verdict.SHIFT_ORIGIN) {
                restarting = true;
                shiftOrigin(direction);
                bound = nextBound(target, state);
            }
            bound = stallDetector.horizon(bound);
            stallDetector.setSpan(Math.abs(target - start));
        }
        timeFrame.confine(bound, breakpoints.mayJumpAt(timeFrame.origin()), breakpoints.contains(bound));
        if (restarting) {
            components.makeConsistent(time, state);
            stepper.restart(state);
        }
        double limit = timeFrame.elapsedAt(bound);
        if (stepper.elapsed() == 0 || !hasReached(limit)) {
            try {
                step(limit, state);
            } catch (StepFailureException failure) {
                recoverFromStall(failure, limit, state);
                return;
            }
        }
        double reached = hasReached(limit) ? bound : timeFrame.timeReached(stepper.elapsed());
        boolean advanced = direction * (reached - time) > 0;
        time = advanced ? reached : time;
        needsRestart = advanced && (breakpoints.contains(time) || stepper.needsRestart());
    }

    private void shiftOrigin(int direction) {
        timeFrame.restart(time, direction);
        stallDetector.restart();
        breakpoints.restart();
    }

    /** Returns the first breakpoint before the target, or else the target. */
    private double nextBound(double target, double[] state) {
        breakpoints.queryRule(time, state, target);
        return breakpoints.nextBound(time, target);
    }

    private void requireNoBreakpointAmongStartingValues(double direction) {
        double steps = Math.max(0, problem.startingValues.size() - FixedStepper.GRID_TOLERANCE);
        double last = time + direction * steps * settings.fixedStep();
        double bound = breakpoints.nextBound(time, last);
        Arguments.require(bound == last, "the starting values reach past the stop at %s", bound);
    }

    private void step(double limit, double[] state) {
        Counters counters = components.run().counters();
        if (counters.steps == settings.maxSteps()) {
            throw StepFailureException.of(FailureReason.TOO_MANY_STEPS, StepFailureException.NO_COMPONENT);
        }
        double from = stepper.elapsed();
        if (from > 0) {
            stallDetector.afterStep(time, lastStep, state, limit);
        }
        stepper.stepToward(limit);
        lastStep = stepper.elapsed() - from;
        lastStepStart = from;
        counters.steps++;
        if (singularityDetector != null) {
            singularityDetector.afterStep(stepper.elapsed(), stepper.state(), limit, hasReached(limit));
        }
        afterStep.accept(stepper, timeFrame);
    }

    /**
     * Schedules a restart to recover from a stall, which is a failure at the smallest usable step size. Rethrows the
     * failure if it is not a stall or cannot be remedied.
     */
    private void recoverFromStall(StepFailureException failure, double limit, double[] state) {
        try {
            if (!failure.isStalled()) {
                throw failure;
            }
            StallDetector.Verdict verdict = stallDetector.remedy(failure, time, state, limit, breakpoints::contains);
            if (verdict == StallDetector.Verdict.ADD_BREAKPOINT) {
                breakpoints.addDetected(stallDetector.jumpTime());
            }
            needsRestart = true;
        } catch (StepFailureException fatal) {
            if (singularityDetector != null) {
                singularityDetector.explain(fatal, timeFrame.elapsedAt(time), state);
            }
            throw fatal;
        }
    }

    /**
     * Returns true if the stepper has reached {@code limit}, a time measured from the last restart, up to roundoff
     * error.
     */
    private boolean hasReached(double limit) {
        return limit - stepper.elapsed() <= NEGLIGIBLE_INTERVAL_ULPS * Math.ulp(stepper.elapsed());
    }
}
