/** Reads the table of a sweep as spreadsheets save it. */
@NullMarked
package io.eigenstep.cli.sweep.table;

import org.jspecify.annotations.NullMarked;
