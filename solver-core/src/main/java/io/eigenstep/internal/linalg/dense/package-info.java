/**
 * LU factorization with partial pivoting of dense real and complex matrices, also used for the fronts of the
 * multifrontal sparse LU.
 *
 * <p>Start with {@link DenseLu} or {@link ComplexLu}. The algorithm is in {@link RecursiveLu}, and nearly all of the
 * arithmetic is done by an {@link UpdateKernel}.
 */
@NullMarked
package io.eigenstep.internal.linalg.dense;

import org.jspecify.annotations.NullMarked;
