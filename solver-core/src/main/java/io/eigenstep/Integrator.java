package io.eigenstep;

import io.eigenstep.internal.contractivity.CircleConditionMonitor;
import io.eigenstep.internal.driver.Cancellation;
import io.eigenstep.internal.driver.EventHandler;
import io.eigenstep.internal.driver.SolverComponents;
import io.eigenstep.internal.driver.SolverSettings;
import io.eigenstep.internal.driver.StepDriver;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.linsolve.MemoryLimitException;
import io.eigenstep.internal.linsolve.SymbolicCache;
import io.eigenstep.internal.problem.Arguments;
import io.eigenstep.internal.problem.StepFailureException;
import io.eigenstep.internal.work.Accelerator;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A run in progress, for a caller that owns the loop. It keeps no past steps, so its memory is constant. One thread at
 * a time may use it.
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
 * but the run cannot go on: a call that would move it throws an {@link IllegalStateException}.
 */
public final class Integrator implements AutoCloseable {
    private final Problem problem;
    private final SolverSettings settings;
    private final Recorder recorder;
    private final Cancellation cancellation;
    private final SolverComponents components;
    private final StepDriver driver;
    private final EventHandler<Occurrence> eventHandler;
    private final double[] state;
    private double time;
    private double previousTime;
    private boolean ended;

    /** What went wrong at the start. The first step reports it, so that every failure comes the same way. */
    private @Nullable RuntimeException failedStart;

    Integrator(Problem problem, double start, SolverSettings settings, SymbolicCache symbolicCache, Recorder recorder) {
        Arguments.requireFinite(start, "the start time");
        this.problem = problem;
        this.settings = settings;
        this.recorder = recorder;
        this.cancellation = new Cancellation(settings.timeLimit());
        this.state = problem.initialState();
        this.time = start;
        this.previousTime = start;
        this.components = SolverComponents.assemble(problem.definition(), settings, symbolicCache);
        this.driver = new StepDriver(problem.definition(), start, settings, recorder::keep, components);
        this.eventHandler = new EventHandler<>(
                problem.definition(),
                components,
                (index, t, before, after) -> new Occurrence(problem.events().get(index), index, t, before, after));
        try {
            begin();
        } catch (RuntimeException e) {
            failedStart = e;
        } catch (Error e) {
            components.resources().endAfter(e);
            throw e;
        }
    }

    private void begin() {
        if (problem.hasMassMatrix()) {
            // The automatic tolerances must follow the solution, and not the guess.
            components.admit(time, state);
            components
                    .run()
                    .norm()
                    .adopt(settings.absoluteTolerance()
                            .apply(problem.withInitialState(state).definition()));
            components.admit(time, state);
        }
        eventHandler.settle(time, state);
    }

    /** The time that the run has reached. */
    public double time() {
        return time;
    }

    /** A copy of the state at {@link #time}, after any events there. */
    public double[] state() {
        return state.clone();
    }

    /** The work so far. */
    public Statistics statistics() {
        CircleConditionMonitor circle = components.circle();
        Certificate certificate = circle == null ? null : new Certificate(circle.certificateCounters());
        return new Statistics(components.run().counters(), components.blocks(), certificate);
    }

    /** The events that fired at {@link #time}, in their order. Mostly there are none. */
    public List<Occurrence> events() {
        return eventHandler.latest();
    }

    /** Whether one of those is a {@link Event#stopping stopping} event. The next step goes on past it. */
    public boolean isStopped() {
        return eventHandler.hasStopped();
    }

    /**
     * Integrates until {@link #time} is exactly {@code target}, without evaluating f beyond it, or until an event
     * {@link #isStopped stops} the run. Landing costs a little, so for closely spaced output prefer an observer.
     *
     * @throws IntegrationException if the run fails
     */
    public void advanceTo(double target) {
        advanceTo(target, (from, run) -> {});
    }

    /**
     * The same, with a call of the observer after each {@link #stepToward step}. An exception of the observer's passes
     * through, and leaves the run able to go on.
     */
    public void advanceTo(double target, StepObserver observer) {
        do {
            double from = time;
            stepToward(target);
            observer.observe(from, this);
        } while (time != target && !isStopped());
    }

