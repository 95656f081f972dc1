/** One integration of a loaded problem, with its output columns and output times. */
@NullMarked
package io.eigenstep.cli.run;

import org.jspecify.annotations.NullMarked;
