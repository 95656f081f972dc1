/** BioNetGen's reaction networks. */
@NullMarked
package io.eigenstep.models.internal.format.net;

import org.jspecify.annotations.NullMarked;
