/** The weighted error norm, and the absolute tolerances in it. */
@NullMarked
package io.eigenstep.internal.tolerance;

import org.jspecify.annotations.NullMarked;
