package io.eigenstep.internal.problem;

import io.eigenstep.Event;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a public {@code Event}, as the driver reads them.
 *
 * @param direction +1 if only rising zero crossings of g count, −1 if only falling ones do, and 0 for both
 * @param terminal whether the event ends the run
 * @param reset the change of the state at the event, or null if there is none
 */
public record EventDefinition(Event.Condition condition, int direction, boolean terminal, Event.@Nullable Reset reset) {
    /** Whether the method must restart after the event. */
    public boolean interrupts() {
        return terminal || reset != null;
    }
}
