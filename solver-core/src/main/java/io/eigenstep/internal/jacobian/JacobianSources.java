package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.problem.UserJacobian;
import io.eigenstep.internal.problem.UserPreconditioner;
import org.jspecify.annotations.Nullable;

/**
 * The user-supplied Jacobian information that a run uses. A component is null if it was not supplied or the chosen
 * linear solver does not use it.
 *
 * @param wantsMatrix whether to build a matrix by finite differences if {@code function} is null; false means
 *     matrix-free products only
 */
public record JacobianSources(
        @Nullable UserJacobian function,
        @Nullable SparseLayout pattern,
        @Nullable UserPreconditioner preconditioner,
        boolean wantsMatrix) {}
