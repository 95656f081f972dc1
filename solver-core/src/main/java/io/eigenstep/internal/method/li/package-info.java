/**
 * Integration with a multistep Runge-Kutta tableau in the general form of Li (2000): the methods {@code li3} to
 * {@code li7}, and tableaux that the user supplies.
 *
 * <p>Start with {@link TableauScheme}, which computes a step. {@link TableauController} estimates the error and selects
 * the step size, and {@link TableauWithStarter} switches to {@code mrk} for the steps that the tableau cannot take.
 * {@link LiMethod} validates the tableau and holds the derived coefficients.
 */
@NullMarked
package io.eigenstep.internal.method.li;

import org.jspecify.annotations.NullMarked;
