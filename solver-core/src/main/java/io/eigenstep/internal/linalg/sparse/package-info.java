/** Direct factorizations of sparse matrices: band, multifrontal, and left-looking with free pivoting. */
@NullMarked
package io.eigenstep.internal.linalg.sparse;

import org.jspecify.annotations.NullMarked;
