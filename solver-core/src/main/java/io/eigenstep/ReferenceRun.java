package io.eigenstep;

import io.eigenstep.internal.linalg.Vectors;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The second, more accurate run of an {@link AccuracyCheck}. It advances alongside the checked run, and stores no
 * steps.
 *
 * <p>An event that resets the state or ends the run, called a jump here, fires at slightly different times in the two
 * runs. Between these times, the reference state is taken from the side of the jump that the checked run is on.
 */
final class ReferenceRun implements AutoCloseable {
    /**
     * Jumps of the two runs count as the same jump if their times differ by at most this fraction of the time since the
     * start.
     */
    private static final double MAX_RELATIVE_SHIFT = 1e-3;

    private final Problem problem;
    private final double start;
    private final double end;
    private final double direction;
    private final Iterator<Solver> solvers;
    private final double[] peaks;
    /** For each component, whether it has changed sign so far. */
    private final boolean[] hasChangedSign;
    /** The state at the start of the latest step. */
    private final double[] previous;
    /** The state at the end of the latest step, after any reset. */
    private final double[] current;

    private Integrator run;
    /** The time at the start of this run's latest step. */
    private double from;
    /** The number of jumps of the checked run so far, minus the number of jumps of this run. */
    private long lag;

    private boolean endsWithJump;
    private @Nullable IntegrationException failure;

    /**
     * Starts the run with the first solver.
     *
     * @param solvers if the run fails with one solver, it is repeated from the start with the next
     */
    ReferenceRun(List<Solver> solvers, Problem problem, double start, double end) {
        this.problem = problem.withStartingValues();
        this.start = start;
        this.end = end;
        this.direction = end < start ? -1 : 1;
        this.solvers = solvers.iterator();
        this.peaks = new double[problem.size()];
        this.hasChangedSign = new boolean[problem.size()];
        this.previous = new double[problem.size()];
        this.current = new double[problem.size()];
        this.run = begin();
    }

    private Integrator begin() {
        Integrator started = solvers.next().start(problem, start);
        started.interpolate(start, current);
        Vectors.copy(current, previous);
        Arrays.setAll(peaks, i -> Math.abs(current[i]));
        from = start;
        endsWithJump = false;
        return started;
    }

    /** Returns the largest magnitude of each component so far. The caller must not modify the array. */
    double[] peaks() {
        return peaks;
    }

    /**
     * Returns the magnitude of a component's change over the latest step, or 0 if that step ended with a jump, or the
     * component has always had one sign.
     */
    double change(int component) {
        return endsWithJump || !hasChangedSign[component] ? 0 : Math.abs(current[component] - previous[component]);
    }

    /** Returns the failure that ended the run, or null while it can continue. */
    @Nullable
    IntegrationException failure() {
        return failure;
    }

    boolean hasWarned() {
        return run.hasWarned();
    }

    Statistics statistics() {
        return run.statistics();
    }

    /** Takes note of the events that the checked run has just passed. */
    void noteCheckedEvents(List<Occurrence> events) {
        lag += jumps(events);
    }

    /**
     * Advances as far as necessary, and writes the state that corresponds to the checked run's state at time t. The
     * state is undefined if there is a {@link #failure} afterwards.
     *
     * @param stopped whether the checked run has a terminal event at t
     * @return the distance in time from t to the jump from which the state was taken, as a fraction of the time since
     *     the start; 0 if the state is simply the one at t
     */
    double stateAt(double t, boolean stopped, double[] y) {
        double window = MAX_RELATIVE_SHIFT * Math.abs(t - start);
        while (failure == null) {
            double ahead = direction * (run.time() - t);
            boolean atJump = Math.abs(ahead) <= window && endsWithJump;
            boolean onlyThisJumped = ahead <= 0 && lag < 0;
            boolean bothJumped = lag == 0 && (ahead > 0 || (stopped && run.isStopped()));
            if (atJump && (onlyThisJumped || bothJumped)) {
                Vectors.copy(onlyThisJumped ? run.events().get(0).stateBefore() : run.state(), y);
                return ahead == 0 ? 0 : Math.abs(ahead / (t - start));
            }
            if (run.time() == end || (ahead >= 0 && (lag <= 0 || ahead >= window))) {
                // A jump of the checked run that has no counterpart by this time is not looked for again.
                lag = Math.min(lag, 0);
                run.interpolate(direction * (t - from) < 0 ? from : t, y);
                return 0;
            }
            step();
        }
        return 0;
    }

    /** Takes one step. After a failure, starts again with the next solver if there is one. */
    private void step() {
        // A jump of this run that is being left behind without a counterpart is not waited for again.
        lag = Math.max(lag, 0);
        try {
            advance();
            lag -= jumps(run.events());
        } catch (IntegrationException first) {
            failure = first;
            if (solvers.hasNext()
                    && first.reason() != FailureReason.INTERRUPTED
                    && first.reason() != FailureReason.TIME_LIMIT) {
                repeatUpTo(from, first);
            }
        }
    }

    /** Repeats the run with the next solver, up to the first step that ends at or beyond the given time. */
    private void repeatUpTo(double time, IntegrationException first) {
        try {
            run = begin();
            while (direction * (time - run.time()) > 0) {
                advance();
            }
            lag = 0;
            failure = null;
        } catch (IntegrationException | IllegalArgumentException second) {
            first.addSuppressed(second);
        }
    }

    private void advance() {
        from = run.time();
        run.stepToward(end);
        endsWithJump = jumps(run.events()) > 0;
        Vectors.copy(current, previous);
        run.interpolate(run.time(), current);
        for (int i = 0; i < peaks.length; i++) {
            peaks[i] = Math.max(peaks[i], Math.abs(current[i]));
            hasChangedSign[i] |= Math.signum(current[i]) * Math.signum(previous[i]) < 0;
        }
    }

    private static int jumps(List<Occurrence> events) {
        int count = 0;
        for (Occurrence fired : events) {
            count += fired.event().definition().interrupts() ? 1 : 0;
        }
        return count;
    }

    @Override
    public void close() {
        run.close();
    }
}
