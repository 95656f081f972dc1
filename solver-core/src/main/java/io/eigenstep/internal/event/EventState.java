package io.eigenstep.internal.event;

import io.eigenstep.FailureReason;
import io.eigenstep.internal.problem.StepFailureException;

/**
 * What a run knows of one event's function g: the side of zero that it is on, and whether it has just fired.
 *
 * <p>A located root leaves g at some rounding instead of zero. Were that taken for a side, a ball that bounces would
 * cross the floor again at once. So after firing, g has no side until it has left a band around zero. With algebraic
 * equations the band is as wide as the tolerance, since solving them again moves the state that far.
 */
public final class EventState {
    /** The function g. */
    public interface Function {
        double at(double t, double[] y);
    }

    private static final double NO_BAND = -1;

    /** The band over the change of g from one double of time to the next. */
    private static final double BAND_WIDTH = 8;

    /** If that change is above this share of the largest |g| so far, g has jumped, and its new side is real. */
    private static final double JUMP = 1e-3;

    /**
     * Firings are crowded within so many spacings of the time; bounces also within this share of the longest flight.
     */
    private static final double CROWDED_SPACINGS = 1024;

    private static final double CROWDED_SHARE = 1e-5;

    /** So many crowded firings in a row are a pile-up. */
    private static final int MOST_CROWDED = 30;

    /** g at the points of the panel under way; see {@link RootFinder}. */
    final double[] samples = new double[RootFinder.POINTS];

    final int index;
    private final Function function;
    private final int direction;
    private final boolean interrupts;
    private int side;
    private int sideBeforeFiring;
    private double band = NO_BAND;
    private double rounding;
    private double peak;
    /** The largest |g| since the last firing. */
    private double flight;

    private boolean turnedBack;
    private boolean bounced;
    private double lastFiring = Double.NaN;
    private double longestGap;
    private int crowded;

    /**
     * A trigger that has yet to {@link #settle}.
     *
     * @param direction +1 to fire where g rises, −1 where it falls, 0 for both
     * @param interrupts whether the method starts afresh after it has fired
     */
    public EventState(int index, Function function, int direction, boolean interrupts) {
        this.index = index;
        this.function = function;
        this.direction = direction;
        this.interrupts = interrupts;
    }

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

    /** How far g is from its present value at a point of our making, or 0 if it is not defined there. */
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

    /** Whether this value, the first off zero since the event fired, lies on the side that g came from. */
    boolean isBackAt(double g) {
        return side == 0 && band >= 0 && sideBeforeFiring * g > band;
    }

    /** Whether g has stayed within the band since the event interrupted the run. */
    boolean awaitsSide() {
        return interrupts && side == 0 && band >= 0;
    }

    /** Whether a move from the present side to this value fires the event. */
    boolean firesAt(double g) {
        return direction != side && hasCrossed(g);
    }

    private boolean hasCrossed(double g) {
        return side != 0 && side * g <= 0 && Math.abs(g) > band;
    }

    /** Whether it would fire if g went on to zero, from a value that is rounding beside its others. */
    boolean isOnTheBrink(double g, double share) {
        return direction != side && side * g > 0 && band == NO_BAND && Math.abs(g) <= share * peak;
    }

    /** Whether this value, the first off zero since the event interrupted the run, lies on the far side. */
    boolean goesThroughAt(double g) {
        return awaitsSide() && -sideBeforeFiring * g > band;
    }

    boolean isAboveRounding(double change) {
        return Math.abs(change) > rounding;
    }

    /** Takes the change of g along a tangent, and tells whether any since the firing has led back to the old side. */
    boolean noteTangent(double change) {
        turnedBack |= sideBeforeFiring * change > 0;
        return turnedBack;
    }

    /**
     * Follows g along the solution to a value at which it does not fire.
     *
     * @param atFiring whether another event fires there, whose reset may turn g back from an exact zero
     */
    void pass(double g, boolean atFiring) {
        flight = Math.max(flight, Math.abs(g));
        if (hasCrossed(g) && (g != 0 || atFiring)) {
            side = -side;
            band = 0;
        } else {
            bounced |= isBackAt(g);
            settle(g);
        }
    }

    /** Takes the side of a value that g has jumped to, unless that is within the band. */
    void settle(double g) {
        if (Math.abs(g) > band) {
            side = (int) Math.signum(g);
            band = NO_BAND;
        }
    }

    /**
     * Notes a firing.
     *
     * @param change by how much g has changed since the last double of time
     * @param blur by how much the tolerance leaves g in doubt
     * @param moves whether a fresh start may change g by that much
     * @throws StepFailureException if the firings pile up
     */
    void fire(double time, double change, double blur, boolean moves) {
        sideBeforeFiring = side;
        side = 0;
        rounding = Math.abs(change);
        double doubt = moves ? Math.min(BAND_WIDTH * blur, JUMP * peak) : 0;
        band = rounding <= JUMP * peak ? Math.max(BAND_WIDTH * rounding, doubt) : NO_BAND;
        settle(samples[0]);

        // After a flight below the tolerance, the speed may have the wrong sign, and the reset the wrong effect.
        turnedBack = bounced && flight <= BAND_WIDTH * blur;
        flight = 0;

        double gap = Math.abs(time - lastFiring);
        boolean close = gap <= CROWDED_SPACINGS * Math.ulp(time) || (bounced && gap <= CROWDED_SHARE * longestGap);

        longestGap = gap > longestGap ? gap : longestGap;
        crowded = close && interrupts ? crowded + 1 : 0;
        lastFiring = time;
        bounced = false;
        if (crowded == MOST_CROWDED) {
            throw pileUp();
        }
    }

    StepFailureException pileUp() {
        return StepFailureException.of(FailureReason.EVENTS_PILE_UP, StepFailureException.NO_COMPONENT)
                .inEvent(index);
    }
}
