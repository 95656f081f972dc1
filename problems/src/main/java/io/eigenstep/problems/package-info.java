/** Standard stiff problems, with reference solutions where they are known. Start at {@link TestProblem#named}. */
@NullMarked
package io.eigenstep.problems;

import org.jspecify.annotations.NullMarked;
