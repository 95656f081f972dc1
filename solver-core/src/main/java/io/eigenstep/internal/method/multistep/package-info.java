/** The stiffly accurate formulas of variable order: mrk, mrk3, BDF and the BDF-like methods. */
@NullMarked
package io.eigenstep.internal.method.multistep;

import org.jspecify.annotations.NullMarked;
