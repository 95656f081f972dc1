package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.Stepper;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.Clock;
import io.eigenstep.internal.system.Counters;
import java.util.Arrays;

/**
 * A run in progress, for a caller that owns the loop. It keeps no past steps, so its memory is constant. One thread at
 * a time may use it.
 *
 * <pre>{@code
 * try (Integrator run = solver.start(problem, 0)) {
 *     while (run.time() != end) {
 *         run.stepToward(end);
 *         consume(run.time(), run.state());
 *     }
 * }
 * }</pre>
 *
 * <p>After an {@link IntegrationException} or {@link #close}, the time, the state and the statistics can still be read,
 * but the run cannot go on.
 */
public final class Integrator implements AutoCloseable {
    /** A way of this many spacings of the elapsed time is rounding. The interpolant covers it, without a step. */
    private static final double SLIVER = 16;

    /** A restart refines the clock only if the run has come this many spacings of the time since the last one. */
    private static final double WORTH_A_RESTART = 1e6;

    private final Problem problem;
    private final Settings settings;
    private final Recorder recorder;
    private final Clock clock = new Clock();
    private final Engine engine;
    private final Stepper stepper;
    private final double[] state;
    private double time;
    private double previousTime;
    private boolean needsRestart = true;
    private boolean ended;

    Integrator(Problem problem, double start, Settings settings, Recorder recorder) {
        Arguments.requireFinite(start, "the start time");
        this.problem = problem;
        this.settings = settings;
        this.recorder = recorder;
        this.state = problem.initialState();
        this.time = start;
        this.previousTime = start;
        this.engine = Engine.assemble(problem, settings, clock);
        this.stepper = engine.stepper();
    }

    /** The time that the run has reached. */
    public double time() {
        return time;
    }

    /** A copy of the state at {@link #time}. */
    public double[] state() {
        return state.clone();
    }

    /** The work so far. */
    public Statistics statistics() {
        return engine.statistics();
    }

    /**
     * Integrates until {@link #time} is exactly {@code target}, without evaluating f beyond it. Landing costs a little,
     * so for closely spaced output prefer {@link #stepToward} and {@link #interpolate}.
     *
     * @throws IntegrationException if the run fails
     */
    public void advanceTo(double target) {
        do {
            stepToward(target);
        } while (time != target);
    }

    /**
     * Takes one step that ends at {@code target} or short of it, without evaluating f beyond it. Where steps are
     * shorter than the spacing of doubles, it takes as many as it needs to change {@link #time}. At the target it does
     * nothing. A change of direction starts the method afresh.
     *
     * @throws IntegrationException if the run fails
     */
    public void stepToward(double target) {
        if (ended) {
            throw new IllegalStateException("the run has failed or has been closed");
        }
        Arguments.requireFinite(target - time, "the distance to the target time");
        if (target == time) {
            return;
        }
        previousTime = time;
        while (time == previousTime) {
            try {
                stepWithin(target);
            } catch (Breakdown breakdown) {
                // Counting time from here on makes far shorter steps representable. That gets past an ignition or an
                // undeclared jump; a singularity stalls the run again at once.
                needsRestart = breakdown.isStalled() && clock.elapsedAt(time) > WORTH_A_RESTART * Math.ulp(time);
                if (!needsRestart) {
                    throw failure(breakdown);
                }
            }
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
            evaluate(t, y);
        } else {
            throw Arguments.refusal("t = %s lies outside the last step, from %s to %s", t, previousTime, time);
        }
    }

    /** Ends the run and releases its threads. Closing again does nothing. */
    @Override
    public void close() {
        ended = true;
        engine.workers().close();
    }

    /** Runs to the end and returns what the recorder kept. */
    Solution finish(double end) {
        recorder.record(this);
        while (time != end) {
            stepToward(end);
            recorder.record(this);
        }
        return recorder.solution(this);
    }

    private void stepWithin(double target) {
        int direction = target > time ? 1 : -1;
        if (needsRestart || direction != clock.direction()) {
            clock.restart(time, direction);
            stepper.restart(state);
        }
        double bound = nextBound(target, direction);
        clock.confine(bound, isStop(clock.origin()), isStop(bound));
        double limit = clock.elapsedAt(bound);
        if (stepper.elapsed() == 0 || !hasReached(limit)) {
            Counters counters = engine.run().counters();
            if (counters.steps == settings.maxSteps()) {
                throw Breakdown.of(FailureReason.TOO_MANY_STEPS, Breakdown.NO_COMPONENT);
            }
            recorder.requireRoom();
            stepper.stepToward(limit);
            counters.steps++;
            recorder.keep(stepper, clock);
        }
        double reached = hasReached(limit) ? bound : clock.timeReached(stepper.elapsed());
        boolean advanced = direction * (reached - time) > 0;
        if (advanced) {
            time = reached;
            evaluate(time, state);
        }
        needsRestart = advanced && isStop(time);
    }

    private boolean hasReached(double limit) {
        return limit - stepper.elapsed() <= SLIVER * Math.ulp(stepper.elapsed());
    }

    /** The target, or the first stop on the way there. */
    private double nextBound(double target, int direction) {
        double[] stops = problem.stops();
        int found = Arrays.binarySearch(stops, time + 0.0);
        int next = found >= 0 ? found + direction : direction > 0 ? -found - 1 : -found - 2;
        return next >= 0 && next < stops.length && direction * (target - stops[next]) > 0 ? stops[next] : target;
    }

    private boolean isStop(double t) {
        return Arrays.binarySearch(problem.stops(), t + 0.0) >= 0;
    }

    private void evaluate(double t, double[] y) {
        stepper.interpolate(clock.elapsedAt(t), y);
        engine.run().system().raiseToZero(y);
    }

    private IntegrationException failure(Breakdown breakdown) {
        ended = true;
        FailureReport report = FailureReport.of(breakdown, problem, settings, time, state);
        return new IntegrationException(report, recorder.solution(this), breakdown.getCause());
    }
}
