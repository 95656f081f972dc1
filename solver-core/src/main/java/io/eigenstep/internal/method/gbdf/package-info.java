/**
 * The method {@code gbdf}: Suleiman's generalized backward differentiation formulas (GBDF), which solve equations y⁽ᵈ⁾
 * = f of order d directly, without reduction to first order.
 *
 * <p>Start with {@link GbdfFormula}, which defines the formulas and their stiffness index. {@link GbdfScheme} computes
 * a step on a {@link NordsieckArray}. {@link GbdfController} selects the step size and order, and raises the stiffness
 * index when the {@link StiffnessDetector} calls for it.
 */
@NullMarked
package io.eigenstep.internal.method.gbdf;

import org.jspecify.annotations.NullMarked;
