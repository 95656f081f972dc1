/** The command {@code eigenstep solve}. */
@NullMarked
package io.eigenstep.cli.solve;

import org.jspecify.annotations.NullMarked;
