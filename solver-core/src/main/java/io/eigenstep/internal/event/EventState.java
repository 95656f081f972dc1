package io.eigenstep.internal.event;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.StepFailureException;

/**
 * The state of one event function g during a run: which side of zero g is on, and whether the event has just fired. It
 * decides which values of g fire the event, and detects firings that accumulate (Zeno behaviour).
 *
 * <p>At a located root, g is not exactly zero but has the size of roundoff error. If the sign of that value were used,
 * a bouncing ball would cross the floor again immediately. After a firing, g therefore has no sign until it leaves a
 * dead band around zero. With algebraic equations the band also covers the effect of the tolerance on g, because
 * solving them again at a restart can move the state that far.
 */
public final class EventState {
    /** An event function g(t, y) of the user's time and the state. Its zeros are the events. */
    public interface Function {
        double at(double t, double[] y);
    }

    /**
     * The value of {@code band} when no dead band (a range of ignored values around zero) is active. It is negative, so
     * that every value of the event function lies outside the band.
     */
    private static final double NO_BAND = -1;

    /**
     * After a firing, the sign of the event function g is ignored while g stays in a dead band around zero. The
     * half-width of the band is this multiple of the change of g across the located root, which measures roundoff
     * error. With a mass matrix, the change of g under state errors within the tolerance is used if it is larger; see
     * {@link #JUMP_FRACTION} for a cap.
     */
    private static final double BAND_WIDTH = 8;

    /**
     * The event function g counts as discontinuous at a root if it changes there by more than this fraction of the
     * largest |g| so far. The new sign of g is then trusted at once, instead of being ignored as roundoff error.
     *
     * <p>The same fraction caps the range around zero in which g is ignored because of errors in the state of a DAE.
     */
    private static final double JUMP_FRACTION = 1e-3;

    /**
     * Two consecutive firings of an event count towards an accumulation of events (Zeno behaviour) if their times are
     * at most this many ulps apart.
     */
    private static final double CLUSTER_ULPS = 1024;

    /**
     * Two consecutive firings count towards an accumulation of events (Zeno behaviour) if their distance in time is at
     * most this fraction of the longest such distance so far. This test applies only if the event function bounced,
     * that is, returned to its previous side of zero after the first firing.
     */
    private static final double CLUSTER_FRACTION = 1e-5;

    /**
     * The run fails with {@code EVENTS_PILE_UP} when this many successive firings of one event each follow the previous
     * firing very closely; see {@link #CLUSTER_ULPS} and {@link #CLUSTER_FRACTION}. The limit applies only to events
     * that stop the run or reset the state.
     */
    private static final int MAX_CLUSTERED_FIRINGS = 30;

    /**
     * The values of the event function at equally spaced times in the subinterval that the {@link RootFinder} is
     * examining. Entry 0 is overwritten as the search advances, and holds the value at its current position.
     */
    final double[] samples = new double[RootFinder.POINTS];

    final int index;
    private final Function function;
    private final int direction;
    private final boolean interrupts;
    /**
     * The sign of the event function, +1 or −1. It is 0 if the function is zero, or has stayed too close to zero since
     * the last firing for its sign to be trusted.
     */
    private int side;

    private int sideBeforeFiring;
    /**
     * After a firing, the sign of the event function is ignored until its magnitude exceeds this value, the half-width
     * of the dead band. It is {@link #NO_BAND} if no values are being ignored.
     */
    private double band = NO_BAND;
    /**
     * The roundoff level of the event function: the magnitude of its change across the root at which this event last
     * fired. It is infinite if a jump of the state caused that firing.
     */
    private double roundoff;
    /** The largest finite magnitude of the event function evaluated so far. */
    private double peak;
    /** The largest magnitude of the event function since the last firing. */
    private double peakSinceFiring;

    /**
     * Whether a reset since the last firing is believed to have reversed the motion of the event function, so that it
     * should return to its previous side of zero.
     */
    private boolean turnedBack;
    /**
     * Whether the event function has returned to its previous side of zero since the last firing, as the height of a
     * bouncing ball does.
     */
    private boolean bounced;

    private double lastFiring = Double.NaN;
    /** The longest time between two consecutive firings so far. */
    private double longestGap;
    /**
     * The number of successive firings that each followed the previous one very closely; see {@link #CLUSTER_ULPS} and
     * {@link #CLUSTER_FRACTION}. It stays 0 unless the event stops the run or resets the state.
     */
    private int clusteredFirings;

    /**
     * Creates the state of one event. The event function has no sign until {@link #updateSide} is called.
     *
     * @param index the position of the event in the problem's list
     * @param direction +1 to fire where the function rises through zero, −1 where it falls, 0 for both
     * @param interrupts whether the method restarts after the event has fired
     */
    public EventState(int index, Function function, int direction, boolean interrupts) {
        this.index = index;
        this.function = function;
        this.direction = direction;
        this.interrupts = interrupts;
    }

    /**
     * Evaluates the event function, and updates the record of its largest magnitude.
     *
     * @throws StepFailureException if the user's function throws or returns NaN
     */
    double evaluate(double t, double[] y) {
        double g;
        try {
            g = function.at(t, y);
        } catch (Exception e) {
            throw StepFailureException.inUserCode(e).inEvent(index);
        }
        if (Double.isNaN(g)) {
            throw StepFailureException.of(FailureReason.NON_FINITE, StepFailureException.NO_COMPONENT)
                    .inEvent(index);
        }
        peak = Double.isFinite(g) ? Math.max(peak, Math.abs(g)) : peak;
        return g;
    }

