/**
 * One-leg methods whose step size ratios are limited so that every step is contractive for y′ = λy with real λ ≤ 0,
 * after Sand (1983): {@code one-leg}, and variable-coefficient BDF with ratio limits.
 *
 * <p>Start with {@link OneLegMethod}, which lists the formulas. {@link OneLegScheme} computes a step, and
 * {@link OneLegController} selects the step size and order within the bounds from {@link StepRatioLimit}.
 */
@NullMarked
package io.eigenstep.internal.method.oneleg;

import org.jspecify.annotations.NullMarked;
