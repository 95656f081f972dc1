/** Model files as lines of text. */
@NullMarked
package io.eigenstep.models.internal.text;

import org.jspecify.annotations.NullMarked;
