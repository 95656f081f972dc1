package io.eigenstep.internal.event;

import io.eigenstep.internal.linalg.Vectors;
import io.eigenstep.internal.problem.StepFailureException;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Performs event location by root finding on the dense output: finds the first time at which an {@link EventState event
 * function} g crosses zero. Times are in the user's time.
 *
 * <p>The step size control ignores g, so the search advances in subintervals of its own, called panels, each with a few
 * equally spaced samples. A panel is shortened until the second differences of every g rule out a pair of roots between
 * two samples. Panels grow by at most a factor of two, so that a fast oscillation is not aliased to a slow one. A sign
 * change is then located by bisection, which is not slowed down by multiple roots or by jumps of g.
 */
public final class RootFinder {
    /** The computed solution along which roots are searched, in the user's time. */
    public interface Path {
        /** Writes into y the state at a time t within the last step. */
        void interpolate(double t, double[] y);

        /**
         * Computes the derivative dy/dt at (t, y), provided that the method last restarted at time t.
         *
         * @param stepSize the length of the interval over which the derivative will be used
         * @return true if the derivative was written, and false if the last restart was at another time
         */
        boolean derivativeAtRestart(double t, double[] y, double stepSize, double[] derivative);

        /** Returns the error weights: the reciprocal of the error allowed in each component. */
        double[] weights();

        /**
         * Returns true if a restart may move the state by about the tolerance, because it solves algebraic equations
         * again.
         */
        boolean movesAtRestart();
    }

    /**
     * The number of samples of each event function in one subinterval (panel) of the root search, including both ends.
     */
    static final int POINTS = 5;

    private static final int LAST = POINTS - 1;

    /**
     * The search samples the event functions in subintervals (panels), which it shortens until no pair of roots can
     * hide between samples. Shortening stops at this fraction of the interval being searched.
     */
    private static final double MIN_PANEL_FRACTION = 1e-6;

    /**
     * The length of the first sampling subinterval (panel) of a run, as a fraction of the interval being searched. It
     * is short to avoid aliasing: sampled over a whole step, an event function with a period of a quarter step would
     * appear constant.
     */
    private static final double FIRST_PANEL_FRACTION = 1e-3;

    /**
     * The number of random perturbations of the state that are used to estimate the uncertainty of an event function at
     * a root.
     */
    private static final int PERTURBATIONS = 3;

    /**
     * The largest number of bisection steps for one root. It suffices to reach adjacent doubles, unless the root is
     * closer to t = 0 than the roundoff error of the step size.
     */
    private static final int MAX_BISECTIONS = 110;

    /**
     * The largest distance, in ulps of time, by which a root may lie beyond the target time and still be reported at
     * the target. The root is estimated by linear extrapolation. The event function must also be negligible at the
     * target; see {@link #TARGET_ROOT_FRACTION}.
     */
    private static final double TARGET_ROOT_ULPS = 32;

    /**
     * An event may fire at the target time, just short of its root, only if the magnitude of its function is at most
     * this fraction of the largest magnitude so far.
     */
    private static final double TARGET_ROOT_FRACTION = 1e-12;

    /**
     * To find which way an event function moves after a restart, it is evaluated along the solution's tangent. The
     * first trial distance is this fraction of the interval being searched. The distance grows tenfold until the
     * function changes by more than roundoff error.
     */
    private static final double FIRST_PROBE_FRACTION = 1e-6;

    private final EventState[] events;
    private final Path path;
    private final BitSet due = new BitSet();
    private final Random random = new Random(1);
    private final double[] times = new double[POINTS];
    private final double[] point;
    private final double[] restartState;
    private final double[] derivative;
    private double restartTime;
    /** The planned length of the next subinterval in which the event functions are sampled; 0 before any search. */
    private double panel;
    /** The length of the interval searched by the current or latest call of {@link #next}. */
    private double searchLength;

    /**
     * Creates a root finder for the given events. {@link #initialize} must be called before the first search.
     *
     * @param size the number of components of the state
     */
    public RootFinder(List<EventState> events, int size, Path path) {
        this.events = events.toArray(EventState[]::new);
        this.path = path;
        this.point = new double[size];
        this.restartState = new double[size];
        this.derivative = new double[size];
    }

    /**
     * Returns the indices of the events that fired in the last call of {@link #next} or {@link #jump}. The set is
     * reused by later calls.
     */
    public BitSet due() {
        return due;
    }

    /** Starts the search at a new state and records the sign of each event function, without firing any event. */
    public void initialize(double t, double[] y) {
        jump(t, y, null);
    }

