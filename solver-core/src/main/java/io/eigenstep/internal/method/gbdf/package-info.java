/**
 * The method {@code gbdf}: Suleiman's generalized backward differentiation formulas (GBDF), which solve equations y⁽ᵈ⁾
 * = f of order d directly, without reduction to first order.
 *
 * <p>Start with {@link GbdfFormula}, which defines the families of formulas, from non-stiff (Adams) to stiff.
 * {@link GbdfScheme} computes a step on a {@link NordsieckArray}. {@link GbdfController} selects the step size and
 * order, and switches to a stiffer family when the {@link StiffnessDetector} finds stiffness.
 * {@link GbdfStabilityRegion} and {@link SecondOrderResolvent} support stability limit detection.
 */
@NullMarked
package io.eigenstep.internal.method.gbdf;

import org.jspecify.annotations.NullMarked;
