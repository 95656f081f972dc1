/** Gaussian elimination on full matrices and on the fronts of sparse ones. */
@NullMarked
package io.eigenstep.internal.linalg.dense;

import org.jspecify.annotations.NullMarked;