    /**
     * Moves the search to a state that was not reached continuously, such as the result of a reset. Events whose
     * functions are moved to or across zero by the jump fire, and become {@link #due() due}.
     *
     * @param alreadyFired the events that have already fired at this time and must not fire again, or null if no event
     *     may fire
     */
    public void jump(double t, double[] y, @Nullable BitSet alreadyFired) {
        for (EventState event : events) {
            if (alreadyFired != null && !alreadyFired.get(event.index) && event.awaitsSide()) {
                event.noteTangent(changeAlongTangent(event));
            }
        }
        due.clear();
        restartTime = t;
        Vectors.copy(y, restartState);
        Vectors.copy(y, point);
        for (EventState event : events) {
            double g = event.evaluate(t, point);
            event.samples[0] = g;
            if (alreadyFired != null && !alreadyFired.get(event.index) && event.firesAt(g)) {
                fire(event, t, Double.POSITIVE_INFINITY);
            } else {
                event.updateSide(g);
            }
        }
    }

    /**
     * Continues the search from its current position {@code from} to {@code to}, which must both lie in the last step.
     *
     * @param isTarget whether the run may end at {@code to}; a root within roundoff error beyond it is then reported at
     *     {@code to}
     * @return the first time at which events fire, or {@code to} if none does; {@link #due()} lists the events
     */
    public double next(double from, double to, boolean isTarget) {
        due.clear();
        searchLength = Math.abs(to - from);
        panel = panel == 0 ? FIRST_PANEL_FRACTION * searchLength : panel;
        double shortest =
                Math.max(MIN_PANEL_FRACTION * searchLength, LAST * Math.ulp(Math.max(Math.abs(from), Math.abs(to))));
        for (double left = from; left != to; ) {
            double length = Math.min(Math.max(panel, shortest), Math.abs(to - left));
            sample(left, length < Math.abs(to - left) ? left + Math.copySign(length, to - from) : to);
            if (!isResolved()) {
                if (length > shortest) {
                    panel = length / LAST;
                    continue;
                }
                // No subinterval is short enough to resolve a noisy event function, so raise the minimum length to keep
                // the search moving.
                shortest *= 2;
            }
            panel = Math.max(panel, 2 * length);
            for (int k = 1; k <= LAST; k++) {
                if (advanceToSample(k)) {
                    return locate(times[k - 1], times[k]);
                }
            }
            left = times[LAST];
        }
        if (isTarget) {
            fireAtTarget();
        }
        return to;
    }

    /**
     * Returns true if some event would fire if the solution moved from the current position of the search to (t, y).
     */
    public boolean firesAt(double t, double[] y) {
        for (EventState event : events) {
            if (event.firesAt(event.evaluate(t, y))) {
                return true;
            }
        }
        return false;
    }

    /** Evaluates every event function at equally spaced times from {@code left} to {@code right}. */
    private void sample(double left, double right) {
        times[0] = left;
        for (int k = 1; k <= LAST; k++) {
            times[k] = k == LAST ? right : left + (right - left) * k / LAST;
            path.interpolate(times[k], point);
            for (EventState event : events) {
                event.samples[k] = times[k] == left ? event.samples[0] : event.evaluate(times[k], point);
            }
        }
    }

    /**
     * Returns true if the samples of the current subinterval rule out undetected roots of every event function, and
     * false if the subinterval should be shortened.
     *
     * <p>Let D be the largest second difference of a function's samples. Between two samples a parabola deviates from
     * the chord by D/8, and has an extremum only if the samples differ by less than D/2. A function with a kink, such
     * as a distance, can deviate by D/2 and have its extremum anywhere. The test therefore requires neighbouring
     * samples of equal sign to be at least D/2 from zero, and other neighbours to differ by at least D.
     */
    private boolean isResolved() {
        for (EventState event : events) {
            double[] g = event.samples;
            double secondDifference = 0;
            for (int k = 1; k < LAST; k++) {
                secondDifference = Math.max(secondDifference, Math.abs(g[k - 1] - 2 * g[k] + g[k + 1]));
            }
            for (int k = 0; k < LAST; k++) {
                boolean oneSide = Math.signum(g[k]) * Math.signum(g[k + 1]) > 0 && (k > 0 || event.hasSide());
                double margin = oneSide ? 2 * Math.min(Math.abs(g[k]), Math.abs(g[k + 1])) : Math.abs(g[k + 1] - g[k]);
                if (margin < secondDifference || (k == 0 && secondDifference > 0 && event.isBackAt(g[1]))) {
                    return false;
                }
            }
        }
        return true;
    }

    /**
     * Advances the search to sample k of the current subinterval, and returns false. If events fire before or at that
     * sample, instead records them in {@link #due()} and returns true, without advancing.
     */
    private boolean advanceToSample(int k) {
        for (EventState event : events) {
            due.set(event.index, event.firesAt(event.samples[k]));
        }
        if (!due.isEmpty()) {
            return true;
        }
        for (EventState event : events) {
            advance(event, event.samples[k], false);
        }
        return false;
    }

