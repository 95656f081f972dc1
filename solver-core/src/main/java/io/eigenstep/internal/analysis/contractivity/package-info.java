/** Lenferink's threshold factors, and Sand's formulas on unequal steps. */
@NullMarked
package io.eigenstep.internal.analysis.contractivity;

import org.jspecify.annotations.NullMarked;
