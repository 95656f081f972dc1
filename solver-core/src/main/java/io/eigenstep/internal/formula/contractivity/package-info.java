/** Lenferink's threshold factors, and Sand's formulas on unequal steps. */
@NullMarked
package io.eigenstep.internal.formula.contractivity;

import org.jspecify.annotations.NullMarked;
