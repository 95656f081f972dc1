/** The stiffly accurate formulas of variable order: mrk, mrk3, BDF and the BDF-like methods. */
@NullMarked
package io.eigenstep.internal.method.mrk;

import org.jspecify.annotations.NullMarked;
