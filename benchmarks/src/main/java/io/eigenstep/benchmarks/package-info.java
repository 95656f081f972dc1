/** Benchmarks of run time and work. The commands and the results are in docs/benchmarks.md. */
@NullMarked
package io.eigenstep.benchmarks;

import org.jspecify.annotations.NullMarked;
