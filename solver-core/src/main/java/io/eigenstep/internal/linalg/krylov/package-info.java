/**
 * The iterative linear solver: restarted GMRES and an incomplete LU preconditioner. Start with {@link Gmres}, then read
 * {@link IncompleteLu}.
 */
@NullMarked
package io.eigenstep.internal.linalg.krylov;

import org.jspecify.annotations.NullMarked;
