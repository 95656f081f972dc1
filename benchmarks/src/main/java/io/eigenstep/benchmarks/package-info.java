/** Measurements of speed and work. docs/benchmarks.md has the commands and the figures. */
@NullMarked
package io.eigenstep.benchmarks;

import org.jspecify.annotations.NullMarked;
