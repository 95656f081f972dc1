/** GMRES and the incomplete LU that preconditions it. */
@NullMarked
package io.eigenstep.internal.linalg.krylov;

import org.jspecify.annotations.NullMarked;