    /**
     * Returns the absolute change of the event function from the current position of the search to the artificially
     * perturbed point (t, y). Returns 0 if the function throws or is not finite at that point, which may lie outside
     * its domain.
     */
    double distanceAt(double t, double[] y) {
        try {
            double distance = Math.abs(function.at(t, y) - samples[0]);
            return Double.isFinite(distance) ? distance : 0;
        } catch (RuntimeException undefined) {
            return 0;
        }
    }

    boolean hasSide() {
        return side != 0;
    }

    /**
     * Returns true if the value g shows that the event function has bounced back to the side of zero that it had before
     * the last firing. Only the first value outside the dead band, the range around zero that is ignored after a
     * firing, can show this.
     */
    boolean isBackAt(double g) {
        return side == 0 && band >= 0 && sideBeforeFiring * g > band;
    }

    /**
     * Returns true if this event has fired and its function is still too close to zero for its sign to be trusted.
     * Always false for an event that neither stops the run nor resets the state.
     */
    boolean awaitsSide() {
        return interrupts && side == 0 && band >= 0;
    }

    /** Returns true if the event fires when its function moves from its current side of zero to the value g. */
    boolean firesAt(double g) {
        return direction != side && hasCrossed(g);
    }

    private boolean hasCrossed(double g) {
        return side != 0 && side * g <= 0 && Math.abs(g) > band;
    }

    /**
     * Returns true if the value g of the event function has not reached zero but is negligible, and reaching zero would
     * fire the event.
     *
     * @param fraction the largest |g| that is negligible, as a fraction of the largest |g| so far
     */
    boolean isAboutToFire(double g, double fraction) {
        return direction != side && side * g > 0 && band == NO_BAND && Math.abs(g) <= fraction * peak;
    }

    /**
     * Returns true if the value g shows that the event function has continued through zero after the last firing,
     * instead of bouncing back. Only the first value outside the dead band, the range around zero that is ignored after
     * a firing, can show this. Always false for an event that neither stops the run nor resets the state.
     */
    boolean goesThroughAt(double g) {
        return awaitsSide() && -sideBeforeFiring * g > band;
    }

    /** Returns true if a change of the event function exceeds its roundoff level, as measured at the last firing. */
    boolean isAboveRoundoff(double change) {
        return Math.abs(change) > roundoff;
    }

    /**
     * Records the change of the event function along the solution's tangent at a restart. Returns true if the function
     * is believed to be heading back to the side of zero that it had before the last firing. The evidence is this
     * change, or any recorded earlier since that firing.
     */
    boolean noteTangent(double change) {
        turnedBack |= sideBeforeFiring * change > 0;
        return turnedBack;
    }

    /**
     * Updates the recorded sign of the event function from its next value g along the solution. This event must not
     * fire at that value.
     *
     * @param atFiring whether another event fires at this point. If so, g = 0 counts as a completed crossing. The other
     *     event's reset may send the function back to its previous side, and that return must count as a new crossing.
     */
    void advance(double g, boolean atFiring) {
        peakSinceFiring = Math.max(peakSinceFiring, Math.abs(g));
        if (hasCrossed(g) && (g != 0 || atFiring)) {
            side = -side;
            band = 0;
        } else {
            bounced |= isBackAt(g);
            updateSide(g);
        }
    }

    /**
     * Records the sign of g, a value of the event function, and ends the dead band (the range around zero that is
     * ignored after a firing). Does nothing if g lies within that band.
     */
    void updateSide(double g) {
        if (Math.abs(g) > band) {
            side = (int) Math.signum(g);
            band = NO_BAND;
        }
    }

    /**
     * Records that the event has fired, and checks whether firings are accumulating. Also sets the dead band, the range
     * around zero in which the event function g is then ignored.
     *
     * @param change the change of g since the previous floating-point time, or infinity if g crossed zero by a jump of
     *     the state
     * @param uncertainty the uncertainty of g due to errors in the state within the tolerance
     * @param restartMovesState whether a restart may move the state within the tolerance, to solve algebraic equations
     * @throws StepFailureException if too many consecutive firings occur at nearly the same time
     */
    void fire(double time, double change, double uncertainty, boolean restartMovesState) {
        sideBeforeFiring = side;
        side = 0;
        roundoff = Math.abs(change);
        double restartBand = restartMovesState ? Math.min(BAND_WIDTH * uncertainty, JUMP_FRACTION * peak) : 0;
        band = roundoff <= JUMP_FRACTION * peak ? Math.max(BAND_WIDTH * roundoff, restartBand) : NO_BAND;
        updateSide(samples[0]);

        // Think of a bouncing ball whose last bounce was no higher than a few times the uncertainty in its height g.
        // Its computed velocity may have the wrong sign, so the reset may send it through the floor. Assume that the
        // reset was meant to send g back to its previous side of zero.
        turnedBack = bounced && peakSinceFiring <= BAND_WIDTH * uncertainty;
        peakSinceFiring = 0;

        double gap = Math.abs(time - lastFiring);
        boolean close = gap <= CLUSTER_ULPS * Math.ulp(time) || (bounced && gap <= CLUSTER_FRACTION * longestGap);

        longestGap = gap > longestGap ? gap : longestGap;
        clusteredFirings = close && interrupts ? clusteredFirings + 1 : 0;
        lastFiring = time;
        bounced = false;
        if (clusteredFirings == MAX_CLUSTERED_FIRINGS) {
            throw pileUp();
        }
    }

    /** Returns the exception that reports an accumulation of this event's firings. */
    StepFailureException pileUp() {
        return StepFailureException.of(FailureReason.EVENTS_PILE_UP, StepFailureException.NO_COMPONENT)
                .inEvent(index);
    }
}
