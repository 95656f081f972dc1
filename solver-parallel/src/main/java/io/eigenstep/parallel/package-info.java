/** Runs the independent parts of a step on several cores. */
@NullMarked
package io.eigenstep.parallel;

import org.jspecify.annotations.NullMarked;
