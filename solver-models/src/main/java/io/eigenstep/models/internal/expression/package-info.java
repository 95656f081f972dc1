/** Symbolic expressions, their evaluation and their exact differentiation, independent of any file format. */
@NullMarked
package io.eigenstep.models.internal.expression;

import org.jspecify.annotations.NullMarked;
