package io.eigenstep;

/**
 * An event record: the time at which an {@link Event} fired, and the states before and after it. Instances are
 * immutable, and returned arrays are copies.
 */
public final class Occurrence {
    private final Event event;
    private final int index;
    private final double time;
    private final double[] before;
    private final double[] after;

    Occurrence(Event event, int index, double time, double[] before, double[] after) {
        this.event = event;
        this.index = index;
        this.time = time;
        this.before = before;
        this.after = after;
    }

    /** Returns the event that fired. */
    public Event event() {
        return event;
    }

    /** Returns the zero-based index of the event in {@link Problem#events}. */
    public int index() {
        return index;
    }

    /** Returns the time of the event: the first time at which the event function had reached or crossed zero. */
    public double time() {
        return time;
    }

    /** Returns a copy of the state just before this event, after the resets of any earlier simultaneous events. */
    public double[] stateBefore() {
        return before.clone();
    }

    /**
     * Returns a copy of the state just after this event. It equals {@link #stateBefore} unless the event has a reset.
     */
    public double[] stateAfter() {
        return after.clone();
    }

    @Override
    public String toString() {
        return event + " at t = " + time;
    }
}
