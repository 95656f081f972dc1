package io.eigenstep.internal.problem;

import io.eigenstep.Event;
import org.jspecify.annotations.Nullable;

/**
 * The internal form of a public {@code Event}: the event function, the crossings that count, and the action to take.
 *
 * @param condition the event function g(t, y), whose zeros are located
 * @param direction +1 if only rising zero crossings of g count, −1 if only falling ones do, and 0 for both
 * @param terminal whether the event ends the run
 * @param reset the change of the state at the event, or null if there is none
 */
public record EventDefinition(Event.Condition condition, int direction, boolean terminal, Event.@Nullable Reset reset) {
    /** Returns true if the method must restart after the event, because the event is terminal or resets the state. */
    public boolean interrupts() {
        return terminal || reset != null;
    }
}
