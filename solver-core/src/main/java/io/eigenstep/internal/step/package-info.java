/**
 * The time-stepping framework that all methods share: the loop of step attempts, step size and order control, the
 * initial step size, fixed-step integration and dense output. The formulas themselves are in the {@code method}
 * packages.
 *
 * <p>Start reading at {@code AdaptiveStepper.stepToward}. It combines a {@code Scheme}, which is a formula with its
 * history, and a {@code StepController}, which chooses step size and order. The two communicate through a
 * {@code StepAttempt}. A {@code MethodDefinition} creates them for a run.
 */
@NullMarked
package io.eigenstep.internal.step;

import org.jspecify.annotations.NullMarked;
