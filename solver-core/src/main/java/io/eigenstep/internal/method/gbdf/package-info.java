/** Suleiman's generalized backward differentiation, for equations of any order. */
@NullMarked
package io.eigenstep.internal.method.gbdf;

import org.jspecify.annotations.NullMarked;
