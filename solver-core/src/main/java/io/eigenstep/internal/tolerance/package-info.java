/**
 * The weighted root-mean-square error norm, and the absolute tolerances that enter its weights.
 *
 * <p>Start reading at {@code ErrorNorm}. {@code AutomaticTolerance} chooses the absolute tolerances when the user gives
 * none.
 */
@NullMarked
package io.eigenstep.internal.tolerance;

import org.jspecify.annotations.NullMarked;