    /**
     * Takes one step that ends at {@code target} or short of it, without evaluating f beyond it. It returns early at
     * each event. Where steps are shorter than the spacing of doubles, it takes as many as it needs to change {@link
     * #time}. At the target it does nothing. A change of direction starts the method afresh.
     *
     * @throws IntegrationException if the run fails
     */
    public void stepToward(double target) {
        requireOpen();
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
            throw reported(fault);
        }
    }

    /**
     * Starts the method afresh, after a change of something that f or an event reads. The history and the values of the
     * Jacobian are dropped; its pattern, the ordering and the symbolic analysis are kept. Algebraic equations are
     * solved again. No event fires, and {@link #events} and {@link #isStopped} are cleared.
     *
     * @throws IntegrationException if that fails
     */
    public void restart() {
        restart(state);
    }

    /**
     * The same, from another state at the present time. Automatic absolute tolerances take their scale from it.
     *
     * @throws IllegalArgumentException if it could not be the problem's initial state
     */
    public void restart(double[] newState) {
        requireOpen();
        Problem restarted = problem.withInitialState(newState);
        double[] checked = restarted.initialState();
        if (!Arrays.equals(checked, state)) {
            Arguments.require(
                    problem.definition().startingValues.isEmpty()
                            || components.run().counters().steps > 0,
                    "the problem's starting values do not belong to this state");
            components.run().norm().adopt(settings.absoluteTolerance().apply(restarted.definition()));
        }
        driver.retreatTo(time);
        previousTime = time;
        try {
            components.admit(time, checked);
            Vectors.copy(checked, state);
            eventHandler.settle(time, state);
        } catch (StepFailureException | MemoryLimitException | Accelerator.DeviceException fault) {
            throw reported(fault);
        }
    }

    /**
     * Writes into {@code y} the state at a time within the last step, both ends included. Allocates nothing.
     *
     * @throws IllegalArgumentException if the time lies outside that step
     */
    public void interpolate(double t, double[] y) {
        Arguments.requireLength(y.length, state.length, "the array for the state");
        if (t == time) {
            Vectors.copy(state, y);
        } else if (t >= Math.min(previousTime, time) && t <= Math.max(previousTime, time)) {
            components.interpolate(t, y);
        } else {
            throw Arguments.refusal("t = %s lies outside the last step, from %s to %s", t, previousTime, time);
        }
    }

    /**
     * Ends the run, and releases its threads and devices, as a failure does too. Closing again does nothing.
     *
     * @throws IllegalStateException if a device reports an error as it is released
     */
    @Override
    public void close() {
        ended = true;
        components.resources().end();
    }

    /** Runs to the end and returns what the recorder kept. */
    Solution finish(double end) {
        recorder.record(this);
        advanceTo(end, (from, run) -> {
            if (time != from) {
                recorder.record(this);
            }
        });
        return recorder.solution(this);
    }

    private void moveToward(double target) {
        cancellation.check();
        recorder.requireRoom();
        if (driver.time() != time && (driver.time() > time) != (target > time)) {
            driver.retreatTo(time);
        }
        if (driver.time() == time) {
            if (firesWithinTick(target)) {
                return;
            }
            driver.stepToward(target, state);
        }
        double reach = target > time ? Math.min(driver.time(), target) : Math.max(driver.time(), target);
        if (reach != time) {
            time = eventHandler.next(time, reach, reach == target);
            components.interpolate(time, state);
            eventHandler.fire(time, state);
            if (eventHandler.hasInterrupted()) {
                driver.retreatTo(time);
            }
        }
    }

    private boolean firesWithinTick(double target) {
        if (problem.events().isEmpty()
                || (target > time) != (components.timeFrame().direction() > 0)) {
            return false;
        }
        OptionalDouble from = driver.beyondTime();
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
        if (failedStart != null) {
            throw reported(failedStart);
        }
    }

    private RuntimeException reported(RuntimeException fault) {
        ended = true;
        RuntimeException failure =
                worded(fault instanceof Accelerator.DeviceException ? StepFailureException.onDevice(fault) : fault);
        components.resources().endAfter(failure);
        return failure;
    }

    private RuntimeException worded(RuntimeException fault) {
        if (time != previousTime) {
            recorder.record(this);
        }
        if (fault instanceof StepFailureException failure) {
            FailureReport report = FailureReport.of(failure, problem, settings, this);
            return new IntegrationException(report, recorder.solution(this), failure.getCause());
        }
        return fault instanceof MemoryLimitException refusal
                ? new IntegrationException(FailureReport.of(refusal, time), recorder.solution(this), null)
                : fault;
    }
}
