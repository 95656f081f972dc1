/**
 * Handles switches on the state: thresholds at which f jumps or has a kink.
 *
 * <p>Start reading at {@code SwitchHandler}. The branch of each switch is held during a step ({@code HeldSteps}), and
 * {@code SwitchLocator} then searches the dense output for the first crossing. {@code PulseDetector} checks the
 * switches that are not held, and {@code SlidingMotion} determines where a motion along a threshold begins and ends.
 */
@NullMarked
package io.eigenstep.internal.switching;

import org.jspecify.annotations.NullMarked;
