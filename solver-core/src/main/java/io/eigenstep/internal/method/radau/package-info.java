/**
 * The method {@code radau5}: the three-stage Radau IIA collocation method of order 5, controlled as in Hairer and
 * Wanner's RADAU5.
 *
 * <p>Start with {@link RadauScheme}, which computes a step. {@link RadauController} estimates the error and selects the
 * step size, and {@link CollocationPolynomial} is the predictor and the dense output.
 */
@NullMarked
package io.eigenstep.internal.method.radau;

import org.jspecify.annotations.NullMarked;
