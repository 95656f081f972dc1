/** The methods: history, error estimate, step size and order. */
@NullMarked
package io.eigenstep.internal.step;

import org.jspecify.annotations.NullMarked;
