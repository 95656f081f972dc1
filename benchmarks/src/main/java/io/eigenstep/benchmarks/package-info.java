/** Benchmarks of run time and work. The commands and results are in docs/benchmarks.md and docs/work.md. */
@NullMarked
package io.eigenstep.benchmarks;

import org.jspecify.annotations.NullMarked;
