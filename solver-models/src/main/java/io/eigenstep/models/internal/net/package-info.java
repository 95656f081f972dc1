/** BioNetGen's reaction networks. */
@NullMarked
package io.eigenstep.models.internal.net;

import org.jspecify.annotations.NullMarked;
