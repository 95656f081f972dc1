/** The command {@code eigenstep analyze}, with its subcommands and reports. */
@NullMarked
package io.eigenstep.cli.analyze;

import org.jspecify.annotations.NullMarked;
