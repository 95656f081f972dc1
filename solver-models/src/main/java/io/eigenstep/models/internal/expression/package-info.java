/** Formulas, their exact derivatives and their evaluation, apart from any file format. */
@NullMarked
package io.eigenstep.models.internal.expression;

import org.jspecify.annotations.NullMarked;
