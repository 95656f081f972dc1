/**
 * Finds the times at which a model's formulas switch (jumps, kinks and smooth pulses) ahead of the integration, so that
 * the solver can treat them as breakpoints. Switches that depend on the state cannot be found ahead;
 * {@code StateSwitches} declares them to the solver, which locates them during the run.
 */
@NullMarked
package io.eigenstep.models.internal.switches;

import org.jspecify.annotations.NullMarked;
