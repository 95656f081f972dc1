/** Where the Jacobian comes from: the user, coloured differences, or products with f alone. */
@NullMarked
package io.eigenstep.internal.jacobian;

import org.jspecify.annotations.NullMarked;
