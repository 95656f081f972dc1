/** Newton's iteration on the stages: transformation, convergence and reuse. */
@NullMarked
package io.eigenstep.internal.newton;

import org.jspecify.annotations.NullMarked;
