/**
 * Presents the Jacobian to the linear solvers as a linear operator.
 *
 * <p>Start reading at the interface {@code JacobianOperator}. The other classes adapt one such operator:
 * {@code JacobianWithMassPattern} for a mass matrix, {@code RealEquivalentJacobian} for a complex coefficient γ in M −
 * γJ, and {@code HigherOrderJacobian} for differential equations of higher order.
 */
@NullMarked
package io.eigenstep.internal.linsolve.operator;

import org.jspecify.annotations.NullMarked;
