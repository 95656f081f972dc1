package io.eigenstep.internal.linsolve;

import java.util.function.Consumer;
import java.util.function.DoublePredicate;

/**
 * The factorization of one matrix M − γJ, either exact or as a preconditioner. Not thread-safe.
 *
 * @param factor forms and factorizes the matrix for a given γ, and returns false if it is singular
 * @param solve overwrites a right-hand side with the solution
 */
record BlockSolver(DoublePredicate factor, Consumer<double[]> solve) {}
