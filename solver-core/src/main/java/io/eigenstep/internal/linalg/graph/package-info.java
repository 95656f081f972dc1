/**
 * Graph algorithms that depend only on the sparsity pattern of a matrix: fill-reducing and bandwidth-reducing
 * orderings, elimination trees, and column colouring for finite-difference Jacobians.
 *
 * <p>Start with {@link Graph}, then read {@link MinimumDegree} and {@link NestedDissection} for the orderings of the
 * sparse LU. {@link Colouring} is independent of the other classes.
 */
@NullMarked
package io.eigenstep.internal.linalg.graph;

import org.jspecify.annotations.NullMarked;
