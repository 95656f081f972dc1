/** The command {@code eigenstep sweep}, and the files from which an interrupted sweep resumes. */
@NullMarked
package io.eigenstep.cli.sweep;

import org.jspecify.annotations.NullMarked;
