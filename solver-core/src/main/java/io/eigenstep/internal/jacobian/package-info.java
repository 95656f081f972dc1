/**
 * Evaluates the Jacobian J = ∂f/∂y: by the user's function, by coloured finite differences, or matrix-free as products
 * J·v.
 *
 * <p>Start reading at {@code JacobianProvider}, which chooses among these sources and holds the result.
 * {@code JacobianStorage} decides between dense and sparse storage, {@code SparsityDetector} finds an unknown sparsity
 * pattern, and {@code DirectionalCheck} verifies J against f. {@code JacobianSampler} provides more accurate Jacobians
 * for analysis. The decision when to re-evaluate J is made in {@code newton.ReusePolicy}.
 */
@NullMarked
package io.eigenstep.internal.jacobian;

import org.jspecify.annotations.NullMarked;