    /**
     * Locates by bisection the first root between two sample times, among the events marked in {@link #due()} as
     * crossing zero there. Fires every event that has crossed by then. Returns the end of the final bracket that lies
     * after the root.
     */
    private double locate(double from, double to) {
        double before = from;
        double after = to;
        for (int halving = 0; halving < MAX_BISECTIONS; halving++) {
            double middle = before + (after - before) / 2;
            if (middle == before || middle == after) {
                break;
            }
            if (anyDueFiresAt(middle)) {
                after = middle;
            } else {
                before = middle;
            }
        }
        path.interpolate(before, point);
        for (EventState event : events) {
            event.samples[1] = event.evaluate(before, point);
        }
        path.interpolate(after, point);
        for (EventState event : events) {
            event.samples[0] = event.evaluate(after, point);
        }
        due.clear();
        for (EventState event : events) {
            if (event.firesAt(event.samples[0])) {
                fire(event, after, event.samples[0] - event.samples[1]);
            } else {
                advance(event, event.samples[0], true);
            }
        }
        return after;
    }

    private boolean anyDueFiresAt(double t) {
        path.interpolate(t, point);
        for (int i = due.nextSetBit(0); i >= 0; i = due.nextSetBit(i + 1)) {
            if (events[i].firesAt(events[i].evaluate(t, point))) {
                return true;
            }
        }
        return false;
    }

    /**
     * Fires the events whose roots lie within roundoff error beyond the target time, so that roundoff error in the
     * state does not decide whether a root at the end of a run is reported.
     */
    private void fireAtTarget() {
        double ulp = Math.ulp(Math.max(Math.abs(times[LAST]), searchLength));
        for (EventState event : events) {
            double g = event.samples[LAST];
            double approach =
                    (Math.abs(event.samples[LAST - 1]) - Math.abs(g)) / Math.abs(times[LAST] - times[LAST - 1]);
            if (event.isAboutToFire(g, TARGET_ROOT_FRACTION) && Math.abs(g) <= TARGET_ROOT_ULPS * ulp * approach) {
                fire(event, times[LAST], g);
            }
        }
    }

    private void fire(EventState event, double time, double change) {
        due.set(event.index);
        double uncertainty = change < Double.POSITIVE_INFINITY ? uncertaintyOf(event, time) : 0;
        event.fire(time, change, uncertainty, path.movesAtRestart());
    }

    /**
     * Estimates the uncertainty of an event function at the given time, as its largest change under a few random
     * perturbations of the state. The perturbations are about as large as the tolerance.
     */
    private double uncertaintyOf(EventState event, double time) {
        double largest = 0;
        for (int k = 0; k < PERTURBATIONS; k++) {
            path.interpolate(time, point);
            for (int i = 0; i < point.length; i++) {
                point[i] += random.nextDouble(-2, 2) / path.weights()[i];
            }
            largest = Math.max(largest, event.distanceAt(time, point));
        }
        return largest;
    }

    /**
     * Advances an event to the next value g of its function, at which the event does not fire.
     *
     * @throws StepFailureException if a reset should have made the function bounce back from zero, but the function has
     *     passed through instead. The bounce was then too small for the step to resolve, which is reported as an
     *     accumulation of events.
     */
    private void advance(EventState event, double g, boolean atFiring) {
        if (event.goesThroughAt(g) && event.noteTangent(changeAlongTangent(event))) {
            throw event.pileUp();
        }
        event.advance(g, atFiring);
        event.samples[0] = g;
    }

    /**
     * Returns the change of an event function along the solution's tangent at the last restart. Increasing distances
     * are tried until the change exceeds roundoff error. Returns 0 if it never does, or if the tangent is not
     * available.
     */
    private double changeAlongTangent(EventState event) {
        if (!path.derivativeAtRestart(restartTime, restartState, FIRST_PROBE_FRACTION * searchLength, derivative)) {
            return 0;
        }
        Vectors.copy(restartState, point);
        double start = event.evaluate(restartTime, point);
        double direction = Math.signum(times[LAST] - times[0]);
        for (double length = FIRST_PROBE_FRACTION * searchLength;
                length > 0 && length <= 2 * searchLength;
                length *= 10) {
            double time = restartTime + direction * length;
            Vectors.copy(restartState, point);
            Vectors.addScaled(time - restartTime, derivative, point);
            double change = event.evaluate(time, point) - start;
            if (event.isAboveRoundoff(change)) {
                return change;
            }
        }
        return 0;
    }
}
