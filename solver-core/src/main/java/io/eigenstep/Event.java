package io.eigenstep;

import io.eigenstep.internal.problem.EventDefinition;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A function g(t, y) whose zeros a run locates, and what happens there. By default they are only recorded, which
 * changes no step. Immutable.
 *
 * <pre>{@code
 * Event bounce = Event.when("bounce", (t, y) -> y[0]).falling().resetting((t, y) -> y[1] *= -0.8);
 * }</pre>
 *
 * <p>An event fires when g, having been on one side of zero, reaches zero or the other side. So it does not fire where
 * g is zero at the start, nor where g is still zero after the event's own reset. Events of one instant fire in the
 * order of their declaration. If their resets carry the g of another event to zero or across it, that one fires at the
 * same instant; none fires twice in one instant.
 */
public final class Event {
    /** The function g. It is called several times in a step, on and near the solution, by the run's own thread. */
    @FunctionalInterface
    public interface Condition {
        /**
         * Computes g, which must not be NaN. A continuous g is best: a short excursion of a flat one can be missed.
         *
         * @param y the state, which must be neither changed nor kept
         */
        double evaluate(double t, double[] y);
    }

    /** A change of the state. */
    @FunctionalInterface
    public interface Reset {
        /** Overwrites the state before the event with the one after it. The array must not be kept. */
        void apply(double t, double[] y);
    }

    private final String name;
    private final Condition condition;
    private final int direction;
    private final boolean stops;
    private final @Nullable Reset reset;

    private Event(String name, Condition condition, int direction, boolean stops, @Nullable Reset reset) {
        this.name = name;
        this.condition = condition;
        this.direction = direction;
        this.stops = stops;
        this.reset = reset;
    }

    /** An event that is recorded wherever g crosses zero, in either direction. The name is for messages and output. */
    public static Event when(String name, Condition condition) {
        return new Event(
                Objects.requireNonNull(name, "name"), Objects.requireNonNull(condition, "condition"), 0, false, null);
    }

    /** Fires only where g rises as the run goes on, be that forwards or backwards in time. */
    public Event rising() {
        return new Event(name, condition, 1, stops, reset);
    }

    /** Fires only where g falls as the run goes on. */
    public Event falling() {
        return new Event(name, condition, -1, stops, reset);
    }

    /** Ends the run, as a success, after any resets of that instant. An {@link Integrator} can go on from there. */
    public Event stopping() {
        return new Event(name, condition, direction, true, reset);
    }

    /** Changes the state, and starts the method afresh. It takes the place of any reset given before. */
    public Event resetting(Reset change) {
        return new Event(name, condition, direction, stops, Objects.requireNonNull(change, "change"));
    }

    /** The name. */
    public String name() {
        return name;
    }

    @Override
    public String toString() {
        return name;
    }

    EventDefinition definition() {
        return new EventDefinition(condition, direction, stops, reset);
    }
}
