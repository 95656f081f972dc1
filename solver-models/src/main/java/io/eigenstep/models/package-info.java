/** Reads model files. Start at {@link Model#read}. */
@NullMarked
package io.eigenstep.models;

import org.jspecify.annotations.NullMarked;
