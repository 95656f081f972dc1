/**
 * Sparse matrix-vector products (SpMV) for the processor's vector units. {@link
 * io.eigenstep.internal.linalg.sliced.SlicedLayout} chooses the storage format from the sparsity pattern, and {@link
 * io.eigenstep.internal.linalg.RowSweep} divides the rows among threads.
 */
@NullMarked
package io.eigenstep.internal.linalg.sliced;

import org.jspecify.annotations.NullMarked;
