/**
 * Finds the times at which a model's formulas switch (jumps, kinks and smooth pulses) ahead of the integration, so that
 * the solver can treat them as breakpoints.
 */
@NullMarked
package io.eigenstep.models.internal.switches;

import org.jspecify.annotations.NullMarked;
