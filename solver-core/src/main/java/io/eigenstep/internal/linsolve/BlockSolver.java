package io.eigenstep.internal.linsolve;

import java.util.function.Consumer;
import java.util.function.DoublePredicate;

/**
 * The factors of one M − γJ, exact or not. It serves one caller at a time.
 *
 * @param factor forms and factors the block for a γ, and is false if it is singular
 * @param solve applies the inverse, in place
 */
record BlockSolver(DoublePredicate factor, Consumer<double[]> solve) {}
