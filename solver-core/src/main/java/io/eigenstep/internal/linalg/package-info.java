/** Matrices and their factorizations. */
@NullMarked
package io.eigenstep.internal.linalg;

import org.jspecify.annotations.NullMarked;
