/**
 * Solves stiff initial value problems for ODEs y′ = f(t, y) and DAEs M y′ = f(t, y). Define a
 * {@link io.eigenstep.Problem}, pass it to a {@link io.eigenstep.Solver}, and read the {@link io.eigenstep.Solution}.
 *
 * <p>Most programs need only those three classes. {@link io.eigenstep.Integrator} lets the caller advance the
 * integration step by step. {@link io.eigenstep.Tableau}, {@link io.eigenstep.LinearMultistep},
 * {@link io.eigenstep.OneLegFormula} and {@link io.eigenstep.JacobianAnalysis} are for analyzing methods and problems.
 *
 * <p>Arguments must not be null, and results are never null. Packages named {@code internal} are not part of the API,
 * and may change without notice. The wording of text that is described as human-readable may also change.
 */
@NullMarked
package io.eigenstep;

import org.jspecify.annotations.NullMarked;
