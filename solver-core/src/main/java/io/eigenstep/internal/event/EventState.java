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
     * The value of {@code band} when no dead band is active. It is negative, so that every value of g lies outside it.
     */
    private static final double NO_BAND = -1;

    /**
     * The half-width of the dead band after a firing, as a multiple of the uncertainty in g: its change between
     * consecutive doubles of time or, with algebraic equations, its change under perturbations within the tolerance.
     */
    private static final double BAND_WIDTH = 8;

    /**
     * If g changes between consecutive doubles of time by more than this fraction of the largest |g| so far, g is
     * considered discontinuous there. Its new sign is then trusted, and no dead band is set.
     */
    private static final double JUMP_FRACTION = 1e-3;

    /** Two consecutive firings count as clustered if they are at most this many ulps of the time apart. */
    private static final double CLUSTER_ULPS = 1024;

    /**
     * After a bounce, two consecutive firings also count as clustered if the time between them is at most this fraction
     * of the longest time between firings so far.
     */
    private static final double CLUSTER_FRACTION = 1e-5;

    /**
     * The number of consecutive clustered firings of a terminal or resetting event at which the run fails with
     * {@code EVENTS_PILE_UP}.
     */
    private static final int MAX_CLUSTERED_FIRINGS = 30;

    /**
     * The values of g at the sample points of the {@link RootFinder}'s current panel. Entry 0 is the value at the
     * current position of the search.
     */
    final double[] samples = new double[RootFinder.POINTS];

    final int index;
    private final Function function;
    private final int direction;
    private final boolean interrupts;
    /** The sign of g, +1 or −1, or 0 if g is zero or has not left the dead band since the last firing. */
    private int side;

    private int sideBeforeFiring;
    /** The half-width of the dead band around zero in which values of g are ignored, or {@link #NO_BAND}. */
    private double band = NO_BAND;
    /** The magnitude of the change of g across the last located root, which serves as the roundoff level of g. */
    private double roundoff;
    /** The largest finite |g| evaluated so far. */
    private double peak;
    /** The largest |g| since the last firing. */
    private double peakSinceFiring;

    /**
     * Whether, since the last firing, g is believed to have been directed back to the side of zero that it came from.
     */
    private boolean turnedBack;
    /** Whether, since the last firing, g has left the dead band on the side of zero that it came from. */
    private boolean bounced;

    private double lastFiring = Double.NaN;
    /** The longest time between two consecutive firings so far. */
    private double longestGap;
    /** The number of consecutive clustered firings. */
    private int clusteredFirings;

    /**
     * Creates the state of one event. The function has no sign until {@link #updateSide} is called.
     *
     * @param index the position of the event in the problem's list
     * @param direction +1 to fire where g rises through zero, −1 where it falls, 0 for both
     * @param interrupts whether the method restarts after the event has fired
     */
    public EventState(int index, Function function, int direction, boolean interrupts) {
        this.index = index;
        this.function = function;
        this.direction = direction;
        this.interrupts = interrupts;
    }

    /**
     * Evaluates g, and updates the largest |g| so far.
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
     * Returns the absolute difference between g at an artificially perturbed point and g at the current position.
     * Returns 0 if g throws or is not finite at the perturbed point, which may lie outside its domain.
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
     * Returns true if the given value of g is the first to leave the dead band around zero since the last firing, and
     * lies on the side that g came from, as after a bounce.
     */
    boolean isBackAt(double g) {
        return side == 0 && band >= 0 && sideBeforeFiring * g > band;
    }

    /** Returns true if this terminal or resetting event has fired and g has not left the dead band since. */
    boolean awaitsSide() {
        return interrupts && side == 0 && band >= 0;
    }

    /** Returns true if the event fires when g moves from its current side of zero to the given value. */
    boolean firesAt(double g) {
        return direction != side && hasCrossed(g);
    }

    private boolean hasCrossed(double g) {
        return side != 0 && side * g <= 0 && Math.abs(g) > band;
    }

    /**
     * Returns true if the value g has not reached zero but is negligible, and reaching zero would fire the event.
     *
     * @param fraction the largest |g| that is negligible, as a fraction of the largest |g| so far
     */
    boolean isAboutToFire(double g, double fraction) {
        return direction != side && side * g > 0 && band == NO_BAND && Math.abs(g) <= fraction * peak;
    }

    /**
     * Returns true if the given value of g is the first to leave the dead band around zero since this terminal or
     * resetting event fired, and lies on the side opposite to the one that g came from.
     */
    boolean goesThroughAt(double g) {
        return awaitsSide() && -sideBeforeFiring * g > band;
    }

    /** Returns true if a change of g exceeds the roundoff level measured at the last firing. */
    boolean isAboveRoundoff(double change) {
        return Math.abs(change) > roundoff;
    }

    /**
     * Records the change of g along the solution's tangent at a restart. Returns true if this change, or earlier
     * evidence since the last firing, indicates that g was directed back to the side that it came from.
     */
    boolean noteTangent(double change) {
        turnedBack |= sideBeforeFiring * change > 0;
        return turnedBack;
    }

    /**
     * Updates the sign of g with its next value along the solution, at which this event does not fire.
     *
     * @param atFiring whether another event fires at this point; an exact zero then counts as a crossing, because the
     *     reset of the other event may turn g back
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
     * Takes the sign of the given value of g as the current side and ends the dead band, unless the value lies within
     * that band.
     */
    void updateSide(double g) {
        if (Math.abs(g) > band) {
            side = (int) Math.signum(g);
            band = NO_BAND;
        }
    }

    /**
     * Records that the event has fired, sets the dead band around zero, and checks whether firings are accumulating.
     *
     * @param change the change of g since the previous double of time, or infinity if g crossed zero by a jump of the
     *     state
     * @param uncertainty the uncertainty of g due to errors in the state within the tolerance
     * @param restartMovesState whether a restart may move the state within the tolerance, to solve algebraic equations
     * @throws StepFailureException if too many consecutive firings are clustered
     */
    void fire(double time, double change, double uncertainty, boolean restartMovesState) {
        sideBeforeFiring = side;
        side = 0;
        roundoff = Math.abs(change);
        double restartBand = restartMovesState ? Math.min(BAND_WIDTH * uncertainty, JUMP_FRACTION * peak) : 0;
        band = roundoff <= JUMP_FRACTION * peak ? Math.max(BAND_WIDTH * roundoff, restartBand) : NO_BAND;
        updateSide(samples[0]);

        // If the last bounce was smaller than the uncertainty in g, the computed velocity may have the wrong sign, and
        // the reset the wrong effect. Assume that the reset was meant to turn g back.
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
