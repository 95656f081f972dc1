/**
 * Standard stiff test problems, with reference solutions where these are known. Use {@link TestProblem#named} to obtain
 * a problem.
 */
@NullMarked
package io.eigenstep.problems;

import org.jspecify.annotations.NullMarked;
