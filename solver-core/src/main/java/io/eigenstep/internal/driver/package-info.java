/**
 * The integration driver that all methods share. It builds the components of a run, steps to the next breakpoint,
 * restarts the method after a stall, and applies events.
 *
 * <p>Start reading at {@code SolverComponents.assemble}, which sets up a run, and then {@code StepDriver.stepToward},
 * which takes one step. {@code EventHandler} applies the events. The public {@code Integrator} calls all three.
 */
@NullMarked
package io.eigenstep.internal.driver;

import org.jspecify.annotations.NullMarked;
