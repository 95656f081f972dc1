/**
 * Proves from a model's formulas, by interval arithmetic, which components keep their sign and which of those can
 * multiply themselves.
 */
@NullMarked
package io.eigenstep.models.internal.signs;

import org.jspecify.annotations.NullMarked;
