/** One-leg formulas under the step ratios that keep them contractive on the negative real axis. */
@NullMarked
package io.eigenstep.internal.method.oneleg;

import org.jspecify.annotations.NullMarked;
