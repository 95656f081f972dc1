/**
 * The interfaces through which the solver uses threads and GPUs. The parallel and GPU implementations are in the
 * modules {@code solver-parallel} and {@code solver-gpu}.
 *
 * <p>Start reading at {@code Workers}, which runs parallel loops. {@code Accelerator} factorizes and solves dense
 * linear systems on GPUs.
 */
@NullMarked
package io.eigenstep.internal.work;

import org.jspecify.annotations.NullMarked;
