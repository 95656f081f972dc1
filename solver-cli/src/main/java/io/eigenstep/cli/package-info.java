/**
 * The {@code eigenstep} command-line program. Its only supported interface is the command line; none of its classes is
 * public API.
 */
@NullMarked
package io.eigenstep.cli;

import org.jspecify.annotations.NullMarked;
