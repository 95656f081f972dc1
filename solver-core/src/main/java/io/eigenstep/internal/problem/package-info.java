/**
 * The internal representation of the user's problem, and the state that all components of a run share. The user's
 * functions are wrapped here so that the methods see only forward integration in elapsed time, and only one kind of
 * exception from them.
 *
 * <p>Start reading at {@code ProblemDefinition} for the data, {@code OdeSystem} for the evaluation of f, and
 * {@code TimeFrame} for elapsed time. {@code RunContext} bundles the equations with the error norm and the counters.
 */
@NullMarked
package io.eigenstep.internal.problem;

import org.jspecify.annotations.NullMarked;
