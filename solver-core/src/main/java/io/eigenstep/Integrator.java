package io.eigenstep;

import io.eigenstep.internal.backend.TooLarge;
import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.method.FixedStepper;
import io.eigenstep.internal.method.Stepper;
import io.eigenstep.internal.system.Breakdown;
import io.eigenstep.internal.system.Clock;
import io.eigenstep.internal.system.Counters;
import io.eigenstep.internal.system.Lookahead;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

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
    private static final double FAR = 1e6;

    /** A run that has not come far in this many steps after a stall is chattering at a singularity. */
    private static final long MOST_STEPS_AFTER_STALL = 50_000;

    private final Problem problem;
    private final Settings settings;
    private final Recorder recorder;
    private final Clock clock = new Clock();
    private final Engine engine;
    private final Stepper stepper;
    private final Stops stops;
    private final Lookahead lookahead;
    private final double[] state;
    private double time;
    private double previousTime;
    private double lastStep;
    private long stepsAtStall = Long.MAX_VALUE;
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
        this.stops = new Stops(problem.stops());
        this.lookahead = new Lookahead(engine.run(), clock);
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
        if (engine.run().counters().steps == 0) {
            requireNoStopAmongStartingValues(Math.signum(target - time));
        }
        previousTime = time;
        try {
            while (time == previousTime) {
                stepWithin(target);
            }
        } catch (Breakdown breakdown) {
            throw failure(FailureReport.of(breakdown, problem, settings, this), breakdown.getCause());
        } catch (TooLarge refusal) {
            throw failure(FailureReport.of(refusal, time), null);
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

    private void requireNoStopAmongStartingValues(double direction) {
        double steps = Math.max(0, problem.startingValues().size() - FixedStepper.SNAP);
        double last = time + direction * steps * settings.fixedStep();
        double bound = stops.nextBound(time, last);
        Arguments.require(bound == last, "the starting values reach past the stop at %s", bound);
    }

    private void stepWithin(double target) {
        int direction = target > time ? 1 : -1;
        if (needsRestart || direction != clock.direction()) {
            clock.restart(time, direction);
            stepper.restart(state);
            lookahead.restart();
        }
        double bound = stops.nextBound(time, target);
        clock.confine(bound, stops.contains(clock.origin()), stops.contains(bound));
        double limit = clock.elapsedAt(bound);
        if (stepper.elapsed() == 0 || !hasReached(limit)) {
            try {
                step(limit);
            } catch (Breakdown breakdown) {
                restartPast(breakdown, limit);
                return;
            }
        }
        double reached = hasReached(limit) ? bound : clock.timeReached(stepper.elapsed());
        boolean advanced = direction * (reached - time) > 0;
        if (advanced) {
            time = reached;
            evaluate(time, state);
        }
        needsRestart = advanced && (stops.contains(time) || stepper.needsRestart());
    }

    private void step(double limit) {
        Counters counters = engine.run().counters();
        if (counters.steps == settings.maxSteps()) {
            throw Breakdown.of(FailureReason.TOO_MANY_STEPS, Breakdown.NO_COMPONENT);
        }
        if (counters.steps - stepsAtStall == MOST_STEPS_AFTER_STALL && !hasComeFar()) {
            throw Breakdown.of(FailureReason.STEP_TOO_SMALL, Breakdown.NO_COMPONENT);
        }
        recorder.requireRoom();
        double from = stepper.elapsed();
        if (from > 0 && lookahead.isDue(time, lastStep)) {
            lookahead.look(time, state, limit);
        }
        stepper.stepToward(limit);
        lastStep = stepper.elapsed() - from;
        counters.steps++;
        recorder.keep(stepper, clock);
    }

    /**
     * A stall has two remedies. A jump in f becomes a stop; and counting time from here on makes far shorter steps
     * representable, which gets past an ignition. A solution that blows up stalls again at once.
     */
    private void restartPast(Breakdown breakdown, double limit) {
        if (!breakdown.isStalled()) {
            throw breakdown;
        }
        OptionalDouble jump = lookahead.look(time, state, limit);
        needsRestart = (jump.isPresent() && stops.discover(jump.getAsDouble())) || hasComeFar();
        if (!needsRestart) {
            throw breakdown;
        }
        stepsAtStall = engine.run().counters().steps;
    }

    private boolean hasComeFar() {
        return clock.elapsedAt(time) > FAR * Math.ulp(time);
    }

    private boolean hasReached(double limit) {
        return limit - stepper.elapsed() <= SLIVER * Math.ulp(stepper.elapsed());
    }

    private void evaluate(double t, double[] y) {
        stepper.interpolate(clock.elapsedAt(t), y);
        engine.run().system().raiseToZero(y);
    }

    private IntegrationException failure(FailureReport report, @Nullable Throwable cause) {
        ended = true;
        return new IntegrationException(report, recorder.solution(this), cause);
    }
}
