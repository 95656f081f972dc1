/** XPPAUT files: lines, then statements, then formulas, then a problem. */
@NullMarked
package io.eigenstep.models.internal.format.ode;

import org.jspecify.annotations.NullMarked;
