package io.eigenstep.internal.event;

import io.eigenstep.internal.linalg.Vectors;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/**
 * Follows the {@link EventState triggers} along the interpolant, in the user's time.
 *
 * <p>The steps know nothing of g, so the scan has a step of its own, the panel. It is shortened until the second
 * differences of each g leave no room for a pair of roots between two samples, and grows by no more than doubling, so
 * that a fast oscillation cannot pass for a slow one. A crossing is then bisected, which flat roots and jumps do not
 * slow down.
 */
public final class RootFinder {
    /** The solution as far as it is known. */
    public interface Path {
        /** Writes the state at a time within the last step. */
        void interpolate(double t, double[] y);

        /** Writes dy/dt at the point where the method last started afresh; false if that was at another time. */
        boolean slopeAtRestart(double t, double[] y, double stepSize, double[] slope);

        /** The reciprocal of the error that is allowed in each component. */
        double[] weights();

        /** Whether starting afresh may move the state by as much, to solve algebraic equations. */
        boolean movesAtRestart();
    }

    /** The samples of a panel, both ends included. */
    static final int POINTS = 5;

    private static final int LAST = POINTS - 1;

    /** The shortest panel over the stretch that is scanned. */
    private static final double FINEST = 1e-6;

    /** The first panel over the same. In a whole step, a g with a period of a quarter step would seem flat. */
    private static final double FIRST = 1e-3;

    private static final int BLURS = 3;

    /** Enough to reach neighbouring doubles, unless the root is closer to time zero than the rounding of the step. */
    private static final int MOST_HALVINGS = 110;

    /** A root is on the caller's target if it lies within so many spacings beyond, and g is this share of its peak. */
    private static final double BRINK_SPACINGS = 32;

    private static final double BRINK_SHARE = 1e-12;

    /** Probes along a tangent start at this share of the step, and grow until g responds. */
    private static final double SHORTEST_PROBE = 1e-6;

    private final EventState[] triggers;
    private final Path path;
    private final BitSet due = new BitSet();
    private final Random random = new Random(1);
    private final double[] times = new double[POINTS];
    private final double[] point;
    private final double[] restartState;
    private final double[] slope;
    private double restartTime;
    private double panel;
    private double stretch;

    /** A scan that has yet to {@link #settle}. */
    public RootFinder(List<EventState> triggers, int size, Path path) {
        this.triggers = triggers.toArray(EventState[]::new);
        this.path = path;
        this.point = new double[size];
        this.restartState = new double[size];
        this.slope = new double[size];
    }

    /** The triggers that have fired in the last {@link #next} or {@link #jump}. */
    public BitSet due() {
        return due;
    }

    /** Stands at a new state, and fires nothing. */
    public void settle(double t, double[] y) {
        jump(t, y, null);
    }

    /** Stands at the state that a reset has made. A trigger that it carries across zero fires, unless it is spent. */
    public void jump(double t, double[] y, @Nullable BitSet spent) {
        for (EventState event : triggers) {
            if (spent != null && !spent.get(event.index) && event.awaitsSide()) {
                event.noteTangent(changeAlongTangent(event));
            }
        }
        due.clear();
        restartTime = t;
        Vectors.copy(y, restartState);
        Vectors.copy(y, point);
        for (EventState event : triggers) {
            double g = event.evaluate(t, point);
            event.samples[0] = g;
            if (spent != null && !spent.get(event.index) && event.firesAt(g)) {
                fire(event, t, Double.POSITIVE_INFINITY);
            } else {
                event.settle(g);
            }
        }
    }

    /**
     * Goes on from where it stands, and returns the first time at which triggers fire, or else {@code to}.
     *
     * @param isTarget whether the run may end at {@code to}
     */
    public double next(double from, double to, boolean isTarget) {
        due.clear();
        stretch = Math.abs(to - from);
        panel = panel == 0 ? FIRST * stretch : panel;
        double shortest = Math.max(FINEST * stretch, LAST * Math.ulp(Math.max(Math.abs(from), Math.abs(to))));
        for (double left = from; left != to; ) {
            double length = Math.min(Math.max(panel, shortest), Math.abs(to - left));
            sample(left, length < Math.abs(to - left) ? left + Math.copySign(length, to - from) : to);
            if (!isResolved()) {
                if (length > shortest) {
                    panel = length / LAST;
                    continue;
                }
                // No panel resolves noise, so the scan must not stay this fine.
                shortest *= 2;
            }
            panel = Math.max(panel, 2 * length);
            for (int k = 1; k <= LAST; k++) {
                if (passTo(k)) {
                    return locate(times[k - 1], times[k]);
                }
            }
            left = times[LAST];
        }
        if (isTarget) {
            fireOnTheBrink();
        }
        return to;
    }

    /** Whether a trigger would fire if the solution went on from where the scan stands to this point. */
    public boolean firesAt(double t, double[] y) {
        for (EventState event : triggers) {
            if (event.firesAt(event.evaluate(t, y))) {
                return true;
            }
        }
        return false;
    }

