/** Plots of solutions and of stability regions. */
@NullMarked
package io.eigenstep.cli.plot;

import org.jspecify.annotations.NullMarked;
