/** The Jacobian as a linear operator, and the derived operators that some methods need. */
@NullMarked
package io.eigenstep.internal.linsolve.operator;

import org.jspecify.annotations.NullMarked;