    private void sample(double left, double right) {
        times[0] = left;
        for (int k = 1; k <= LAST; k++) {
            times[k] = k == LAST ? right : left + (right - left) * k / LAST;
            path.interpolate(times[k], point);
            for (EventState event : triggers) {
                event.samples[k] = times[k] == left ? event.samples[0] : event.evaluate(times[k], point);
            }
        }
    }

    /**
     * Between two samples a parabola dips by 1/8 of its second difference, and turns only if they differ by under 1/2.
     * A distance has a kink instead, which dips by 1/2 and turns anywhere.
     */
    private boolean isResolved() {
        for (EventState event : triggers) {
            double[] g = event.samples;
            double bend = 0;
            for (int k = 1; k < LAST; k++) {
                bend = Math.max(bend, Math.abs(g[k - 1] - 2 * g[k] + g[k + 1]));
            }
            for (int k = 0; k < LAST; k++) {
                boolean oneSide = Math.signum(g[k]) * Math.signum(g[k + 1]) > 0 && (k > 0 || event.hasSide());
                double margin = oneSide ? 2 * Math.min(Math.abs(g[k]), Math.abs(g[k + 1])) : Math.abs(g[k + 1] - g[k]);
                if (margin < bend || (k == 0 && bend > 0 && event.isBackAt(g[1]))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** Moves on to sample k, unless triggers fire on the way. It then marks those as due, and returns true. */
    private boolean passTo(int k) {
        for (EventState event : triggers) {
            due.set(event.index, event.firesAt(event.samples[k]));
        }
        if (!due.isEmpty()) {
            return true;
        }
        for (EventState event : triggers) {
            pass(event, event.samples[k], false);
        }
        return false;
    }

    private double locate(double from, double to) {
        double before = from;
        double after = to;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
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
        for (EventState event : triggers) {
            event.samples[1] = event.evaluate(before, point);
        }
        path.interpolate(after, point);
        for (EventState event : triggers) {
            event.samples[0] = event.evaluate(after, point);
        }
        due.clear();
        for (EventState event : triggers) {
            if (event.firesAt(event.samples[0])) {
                fire(event, after, event.samples[0] - event.samples[1]);
            } else {
                pass(event, event.samples[0], true);
            }
        }
        return after;
    }

    private boolean anyDueFiresAt(double t) {
        path.interpolate(t, point);
        for (int i = due.nextSetBit(0); i >= 0; i = due.nextSetBit(i + 1)) {
            if (triggers[i].firesAt(triggers[i].evaluate(t, point))) {
                return true;
            }
        }
        return false;
    }

    /** Rounding in the state must not decide whether a root at the end of a run is reported. */
    private void fireOnTheBrink() {
        double spacing = Math.ulp(Math.max(Math.abs(times[LAST]), stretch));
        for (EventState event : triggers) {
            double g = event.samples[LAST];
            double approach =
                    (Math.abs(event.samples[LAST - 1]) - Math.abs(g)) / Math.abs(times[LAST] - times[LAST - 1]);
            if (event.isOnTheBrink(g, BRINK_SHARE) && Math.abs(g) <= BRINK_SPACINGS * spacing * approach) {
                fire(event, times[LAST], g);
            }
        }
    }

    private void fire(EventState event, double time, double change) {
        due.set(event.index);
        double blur = change < Double.POSITIVE_INFINITY ? blurOf(event, time) : 0;
        event.fire(time, change, blur, path.movesAtRestart());
    }

    /** By how much g changes if the solution at this time is moved at random, within the tolerance. */
    private double blurOf(EventState event, double time) {
        double most = 0;
        for (int k = 0; k < BLURS; k++) {
            path.interpolate(time, point);
            for (int i = 0; i < point.length; i++) {
                point[i] += random.nextDouble(-2, 2) / path.weights()[i];
            }
            most = Math.max(most, event.distanceAt(time, point));
        }
        return most;
    }

    /**
     * If a reset turned g back, and yet it first shows on the far side, the bounce was too small for the step to see.
     */
    private void pass(EventState event, double g, boolean atFiring) {
        if (event.goesThroughAt(g) && event.noteTangent(changeAlongTangent(event))) {
            throw event.pileUp();
        }
        event.pass(g, atFiring);
        event.samples[0] = g;
    }

    private double changeAlongTangent(EventState event) {
        if (!path.slopeAtRestart(restartTime, restartState, SHORTEST_PROBE * stretch, slope)) {
            return 0;
        }
        Vectors.copy(restartState, point);
        double start = event.evaluate(restartTime, point);
        double direction = Math.signum(times[LAST] - times[0]);
        for (double length = SHORTEST_PROBE * stretch; length > 0 && length <= 2 * stretch; length *= 10) {
            double time = restartTime + direction * length;
            Vectors.copy(restartState, point);
            Vectors.addScaled(time - restartTime, slope, point);
            double change = event.evaluate(time, point) - start;
            if (event.isAboveRounding(change)) {
                return change;
            }
        }
        return 0;
    }
}
