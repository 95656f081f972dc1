/** The interface that both model file formats implement, and the cache of compiled equations that both use. */
@NullMarked
package io.eigenstep.models.internal.equations;

import org.jspecify.annotations.NullMarked;
