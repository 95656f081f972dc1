/**
 * Solves stiff initial value problems y′ = f(t, y). Describe one as a {@link io.eigenstep.Problem}, and hand it to a
 * {@link io.eigenstep.Solver}.
 *
 * <p>Packages named {@code internal} are not part of the API, and change without notice.
 */
@NullMarked
package io.eigenstep;

import org.jspecify.annotations.NullMarked;
