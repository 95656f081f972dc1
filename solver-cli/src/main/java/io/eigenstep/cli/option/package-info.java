/** The groups of options that several commands share, and the checks of their values. */
@NullMarked
package io.eigenstep.cli.option;

import org.jspecify.annotations.NullMarked;
