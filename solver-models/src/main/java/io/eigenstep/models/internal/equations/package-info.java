/** What the formats have in common. */
@NullMarked
package io.eigenstep.models.internal.equations;

import org.jspecify.annotations.NullMarked;
