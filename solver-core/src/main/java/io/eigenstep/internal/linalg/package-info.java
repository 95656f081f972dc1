/** Vectors and the storage formats of matrices. */
@NullMarked
package io.eigenstep.internal.linalg;

import org.jspecify.annotations.NullMarked;
