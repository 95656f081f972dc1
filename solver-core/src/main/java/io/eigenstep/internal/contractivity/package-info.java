/** The circle condition of a problem: its radius at a point, and along a run. */
@NullMarked
package io.eigenstep.internal.contractivity;

import org.jspecify.annotations.NullMarked;
