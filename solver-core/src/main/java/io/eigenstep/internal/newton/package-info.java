/**
 * The nonlinear solver: the simplified Newton iteration that all methods use for their implicit stage equations.
 *
 * <p>Start reading at {@code NewtonSolver}, which runs the iteration on the vectors in {@code Stages}.
 * {@code ButcherTransformation} decouples the Newton system into independent linear systems M − γJ, called blocks.
 * {@code ConvergenceMonitor} decides when to stop iterating, and {@code ReusePolicy} when {@code IterationMatrix}
 * re-evaluates J or refactorizes. {@code ConsistentInitializer} computes consistent initial values for a DAE.
 */
@NullMarked
package io.eigenstep.internal.newton;

import org.jspecify.annotations.NullMarked;
