/** The {@code eigenstep} command. Its API is the command line; no class here is for callers. */
@NullMarked
package io.eigenstep.cli;

import org.jspecify.annotations.NullMarked;
