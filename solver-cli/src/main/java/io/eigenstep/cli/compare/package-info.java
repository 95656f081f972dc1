/** The command {@code eigenstep compare}, which measures the work and precision of several methods. */
@NullMarked
package io.eigenstep.cli.compare;

import org.jspecify.annotations.NullMarked;
