package io.eigenstep.internal.jacobian;

import io.eigenstep.internal.linalg.SparseLayout;
import io.eigenstep.internal.system.UserJacobian;
import io.eigenstep.internal.system.UserPreconditioner;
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
