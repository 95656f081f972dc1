package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.problem.UserJacobian;
import io.eigenstep.internal.problem.UserPreconditioner;
import org.jspecify.annotations.Nullable;

/**
 * What a run uses of the things that the user has said about the Jacobian.
 *
 * @param wantsMatrix whether differences should make a matrix where there is no function
 */
public record JacobianSources(
        @Nullable UserJacobian function,
        @Nullable SparseLayout pattern,
        @Nullable UserPreconditioner preconditioner,
        boolean wantsMatrix) {}
