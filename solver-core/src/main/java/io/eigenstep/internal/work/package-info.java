/** The threads of a run, as the layers above see them. */
@NullMarked
package io.eigenstep.internal.work;

import org.jspecify.annotations.NullMarked;
