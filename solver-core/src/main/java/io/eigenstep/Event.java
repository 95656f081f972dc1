package io.eigenstep;

import io.eigenstep.internal.problem.EventDefinition;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An event function g(t, y), whose zero crossings the solver locates by root finding, and the action to take at each
 * crossing. By default a crossing is only recorded, which does not affect the steps. Instances are immutable; each
 * option returns a modified copy. Add events to a problem with {@link Problem#withEvents}.
 *
 * <pre>{@code
 * Event bounce = Event.when("bounce", (t, y) -> y[0]).falling().resetting((t, y) -> y[1] *= -0.8);
 * }</pre>
 *
 * <p>An event fires when g, having been nonzero, reaches zero or changes sign. It therefore does not fire if g is zero
 * at the start, or if g is still zero after the event's own reset. Simultaneous events fire in the order in which they
 * were declared. If their resets move the g of another event to zero or across zero, that event fires at the same time.
 * No event fires twice at the same time.
 */
public final class Event {
    /**
     * An event function g(t, y), whose zeros define the event. The solver calls it several times per step, at states on
     * and near the solution, and always from the thread that drives the run.
     */
    @FunctionalInterface
    public interface Condition {
        /**
         * Computes the event function g(t, y). Prefer a continuous g: if g is constant except for a short excursion,
         * the excursion can be missed.
         *
         * @param t the time
         * @param y the state; do not modify it or keep a reference to it
         * @return the value of g, which must not be NaN
         */
        double evaluate(double t, double[] y);
    }

    /** A user function that changes the state when an event fires; see {@link Event#resetting}. */
    @FunctionalInterface
    public interface Reset {
        /**
         * Changes the state in place.
         *
         * @param t the time of the event
         * @param y on entry the state before the event, and on return the state after it; do not keep a reference to it
         */
        void apply(double t, double[] y);
    }

    private final String name;
    private final Condition condition;
    /** The direction of the crossings that fire: 1 for rising, −1 for falling, 0 for both. */
    private final int direction;

    private final boolean terminal;
    private final @Nullable Reset reset;

    private Event(String name, Condition condition, int direction, boolean terminal, @Nullable Reset reset) {
        this.name = name;
        this.condition = condition;
        this.direction = direction;
        this.terminal = terminal;
        this.reset = reset;
    }

    /**
     * Creates an event that fires wherever g crosses zero, in either direction, and is only recorded.
     *
     * @param name the name of the event in messages and output
     * @param condition the event function g
     */
    public static Event when(String name, Condition condition) {
        return new Event(
                Objects.requireNonNull(name, "name"), Objects.requireNonNull(condition, "condition"), 0, false, null);
    }

    /**
     * Returns a copy that fires only where g crosses zero from below. The crossing is taken in the direction of
     * integration, whether that is forwards or backwards in time.
     */
    public Event rising() {
        return new Event(name, condition, 1, terminal, reset);
    }

    /**
     * Returns a copy that fires only where g crosses zero from above. The crossing is taken in the direction of
     * integration, whether that is forwards or backwards in time.
     */
    public Event falling() {
        return new Event(name, condition, -1, terminal, reset);
    }

    /**
     * Returns a copy that is a terminal event: it ends the run successfully, after the resets of all simultaneous
     * events have been applied. An {@link Integrator} can continue past a terminal event.
     */
    public Event stopping() {
        return new Event(name, condition, direction, true, reset);
    }

    /**
     * Returns a copy that changes the state when it fires, after which the method restarts.
     *
     * @param change the function that changes the state; it replaces any reset given earlier
     */
    public Event resetting(Reset change) {
        return new Event(name, condition, direction, terminal, Objects.requireNonNull(change, "change"));
    }

    /** Returns the name that was given to {@link #when}. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    EventDefinition definition() {
        return new EventDefinition(condition, direction, terminal, reset);
    }
}
