package io.eigenstep.internal.problem;

/**
 * Translates between the user's time and elapsed time, which is counted upwards from the last restart.
 *
 * <p>Methods see elapsed time only. A backward run is thus the mirror image of a forward one, and a fast transient can
 * be followed in steps far below the spacing of doubles at the user's time.
 */
public final class TimeFrame {
    private double origin;
    private int direction = 1;
    private double first;
    private double last;

    /** Counts from {@code origin} in the direction +1 or −1. */
    public void restart(double origin, int direction) {
        this.origin = origin;
        this.direction = direction;
    }

    /**
     * Confines the times at which f is evaluated to those from the origin to {@code bound}. An end at which f jumps is
     * left out, so f is always seen from the inside, whichever side the user's comparison gives the jump itself to.
     */
    public void confine(double bound, boolean jumpsAtOrigin, boolean jumpsAtBound) {
        double near = jumpsAtOrigin ? Math.nextAfter(origin, bound) : origin;
        double far = jumpsAtBound ? Math.nextAfter(bound, origin) : bound;
        first = Math.min(near, far);
        last = Math.max(near, far);
    }

    /** The user's time of the last restart. */
    public double origin() {
        return origin;
    }

    /** +1 or −1. */
    public int direction() {
        return direction;
    }

    /** The elapsed time at a user's time. */
    public double elapsedAt(double time) {
        return direction * (time - origin);
    }

    /** The latest user's time that has been reached after {@code elapsed}. */
    public double timeReached(double elapsed) {
        double time = origin + direction * elapsed;
        return elapsedAt(time) > elapsed ? Math.nextAfter(time, origin) : time;
    }

    /** The time to hand to the user's functions. */
    public double evaluationTime(double elapsed) {
        double time = origin + direction * elapsed;
        return time < first ? first : time > last ? last : time;
    }
}
