/**
 * Multithreaded integration. {@link ForkJoinBackend} runs the independent parts of each step in parallel, and
 * {@link Sweep} runs many integrations in parallel.
 */
@NullMarked
package io.eigenstep.parallel;

import org.jspecify.annotations.NullMarked;
