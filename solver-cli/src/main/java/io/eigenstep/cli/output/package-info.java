/** CSV and JSON writers, the summary of a run, and its progress display. */
@NullMarked
package io.eigenstep.cli.output;

import org.jspecify.annotations.NullMarked;
