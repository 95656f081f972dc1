/**
 * Reads the parameter table of a sweep from CSV, accepting the encodings, delimiters and decimal separators that
 * spreadsheets produce.
 */
@NullMarked
package io.eigenstep.cli.sweep.table;

import org.jspecify.annotations.NullMarked;
