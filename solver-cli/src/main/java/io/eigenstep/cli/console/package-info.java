/** Standard output and error, exit codes, and the text form of numbers. */
@NullMarked
package io.eigenstep.cli.console;

import org.jspecify.annotations.NullMarked;
