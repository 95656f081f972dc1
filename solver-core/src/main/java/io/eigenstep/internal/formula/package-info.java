/** Tableaux in Li's general form: their construction, their order and their stability. */
@NullMarked
package io.eigenstep.internal.formula;

import org.jspecify.annotations.NullMarked;
