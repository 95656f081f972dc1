package io.eigenstep;

import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.driver.Cancellation;
import io.eigenstep.internal.driver.EventHandler;
import io.eigenstep.internal.driver.SolverComponents;
import io.eigenstep.internal.driver.SolverSettings;
import io.eigenstep.internal.driver.StepDriver;
import io.eigenstep.internal.driver.SwitchDriver;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.linsolve.SymbolicCache;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.ProblemDefinition;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.switching.HeldSteps;
import io.eigenstep.internal.work.Accelerator;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * An integration in progress, which the caller advances step by step or from one target time to the next. Obtain one
 * from {@link Solver#start}. It stores no past steps, so its memory use is constant. It must be used by only one thread
 * at a time.
 *
 * <pre>{@code
 * try (Integrator run = solver.start(problem, 0)) {
 *     for (int k = 1; k <= 100; k++) {
 *         run.advanceTo(k);
 *         input[0] = control(run.state());   // f reads this array
 *         run.restart();
 *     }
 * }
 * }</pre>
 *
 * <p>After an {@link IntegrationException} or {@link #close}, the time, the state and the statistics can still be read,
 * but any call that would advance or restart the run throws an {@link IllegalStateException}.
 */
public final class Integrator implements AutoCloseable {
    private final Problem problem;
    private final SolverSettings settings;
    private final Recorder recorder;
    private final Cancellation cancellation;
    private final SolverComponents components;
    private final StepDriver driver;
    private final EventHandler<Occurrence> eventHandler;
    private final SwitchDriver switches;
    private final double[] state;
    private double time;
    private double previousTime;
    private boolean ended;

    /**
     * The exception raised while the linear solver was set up, the initial state was made consistent or the event
     * functions were first evaluated, or null. It is thrown by the first step or restart instead of the constructor, so
     * that all failures are reported in the same way.
     */
    private @Nullable RuntimeException startFailure;

    Integrator(Problem problem, double start, SolverSettings settings, SymbolicCache symbolicCache, Recorder recorder) {
        Arguments.requireFinite(start, "the start time");
        this.problem = problem;
        this.settings = settings;
        this.recorder = recorder;
        this.cancellation = new Cancellation(settings.timeLimit());
        this.state = problem.initialState();
        this.time = start;
        this.previousTime = start;
        HeldSteps steps = SwitchDriver.stepsFor(problem.definition(), settings);
        ProblemDefinition equations = steps == null ? problem.definition() : steps.equations();
        this.components = SolverComponents.assemble(equations, settings, symbolicCache, cancellation);
        this.driver = new StepDriver(problem.definition(), start, settings, recorder::saveInterpolant, components);
        this.switches = new SwitchDriver(steps, driver, components);
        this.eventHandler = new EventHandler<>(
                problem.definition(),
                components,
                (index, t, before, after) -> new Occurrence(problem.events().get(index), index, t, before, after),
                switches::release);
        startFailure = components.setupCancellation();
        try {
            if (startFailure == null) {
                begin();
            }
        } catch (RuntimeException e) {
            startFailure = e;
        } catch (Error e) {
            components.resources().endAfter(e);
            throw e;
        }
    }

    /** Makes the initial state consistent if there is a mass matrix, and initializes event location. */
    private void begin() {
        if (problem.hasMassMatrix()) {
            // Automatic absolute tolerances take their scale from the initial state, which for a DAE is only the user's
            // guess. So solve the algebraic equations, rebuild the tolerances from the result, and solve again.
            components.makeConsistent(time, state);
            resetAbsoluteTolerance(problem.withInitialState(state));
            components.makeConsistent(time, state);
        }
        eventHandler.initialize(time, state);
    }

    /** Sets the absolute tolerances to those that a new run would use from the initial state of the given problem. */
    private void resetAbsoluteTolerance(Problem restarted) {
        components
                .run()
                .norm()
                .setAbsoluteTolerance(settings.absoluteTolerance().apply(restarted.definition()));
    }

    /** Returns the current time of the run. */
    public double time() {
        return time;
    }

    /** Returns a copy of the state at the current {@link #time}, after any event resets at that time. */
    public double[] state() {
        return state.clone();
    }

    /** Returns a snapshot of the run's work counters so far. */
    public Statistics statistics() {
        CircleConditionMonitor circleMonitor = components.circle();
        Certificate certificate = circleMonitor == null ? null : new Certificate(circleMonitor.certificateCounters());
        return new Statistics(components.run(), components.blocks(), certificate);
    }

    /** Returns the events that fired at the current {@link #time}, in firing order. The list is usually empty. */
    public List<Occurrence> events() {
        return eventHandler.latest();
    }

    /**
     * Returns true if a {@link Event#stopping terminal event} fired at the current {@link #time}. The run can still be
     * advanced; the next step continues past the event.
     */
    public boolean isStopped() {
        return eventHandler.hasStopped();
    }

    /**
     * Integrates until {@link #time} equals {@code target} exactly, or until a {@link #isStopped terminal event} fires.
     * The right-hand side is never evaluated beyond the target. Ending a step exactly at the target costs a little
     * extra work, so for closely spaced output prefer {@link StepObserver#atTimes}.
     *
     * @param target the time to reach, before or after the current time
     * @throws IllegalArgumentException if the distance to the target is not finite
     * @throws IllegalStateException if the run has already failed or been closed
     * @throws IntegrationException if the integration fails
     */
    public void advanceTo(double target) {
        advanceTo(target, (from, run) -> {});
    }

    /**
     * Integrates until {@link #time} equals {@code target} exactly, or until a {@link #isStopped terminal event} fires,
     * and calls an observer after each {@link #stepToward step}. The right-hand side is never evaluated beyond the
     * target.
     *
     * @param target the time to reach, before or after the current time
     * @param observer called after each step; an exception that it throws propagates, and the run can still continue
     * @throws IllegalArgumentException if the distance to the target is not finite
     * @throws IllegalStateException if the run has already failed or been closed
     * @throws IntegrationException if the integration fails
     */
    public void advanceTo(double target, StepObserver observer) {
        do {
            double from = time;
            stepToward(target);
            observer.observe(from, this);
        } while (time != target && !isStopped());
    }

    /**
     * Takes one step, which ends at or before {@code target}. The right-hand side is never evaluated beyond the target.
     * If an event fires within the step, the call returns at the time of the event. If the step size is below ulp(t),
     * the call takes as many steps as are needed to change {@link #time}. Reversing the direction of integration
     * restarts the method.
     *
     * @param target the time not to pass; if it equals the current time, the call does nothing
     * @throws IllegalArgumentException if the distance to the target is not finite
     * @throws IllegalStateException if the run has already failed or been closed
     * @throws IntegrationException if the integration fails
     */
    public void stepToward(double target) {
        requireOpen();
        cancellation.watchCurrentThread();
        Arguments.requireFinite(target - time, "the distance to the target time");
        if (target == time) {
            return;
        }
        previousTime = time;
        try {
            while (time == previousTime) {
                moveToward(target);
            }
        } catch (StepFailureException | MemoryLimitException | Accelerator.DeviceException fault) {
            throw endWithFailure(fault);
        }
    }

    /**
     * Restarts the method from the current time and state. Call this after changing any data that the right-hand side
     * or an event function reads.
     *
     * <p>The step history and the values of the Jacobian are discarded; the sparsity pattern, the ordering and the
     * symbolic analysis are kept. Algebraic equations are solved again. No event fires, and {@link #events} and
     * {@link #isStopped} are cleared.
     *
     * @throws IllegalStateException if the run has already failed or been closed
     * @throws IntegrationException if the algebraic equations cannot be solved, or a user-supplied function fails
     */
    public void restart() {
        restart(state);
    }

    /**
     * Restarts the method from a new state at the current time. As in {@link #restart()}, the step history is
     * discarded, algebraic equations are solved again, and no event fires.
     *
     * @param newState the new state, which is copied; automatic absolute tolerances take their scale from it
     * @throws IllegalArgumentException if the state would not be a valid initial state of the problem. It is also
     *     thrown for any change of state before the first step, if the problem has {@link Problem#withStartingValues
     *     starting values}.
     * @throws IllegalStateException if the run has already failed or been closed
     * @throws IntegrationException if the algebraic equations cannot be solved, or a user-supplied function fails
     */
    public void restart(double[] newState) {
        requireOpen();
        cancellation.watchCurrentThread();
        Problem restarted = problem.withInitialState(newState);
        double[] checked = restarted.initialState();
        if (!Arrays.equals(checked, state)) {
            Arguments.require(
                    problem.definition().startingValues.isEmpty()
                            || components.run().counters().steps > 0,
                    "the problem's starting values do not belong to this state");
            resetAbsoluteTolerance(restarted);
        }
        driver.retreatTo(time);
        switches.release();
        previousTime = time;
        try {
            components.makeConsistent(time, checked);
            Vectors.copy(checked, state);
            eventHandler.initialize(time, state);
        } catch (StepFailureException | MemoryLimitException | Accelerator.DeviceException fault) {
            throw endWithFailure(fault);
        }
    }

    /**
     * Evaluates the dense output at a time within the last step, without allocating memory.
     *
     * @param t a time in the last step, including both ends
     * @param y receives the state at time t
     * @throws IllegalArgumentException if t lies outside the last step, or the length of y is not the problem size
     */
    public void interpolate(double t, double[] y) {
        Arguments.requireLength(y.length, state.length, "the array for the state");
        if (t == time) {
            Vectors.copy(state, y);
        } else if (t >= Math.min(previousTime, time) && t <= Math.max(previousTime, time)) {
            components.interpolate(t, y);
        } else {
            throw Arguments.illegalArgument("t = %s lies outside the last step, from %s to %s", t, previousTime, time);
        }
    }

    /**
     * Ends the run and releases its threads and GPUs. A failed run has already released them. Calling this method again
     * has no effect.
     *
     * @throws IllegalStateException if a GPU reports an error while it is being released
     */
    @Override
    public void close() {
        ended = true;
        components.resources().end();
    }

    /** Returns the local error allowed in a component in the latest step, atolᵢ + rtol · |yᵢ|. */
    double tolerance(int component) {
        return components.run().norm().tolerance(component);
    }

    boolean hasWarned() {
        return !components.run().warnings().sentences().isEmpty();
    }

    /** Integrates to the end time or to a terminal event, and returns the solution that the recorder collected. */
    Solution finish(double end) {
        recorder.record(this);
        advanceTo(end, (from, run) -> {
            if (time != from) {
                recorder.record(this);
            }
        });
        return recorder.solution(this);
    }

    /**
     * Advances the current time to the next event or switch, or to the end of the method's last step, but not past the
     * target. A new step is taken only if the current time has reached the end of the last one, or the direction is
     * reversed. The current time may stay unchanged.
     */
    private void moveToward(double target) {
        cancellation.check();
        recorder.requireMemory();
        if (switches.time() != time && (switches.time() > time) != (target > time)) {
            driver.retreatTo(time);
        }
        if (driver.time() == time) {
            if (firesBeforeNextDouble(target)) {
                return;
            }
            switches.stepToward(target, state);
        }
        double furthestTime = target > time ? Math.min(switches.time(), target) : Math.max(switches.time(), target);
        if (furthestTime != time) {
            time = eventHandler.next(time, furthestTime, furthestTime == target);
            components.interpolate(time, state);
            eventHandler.fire(time, state);
            if (eventHandler.hasInterrupted()) {
                driver.retreatTo(time);
                switches.release();
            }
        }
        switches.crossIfAt(time, state);
    }

    /**
     * Checks for an event between the current time and the next representable time, within the last step. This matters
     * when the step size is near ulp(t). If there is such an event, fires it at the next representable time and returns
     * true.
     */
    private boolean firesBeforeNextDouble(double target) {
        if (problem.events().isEmpty()
                || (target > time) != (components.timeFrame().direction() > 0)) {
            return false;
        }
        OptionalDouble from = driver.subUlpRemainderStart();
        double next = Math.nextAfter(time, target);
        if (from.isEmpty() || !eventHandler.isDueBefore(next, from.getAsDouble(), state)) {
            return false;
        }
        time = next;
        eventHandler.fire(time, state);
        driver.retreatTo(time);
        return true;
    }

    private void requireOpen() {
        if (ended) {
            throw new IllegalStateException("the run has failed or has been closed");
        }
        if (startFailure != null) {
            throw endWithFailure(startFailure);
        }
    }

    /** Ends the run after a failure, releases its resources, and returns the exception to throw to the caller. */
    private RuntimeException endWithFailure(RuntimeException fault) {
        ended = true;
        RuntimeException failure = toIntegrationException(
                fault instanceof Accelerator.DeviceException ? StepFailureException.onDevice(fault) : fault);
        components.resources().endAfter(failure);
        return failure;
    }

    /** Converts an internal failure to an {@link IntegrationException}; returns any other exception unchanged. */
    private RuntimeException toIntegrationException(RuntimeException fault) {
        if (time != previousTime) {
            recorder.record(this);
        }
        if (fault instanceof StepFailureException failure) {
            FailureReport report = FailureReport.of(failure, problem, settings, this);
            return new IntegrationException(report, recorder.solution(this), failure.getCause());
        }
        return fault instanceof MemoryLimitException memoryLimit
                ? new IntegrationException(FailureReport.of(memoryLimit, time), recorder.solution(this), null)
                : fault;
    }
}
