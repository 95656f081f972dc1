/** Who runs block i, and with which linear solver. */
@NullMarked
package io.eigenstep.internal.linsolve;

import org.jspecify.annotations.NullMarked;
