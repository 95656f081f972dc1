/**
 * Locates events: the times at which the user's event functions g(t, y) cross zero along the computed solution.
 *
 * <p>Start reading at {@code RootFinder.next}, which searches the dense output of one step. {@code EventState} tracks
 * the sign of one event function. Resets are applied by {@code EventHandler} in the driver package.
 */
@NullMarked
package io.eigenstep.internal.event;

import org.jspecify.annotations.NullMarked;
